"""One small plan in each tool: make a profit from three plants, of which the last comes in whole units."""

import highspy
import pulp

PLANTS = ["gas", "São Paulo", "units"]
CO2 = [0.5, 0.9, 0.0]
FIXED_COST = 250


def margins(price):
    return [70 - price, 28, 11]


def in_pyomo(price=40, demand=1):
    import pyomo.environ as pyo

    m = pyo.ConcreteModel()
    m.make = pyo.Var(PLANTS, bounds=(0, 60))
    m.make["units"].domain = pyo.Integers
    m.market = pyo.Constraint(expr=(20, sum(m.make.values()), 130.5 * demand))
    m.co2 = pyo.Expression(expr=sum(rate * m.make[p] for p, rate in zip(PLANTS, CO2, strict=True)) + 2)
    profit = sum(margin * m.make[p] for p, margin in zip(PLANTS, margins(price), strict=True))
    m.profit = pyo.Objective(expr=profit - FIXED_COST * demand, sense=pyo.maximize)
    return m


def in_linopy(price=40, demand=1):
    import linopy
    import pandas as pd

    m, plants = linopy.Model(), pd.Index(PLANTS[:2], name="plant")
    make = m.add_variables(0, 60, coords=[plants], name="make")
    units = m.add_variables(0, 60, name="units", integer=True)
    constant = m.add_variables(demand, demand, name="fixed")
    m.add_constraints(make.sum() + units <= 130.5 * demand, name="market")
    m.add_expressions((make * pd.Series(CO2[:2], plants)).sum() + 2, name="co2")
    profit = (make * pd.Series(margins(price)[:2], plants)).sum() + margins(price)[2] * units
    m.add_objective(profit - FIXED_COST * constant, sense="max")
    return m


def in_pulp(price=40, demand=1):
    problem = pulp.LpProblem("plan", pulp.LpMaximize)
    make = [problem.add_variable(f"make_{p}", 0, 60, "Integer" if p == "units" else "Continuous") for p in PLANTS]
    problem += pulp.lpDot(margins(price), make) - FIXED_COST * demand, "profit"
    problem += pulp.lpSum(make) <= 130.5 * demand, "market"
    return problem


def in_highspy(price=40, demand=1):
    h = highspy.Highs()
    h.silent()
    make = [(h.addIntegral if p == "units" else h.addVariable)(0, 60, name=f"make[{p}]") for p in PLANTS]
    h.addConstr(sum(make) <= 130.5 * demand, name="market")
    h.setObjective(sum(m * x for m, x in zip(margins(price), make, strict=True)) - FIXED_COST * demand)
    h.setMaximize()
    return h


def in_pypsa(price=40, demand=1):
    import pandas as pd
    import pypsa

    n = pypsa.Network()
    n.set_snapshots(pd.date_range("2030-01-01", periods=3, freq="h"))
    n.add("Bus", "town")
    n.add("Load", "homes", bus="town", p_set=[demand * load for load in (80, 100, 120)])
    n.add("Generator", "gas", bus="town", p_nom=200, marginal_cost=2 * price)
    wind = {"p_nom": 10, "p_nom_extendable": True, "capital_cost": 90, "p_max_pu": [0.9, 0.2, 0.5]}
    n.add("Generator", "North Sea wind", bus="town", **wind)
    return n


def own_optimum(model):
    """Solves a model by its own tool."""
    match type(model).__module__.partition(".")[0]:
        case "pyomo":
            import pyomo.environ as pyo

            pyo.SolverFactory("appsi_highs").solve(model, options={"mip_rel_gap": 0})
            return pyo.value(next(model.component_data_objects(pyo.Objective, active=True)))
        case "linopy":
            model.solve("highs", io_api="direct", mip_rel_gap=0, output_flag=False)
            return model.objective.value
        case "pypsa":
            model.optimize.solve_model() if model._model else model.optimize(io_api="direct", log_to_console=False)
            return model.objective
        case "pulp":
            model.solve(pulp.HiGHS(msg=False, gapRel=0))
            return pulp.value(model.objective)
    model.setOptionValue("mip_rel_gap", 0)
    model.run()
    return model.getObjectiveValue()
