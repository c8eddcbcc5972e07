"""Asks the program for the values that a study's parameters take."""

import json
from typing import Any

from ._folder import StudyFolder
from ._study import Study, choices, mapping_at, parameter_entries

Summary = dict[str, Any]


def depends_on_model(study: Study) -> bool:
    """`each` makes a parameter of every match, which moves the draws of the others."""
    return any(mapping_at(entry).get("each") for entry in parameter_entries(study).values())


def summaries(folder: StudyFolder, study: Study, model_file: str | None = None) -> list[Summary]:
    """Describes each parameter and each choice of a leader. Without a model, `each` counts as one parameter."""
    designs = [_design_of(study, model_file)] if "scenarios" in study else []
    if choices(study):
        designs.append({"model": {"kind": "file"}, "scenarios": {"vary": choices(study)}})
    return [
        each for design in designs for each in json.loads(folder.ask("scenarios", design, "--summary"))["parameters"]
    ]


def scenario_values(
    folder: StudyFolder, study: Study, names: list[str], model_file: str | None
) -> list[dict[str, Any]]:
    lines = folder.ask("scenarios", _design_of(study, model_file)).rstrip("\n").split("\n")
    return [{name: row[name] for name in names} for row in map(json.loads, lines)]


def _design_of(study: Study, model_file: str | None) -> Study:
    if model_file:
        return {"model": {"kind": "file", "path": model_file}, "scenarios": study["scenarios"]}
    scenarios = dict(study["scenarios"])
    if depends_on_model(study):
        vary = mapping_at(scenarios, "vary").items()
        scenarios["vary"] = {name: {k: v for k, v in mapping_at(entry).items() if k != "each"} for name, entry in vary}
        scenarios.pop("correlate", None)  # it may name the matches
    return {"model": {"kind": "file"}, "scenarios": scenarios}
