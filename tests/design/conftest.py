import pytest

from bondfem.design.checks.sheet import calculation_sheet, checks_of
from bondfem.io.case.file import read_source


@pytest.fixture(scope="session")
def check():
    """One check of a case with overrides."""

    def named(name, overrides=None, case="girder"):
        member = checks_of(read_source(case).changed(overrides or {}).check())
        return next(one for one in member.checks if one.name == name)

    return named


@pytest.fixture(scope="session")
def sheet():
    def of(overrides=None, case="slab-design"):
        found = calculation_sheet(read_source(case).changed(overrides or {}).check())
        return found | {"by_name": {row["name"]: row for row in found["checks"]}}

    return of


@pytest.fixture(scope="session")
def lines():
    """The last value of each symbol in a working."""
    return lambda working: {step["symbol"]: step["value"] for step in working.steps()}


@pytest.fixture
def capolago_joint():
    """A Capolago girder as a separate layered analysis of its joint took it.

    Its tendons lay 160 mm above the soffit there. They are straight here, so that the joint governs.
    """

    def case(name):
        data = read_source(name).data
        tendons = [{key: value for key, value in one.items() if key != "profile"} for one in data["tendon"]]
        tendons[0]["depth"], tendons[1]["depth"] = 1225, 1105
        return read_source(data | {"tendon": tendons}).check()

    return case
