"""A linear model under its user's names: what every modelling tool is translated into."""

import hashlib
import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from ._errors import InputError

DEFAULT_OBJECTIVE = "obj"


@dataclass(slots=True)
class Variable:
    name: str
    lower: float
    upper: float
    integer: bool


@dataclass(slots=True)
class Row:
    name: str
    lower: float
    upper: float
    columns: list[int]
    coefficients: list[float]


@dataclass(slots=True)
class Measure:
    name: str
    constant: float
    columns: list[int]
    coefficients: list[float]

    def between(self, lower: float, upper: float) -> Row:
        return Row(self.name, lower - self.constant, upper - self.constant, self.columns, self.coefficients)


@dataclass
class LinearModel:
    """A column appears at most once in a row or a measure."""

    variables: list[Variable] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    # The first is the model's own objective.
    measures: list[Measure] = field(default_factory=list)
    maximize: bool = False

    def digest(self) -> str:
        """Ignores order, which differs between Python processes where a model loops over a set."""
        names = [variable.name for variable in self.variables]

        def terms(linear: Row | Measure) -> list[tuple[str, float]]:
            return sorted(zip([names[column] for column in linear.columns], linear.coefficients, strict=True))

        lines = [repr((self.maximize, self.measures[0].name)), *map(repr, self.variables)]
        lines += [repr((row.name, row.lower, row.upper, terms(row))) for row in self.rows]
        lines += [repr((measure.name, measure.constant, terms(measure))) for measure in self.measures]
        return hashlib.sha256("\n".join(sorted(lines)).encode()).hexdigest()

    def check(self) -> None:
        """Refuses here what the program could only blame on a line of a file that the user did not write."""
        for kind, items in (("variable", self.variables), ("constraint", self.rows), ("expression", self.measures)):
            seen: set[str] = set()
            for item in items:
                if item.name in seen:
                    raise InputError(f"the model has more than one {kind} named {item.name!r}")
                seen.add(item.name)
        bounded: list[Variable | Row] = [*self.variables, *self.rows]
        for each in bounded:
            if not (each.lower < math.inf and each.upper > -math.inf):
                raise InputError(f"{each.name!r} has the bounds {each.lower} and {each.upper}, which no number meets")
        sums: list[Row | Measure] = [*self.rows, *self.measures]
        for linear in sums:
            constant = linear.constant if isinstance(linear, Measure) else 0
            if not math.isfinite(sum(linear.coefficients, constant)):
                raise InputError(f"{linear.name!r} has a coefficient or a constant that is NaN or infinite")


def measure_of(name: str, constant: float, terms: Iterable[tuple[int, float]]) -> Measure:
    """Adds up the terms of each column."""
    merged: dict[int, float] = {}
    for column, coefficient in terms:
        merged[column] = merged.get(column, 0.0) + float(coefficient)
    return Measure(name, float(constant), list(merged), list(merged.values()))


def bounds_of(lower: float | None, upper: float | None) -> tuple[float, float]:
    return -math.inf if lower is None else float(lower), math.inf if upper is None else float(upper)
