"""Puts a study together, and has the program run it."""

import json
import os
import re
import secrets
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa

from . import _program, _result
from ._errors import Error, InputError, NotBegunError, warn
from ._folder import StudyFolder, study_folder
from ._function import FunctionStudy
from ._progress import progress_bar
from ._study import Study, mapping_at, plain
from ._tools import is_model

STUDY_ENDINGS = (".yaml", ".yml", ".json")
EXIT_FAILED = 1
# With these words the program fails, though it has written a whole result.
FLAWED_RESULT = re.compile(r"\d+ of \d+ points ended in error|the audit disagrees")


def run(
    model: object,
    *,
    vary: Mapping[str, Any] | None = None,
    design: object = None,
    samples: int | None = None,
    seed: int | None = None,
    analysis: Mapping[str, Any] | None = None,
    measures: Mapping[str, Any] | None = None,
    constraints: Sequence[str] | None = None,
    keep: object = None,
    out: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    nats: str | None = None,
    resume: bool = False,
    set: Mapping[str, Any] | None = None,
    fix: Mapping[str, float] | None = None,
    solver: Mapping[str, Any] | None = None,
    force: bool = False,
    audit: int | None = None,
    per_scenario: bool = False,
    progress: bool | None = None,
) -> _result.Result:
    """Runs a study, and returns its result.

    Args:
        model: A function that takes the parameters by keyword and returns a model; a Pyomo, linopy, PuLP, PyPSA or
            highspy model; or the path of an LP, MPS or study file.
        vary: The parameters, as in `{"price": {"uniform": [20, 60]}, "units": [1, 2, 3]}`. Those that the function
            takes go to it. Others are addresses or named numbers, as in a study file.
        design: "grid" (the default), "random", "lhs", "sobol" or "morris"; a dict of any keys of `scenarios`; or a
            table with a scenario in each row, as a data frame or a path.
        samples, seed, analysis, measures, constraints, keep, set, fix, solver: What the study keys of those names
            hold. A goal, a measure, a term or an entry of `keep` may also be a part of the model, or a function
            that takes the model and returns one. Entries of `set` that the function takes go to it.
        out: The output folder. The default is a new temporary one, which is not removed.
        workers: The number of local solver slots; the default is one for each CPU.
        nats: The URL of a broker, whose workers then help.
        resume: Go on from the checkpoint in `out`.
        force: Replace an earlier run in `out`.
        audit: The number of points to solve again, from cold, and compare.
        per_scenario: Call the function for every scenario, without trying to interpolate.
        progress: Whether to show a bar. The default is to do so in a terminal or a notebook.

    Raises:
        InputError: The study, the model or the folder cannot be used.
        Error: The run failed. What was solved is kept for `resume`.
    """
    _program.locate()
    if resume and force:
        raise InputError("resume keeps an earlier run and force deletes it; choose one")
    if resume and out is None:
        raise InputError("resume needs the earlier run's folder, as out")
    keys = {"measures": measures, "constraints": constraints, "analysis": analysis, "keep": keep}
    given = _given(keys | {"set": set, "fix": fix, "solver": solver})
    if mapping_at(given, "analysis").keys() in ({"minimize"}, {"maximize"}):
        given["analysis"]["kind"] = "solve"
    scenarios = _given({"samples": samples, "seed": seed, "vary": vary})
    flags = [f"--resume={resume}", f"--force={force}"]
    flags += [f"--{name}={value}" for name, value in _given({"workers": workers, "audit": audit}).items()]

    path = _output_folder(out, resume or force)
    with study_folder(path) as folder:
        if design is not None:
            scenarios = _design_keys(design, folder) | scenarios
        if scenarios:
            given["scenarios"] = scenarios
        given = folder.with_inputs(given, Path.cwd())
        study_file = folder.study_file
        if isinstance(model, str | os.PathLike) and Path(model).suffix.lower() in STUDY_ENDINGS:
            study = _from_study_file(Path(model).expanduser(), given, folder)
            # Run as it is, the user's file is the one that messages name, and the shell can resume it.
            study_file = study_file if given else Path(model).expanduser().absolute()
        else:
            function = model if callable(model) and not is_model(model) else lambda: model
            study = FunctionStudy(function, given, folder, resume, progress).study(per_scenario)
        with folder.holding(study):
            outcome = _solve(study_file, path, flags, nats, progress)
    for warning in dict.fromkeys(outcome.warnings):
        warn(folder.without_places(warning))
    return _result.open(path)


def _given(keys: Mapping[str, Any]) -> Study:
    return dict(plain({key: value for key, value in keys.items() if value is not None}))


def _output_folder(out: str | os.PathLike[str] | None, may_be_used: bool) -> Path:
    """The program would refuse a used folder too, but only after all the builds."""
    if out is None:
        return Path(tempfile.gettempdir()).absolute() / f"ecosweep-{secrets.token_hex(8)}"
    if not os.fspath(out):
        raise InputError("out must name a folder")
    path = Path(out).expanduser().absolute()
    advice = "resume=True goes on with it, force=True replaces it, or choose another out"
    if not may_be_used and (path / "manifest.json").exists():
        raise InputError(f"{path}: the folder already holds a result: {advice}")
    if not may_be_used and StudyFolder(path).earlier_study():
        raise InputError(f"{path}: the folder holds an unfinished run: {advice}")
    return path


def _solve(study_file: Path, out: Path, flags: list[str], nats: str | None, progress: bool | None) -> _program.Outcome:
    advice = f"What was solved is kept. To go on, call run with out={str(out)!r} and resume=True."
    with progress_bar("points", progress) as report:
        try:
            outcome = _program.run_study(study_file, "--out", out, *flags, nats=nats, progress=report)
        except KeyboardInterrupt as interrupt:
            interrupt.add_note(advice)
            raise
    if outcome.status == 0:
        return outcome
    if outcome.status == _program.EXIT_BAD_INPUT:
        raise InputError(outcome.message)
    # The program's own advice is a command line.
    message = outcome.message.partition("\nWhat was solved is kept.")[0]
    if outcome.status == EXIT_FAILED and FLAWED_RESULT.match(message):
        outcome.warnings.append(message)
        return outcome
    raise Error(f"{message}\n{advice}") if outcome.has_begun else NotBegunError(message)


def _design_keys(design: Any, folder: StudyFolder) -> Study:
    if isinstance(design, Mapping):
        return dict(plain(design))
    if isinstance(design, str) and not Path(design).suffix:
        return {"design": design}
    if isinstance(design, str | os.PathLike):
        return {"design": "table", "path": os.fspath(design)}
    try:
        # A filtered pandas frame has an index, which is no parameter.
        table = pa.Table.from_pandas(design, preserve_index=False) if hasattr(design, "iloc") else pa.table(design)
    except (TypeError, ValueError) as error:
        raise InputError(f"design is a name, a dict, a path or a data frame: {error}") from None
    path = folder.path / "scenarios.arrow"
    with pa.ipc.new_file(str(path), table.schema) as writer:
        writer.write_table(table)
    return {"design": "table", "path": str(path)}


def _from_study_file(path: Path, given: Study, folder: StudyFolder) -> Study:
    """Arguments replace the file's keys; within `scenarios`, `set`, `fix`, `measures` and `solver`, key by key."""
    study = folder.with_inputs(json.loads(_program.ask("resolve", path.absolute())), path.absolute().parent)
    for key, value in given.items():
        merges = key not in ("analysis", "keep") and type(value) is dict
        study[key] = mapping_at(study, key) | value if merges else value
    return study
