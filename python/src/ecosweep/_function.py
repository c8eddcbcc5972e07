"""Turns the user's function into model files: a few to interpolate between, or else one for each scenario."""

import copy
import hashlib
import inspect
import json
import os
import re
import shutil
from collections.abc import Callable
from pathlib import Path

from ._design import depends_on_model, scenario_values, summaries
from ._errors import InputError, NotLinearWarning, warn
from ._export import Export, export
from ._folder import DIGEST_LENGTH, SCENARIOS_PREFIX, StudyFolder, ending_of, write_model
from ._parameters import Parameter, Point, accepts, goes_to, is_whole, key_of, label_listed_values, verification_points
from ._progress import progress_bar
from ._study import Study, choices, mapping_at, parameter_entries

# Our files have every digit, so only rounding in the user's arithmetic may part a model from its prediction.
# A file from another writer has as few as 12 digits, and gets the program's own tolerance.
EXACT_EXPORT_TOLERANCE = 1e-9
# An entry of `verify` has these keys beside the parameters.
VERIFY_KEYS = ("path", "tolerance")


class _NotLinearError(Exception):
    """Says why the model cannot be interpolated."""


class FunctionStudy:
    def __init__(
        self, function: Callable[..., object], study: Study, folder: StudyFolder, resume: bool, progress: bool | None
    ) -> None:
        self._function, self._folder, self._resume, self._progress = function, folder, resume, progress
        self._constants = {name: v for name, v in mapping_at(study, "set").items() if accepts(function, name)}
        self._given = study | {"model": {"kind": "file"}}
        if self._constants:
            self._given["set"] = {name: v for name, v in study["set"].items() if name not in self._constants}
        self._listed = label_listed_values(self._given, function)
        self._summaries = summaries(folder, self._given)
        self._parameters = self._find_parameters()
        self._check_arguments()
        self._base: Point = {parameter.name: parameter.base for parameter in self._parameters}
        # The file of each point built so far, and the study in the first one's names.
        self._files: dict[str, str] = {}
        self._named: Study = {}
        self._exact = True

    def _find_parameters(self) -> list[Parameter]:
        entries = parameter_entries(self._given)
        return [
            Parameter(name, summary["levels"], self._listed.get(name, {}), is_whole(entries.get(name, {}), summary))
            for summary in self._summaries
            if goes_to(self._function, name := summary["name"], self._given)
        ]

    def _check_arguments(self) -> None:
        entries = parameter_entries(self._given)
        for parameter in self._parameters:
            if parameter.name in self._constants:
                raise InputError(f"{parameter.name} is both set and varied")
            if "mode" in mapping_at(entries.get(parameter.name)):
                raise InputError(f"{parameter.name} goes to the function as it is, so it takes no mode")
        names = [parameter.name for parameter in self._parameters]
        try:
            inspect.signature(self._function).bind(**dict.fromkeys(names), **self._constants)
        except TypeError as error:
            varied = ", ".join(summary["name"] for summary in self._summaries) or "nothing"
            raise InputError(f"the function is {error}; give it in vary or set (vary has {varied})") from None

    def study(self, per_scenario: bool) -> Study:
        """Builds the model files, and returns the study of them."""
        if not self._parameters:
            base = self._store("model", self._base)
            return self._named | {"model": {"kind": "file", "path": base}}
        matched_in = None
        if depends_on_model(self._given):
            matched_in = self._store("base", self._base)
            exact = {each["name"]: each["levels"] for each in summaries(self._folder, self._given, matched_in)}
            for parameter in self._parameters:
                parameter.levels = exact[parameter.name]
            self._base = {parameter.name: parameter.base for parameter in self._parameters}
        obstacle = ""
        try:
            if not per_scenario:
                return self._interpolated()
        except _NotLinearError as error:
            obstacle = str(error)
        for parameter in self._parameters:
            if parameter.name in choices(self._given):
                raise InputError(
                    f"{obstacle}\nThe leader's choice {parameter.name} goes to the function, so the model cannot be "
                    "built for each scenario. Give it a target, or let it multiply a term of an expression."
                )
        return self._one_file_each(matched_in, obstacle)

    def _build(self, point: Point) -> Export:
        arguments = {parameter.name: parameter.argument(point[parameter.name]) for parameter in self._parameters}
        try:
            return export(self._function(**arguments, **self._constants), self._given)
        except Exception as error:
            if arguments:
                error.add_note("with " + ", ".join(f"{name}={value!r}" for name, value in arguments.items()))
            raise

    def _store(self, stem: str, point: Point) -> str:
        if key_of(point) not in self._files:
            built = self._build(point)
            self._files[key_of(point)] = self._folder.store(stem, built.model)
            self._exact = self._exact and not isinstance(built.model, Path)
            if not self._named:
                self._named = built.study
                self._check_names(self._files[key_of(point)])
        return self._files[key_of(point)]

    def _check_names(self, file: str) -> None:
        """Has the program check the study on one model, so that a misspelt name costs only one build."""
        if not self._parameters:
            return
        entries, vary = parameter_entries(self._given), {}
        for summary in self._summaries:
            entry = mapping_at(entries.get(summary["name"]))
            kept = {key: entry[key] for key in ("target", "mode", "files", "each") if key in entry}
            if summary["name"] not in choices(self._given):
                vary[summary["name"]] = kept | {"values": summary["levels"][:1]}
        study = copy.deepcopy(self._named)
        for parameter in self._parameters:
            (choices(study) if parameter.name in choices(study) else vary)[parameter.name] = {
                "values": [1],
                "files": {1: file, 2: file},
            }
        if vary:
            study["scenarios"] = {"design": "random", "samples": 1, "vary": vary}
        self._folder.ask("check", study | {"model": {"kind": "file", "path": file}})

    def _interpolated(self) -> Study:
        for parameter in self._parameters:
            if parameter.is_text:
                raise _NotLinearError(f"The values of {parameter.name} are not numbers.")
            if parameter.name in VERIFY_KEYS:
                raise _NotLinearError(f"A parameter named {parameter.name} cannot be verified; rename it.")
        axes, checks = self._earlier_points() or self._new_points()
        points = [self._base | {name: value} for name, values in axes.items() for value in values] + checks
        with progress_bar("models built", self._progress) as report:
            distinct = {key_of(point): point for point in (self._base, *points)}
            for done, point in enumerate(distinct.values()):
                report(done, len(distinct))
                self._store_probe(point)
            report(len(distinct), len(distinct))

        study = copy.deepcopy(self._named)
        study["model"] = {"kind": "file", "path": self._files[key_of(self._base)]}
        entries = parameter_entries(study)
        for name, values in axes.items():
            if not entries.get(name):
                entries[name] = study["scenarios"].setdefault("vary", {})[name] = {}
            entries[name]["files"] = {value: self._files[key_of(self._base | {name: value})] for value in values}
            if len(values) == 1:
                # The program wants two files, also for a parameter that never leaves its one value.
                entries[name]["files"][values[0] + max(1, abs(values[0]))] = study["model"]["path"]
        study.setdefault("scenarios", {})["verify"] = [
            {"path": self._files[key_of(point)], **point} for point in checks
        ]
        if self._exact:
            study["scenarios"].setdefault("tolerance", EXACT_EXPORT_TOLERANCE)
        try:
            self._folder.ask("check", study)
        except InputError as error:
            raise _NotLinearError(f"The function cannot be interpolated: {self._gist(error)}") from None
        return study

    def _gist(self, error: InputError) -> str:
        """Gives the program's first complaint, with points for files, and without its advice on study files."""
        gist = self._folder.without_places(str(error)).partition("\n")[0]
        for key, name in self._files.items():
            point = ", ".join(f"{parameter}={value:.6g}" for parameter, value in json.loads(key).items())
            gist = gist.replace(str(self._folder.path / name), f"the model at {point}")
        return re.sub(r"^scenarios\.\S+: |(; if they multiply|\. Give more files).*", "", gist).rstrip(".") + "."

    def _store_probe(self, point: Point) -> None:
        moved = [name for name, value in point.items() if value != self._base[name]]
        stem = "base" if not moved else moved[0] if len(moved) == 1 and moved[0].isidentifier() else "verify"
        try:
            self._store(stem, point)
        except Exception as error:
            # This point need not be one of the design, and the function may well work at all of those.
            if not moved and (isinstance(error, InputError) or self._named):
                raise
            raise _NotLinearError(f"The function failed at {point}, with {error!r}.") from None

    def _new_points(self) -> tuple[dict[str, list[float]], list[Point]]:
        axes = {p.name: sorted({p.levels[0], p.base, p.levels[-1]}) for p in self._parameters}
        return axes, list({key_of(point): point for point in verification_points(self._parameters)}.values())

    def _earlier_points(self) -> tuple[dict[str, list[float]], list[Point]] | None:
        """A sample that has been extended has other levels, but must keep its files to be resumed."""
        earlier = self._folder.earlier_study() if self._resume else {}
        axes, base = {}, {}
        for parameter in self._parameters:
            files = mapping_at(parameter_entries(earlier), parameter.name, "files")
            values = [json.loads(value) for value in files]
            if len(set(files.values())) < 2 or parameter.levels[0] < values[0] or parameter.levels[-1] > values[-1]:
                return None
            axes[parameter.name], base[parameter.name] = values, values[len(values) // 2]
        checks = earlier["scenarios"].get("verify", [])
        if not checks or any(check.keys() != {"path", *axes} for check in checks):
            return None
        self._base = base
        return axes, [{name: check[name] for name in axes} for check in checks]

    def _one_file_each(self, matched_in: str | None, obstacle: str) -> Study:
        names = [parameter.name for parameter in self._parameters]
        points = scenario_values(self._folder, self._given, names, matched_in)
        # Files of an earlier run are used again only if the function still gives the same models at these points.
        witnesses = [self._store("scenario", points[i]) for i in (0, len(points) // 2, -1)]
        if matched_in and points != scenario_values(self._folder, self._given, names, witnesses[0]):
            raise InputError("an entry with `each` needs the same matches in every model that the function builds")
        if obstacle:
            warn(f"{obstacle}\nThe model is built for each scenario instead: exact, but slower.", NotLinearWarning)
        digest = hashlib.sha256(json.dumps([points, witnesses, sorted(self._files.values())]).encode()).hexdigest()
        runs = self._folder.path / f"{SCENARIOS_PREFIX}{digest[:DIGEST_LENGTH]}"
        pattern, earlier = f"{runs.name}/scenario-*", self._folder.earlier_study()
        if self._resume and earlier and mapping_at(earlier, "scenarios").get("files") != pattern:
            raise InputError(
                f"{self._folder.path.parent}: cannot resume, as the scenarios or the models that the function builds "
                "have changed. Undo that, choose another out, or start again with force=True"
            )
        if not self._resume:
            shutil.rmtree(runs, ignore_errors=True)
        runs.mkdir(exist_ok=True)
        self._fill(runs, points)
        return self._named | {"scenarios": self._named["scenarios"] | {"files": pattern}}

    def _fill(self, runs: Path, points: list[Point]) -> None:
        present = {path.name.partition(".")[0]: path for path in runs.iterdir()}
        built = {key: self._folder.path / name for key, name in self._files.items()}
        with progress_bar("models built", self._progress) as report:
            for scenario, point in enumerate(points):
                stem, key = f"scenario-{scenario}", key_of(point)
                if stem in present:
                    built[key] = present[stem]
                elif key in built:
                    _link(built[key], runs / (stem + ending_of(built[key])))
                else:
                    model = self._build(point).model
                    built[key] = runs / (stem + ending_of(model))
                    write_model(built[key], model)
                report(scenario + 1, len(points))


def _link(source: Path, target: Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        write_model(target, source)
