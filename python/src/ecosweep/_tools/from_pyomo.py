"""Pyomo: names are its own, such as flow[a,1] and plant[north].size."""

import numbers
from collections.abc import Iterator
from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.component import ActiveComponent
from pyomo.core.expr import identify_variables
from pyomo.repn import generate_standard_repn

from .._errors import InputError
from .._linear import DEFAULT_OBJECTIVE, Measure, Variable, bounds_of, measure_of
from .translation import Translation, foreign, not_linear, unsupported

_UNDERSTOOD = (pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix)


class _Pyomo(Translation):
    def __init__(self, model: Any) -> None:
        super().__init__(model)
        if not model.is_constructed():
            raise InputError("the Pyomo model is abstract; give the result of its create_instance()")
        self._refuse_other_components()
        self._columns: dict[int, int] = {}
        self._fixed: dict[int, Any] = {}
        try:
            self._add_variables()
            self._add_rows()
            self._add_objectives()
        except BaseException:
            self.close()
            raise

    def _refuse_other_components(self) -> None:
        for component in self.model.component_objects(active=True):
            is_other = isinstance(component, ActiveComponent) and component.ctype not in _UNDERSTOOD
            if is_other and (not component.is_indexed() or any(part.active for part in component.values())):
                raise unsupported(f"the {component.ctype.__name__} {component.name!r}, which needs a transformation")

    def _add_variables(self) -> None:
        for variable in self.model.component_data_objects(pyo.Var):
            if id(variable) not in self._columns:
                self._add_variable(variable)

    def _add_variable(self, variable: Any) -> None:
        if not (variable.is_continuous() or variable.is_integer() or variable.fixed):
            raise unsupported(f"the variable {variable.name!r} in the domain {variable.domain}")
        lower, upper = bounds_of(*variable.bounds)
        if variable.fixed:
            if variable.value is None:
                raise InputError(f"the variable {variable.name!r} is fixed, but has no value")
            lower = upper = float(variable.value)
            # While it is freed it stays a column of its rows, so that a study can address it.
            self._fixed[id(variable)] = variable
            variable.fixed = False
        integer = variable.is_integer() and (lower != upper or lower.is_integer())
        self._columns[id(variable)] = len(self.linear.variables)
        self.linear.variables.append(Variable(variable.name, lower, upper, integer))

    def _add_rows(self) -> None:
        for constraint in self.model.component_data_objects(pyo.Constraint, active=True):
            body = self._linear(constraint.name, constraint.body)
            lower, upper = bounds_of(constraint.lb, constraint.ub)
            self.linear.rows.append(body.between(lower, upper))

    def _add_objectives(self) -> None:
        active = list(self.model.component_data_objects(pyo.Objective, active=True))
        if len(active) == 1:
            self.linear.measures.append(self._linear(active[0].name, active[0].expr))
            self.linear.maximize = active[0].sense == pyo.maximize
        else:
            self.linear.measures.append(measure_of(DEFAULT_OBJECTIVE, 0, []))
            self.lacks_objective = f"the Pyomo model has {len(active)} active objectives"
        for component in self.model.component_objects((pyo.Objective, pyo.Expression)):
            self.named[component.name] = component
            on_top = component.parent_block() is self.model
            if on_top and (component.ctype is pyo.Objective or not component.is_indexed()):
                self.single.add(component.name)

    def _linear(self, name: str, expression: Any) -> Measure:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            form = self._with_fixed_as_numbers(expression)
        if not form.is_linear():
            raise not_linear(name)
        for variable in form.linear_vars:
            if id(variable) not in self._columns:
                if variable.model() is not self.model.model():
                    raise foreign(name)
                self._add_variable(variable)  # of a block that is not active, or that is outside this one
        columns = [self._columns[id(variable)] for variable in form.linear_vars]
        return measure_of(name, form.constant, zip(columns, form.linear_coefs, strict=True))

    def _with_fixed_as_numbers(self, expression: Any) -> Any:
        freed = [variable for variable in identify_variables(expression) if id(variable) in self._fixed]
        try:
            for variable in freed:
                variable.fixed = True
            return generate_standard_repn(expression, quadratic=False)
        finally:
            for variable in freed:
                variable.fixed = False

    def measures(self, name: str, expression: Any) -> Iterator[Measure]:
        if not isinstance(expression, numbers.Real) and not hasattr(expression, "is_indexed"):
            raise foreign(name)
        if isinstance(expression, numbers.Real) or not expression.is_indexed():
            yield self._linear(name, expression)
            return
        for part in expression.values():
            yield self._linear(name + part.name.removeprefix(part.parent_component().name), part)

    def names(self, part: Any) -> list[str] | None:
        if getattr(part, "ctype", None) not in (pyo.Var, pyo.Constraint, pyo.Expression, pyo.Objective):
            return None
        return [each.name for each in part.values()] if part.is_indexed() else [part.name]

    def close(self) -> None:
        for variable in self._fixed.values():
            variable.fixed = True


def translate(model: Any) -> Translation:
    return _Pyomo(model)
