"""Compares ecosweep.run with the loop of build and optimize, on an illustrative PyPSA network.

Both are measured in CPU seconds, child processes included. The loop is timed on an even sample of the scenarios and
scaled up, and its optima must be ecosweep's. Run it with `make bench-python`.
"""

import argparse
import logging
import os
import sys
import tempfile
import warnings

import numpy as np
import pandas as pd
import pypsa

import ecosweep

TARGET = 20
AGREEMENT = 1e-6
VARY = {"gas_price": {"uniform": [20, 60]}, "demand": {"uniform": [0.8, 1.2]}, "wind_cost": {"uniform": [0.7, 1.3]}}


def network(buses: int, hours: int, gas_price: float, demand: float, wind_cost: float) -> pypsa.Network:
    """A ring of buses, each of which may build wind, solar, gas and batteries."""
    random, hour = np.random.default_rng(1), np.arange(hours)
    n = pypsa.Network()
    n.set_snapshots(pd.date_range("2030-01-01", periods=hours, freq="h"))
    n.snapshot_weightings["objective"] = 8760 / hours
    names = pd.Index([f"bus {i}" for i in range(buses)])
    n.add("Carrier", ["AC"])
    n.add("Bus", names, carrier="AC")
    n.add("Line", names, bus0=names, bus1=np.roll(names, 1), x=0.1, r=0.01, s_nom=300, carrier="AC")
    for bus in names:
        load = 800 + 200 * np.sin((hour - 9) * np.pi / 12) + random.normal(0, 30, hours)
        wind = np.clip(0.35 + 0.3 * np.sin(hour / 11 + random.uniform(0, 6)) + random.normal(0, 0.08, hours), 0, 1)
        sun = np.clip(np.sin((hour - 6) * np.pi / 12), 0, 1) * random.uniform(0.5, 0.8)
        built = {"bus": bus, "p_nom_extendable": True}
        n.add("Load", bus, bus=bus, p_set=demand * load)
        n.add("Generator", f"{bus} wind", p_max_pu=wind, capital_cost=150_000 * wind_cost, **built)
        n.add("Generator", f"{bus} solar", p_max_pu=sun, capital_cost=60_000, **built)
        n.add("Generator", f"{bus} gas", marginal_cost=gas_price / 0.5 + 3, capital_cost=50_000, **built)
        n.add(
            "StorageUnit",
            bus,
            max_hours=4,
            efficiency_store=0.9,
            cyclic_state_of_charge=True,
            capital_cost=80_000,
            **built,
        )
    return n


def cpu_seconds() -> float:
    return sum(os.times()[:4])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {"buses": 5, "hours": 48, "scenarios": 1000, "sample": 10}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    warnings.simplefilter("error", ecosweep.StudyWarning)

    def build(gas_price: float, demand: float, wind_cost: float) -> pypsa.Network:
        return network(options.buses, options.hours, gas_price, demand, wind_cost)

    def optimum(**values: float) -> float:
        n = build(**values)
        # The direct interface spares the loop an LP file, and one thread spares it idle spinning.
        n.optimize(io_api="direct", log_to_console=False, solver_options={"threads": 1, "output_flag": False})
        return float(n.objective)

    optimum(gas_price=40, demand=1, wind_cost=1)  # neither side pays for the imports
    with tempfile.TemporaryDirectory() as out:
        started = cpu_seconds()
        result = ecosweep.run(build, vary=VARY, design="lhs", samples=options.scenarios, out=out)
        swept = cpu_seconds() - started
        rows = result["results"].to_pylist()[:: options.scenarios // options.sample]

    started = cpu_seconds()
    optima = [optimum(**{name: row[name] for name in VARY}) for row in rows]
    looped = (cpu_seconds() - started) * options.scenarios / len(rows)
    worst = max(abs(row["objective"] / value - 1) for row, value in zip(rows, optima, strict=True))
    size = result.manifest["model"]
    print(f"{options.scenarios} scenarios of {size['variables']} variables and {size['rows']} rows")
    print(f"loop {looped:.0f} s, ecosweep {swept:.1f} s: {looped / swept:.0f} times less; optima agree to {worst:.0e}")
    if worst > AGREEMENT or looped / swept < TARGET:
        sys.exit(f"The target is {TARGET} times less, and optima that agree to {AGREEMENT}.")


if __name__ == "__main__":
    main()
