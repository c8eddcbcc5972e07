import logging
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def pytest_configure():
    os.environ.setdefault("ECOSWEEP_PROGRAM", str(ROOT / "bin/ecosweep"))
    os.environ["PYTHONPATH"] = os.pathsep.join(str(ROOT / "python" / folder) for folder in ("src", "tests"))
    logging.disable(logging.WARNING)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
