"""linopy: a name is followed by its coordinates, as in flow[a,1]."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import linopy
import numpy as np

from .._linear import DEFAULT_OBJECTIVE, Measure, Row, Variable, measure_of
from .translation import Translation, foreign, not_linear, unsupported

# linopy's label for a variable, a constraint or a term that is masked.
MASKED = -1
TERM_DIMENSION = "_term"


def _indexed_names(name: str, array: Any) -> list[str]:
    """Names the array's elements in the order of its ravel()."""
    if not array.dims:
        return [name]
    axes = [[_coordinate(value) for value in array.get_index(dimension)] for dimension in array.dims]
    return [f"{name}[{','.join(index)}]" for index in itertools.product(*axes)]


def _coordinate(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, tuple) else str(value)


def _names_by_label(container: Any) -> dict[int, str]:
    names: dict[int, str] = {}
    for name, part in container.items():
        names.update(zip(part.labels.values.ravel().tolist(), _indexed_names(name, part.labels), strict=True))
    names.pop(MASKED, None)
    return names


class LinopyTranslation(Translation):
    def __init__(self, model: Any) -> None:
        super().__init__(model)
        self._linopy = model
        if any("sos_type" in variable.attrs for _, variable in model.variables.items()):
            raise unsupported("special ordered sets")
        if len(getattr(model, "indicator_constraints", ())):
            raise unsupported("indicator constraints")
        matrices = model.matrices
        if "S" in matrices.vtypes:
            raise unsupported("semi-continuous variables")
        self._variable_names, self._row_names = _names_by_label(model.variables), _names_by_label(model.constraints)
        self._columns = {label: column for column, label in enumerate(matrices.vlabels.tolist())}
        self._add_variables(matrices)
        self._add_rows(matrices)
        self.linear.measures += self.measures(DEFAULT_OBJECTIVE, model.objective.expression)
        self.linear.maximize = model.objective.sense == "max"
        if model.objective.expression.nterm == 0:
            self.lacks_objective = "the linopy model has no objective"
        self.named = dict(getattr(model, "expressions", {}).items())
        self.single = {name for name, expression in self.named.items() if not expression.const.dims}

    def _add_variables(self, matrices: Any) -> None:
        lowers, uppers = matrices.lb.astype(float).tolist(), matrices.ub.astype(float).tolist()
        for label, lower, upper, kind in zip(self._columns, lowers, uppers, matrices.vtypes.tolist(), strict=True):
            self.linear.variables.append(Variable(self._variable_names[label], lower, upper, kind != "C"))

    def _add_rows(self, matrices: Any) -> None:
        if matrices.A is None:
            return
        matrix = matrices.A.tocsr()
        matrix.sum_duplicates()
        starts, columns, values = matrix.indptr.tolist(), matrix.indices.tolist(), matrix.data.astype(float).tolist()
        heads = zip(matrices.clabels.tolist(), matrices.sense.tolist(), matrices.b.astype(float).tolist(), strict=True)
        for (label, sense, side), (start, end) in zip(heads, itertools.pairwise(starts), strict=True):
            lower, upper = -math.inf if "<" in sense else side, math.inf if ">" in sense else side
            self.linear.rows.append(Row(self._row_names[label], lower, upper, columns[start:end], values[start:end]))

    def measures(self, name: str, expression: Any) -> Iterator[Measure]:
        if isinstance(expression, linopy.QuadraticExpression):
            raise not_linear(name)
        if hasattr(expression, "to_linexpr"):
            expression = expression.to_linexpr()
        if not isinstance(expression, linopy.LinearExpression) or expression.model is not self._linopy:
            raise foreign(name)
        names, order = _indexed_names(name, expression.const), (*expression.const.dims, TERM_DIMENSION)
        shape = len(names), expression.nterm
        labels = expression.vars.transpose(*order).values.reshape(shape).tolist()
        coefficients = expression.coeffs.transpose(*order).values.reshape(shape).tolist()
        # NaN is how linopy marks a constant that is absent.
        constants = np.where(np.isnan(expression.const.values), 0, expression.const.values).ravel().tolist()
        for each, constant, row_labels, values in zip(names, constants, labels, coefficients, strict=True):
            terms = zip(row_labels, values, strict=True)
            yield measure_of(each, constant, ((self._columns[label], v) for label, v in terms if label != MASKED))

    def names(self, part: Any) -> list[str] | None:
        for name, expression in self.named.items():
            if part is expression:
                return _indexed_names(name, expression.const)
        if not hasattr(part, "labels"):
            return None
        known = self._variable_names if isinstance(part, linopy.Variable) else self._row_names
        return [known[label] for label in part.labels.values.ravel().tolist() if label in known]


def translate(model: Any) -> Translation:
    return LinopyTranslation(model)
