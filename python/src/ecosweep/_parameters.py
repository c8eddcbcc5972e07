"""The parameters that go to the user's function, and the few points at which it is called."""

import inspect
import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from ._errors import InputError
from ._study import Study, choices, mapping_at, parameter_entries

# A value for each parameter of the function, as the design has it.
Point = dict[str, float | str]


def accepts(function: Callable[..., object], name: object) -> bool:
    """Reports whether the function takes this keyword."""
    parameters = inspect.signature(function).parameters
    if name in parameters:
        return parameters[str(name)].kind not in (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.POSITIONAL_ONLY)
    takes_any = any(parameter.kind is inspect.Parameter.VAR_KEYWORD for parameter in parameters.values())
    return takes_any and isinstance(name, str) and "[" not in name


def goes_to(function: Callable[..., object], name: str, study: Study) -> bool:
    """A leader's choice is most often a number for the expressions, so **keywords do not take it."""
    if name in choices(study) and name not in inspect.signature(function).parameters:
        return False
    return accepts(function, name) and not {"target", "files"} & mapping_at(parameter_entries(study), name).keys()


@dataclass
class Parameter:
    """`levels` are some of the design's values, in order, with both ends; the program chooses them."""

    name: str
    levels: list[Any]
    # The objects that the user listed, by their value in the design.
    listed: dict[float | str, object]
    is_whole: bool

    @property
    def is_text(self) -> bool:
        return isinstance(self.levels[0], str)

    @property
    def base(self) -> Any:
        """The middle, since at an end, which is often 0, parts of a model tend to vanish."""
        return self.levels[len(self.levels) // 2]

    def argument(self, value: float | str) -> object:
        """Returns what the user would have passed: `range(n)` needs an int."""
        if value in self.listed or (self.listed and self.is_text):
            return self.listed[value]
        if isinstance(value, str):
            return value
        return int(value) if self.is_whole else float(value)


def label_listed_values(study: Study, function: Callable[..., object]) -> dict[str, dict[float | str, object]]:
    """Makes text of the function's `values` unless all are numbers. Returns each parameter's own objects."""
    listed = {}
    for name, entry in parameter_entries(study).items():
        values = mapping_at(entry).get("values")
        if not goes_to(function, name, study) or type(values) is not list:
            continue
        if not all(type(value) in (int, float) for value in values):
            entry["values"] = [" ".join(str(value).split()) for value in values]
        listed[name] = dict(zip(entry["values"], values, strict=True))
        for label, value in zip(entry["values"], values, strict=True):
            other = listed[name][label]
            if other is not value and not (isinstance(value, str | int | float | tuple) and other == value):
                raise InputError(f"two different values of {name} read the same as text; list names for them instead")
    return listed


def is_whole(entry: dict[str, Any], summary: dict[str, Any]) -> bool:
    """A range is whole if it was written so, and a table's column if its values are."""
    return bool(summary["whole"]) and all(type(end) is int for end in mapping_at(entry, "range").values())


def verification_points(parameters: list[Parameter]) -> Iterator[Point]:
    """Yields points that catch a curve, a step or a kink in one parameter, and any dependence between two."""
    inner = [[level for level in p.levels[1:-1] if level != p.base] or [p.base] for p in parameters]
    for turn in range(max(map(len, inner))):
        yield {
            p.name: levels[(turn + i) % len(levels)]
            for i, (p, levels) in enumerate(zip(parameters, inner, strict=True))
        }
    # Two positions differ in some bit, so every pair of parameters meets at all four of its corners.
    for mask in (0, *(1 << bit for bit in range((len(parameters) - 1).bit_length()))):
        for high in (False, True):
            yield {p.name: p.levels[-1 if bool(i & mask) != high else 0] for i, p in enumerate(parameters)}


def key_of(point: Point) -> str:
    return json.dumps(point)
