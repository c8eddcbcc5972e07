"""The manual's Python and SQL run as they are printed."""

import os
import re
import subprocess
from pathlib import Path

import duckdb
import pandas as pd
import polars as pl
import pytest
from conftest import ROOT

import ecosweep
from ecosweep._program import locate


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(page):
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
    assert set(names["result"].manifest["counts"]) == {"optimal"}


def test_the_recipes_agree(capsys):
    page = "docs/output.md"
    path = f"{Path(locate()).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(["bash", "-ec", blocks(page, "sh")[0]], env={"PATH": path}, check=True)
    table, least = ecosweep.open("results")["frontier"], {}
    for row in table.to_pylist():
        least[row["options"]] = min(row["co2"], least.get(row["options"], row["co2"]))

    for block in blocks(page, "python"):
        exec(block, {})
    printed = capsys.readouterr().out
    assert all(printed.count(options) >= 2 for options in least)
    assert str(table.schema.field("co2").metadata[b"unit"]) in printed
    assert {row[0]: row[1] for row in duckdb.sql(blocks(page, "sql")[0]).fetchall()} == least

    frame = pd.read_feather("results/frontier.arrow")
    pd.testing.assert_frame_equal(pd.read_parquet("frontier.parquet"), frame, check_exact=True)
    from_text = pd.read_csv("frontier.csv", float_precision="round_trip")
    pd.testing.assert_frame_equal(from_text, frame, check_exact=True, check_dtype=False)
    assert pl.read_ipc("results/frontier.arrow").to_dicts() == table.to_pylist()
    assert pl.read_parquet("frontier.parquet").to_dicts() == table.to_pylist()
