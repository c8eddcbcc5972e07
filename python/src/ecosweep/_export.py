"""Turns a tool's model into a linear one, and the study's references to its parts into names."""

import functools
import inspect
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._linear import LinearModel, Measure
from ._study import Study, is_plain, mapping_at, plain, texts
from ._tools import translate
from ._tools.translation import Translation

KEEP_TABLES = ("variables", "duals")
# The keys that may refer to parts of the model.
NAMING_KEYS = ("measures", "constraints", "analysis", "keep")


@dataclass
class Export:
    """A model that is ready to be stored, and the study in the names of that model."""

    model: LinearModel | Path
    study: Study


def export(built: object, study: Study) -> Export:
    """Takes a model, a path, or a pair of a model and a dict of its named expressions."""
    if isinstance(built, str | os.PathLike):
        return Export(Path(built).expanduser(), study | _keep_by_table(study))
    expressions: Mapping[str, object] = {}
    if isinstance(built, tuple) and len(built) == 2 and isinstance(built[1], Mapping):
        built, expressions = built
    translation = translate(built)
    try:
        named = _Namer(translation).study(study | _keep_by_table(study), expressions)
    finally:
        translation.close()
    if translation.lacks_objective and _uses_own_objective(named):
        raise InputError(f"{translation.lacks_objective}; name one, as in analysis={{'minimize': 'cost'}}")
    translation.linear.check()
    return Export(translation.linear, named)


def _keep_by_table(study: Study) -> Study:
    """Anything but a list of tables is short for the variables to keep."""
    keep = study.get("keep")
    is_by_table = type(keep) is dict and any(
        key in KEEP_TABLES or isinstance(item, str | list) for key, item in keep.items()
    )
    if keep is None or is_by_table:
        return {}
    items = keep if type(keep) is list else [keep]
    tables = [item for item in items if isinstance(item, str) and item in KEEP_TABLES]
    if len(tables) == len(items):
        return {"keep": tables}
    others = [item for item in items if not (isinstance(item, str) and item in KEEP_TABLES)]
    return {"keep": {"variables": others} | {table: ["*"] for table in tables}}


def _uses_own_objective(study: Study) -> bool:
    analysis = mapping_at(study, "analysis")
    goals = {"minimize", "maximize", "objectives", "follower"}
    return analysis.get("kind") != "weights" and not goals & analysis.keys()


class _Namer:
    def __init__(self, translation: Translation) -> None:
        self._translation, self._linear = translation, translation.linear
        self._variables = {variable.name for variable in self._linear.variables}
        self._rows = {row.name for row in self._linear.rows}
        own = self._linear.measures[0]
        while own.name in self._variables or own.name in self._rows:
            own.name += "_"
        self._measures = {own.name}
        self._unnamed = 0

    def study(self, study: Study, expressions: Mapping[str, object]) -> Study:
        named = dict(study)
        for name, expression in expressions.items():
            self._define(name, expression)
        if measures := mapping_at(study, "measures"):
            entries = {name: self._measure(name, entry) for name, entry in measures.items()}
            named["measures"] = {name: entry for name, entry in entries.items() if entry is not None}
        if "analysis" in study:
            named["analysis"] = self._replace(study["analysis"])
        kept = {table: self._listed(items) for table, items in mapping_at(study, "keep").items()}
        self._add_named_expressions([kept, *(named.get(key) for key in NAMING_KEYS if key != "keep")], measures)
        if kept:
            named["keep"] = {table: self._patterns(table, names) for table, names in kept.items()}
            named["keep"] = {table: patterns for table, patterns in named["keep"].items() if patterns} or []
        if type(terms := mapping_at(named, "analysis").get("terms")) is list:
            named["analysis"]["terms"] = [self._pattern(term, self._variables) for term in terms]
        return named

    def _evaluated(self, part: Any) -> Any:
        # Pyomo's expressions can be called too, so `callable` would not do.
        is_function = inspect.isroutine(part) or isinstance(part, functools.partial)
        return plain(part(self._translation.model)) if is_function else part

    def _add(self, measures: list[Measure]) -> list[str]:
        self._linear.measures += [measure for measure in measures if measure.name not in self._measures]
        self._measures.update(measure.name for measure in measures)
        return [measure.name for measure in measures]

    def _define(self, name: str, expression: Any) -> list[str]:
        if self._translation.names(expression) != [name] and any(
            name in taken for taken in (self._variables, self._rows, self._measures)
        ):
            raise InputError(f"the model has a variable, a constraint or an objective named {name!r}; choose another")
        return self._add(list(self._translation.measures(name, expression)))

    def _measure(self, name: str, entry: Any) -> Any:
        """Returns the study's entry, or None where the model's file holds all of the measure."""
        if type(entry) is dict and not is_plain(entry.get("expression")):
            return entry | {"expression": self._one_name(entry["expression"], f"{name}_expression")}
        if is_plain(entry) or isinstance(entry := self._evaluated(entry), str):
            return entry
        self._define(name, entry)
        return None

    def _names(self, part: Any, otherwise: str = "") -> list[Any]:
        part = self._evaluated(part)
        if type(part) in (dict, list):
            return self._listed(list(part.values()) if type(part) is dict else part)
        if is_plain(part):
            return [part]
        if (names := self._translation.names(part)) is not None:
            return names
        self._unnamed += not otherwise
        return self._define(otherwise or f"expression_{self._unnamed}", part)

    def _one_name(self, part: Any, otherwise: str = "") -> Any:
        names = self._names(part, otherwise)
        if len(names) != 1:
            raise InputError(f"expected one expression, but found {len(names)}: {', '.join(names[:3])}…; add them up")
        return names[0]

    def _listed(self, items: Any) -> list[Any]:
        return [name for item in (items if type(items) is list else [items]) for name in self._names(item)]

    def _replace(self, value: Any) -> Any:
        if type(value) is dict:
            return {key: self._listed(v) if key == "terms" else self._replace(v) for key, v in value.items()}
        if type(value) is list:
            return [self._replace(item) for item in value]
        return value if is_plain(value) else self._one_name(value)

    def _add_named_expressions(self, parts: list[Any], redefined: Mapping[str, Any]) -> None:
        """Each measure is a column of the results, so an indexed expression waits until the study mentions it."""
        words = "\n".join(texts(parts))
        for name, expression in self._translation.named.items():
            if name in redefined:
                continue
            mentioned = name in words and re.search(rf"(?<![\w.]){re.escape(name)}(?![\w.])", words)
            try:
                if mentioned or name in self._translation.single:
                    self._add(list(self._translation.measures(name, expression)))
            except InputError:
                # One that is not linear is no part of the problem, and matters only if it is asked for.
                if mentioned:
                    raise

    def _patterns(self, table: str, names: list[Any]) -> list[Any]:
        """An expression is a column of the results, so it needs no pattern."""
        known = self._variables if table == "variables" else self._rows
        expressions = {*self._measures, *self._translation.named} - known
        return [self._pattern(name, known) for name in names if name not in expressions]

    def _pattern(self, name: Any, known: set[str]) -> Any:
        """The name of an indexed variable, constraint or expression stands for all of its elements."""
        if not isinstance(name, str) or name in known or name in self._measures:
            return name
        is_indexed = any(each.startswith(name + "[") for each in (*known, *self._measures))
        return name + "[*]" if is_indexed else name
