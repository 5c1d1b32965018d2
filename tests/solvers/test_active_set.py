"""The compiled loops ask the laws only about points that change their branch. The plain ones ask about all."""

import pytest

import bondfem
from bondfem.fem.model import Model


def without_compiled_loops(monkeypatch):
    build = Model.__init__

    def plainly(model, *arguments, **keys):
        build(model, *arguments, **keys)
        model.is_piecewise_linear = False

    monkeypatch.setattr(Model, "__init__", plainly)


@pytest.mark.parametrize(
    ("example", "overrides"),
    [
        ("pull", {}),
        ("pull", {"analysis.control": "arc-length"}),
        ("pull", {"analysis.control": "displacement"}),
        ("sleeve", {}),
        ("tie", {}),
        ("girder", {}),
    ],
)
def test_both_routes_find_the_same_peak_and_events(monkeypatch, example, overrides):
    compiled = bondfem.run(example, overrides).summary
    without_compiled_loops(monkeypatch)
    plain = bondfem.run(example, overrides).summary
    assert compiled["peak_force"] == pytest.approx(plain["peak_force"], rel=1e-3)
    assert compiled["failure_mode"] == plain["failure_mode"]
    assert [one["force"] for one in compiled["events"][:1]] == pytest.approx(
        [one["force"] for one in plain["events"][:1]], rel=2e-3
    )
    assert compiled["iterations"] < 1.5 * plain["iterations"]  # a wrong correction would still converge, but slowly
