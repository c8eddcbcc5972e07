"""PuLP: names are the `name` of each variable and constraint."""

import math
from collections.abc import Iterator
from typing import Any

import pulp

from .._linear import DEFAULT_OBJECTIVE, Measure, Variable, bounds_of, measure_of
from .translation import Translation, foreign, unsupported


class _PuLP(Translation):
    def __init__(self, problem: Any) -> None:
        super().__init__(problem)
        if problem.sos1 or problem.sos2:
            raise unsupported("special ordered sets")
        self._columns: dict[int, int] = {}
        for variable in problem.variables():
            self._columns[id(variable)] = len(self.linear.variables)
            lower, upper = bounds_of(variable.lowBound, variable.upBound)
            self.linear.variables.append(Variable(variable.name, lower, upper, variable.cat == pulp.LpInteger))
        self._row_names: dict[int, str] = {}
        for name, constraint in problem.constraints.items():
            lower = -math.inf if constraint.sense == pulp.LpConstraintLE else 0.0
            upper = math.inf if constraint.sense == pulp.LpConstraintGE else 0.0
            self.linear.rows.append(self._linear(name, constraint).between(lower, upper))
            self._row_names[id(constraint)] = name
        objective = problem.objective
        if objective is None:
            objective, self.lacks_objective = pulp.LpAffineExpression(), "the PuLP problem has no objective"
        self.linear.measures.append(self._linear(objective.name or DEFAULT_OBJECTIVE, objective))
        self.linear.maximize = problem.sense == pulp.LpMaximize

    def _linear(self, name: str, expression: Any) -> Measure:
        if any(id(variable) not in self._columns for variable, _ in expression.items()):
            raise foreign(name)
        terms = ((self._columns[id(variable)], coefficient) for variable, coefficient in expression.items())
        return measure_of(name, expression.constant, terms)

    def measures(self, name: str, expression: Any) -> Iterator[Measure]:
        if isinstance(expression, pulp.LpVariable | pulp.LpAffineExpression):
            yield self._linear(name, pulp.LpAffineExpression(expression))
        else:
            raise foreign(name)

    def names(self, part: Any) -> list[str] | None:
        if isinstance(part, pulp.LpVariable):
            return [part.name]
        if part is self.model.objective:
            return [self.linear.measures[0].name]
        return [self._row_names[id(part)]] if id(part) in self._row_names else None


def translate(model: Any) -> Translation:
    return _PuLP(model)
