"""What the package raises and warns of."""

import inspect
import warnings
from pathlib import Path


class Error(Exception):
    """A run failed."""


class InputError(Error, ValueError):
    """The study, the model or the output folder cannot be used. Nothing was solved."""


class NotBegunError(Error):
    """A run failed before it changed the output folder, as when its broker cannot be reached."""


class ProgramNotFoundError(Error):
    """The ecosweep program is not installed."""


class StudyWarning(UserWarning):
    """Something to know before using the results."""


class NotLinearWarning(StudyWarning):
    """The model cannot be interpolated between a few builds, so it is built for every scenario."""


def warn(message: str, category: type[StudyWarning] = StudyWarning) -> None:
    """Warns at the line of the user's code that called the package."""
    package, level, frame = Path(__file__).parent, 1, inspect.currentframe()
    while frame is not None and Path(frame.f_code.co_filename).is_relative_to(package):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
