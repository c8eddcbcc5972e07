"""Writes a linear model as free MPS, at full precision.

A name that MPS cannot hold, or that is long, is written as an alias, which a comment explains to ecosweep's reader.
"""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import replace

from ._linear import LinearModel, Measure, Row, Variable

# A name is repeated for each nonzero, so long ones would make up most of a large file.
PLAIN_NAME = re.compile(r"(?!MARKER$)[A-Za-z_][\w\[\](),.-]{0,31}", re.ASCII)
INFINITY = "1e30"


def mps_lines(model: LinearModel) -> Iterator[str]:
    rows = [part for row in model.rows for part in _uncrossed(row)]
    aliases: list[str] = []
    columns = _labels([variable.name for variable in model.variables], aliases)
    sums: list[Measure | Row] = [*model.measures, *rows]
    labels = _labels([linear.name for linear in sums], aliases)
    measure_labels, row_labels = labels[: len(model.measures)], labels[len(model.measures) :]

    yield f"NAME model\nOBJSENSE\n {'MAX' if model.maximize else 'MIN'}\n"
    yield from aliases
    yield "ROWS\n"
    yield from (f" N {label}\n" for label in measure_labels)
    yield from (f" {_sense(row)} {label}\n" for label, row in zip(row_labels, rows, strict=True))

    yield "COLUMNS\n"
    entries: list[list[str]] = [[] for _ in columns]
    for label, linear in zip(labels, sums, strict=True):
        for column, coefficient in zip(linear.columns, linear.coefficients, strict=True):
            if coefficient:
                entries[column].append(f" {columns[column]} {label} {coefficient!r}\n")
    for column_label, lines in zip(columns, entries, strict=True):
        yield "".join(lines) or f" {column_label} {labels[0]} 0\n"

    yield "RHS\n"
    sides = [-measure.constant for measure in model.measures]
    sides += [row.lower if _sense(row) == "G" else row.upper for row in rows]
    yield from (f" RHS {label} {_number(side)}\n" for label, side in zip(labels, sides, strict=True) if side)
    yield "RANGES\n"
    for label, row in zip(row_labels, rows, strict=True):
        if -math.inf < row.lower < row.upper < math.inf:
            yield f" RANGE {label} {row.upper - row.lower!r}\n"
    yield "BOUNDS\n"
    yield from map(_bounds, columns, model.variables)
    yield "ENDATA\n"


def _labels(names: list[str], aliases: list[str]) -> list[str]:
    labels, taken = [], set()
    for name in names:
        label = name
        if name in taken or not PLAIN_NAME.fullmatch(name):
            label = f"~{len(aliases)}"
            aliases.append(f"* alias {label} {json.dumps(name)}\n")
        taken.add(label)
        labels.append(label)
    return labels


def _uncrossed(row: Row) -> tuple[Row, ...]:
    """A range has no negative width, so a row that cannot be met takes two."""
    if row.lower <= row.upper:
        return (row,)
    return replace(row, upper=math.inf), replace(row, name=row.name + "_upper", lower=-math.inf)


def _sense(row: Row) -> str:
    """A range is written from its smaller bound, since that one would lose digits to the width."""
    if row.lower == row.upper:
        return "E"
    return "G" if abs(row.lower) < abs(row.upper) else "L"


def _bounds(label: str, variable: Variable) -> str:
    lower, upper = variable.lower, variable.upper
    if variable.integer:
        return f" LI BOUND {label} {_number(lower)}\n UI BOUND {label} {_number(upper)}\n"
    lines = ""
    if lower == -math.inf:
        lines = f" {'FR' if upper == math.inf else 'MI'} BOUND {label}\n"
    elif lower != 0 or upper < 0:
        lines = f" LO BOUND {label} {lower!r}\n"
    return lines if upper == math.inf else f"{lines} UP BOUND {label} {upper!r}\n"


def _number(value: float) -> str:
    return repr(value).replace("inf", INFINITY)
