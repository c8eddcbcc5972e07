"""highspy: names are those that were passed, else c0, c1, … for columns and r0, r1, … for rows."""

import itertools
from collections.abc import Iterator
from typing import Any

import highspy
from highspy.highs import highs_cons, highs_linear_expression, highs_var

from .._linear import DEFAULT_OBJECTIVE, Measure, Row, Variable, measure_of
from .translation import Translation, foreign, not_linear, unsupported


def _filled(names: list[str], count: int, prefix: str) -> list[str]:
    return [name or f"{prefix}{i}" for i, name in itertools.zip_longest(range(count), names[:count])]


class _Highs(Translation):
    def __init__(self, model: Any) -> None:
        super().__init__(model)
        lp = model
        if isinstance(model, highspy.Highs):
            if model.getHessianNumNz() > 0:
                raise not_linear(DEFAULT_OBJECTIVE)
            if model.getNumLinearObjectives() > 0:
                raise unsupported("a list of linear objectives, which a study gives as measures instead")
            lp = model.getLp()
        self._add_variables(lp)
        self._add_rows(lp)
        self.linear.measures.append(measure_of(DEFAULT_OBJECTIVE, lp.offset_, enumerate(lp.col_cost_)))
        self.linear.maximize = lp.sense_ == highspy.ObjSense.kMaximize

    def _add_variables(self, lp: Any) -> None:
        kinds = highspy.HighsVarType
        names = _filled(lp.col_names_, lp.num_col_, "c")
        integrality = list(lp.integrality_) or [kinds.kContinuous] * lp.num_col_
        for name, lower, upper, kind in zip(names, lp.col_lower_, lp.col_upper_, integrality, strict=True):
            if kind in (kinds.kSemiContinuous, kinds.kSemiInteger):
                raise unsupported(f"the semi-continuous variable {name!r}")
            self.linear.variables.append(Variable(name, float(lower), float(upper), kind != kinds.kContinuous))

    def _add_rows(self, lp: Any) -> None:
        names, rows, matrix = _filled(lp.row_names_, lp.num_row_, "r"), self.linear.rows, lp.a_matrix_
        for name, lower, upper in zip(names, lp.row_lower_, lp.row_upper_, strict=True):
            rows.append(Row(name, float(lower), float(upper), [], []))
        by_column = matrix.format_ == highspy.MatrixFormat.kColwise
        indices, values = list(matrix.index_), list(matrix.value_)
        for outer, (start, end) in enumerate(itertools.pairwise(matrix.start_)):
            for inner, value in zip(indices[start:end], values[start:end], strict=True):
                row, column = (inner, outer) if by_column else (outer, inner)
                rows[row].columns.append(int(column))
                rows[row].coefficients.append(float(value))

    def measures(self, name: str, expression: Any) -> Iterator[Measure]:
        if not isinstance(expression, highs_var | highs_linear_expression):
            raise foreign(name)
        linear = highs_linear_expression(expression)
        if linear.bounds is not None or any(column >= len(self.linear.variables) for column in linear.idxs):
            raise foreign(name)
        yield measure_of(name, linear.constant or 0, zip(map(int, linear.idxs), linear.vals, strict=True))

    def names(self, part: Any) -> list[str] | None:
        if isinstance(part, highs_var):
            return [self.linear.variables[part.index].name]
        return [self.linear.rows[part.index].name] if isinstance(part, highs_cons) else None


def translate(model: Any) -> Translation:
    return _Highs(model)
