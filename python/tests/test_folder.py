"""Study files, resuming, and reading a result."""

import html
import pickle
import subprocess
from pathlib import Path

import pyarrow as pa
import pytest
from checks import VARY, assert_own_optima, counted
from models import in_highspy

import ecosweep
from ecosweep._program import locate

RANDOM = {"vary": VARY, "design": "random", "out": "out"}


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_a_study_file_runs_as_in_the_shell_and_takes_arguments():
    subprocess.run([locate(), "init", "uncertainty", "mine"], check=True)
    fewer = ecosweep.run("mine/study.yaml", samples=2, keep=[], out="fewer")
    assert "variables" not in fewer and fewer.manifest["study"]["scenarios"]["samples"] == 2

    subprocess.run([locate(), "init", "own-model", "own"], check=True)
    subprocess.run([locate(), "run", "own/study.yaml", "--out", "shell", "-q"], check=True)
    frontier = ecosweep.run(Path("own/study.yaml"), out="out")["frontier"]
    assert frontier == ecosweep.run("own/study.yaml", out="shell", resume=True)["frontier"]
    Path("own").rename("gone")
    assert frontier == ecosweep.run("out/study/study.yaml", out="again")["frontier"]


def test_a_model_file_with_addresses(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    Path("mix.lp").write_text("Minimize\n cost: 2 x + 3 y\nSubject To\n need: x + y >= 4\nEnd\n")
    assert ecosweep.run("mix.lp", vary={"cost[x]": [1, 5]})["results"]["cost"].to_pylist() == [4, 12]
    with pytest.raises(ecosweep.InputError, match=r"absent\.lp: no such model file"):
        ecosweep.run("absent.lp")


def test_resume_extends_a_sample():
    first = ecosweep.run(in_highspy, samples=20, **RANDOM)
    more = ecosweep.run(in_highspy, samples=50, resume=True, **RANDOM)
    assert first["results"].num_rows == 20
    assert more["results"].slice(0, 20) == first["results"]
    assert_own_optima(more, in_highspy, every=7)


@pytest.mark.parametrize("per_scenario", [False, True])
def test_an_earlier_run_is_never_lost(per_scenario):
    keys = RANDOM | {"samples": 20, "per_scenario": per_scenario}

    def changed(price, demand):
        return in_highspy(price + 1, demand)

    ecosweep.run(in_highspy, **keys)
    before = contents("out")
    with pytest.raises(ecosweep.InputError, match="already holds a result"):
        ecosweep.run(in_highspy, **keys)
    for build, more in (changed, {}), (in_highspy, {"seed": 2}), (in_highspy, {"constraints": ["market <= 90"]}):
        with pytest.raises(ecosweep.InputError, match="cannot resume"):
            ecosweep.run(build, resume=True, **keys, **more)
    with pytest.raises(ecosweep.InputError, match="absent"):
        ecosweep.run(changed, force=True, measures={"a": "absent"}, **keys)
    ecosweep.run(in_highspy, resume=True, **keys)
    assert contents("out") == before
    assert_own_optima(ecosweep.run(changed, force=True, **keys), changed)
    assert len(contents("out/study")) == len([path for path in before if "study" in path.parts])


def test_resume_does_not_build_a_scenario_twice():
    def interrupted(price, demand):
        if len(first.calls) == 30:
            raise KeyboardInterrupt
        return in_highspy(price, demand)

    first, second = counted(interrupted), counted(in_highspy)
    with pytest.raises(KeyboardInterrupt):
        ecosweep.run(first, samples=40, per_scenario=True, **RANDOM)
    assert_own_optima(ecosweep.run(second, samples=40, per_scenario=True, resume=True, **RANDOM), in_highspy)
    assert len(second.calls) == 11 + 3


def test_a_users_own_folder_named_study_is_left_alone():
    Path("out/study").mkdir(parents=True)
    Path("out/study/notes.txt").write_text("mine")
    with pytest.raises(ecosweep.InputError, match="did not write"):
        ecosweep.run(in_highspy(), out="out", force=True)
    assert list(contents("out").values()) == [b"mine"]


def test_the_programs_warnings_are_pythons():
    with pytest.warns(ecosweep.StudyWarning, match="unused"):
        ecosweep.run(lambda price, unused: in_highspy(price), vary={"price": [1, 2], "unused": [1, 2]}, out="out")


@pytest.mark.filterwarnings("ignore:sensitivity indices leave out")
def test_points_in_error_are_a_warning_beside_the_result():
    subprocess.run([locate(), "init", "iswm", "region"], check=True)
    Path("region/risky.yaml").write_text("model: {kind: iswm, path: tables}")
    keys = {"vary": {"interest": {"normal": [0.01, 2]}}, "design": "random", "samples": 8, "out": "out"}
    for resume in False, True:
        with pytest.warns(ecosweep.StudyWarning, match="points ended in error"):
            assert ecosweep.run("region/risky.yaml", resume=resume, **keys).manifest["counts"]["error"] > 0


def test_open_maps_tables_and_shows_the_report():
    ecosweep.run(in_highspy, samples=300, **RANDOM)
    allocated, result = pa.total_allocated_bytes(), ecosweep.open("out")
    table = result["variables"]
    assert table.num_rows == result.manifest["tables"]["variables"]["rows"] > 300
    assert pa.total_allocated_bytes() <= allocated
    assert sorted(result.tables) == sorted(path.stem for path in result.path.glob("*.arrow"))
    assert html.escape(Path("out/report.html").read_text()) in result._repr_html_()
    assert "300 optimal" in repr(pickle.loads(pickle.dumps(result)))
    with pytest.raises(KeyError, match=r"no table 'frontier'; it has .*results"):
        result["frontier"]

    Path("out/results.arrow").unlink()
    Path("out/results.arrow").write_bytes(b"ARROW1")
    with pytest.raises(ecosweep.InputError, match=r"results\.arrow is missing or damaged"):
        ecosweep.open("out")["results"]


@pytest.mark.parametrize(
    ("manifest", "message"),
    [(None, "not a finished result"), ("{", "not an ecosweep"), ("[]", "not an"), ('{"format_version": 9}', "newer")],
)
def test_open_refuses_other_folders(manifest, message):
    if manifest:
        Path("manifest.json").write_text(manifest)
    with pytest.raises(ecosweep.InputError, match=message):
        ecosweep.open(".")
