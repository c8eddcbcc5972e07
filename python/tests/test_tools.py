"""Each tool's model means to ecosweep what it means to the tool."""

import math
import random

import highspy
import linopy
import models
import pandas as pd
import pulp
import pyomo.environ as pyo
import pytest
from checks import VARY, assert_own_optima, counted, kept
from models import own_optimum
from pyomo.gdp import Disjunction

import ecosweep

NAMES = {
    models.in_pyomo: "make[São Paulo]",
    models.in_linopy: "make[São Paulo]",
    models.in_pulp: "make_São_Paulo",
    models.in_highspy: "make[São Paulo]",
    models.in_pypsa: "Generator-p[2030-01-01 01:00:00,North Sea wind]",
}


def optimum(model, **keys):
    return ecosweep.run(model, out="out", force=True, **keys)["results"]["objective"][0].as_py()


@pytest.mark.parametrize("build", NAMES)
def test_a_sweep_takes_few_builds_and_agrees_with_the_tool(build):
    function = counted(build)
    result = ecosweep.run(function, vary=VARY, design="lhs", samples=60, out="out")
    assert len(function.calls) <= 11
    assert_own_optima(result, build, every=20)
    assert NAMES[build] in kept(result)


CO2 = {
    models.in_pyomo: lambda m: m.co2 - 2,
    models.in_linopy: lambda m: 0.5 * m["make"].sel(plant="gas") + 0.9 * m["make"].sel(plant="São Paulo"),
    models.in_pulp: lambda p: 0.5 * p.variablesDict()["make_gas"] + 0.9 * p.variablesDict()["make_São_Paulo"],
    models.in_highspy: lambda h: 0.5 * h.getVariables()[0] + 0.9 * h.getVariables()[1],
}


@pytest.mark.parametrize("build", CO2)
def test_a_measure_is_a_function_of_the_model_or_a_part_of_it(build):
    model = build()
    measures = {"a": CO2[build], "b": CO2[build](model) + 1, "c": {"expression": CO2[build], "unit": "t"}, "d": "2 a"}
    table = ecosweep.run(model, measures=measures, out="out")["results"]
    assert [table[name][0].as_py() for name in "abcd"] == pytest.approx([84, 85, 84, 168])
    assert table.schema.field("c").metadata[b"unit"] == b"t"
    assert optimum(model, analysis={"maximize": CO2[build]}) == pytest.approx(84)
    assert own_optimum(model) == pytest.approx(table["objective"][0].as_py())


@pytest.mark.parametrize("build", [models.in_pyomo, models.in_linopy])
def test_named_expressions_and_indexed_variables_go_by_their_names(build):
    result = ecosweep.run(build, constraints=["co2 <= 32"], keep=["make", "co2"], out="out")
    assert result["results"]["co2"].to_pylist() == pytest.approx([32])
    assert kept(result)["make[gas]"] == pytest.approx(60)
    assert all(name.startswith("make[") for name in kept(result))


def test_a_function_may_return_expressions_beside_its_model():
    def build(price):
        problem = models.in_pulp(price)
        return problem, {"fuel": price * problem.variablesDict()["make_gas"]}

    result = ecosweep.run(build, vary={"price": [10, 20, 25, 30]}, out="out")
    assert result["results"]["fuel"].to_pylist() == pytest.approx([600, 1200, 1500, 1800])


def test_keep_takes_the_tools_objects():
    m = models.in_pyomo()
    result = ecosweep.run(m, keep={"variables": [m.make["gas"]], "duals": m.market}, fix={"make[units]": 40}, out="out")
    assert kept(result) == {"make[gas]": 60}
    assert kept(result, "duals") == {"market": pytest.approx(28)}


def test_pyomo_blocks_fixed_variables_and_indexed_expressions():
    m = pyo.ConcreteModel()
    m.site = pyo.Block(["a"])
    m.site["a"].size = size = pyo.Var(bounds=(-5, -1))
    m.rate, m.base, m.unused = pyo.Var(initialize=3), pyo.Var(initialize=1), pyo.Var()
    m.rate.fix(), m.base.fix()
    m.floor = pyo.Constraint(expr=m.rate * size >= -12)
    m.off = pyo.Constraint(expr=size >= 0)
    m.off.deactivate()
    m.twice = pyo.Expression([1, 2], rule=lambda _, i: i * size)
    m.square = pyo.Expression(expr=size**2)
    m.cost = pyo.Objective(expr=size + 10 * m.base)
    row = ecosweep.run(m, keep=["twice"], set={"lower[base]": 0.5}, out="out")["results"].to_pylist()[0]
    assert (row["objective"], row["twice[2]"]) == pytest.approx((1, -8))
    assert m.rate.fixed and m.base.fixed
    with pytest.raises(ecosweep.InputError, match="'square' is not linear"):
        optimum(m, analysis={"minimize": "square"})
    assert m.rate.fixed and m.base.fixed


def test_pyomo_with_a_list_of_inactive_objectives():
    m = models.in_pyomo()
    m.profit.deactivate()
    m.goals = pyo.ObjectiveList()
    m.goals.add(m.co2).deactivate()
    with pytest.raises(ecosweep.InputError, match="0 active objectives"):
        optimum(m)
    assert optimum(m, analysis={"minimize": "goals[1]"}) == pytest.approx(2)


def test_pyomo_after_its_own_transformations():
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, 10)), pyo.Var(bounds=(0, 50))
    points = {"pw_pts": [0, 4, 10], "f_rule": [0, 20, 26]}
    m.curve = pyo.Piecewise(m.y, m.x, pw_constr_type="EQ", pw_repn="CC", **points)
    m.either = Disjunction(expr=[[m.x <= 1], [m.x >= 6]])
    m.gain = pyo.Objective(expr=m.y - 3 * m.x, sense=pyo.maximize)
    with pytest.raises(ecosweep.InputError, match="Disjunction 'either'"):
        optimum(m)
    pyo.TransformationFactory("gdp.bigm").apply_to(m)
    assert optimum(m) == pytest.approx(22 - 18)


def test_pypsa_with_investment_periods():
    n = models.in_pypsa()
    n.investment_periods = [2030, 2040]
    n.investment_period_weightings["objective"] = [1, 0.5]
    result = ecosweep.run(n, out="out")
    assert "Generator-p[2040,2030-01-01 01:00:00,North Sea wind]" in kept(result)
    n.optimize(multi_investment_periods=True, io_api="direct", log_to_console=False)
    assert result["results"]["objective"][0].as_py() == pytest.approx(n.objective)


def test_linopy_masks_and_transposed_coordinates():
    m = linopy.Model()
    sites, years = pd.Index(["a", "b"], name="site"), pd.Index([2030, 2040, 2050], name="year")
    need = pd.DataFrame([[1, 2, 3], [4, 5, 6]], sites, years)
    x = m.add_variables(0, coords=[sites, years], name="x", mask=need != 2)
    m.add_constraints(x >= need.T, name="need", mask=(need != 2) & (need != 6))
    m.add_objective(x.sum())
    result = ecosweep.run(m, measures={"by_year": x.sum("site")}, keep=["variables", "duals"], out="out")
    assert kept(result) == {"x[a,2030]": 1, "x[a,2050]": 3, "x[b,2030]": 4, "x[b,2040]": 5}
    assert set(kept(result, "duals")) == {name.replace("x", "need") for name in kept(result)}
    assert result["results"]["by_year[2030]"].to_pylist() == [5]


def test_pypsa_keeps_added_constraints_and_leaves_no_stale_model():
    n = models.in_pypsa()
    free = optimum(n)
    n.generators.loc["gas", "marginal_cost"] = 200
    assert optimum(n) > free
    model = n.optimize.create_model()
    model.add_constraints(model["Generator-p_nom"] <= 30, name="limit")
    result = ecosweep.run(n, keep=["Generator-p_nom"], out="limited")
    assert kept(result) == {"Generator-p_nom[North Sea wind]": 30}
    assert_own_optima(result, lambda: n)
    with pytest.warns(ecosweep.StudyWarning, match="solved before"):
        optimum(n)


@pytest.mark.parametrize("seed", range(8))
def test_every_kind_of_bound_and_name(seed):
    draw, h = random.Random(seed), highspy.Highs()
    h.silent()
    sides = [(-math.inf, math.inf), (-math.inf, -1), (-3, math.inf), (0, 4), (2, 2), (-7, -2), (0, math.inf), (0, 0)]
    names = ["RHS", "BOUND", "MARKER", "~0", "a b", 'q"\n*', "$x", "obj", "1e5", "長" * 300]
    x = [(h.addIntegral if draw.random() < 0.4 else h.addVariable)(*draw.choice(sides), name=name) for name in names]
    for variable, name in zip(x, names, strict=True):
        h.addRow(-9.5, draw.uniform(6, 30), 1, [variable.index], [1])
        h.passRowName(variable.index, name)
    h.addConstr(sum(draw.random() * variable for variable in x) <= 25)
    h.addRow(-math.inf, math.inf, 1, [0], [1])
    h.setObjective(sum(draw.uniform(-1, 1) * variable for variable in x) + 1 / 3)
    result = ecosweep.run(h.getLp() if seed % 2 else h, out="out")
    assert_own_optima(result, lambda: h)
    assert kept(result) == pytest.approx({n: v for n, v in zip(names, h.allVariableValues(), strict=True) if v})


def with_pyomo(name, component):
    m = models.in_pyomo()
    m.add_component(name, component(m))
    return m


def with_linopy(change):
    m = models.in_linopy()
    change(m)
    return m


def twins():
    problem = pulp.LpProblem()
    problem += problem.add_variable("x", 0) + problem.add_variable("x", 1)
    return problem


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: with_pyomo("c", lambda m: pyo.Constraint(expr=m.make["gas"] ** 2 <= 4)), "'c' is not linear"),
        (lambda: with_pyomo("s", lambda m: pyo.SOSConstraint(var=m.make, sos=1)), "SOSConstraint 's'"),
        (lambda: with_pyomo("v", lambda m: pyo.Var(within=pyo.Set(initialize=[1, 5, 7]))), "'v' in the domain"),
        (lambda: models.in_pyomo(price=math.nan), "'profit' has a coefficient"),
        (pyo.AbstractModel, "abstract"),
        (lambda: with_linopy(lambda m: m.add_objective(m["units"] * m["units"], overwrite=True)), "not linear"),
        (lambda: with_linopy(lambda m: m.add_variables(1, 2, name="s", semi_continuous=True)), "semi-continuous"),
        (twins, "more than one variable named 'x'"),
        (lambda: None, "return model"),
    ],
)
def test_what_cannot_be_translated_is_refused(build, message):
    with pytest.raises(ecosweep.InputError, match=message):
        ecosweep.run(build(), out="out")


@pytest.mark.parametrize("build", [models.in_pyomo, models.in_linopy, models.in_pulp])
def test_an_expression_of_another_model_is_refused(build):
    with pytest.raises(ecosweep.InputError, match="no expression in this model's variables"):
        ecosweep.run(build, measures={"other": CO2[build](build())}, out="out")
