"""A study is held as the study file's own keys, in dicts and lists."""

import datetime
import json
import os
from collections.abc import Iterator, Mapping
from typing import Any

from ._errors import InputError

Study = dict[str, Any]


def plain(value: Any) -> Any:
    """Turns Python's other containers and numbers into JSON's. Parts of a model and functions stay as they are."""
    if _package_of(value) in ("pyomo", "linopy", "pulp"):
        return value
    if isinstance(value, Mapping):
        return {plain(key): _plain_under(key, item) for key, item in value.items()}
    if _is_sequence(value):
        return [plain(item) for item in value]
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
    return os.fspath(value) if isinstance(value, os.PathLike) else _unboxed(value)


def _plain_under(key: object, item: Any) -> Any:
    """What is set or listed may go to the user's function, which must get the objects themselves."""
    if key == "set" and isinstance(item, Mapping):
        return {name: _unboxed(value) for name, value in item.items()}
    if key == "values" and _is_sequence(item):
        return [_unboxed(value) for value in item]
    if key in ("vary", "cross", "choose") and isinstance(item, Mapping):
        return {name: plain({"values": entry} if _is_sequence(entry) else entry) for name, entry in item.items()}
    return plain(item)


def _package_of(value: object) -> str:
    return type(value).__module__.partition(".")[0]


def _is_sequence(value: Any) -> bool:
    is_array = _package_of(value) in ("numpy", "pandas", "highspy") and hasattr(value, "tolist")
    return isinstance(value, list | tuple | range) or (is_array and value.ndim > 0)


def _unboxed(value: Any) -> Any:
    return value.item() if _package_of(value) == "numpy" and getattr(value, "ndim", None) == 0 else value


def is_plain(value: object) -> bool:
    return value is None or type(value) in (dict, list) or isinstance(value, str | int | float)


def mapping_at(study: Any, *keys: str) -> dict[str, Any]:
    """Returns an empty dict where there is anything else, which is for the program to refuse."""
    for key in keys:
        study = study.get(key) if type(study) is dict else None
    return study if type(study) is dict else {}


def parameter_entries(study: Study) -> dict[str, Any]:
    return choices(study) | mapping_at(study, "scenarios", "vary") | mapping_at(study, "scenarios", "cross")


def choices(study: Study) -> dict[str, Any]:
    return mapping_at(study, "analysis", "leader", "choose")


def texts(value: Any) -> Iterator[str]:
    """Yields every key and every text."""
    if isinstance(value, str):
        yield value
    elif type(value) in (dict, list):
        for item in [*value, *value.values()] if type(value) is dict else value:
            yield from texts(item)


def study_text(study: Study) -> str:
    """JSON is YAML, and needs no library."""

    def refuse(value: object) -> None:
        raise InputError(f"a study holds numbers, text, lists and dicts, but found {value!r:.80}")

    return json.dumps(study, indent=2, ensure_ascii=False, default=refuse) + "\n"
