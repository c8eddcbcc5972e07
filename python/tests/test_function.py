"""A function is interpolated where that is exact, and built for each scenario where it is not."""

import math
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from checks import VARY, assert_own_optima, counted
from models import in_highspy, in_pulp, in_pyomo

import ecosweep
from ecosweep._program import locate

SOBOL = {"vary": VARY, "design": "sobol", "samples": 8}


def with_a_row_when_dear(price, demand):
    h = in_highspy(price, demand)
    if price > 55:
        h.addConstr(h.getVariables()[0] <= 10, name="rationed")
    return h


def whole_when_dear(price, demand):
    h = in_highspy(price, demand)
    if price > 55:
        h.setInteger(h.getVariables()[0])
    return h


NOT_LINEAR = {
    "discounted": lambda price, demand: in_highspy(price=500 * (1 + price / 1000) ** -50 / 3, demand=demand),
    "product": lambda price, demand: in_highspy(price * demand, demand),
    "slight product": lambda price, demand: in_highspy(price + 1e-5 * price * demand, demand),
    "step": lambda price, demand: in_highspy(price + 5 * (price > 62), demand),
    "kink in a corner": lambda price, demand: in_highspy(price + max(0, price - 50 * demand - 20), demand),
    "rounded": lambda price, demand: in_highspy(round(price), demand),
    "fails at an end": lambda price, demand: in_highspy(price + 0 / (price - 20), demand),
    "structure": with_a_row_when_dear,
    "integrality": whole_when_dear,
}


@pytest.mark.parametrize("name", NOT_LINEAR)
def test_what_is_not_linear_is_built_for_each_scenario(name):
    with pytest.warns(ecosweep.NotLinearWarning, match="for each scenario") as said:
        result = ecosweep.run(NOT_LINEAR[name], **SOBOL, out="out")
    assert said[0].filename == __file__
    assert_own_optima(result, NOT_LINEAR[name])


@pytest.mark.filterwarnings("ignore:the spearman index of a correlated")
@pytest.mark.parametrize(
    "design",
    [
        {"design": "sobol", "samples": 16},
        {"design": "morris", "samples": 6},
        {"design": "lhs", "samples": 9, "correlate": [{"between": ["price", "demand"], "rank": 0.7}]},
        {"design": "random", "samples": 5, "cross": {"upper[make[gas]]": [10, 60]}},
    ],
    ids=lambda design: design["design"],
)
def test_both_ways_give_the_same_tables(design):
    few = ecosweep.run(in_highspy, vary=VARY, design=design, out="few")
    each = ecosweep.run(in_highspy, vary=VARY, design=design, per_scenario=True, out="each")
    assert list(few) == list(each)
    for table in {"results", "sensitivity", "regret"} & set(few):
        pd.testing.assert_frame_equal(few[table].to_pandas(), each[table].to_pandas(), rtol=1e-6, atol=1e-9)


@pytest.mark.parametrize("per_scenario", [False, True])
def test_the_program_runs_the_kept_study_again(per_scenario):
    ecosweep.run(in_highspy, **SOBOL, per_scenario=per_scenario, out="out")
    moved = Path("out").rename("moved")
    subprocess.run([locate(), "run", moved / "study/study.yaml", "--out", "again", "-q"], check=True)
    assert Path("again/results.arrow").read_bytes() == (moved / "results.arrow").read_bytes()


def test_a_function_that_returns_a_file():
    def build(price, demand):
        in_pyomo(price, demand).write("model.lp", io_options={"symbolic_solver_labels": True})
        return "model.lp"

    assert_own_optima(ecosweep.run(build, **SOBOL, out="out"), in_pyomo, every=8)


def test_the_function_gets_the_values_that_were_listed():
    def build(units, fuel, dear, scale=1, **_):
        assert (type(units), type(dear), scale) == (int, bool, 2)
        return in_highspy({"gas": 30, None: 50}[fuel] + units + dear)

    function = counted(build)
    vary = {"units": {"range": {"from": 1, "to": 2, "step": 1}}, "fuel": ["gas", None], "dear": [False, True]}
    with pytest.warns(ecosweep.NotLinearWarning, match="fuel are not numbers"):
        result = ecosweep.run(function, vary=vary | {"upper[make[units]]": [5, 60]}, set={"scale": 2}, out="out")
    assert len(function.calls) == 8
    assert result["results"]["fuel"].to_pylist() == (["gas"] * 4 + ["None"] * 4) * 2
    assert result["results"]["objective"][0].as_py() == pytest.approx(60 * 39 + 60 * 28 + 5 * 11 - 250)


def test_objects_reach_the_function_unchanged():
    profile, pairs = pd.Series([1.0, 2.0]), [(30, 1), (40, 1)]

    def build(pair, load):
        assert load is profile and pair in pairs
        return in_highspy(*pair)

    with pytest.warns(ecosweep.NotLinearWarning):
        result = ecosweep.run(build, vary={"pair": pairs}, set={"load": profile}, out="out")
    assert result["results"]["pair"].to_pylist() == ["(30, 1)", "(40, 1)"]


def test_the_warning_names_the_number_and_the_point():
    with pytest.warns(ecosweep.NotLinearWarning) as said:
        ecosweep.run(lambda price: in_highspy(price**2), vary={"price": [1, 2, 3, 5]}, out="out")
    assert "cost[make[gas]] is 66 in the model at price=2, but the files predict 65" in str(said[0].message)
    assert "study" not in str(said[0].message) and "design: files" not in str(said[0].message)


def test_a_parameter_named_like_a_key_of_verify():
    def build(tolerance):
        return in_highspy(tolerance**2)

    with pytest.warns(ecosweep.NotLinearWarning):
        assert_own_optima(ecosweep.run(build, vary={"tolerance": [0.5, 0.6, 0.7, 0.8]}, out="out"), build)


def test_one_odd_level_among_a_few_is_found():
    def build(price):
        return in_highspy(price + (price == 22))

    with pytest.warns(ecosweep.NotLinearWarning):
        assert_own_optima(ecosweep.run(build, vary={"price": range(20, 29)}, out="out"), build)


@pytest.mark.parametrize(
    "keys",
    [
        {"vary": {"price": {"normal": [40, 5]}, "demand": {"lognormal": [0, 0.1]}}, "design": "random", "samples": 20},
        {
            "vary": {"demand": {"uniform": [0.8, 1.2]}},
            "design": {"design": "lhs", "cross": {"price": [30, 40, 60]}},
            "samples": 4,
        },
        {"design": pd.DataFrame({"price": [0, 30, 55, 64], "demand": [1, 1.1, 0.9, 1], "label": list("abcd")})[1:]},
    ],
    ids=["unbounded", "crossed", "data frame"],
)
def test_other_designs_are_interpolated(keys):
    assert_own_optima(ecosweep.run(in_highspy, **keys, out="out"), in_highspy)


@pytest.mark.parametrize("per_scenario", [False, True])
def test_a_draw_for_each_match_beside_the_functions_parameters(per_scenario):
    vary = {"most": {"target": "upper[make[*]]", "each": True, "values": [40, 50]}, "price": {"normal": [40, 5]}}
    result = ecosweep.run(in_highspy, vary=vary, design="sobol", samples=4, per_scenario=per_scenario, out="out")
    for row in result["results"].to_pylist():
        h = in_highspy(row["price"])
        for variable in h.getVariables():
            h.changeColBounds(variable.index, 0, row[f"most[{variable.name}]"])
        h.run()
        assert row["objective"] == pytest.approx(h.getObjectiveValue())


def test_a_parameter_may_also_be_a_named_number():
    result = ecosweep.run(in_pulp, vary={"price": [10, 20, 30]}, measures={"fuel": "price * make_gas"}, out="out")
    assert result["results"]["fuel"].to_pylist() == pytest.approx([600, 1200, 1800])


def test_a_parameter_with_one_value():
    with pytest.warns(ecosweep.StudyWarning, match="demand changes nothing"):
        result = ecosweep.run(in_highspy, vary={"price": [30, 60], "demand": [1.1]}, out="out")
    assert_own_optima(result, in_highspy)


@pytest.mark.parametrize("vary", [None, {"demand": [1, 1.1]}])
def test_a_leaders_choice_goes_to_the_function(vary):
    def taxed(tax, demand=1):
        return in_highspy(20 + tax, demand)

    def squared(tax, demand=1):
        return taxed(tax**2, demand)

    analysis = {"kind": "bilevel", "leader": {"maximize": "tax * make[gas]", "choose": {"tax": range(0, 60, 5)}}}
    best = ecosweep.run(taxed, vary=vary, analysis=analysis, out="out")["best"].to_pylist()[0]
    assert (best["tax"], best["objective"]) == (35, pytest.approx(35 * 59.5))
    with pytest.raises(ecosweep.InputError, match=r"(?s)not linear.*leader's choice tax"):
        ecosweep.run(squared, vary=vary, analysis=analysis, out="squared")


def relaxed(price):
    m = in_pyomo(price)
    m.make["units"].domain = m.make["gas"].domain
    return m


@pytest.mark.parametrize("per_scenario", [False, True])
@pytest.mark.parametrize(
    ("analysis", "table", "column", "best"),
    [
        ({"kind": "frontier", "objectives": [{"maximize": "profit"}, {"minimize": "co2"}], "points": "exact"},
         "frontier", "profit", 60 * 50 + 60 * 28 + 10.5 * 11 - 250),
        ({"kind": "weights", "terms": ["make"], "draws": "exact"}, "solutions", "co2", 2 + 0.9 * 20),
        ({"kind": "alternatives", "slack": [0.01], "terms": [lambda m: m.make["units"]]},
         "ranges", "high", 10.5 + 0.01 * 4545.5 / 17),
        ({"kind": "bilevel", "follower": {"maximize": "profit - toll * make[gas]"},
          "leader": {"maximize": "toll * make[gas]", "choose": {"toll": {"values": [10, 30, 60]}}}},
         "best", "objective", 30 * 60),
    ],
    ids=["frontier", "weights", "alternatives", "bilevel"],
)  # fmt: skip
def test_every_analysis(analysis, table, column, best, per_scenario):
    result = ecosweep.run(relaxed, vary={"price": [20, 30]}, analysis=analysis, per_scenario=per_scenario, out="out")
    assert result[table].to_pandas().query("scenario == 0")[column].max() == pytest.approx(best)


@pytest.mark.parametrize(
    ("keys", "message", "builds"),
    [
        ({"vary": {"price": {"uniform": [2, 1]}}, "design": "lhs", "samples": 5}, "must be below the high end", 0),
        ({"vary": {"price": {"uniform": [1, math.inf]}}, "design": "lhs", "samples": 5}, "price", 0),
        ({"vary": {"price": [1, 2], "demnad": [1, 2]}}, "demnad", 1),
        ({"vary": {"price": ["a", "b"], "demnad": [1, 2]}}, "demnad", 1),
        ({"vary": {"price": [1, 2]}, "measures": {"a": "2 markt"}}, 'did you mean "market"', 1),
        ({"vary": {"price": [1, 2]}, "measures": {"market": lambda h: h.getVariables()[0]}}, "choose another", 1),
        ({"vary": {"price": {"values": [1, 2], "mode": "scale"}}}, "takes no mode", 0),
        ({"vary": {"price": [1, 2]}, "workers": -1}, "workers", 2),
        ({"vary": {"price": [1, 2]}, "keep": {"variable": ["make"]}}, 'unknown key "variable"', 1),
        ({"vary": {"price": [1, "1"]}}, "read the same as text", 0),
        ({"vary": {"prise": [1, 2]}}, "missing a required argument: 'price'.*vary has prise", 0),
    ],
)
def test_bad_input_is_refused_early_and_leaves_nothing(keys, message, builds):
    function = counted(lambda price, demand=1: in_highspy())
    with pytest.raises(ecosweep.InputError, match=message):
        ecosweep.run(function, **keys, out="out")
    assert len(function.calls) == builds
    assert not Path("out").exists()


def test_the_functions_own_error_names_the_scenario():
    with pytest.raises(ZeroDivisionError, match="with price=2"):
        ecosweep.run(lambda price: in_highspy(1 / (price - 2)), vary={"price": [1, 2, 3]}, out="out")
