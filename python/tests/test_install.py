"""Installs the last commit as a user would: from a git URL, outside the checkout, into a new environment."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT

from ecosweep._program import locate

STUDY = """
import ecosweep, sys
assert ecosweep.__file__.startswith(sys.prefix)
open("mix.lp", "w").write("Minimize\\n cost: 2 x + 3 y\\nSubject To\\n need: x + y >= 4\\nEnd\\n")
print(ecosweep.run("mix.lp", vary={"cost[x]": [1, 5]}, out="out")["results"]["cost"].to_pylist())
assert not {"pyomo", "linopy", "pulp", "pypsa", "highspy"} & set(sys.modules)
"""

pytestmark = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this needs a checkout made with git")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    return done.stdout + done.stderr if done.returncode else done.stdout.strip()


def install(*arguments):
    """The new environment borrows pyarrow, pip and setuptools, so that no index is asked."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", "--system-site-packages", "env"], check=True)
    python = Path("env/bin/python").absolute()
    subprocess.run(
        [python, "-m", "pip", "install", "--no-index", "--isolated", *arguments],
        check=True,
        env={"PATH": "/usr/bin:/bin"},
    )
    return python


@pytest.mark.skipif(not (ROOT / ".highs/lib/libhighs.a").exists() or sys.platform != "linux", reason="no static HiGHS")
def test_the_wheel_is_all_that_a_user_needs(tmp_path):
    subprocess.run(["git", "clone", "--quiet", ROOT.as_uri(), "clone"], check=True)
    settings = f"HIGHS_PREFIX={(ROOT / '.highs').resolve()}", "VERSION=1.2.3-rc1", f"DIST={tmp_path}"
    subprocess.run(["make", "wheel", *settings], cwd="clone", check=True)
    shutil.rmtree("clone")
    python = install(*tmp_path.glob("ecosweep-1.2.3rc1-py3-none-manylinux*.whl"))
    assert run(python, "-c", STUDY, env={}) == "[4.0, 12.0]"
    assert run("env/bin/ecosweep", "--version", env={}).startswith("ecosweep 1.2.3-rc1")
    assert "HiGHS" in next(tmp_path.glob("env/**/ecosweep-*.dist-info/licenses/THIRD-PARTY-NOTICES")).read_text()


def test_a_git_install_finds_the_program_or_says_how_to_get_it():
    python = install("--no-build-isolation", f"git+{ROOT.as_uri()}#subdirectory=python")
    assert "ProgramNotFoundError" in (said := run(python, "-c", STUDY, env={"PATH": "/nowhere"}))
    assert "make install" in said
    assert run(python, "-c", STUDY, env={"PATH": str(Path(locate()).parent)}) == "[4.0, 12.0]"
