"""What the package needs of a modelling tool."""

import abc
from collections.abc import Iterable
from typing import Any

from .._errors import InputError
from .._linear import LinearModel, Measure


class Translation(abc.ABC):
    """A tool's model as a linear one, to which further expressions of that model can be added."""

    def __init__(self, model: Any) -> None:
        # What the user's functions for measures and goals are called with.
        self.model = model
        self.linear = LinearModel()
        # The expressions that the tool knows by name, single or indexed.
        self.named: dict[str, Any] = {}
        # Those of them that are reported unasked.
        self.single: set[str] = set()
        # Why the model has no objective of its own, if it has none.
        self.lacks_objective = ""

    @abc.abstractmethod
    def measures(self, name: str, expression: Any) -> Iterable[Measure]:
        """Translates an expression or a variable: into one measure, or into `name[index]` for each index."""

    @abc.abstractmethod
    def names(self, part: Any) -> list[str] | None:
        """Returns the names that the tool has for a variable, a constraint or an expression, if it has any."""

    def close(self) -> None:  # noqa: B027 - most tools have nothing to undo
        """Leaves the user's model as it was found."""


def not_linear(name: str) -> InputError:
    return InputError(f"{name!r} is not linear in the variables; ecosweep takes linear and mixed-integer models")


def unsupported(what: str) -> InputError:
    return InputError(f"the model has {what}; ecosweep takes linear constraints on continuous and integer variables")


def foreign(name: str) -> InputError:
    return InputError(
        f"{name!r} is no expression in this model's variables. Where a function builds the model, "
        "give a name, or a function of the model, such as lambda model: 2 * model.x"
    )
