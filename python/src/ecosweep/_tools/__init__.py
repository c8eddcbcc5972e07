"""Translates each modelling tool's model. A tool is imported only if the user has imported it."""

import importlib
import sys

from .._errors import InputError
from .translation import Translation

# For each tool: its module here, and the module and name of its models' classes.
_MODEL_CLASSES = (
    ("from_pyomo", "pyomo.core.base.block", "BlockData"),
    ("from_pyomo", "pyomo.core.base.block", "Block"),
    ("from_linopy", "linopy", "Model"),
    ("from_pypsa", "pypsa", "Network"),
    ("from_pulp", "pulp", "LpProblem"),
    ("from_highspy", "highspy", "Highs"),
    ("from_highspy", "highspy", "HighsLp"),
)


def _translator_of(model: object) -> str | None:
    for translator, module, name in _MODEL_CLASSES:
        if isinstance(model, getattr(sys.modules.get(module), name, ())):
            return translator
    return None


def is_model(model: object) -> bool:
    return _translator_of(model) is not None


def translate(model: object) -> Translation:
    translator = _translator_of(model)
    if translator is None:
        found = "None; does the function end with `return model`?" if model is None else f"a {type(model).__name__}"
        raise InputError(
            "expected a Pyomo, linopy, PuLP, PyPSA or highspy model, or the path of a model file, but found " + found
        )
    translation: Translation = importlib.import_module(f".{translator}", __name__).translate(model)
    return translation
