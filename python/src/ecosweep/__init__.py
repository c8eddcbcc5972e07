"""Sweep a Pyomo, linopy, PuLP, PyPSA or highspy model over scenarios, with the ecosweep program."""

from ._errors import Error, InputError, NotLinearWarning, ProgramNotFoundError, StudyWarning
from ._result import Result, open
from ._run import run

__all__ = ["Error", "InputError", "NotLinearWarning", "ProgramNotFoundError", "Result", "StudyWarning", "open", "run"]
