"""Finds the ecosweep program, and runs it so that it never outlives Python."""

import contextlib
import importlib.metadata
import json
import os
import shutil
import signal
import subprocess
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._errors import Error, InputError, ProgramNotFoundError

EXIT_BAD_INPUT = 2
# After a signal the program gives itself 4.5 s to wind up.
STOP_SECONDS = 10

Argument = str | Path


def locate() -> str:
    """Returns the program that ECOSWEEP_PROGRAM names, else the wheel's own, else the one on the path."""
    if named := os.environ.get("ECOSWEEP_PROGRAM"):
        if found := shutil.which(named):
            return found
        raise ProgramNotFoundError(f"ECOSWEEP_PROGRAM is {named!r}, which is no program")
    if found := _from_wheel() or shutil.which("ecosweep"):
        return found
    raise ProgramNotFoundError(
        "the ecosweep program is not on the PATH. In a checkout of ecosweep, either run `make install`, "
        "or run `make wheel` and pip install dist/ecosweep-*.whl, which has the program inside. "
        "ECOSWEEP_PROGRAM can name one that is elsewhere."
    )


def _from_wheel() -> str | None:
    """The installer's record finds the program also when the environment is not activated, as in a notebook."""
    site = Path(__file__).parent.parent
    for distribution in importlib.metadata.distributions(name="ecosweep", path=[str(site)]):
        for file in distribution.files or []:
            # `pip install --target` moves scripts after it has recorded them.
            if file.name == "ecosweep" and (found := shutil.which(Path(file.locate()).resolve())):
                return found
    return shutil.which(site / "bin" / "ecosweep")


@contextlib.contextmanager
def _started(*arguments: Argument, stdout: int, variables: Mapping[str, str]) -> Iterator[subprocess.Popen[str]]:
    # In a session of its own the program gets Ctrl-C once, from us: a second signal would cut its clean-up short.
    with subprocess.Popen(
        [locate(), *arguments, "--log-format=json", "--log-level=warn"],
        stdin=subprocess.PIPE,
        stdout=stdout,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        env={**os.environ, **variables},
        start_new_session=True,
    ) as process:
        try:
            yield process
        except BaseException:
            _stop(process)
            raise


def _stop(process: subprocess.Popen[str]) -> None:
    try:
        process.send_signal(signal.SIGINT)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.communicate(timeout=STOP_SECONDS)
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


@dataclass
class Outcome:
    """How the program ended, and what it said."""

    status: int = 0
    has_begun: bool = False
    warnings: list[str] = field(default_factory=list)
    error_lines: list[str] = field(default_factory=list)

    def read(self, line: str) -> dict[str, Any]:
        """Takes a line of standard error. Returns its fields if it is a record, and not part of the last words."""
        record = None
        if line.startswith("{"):
            with contextlib.suppress(json.JSONDecodeError):
                record = json.loads(line)
        if not isinstance(record, dict):
            self.error_lines.append(line)
            return {}
        if "@message" in record:
            details = "".join(f"; {key}: {value}" for key, value in record.items() if not key.startswith("@"))
            self.warnings.append(record["@message"] + details)
        return record

    @property
    def message(self) -> str:
        text = "".join(self.error_lines).strip().removeprefix("ecosweep: ")
        return text or f"the ecosweep program ended with status {self.status}"


def ask(*arguments: Argument) -> str:
    """Returns what a command prints."""
    with _started(*arguments, stdout=subprocess.PIPE, variables={}) as process:
        printed, said = process.communicate()
    outcome = Outcome(process.returncode)
    for line in said.splitlines(keepends=True):
        outcome.read(line)
    if outcome.status != 0:
        raise (InputError if outcome.status == EXIT_BAD_INPUT else Error)(outcome.message)
    return printed


def run_study(*arguments: Argument, nats: str | None, progress: Callable[[int, int], None]) -> Outcome:
    """Runs `ecosweep run` to its end."""
    outcome = Outcome()
    # A URL may hold a password, which the process list would show.
    variables = {"ECOSWEEP_NATS": nats} if nats else {}
    with _started("run", "--attached", *arguments, stdout=subprocess.DEVNULL, variables=variables) as process:
        for line in process.stderr or []:
            if counts := outcome.read(line).get("progress"):
                outcome.has_begun = True
                progress(counts["done"], counts["total"])
        outcome.status = process.wait()
    return outcome
