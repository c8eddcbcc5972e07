"""PyPSA: the network's linopy model, with names such as Generator-p_nom[wind]."""

from typing import Any

from .._errors import warn
from .from_linopy import LinopyTranslation
from .translation import Translation


class _PyPSA(LinopyTranslation):
    def __init__(self, network: Any) -> None:
        # Where `model` is a property, it complains when there is none.
        self._attribute = "_model" if hasattr(network, "_model") else "model"
        self._found = getattr(network, self._attribute, None)
        # An unsolved model is one that the user created, in order to add constraints to it.
        model = self._found
        if model is None or model.status != "initialized":
            if model is not None:
                warn(
                    "the network has been solved before, so its model is created anew, as optimize() does, "
                    "without any constraints that were added to the old one; give network.model to keep those"
                )
            model = network.optimize.create_model(multi_investment_periods=len(network.investment_periods) > 0)
        self._network = network
        try:
            super().__init__(model)
        except BaseException:
            self.close()
            raise
        self.model = network

    def close(self) -> None:
        # Left in place, our model would pass for the user's when a function changes this network again.
        setattr(self._network, self._attribute, self._found)


def translate(model: Any) -> Translation:
    return _PyPSA(model)
