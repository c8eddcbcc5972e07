import inspect

import pytest
from models import own_optimum

VARY = {"price": {"uniform": [20, 65]}, "demand": {"uniform": [0.8, 1.2]}}


def assert_own_optima(result, build, every=1):
    rows = result["results"].to_pylist()[::every]
    assert rows
    for row in rows:
        values = {name: row[name] for name in inspect.signature(build).parameters if name in row}
        assert row["objective"] == pytest.approx(own_optimum(build(**values)), rel=1e-8), row


def kept(result, table="variables"):
    return {row["name"]: row["value"] for row in result[table].to_pylist()}


def counted(build):
    """Returns the function, with a list of its calls as `calls`."""

    def wrapper(**values):
        wrapper.calls.append(values)
        return build(**values)

    wrapper.calls, wrapper.__signature__ = [], inspect.signature(build)
    return wrapper
