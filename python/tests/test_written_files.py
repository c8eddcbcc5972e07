"""The program's readers, on the files that each tool's own writer produces."""

import warnings

import models
import pytest
from models import FIXED_COST, own_optimum

import ecosweep

LABELS = {"symbolic_solver_labels": True}
WRITERS = {
    "pyomo.lp": (models.in_pyomo, lambda m, path: m.write(path, io_options=LABELS)),
    "pyomo-numbered.lp": (models.in_pyomo, lambda m, path: m.write(path)),
    "pyomo.mps": (models.in_pyomo, lambda m, path: m.write(path, io_options=LABELS)),
    "linopy.lp": (models.in_linopy, lambda m, path: m.to_file(path)),
    "linopy-named.lp": (models.in_linopy, lambda m, path: m.to_file(path, explicit_coordinate_names=True)),
    "linopy.mps": (models.in_linopy, lambda m, path: m.to_file(path)),
    "pulp.lp": (models.in_pulp, lambda m, path: m.writeLP(path)),
    "pulp.mps": (models.in_pulp, lambda m, path: m.writeMPS(path)),
    "highspy.lp": (models.in_highspy, lambda m, path: m.writeModel(path)),
    "highspy.mps": (models.in_highspy, lambda m, path: m.writeModel(path)),
    "pypsa.lp": (models.in_pypsa, lambda n, path: n.optimize.create_model().to_file(path)),
    "pypsa-named.lp": (
        models.in_pypsa,
        lambda n, path: n.optimize.create_model().to_file(path, explicit_coordinate_names=True),
    ),
    "pypsa.mps": (models.in_pypsa, lambda n, path: n.optimize.create_model().to_file(path)),
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_written_file_has_the_tools_optimum(name):
    build, write = WRITERS[name]
    write(model := build(), name)
    with warnings.catch_warnings():
        if name == "pulp.mps":
            warnings.filterwarnings("ignore", ".*SENSE:Maximize")
        found = ecosweep.run(name, out="out")["results"]["objective"][0].as_py()
    dropped = FIXED_COST if name.startswith("pulp") else 0
    assert found == pytest.approx(own_optimum(model) + dropped)
