"""Every job from Python gives what its command gives, and writes nothing unless it is asked to."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import bondfem

CURVE = Path(__file__).parent.parent / "docs" / "synthetic-pull-test.csv"
PULL = (2 * 0.6 * 170_000 * 1.2) ** 0.5  # the capacity of the example, per width


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_check_returns_what_the_command_prints(command, tmp_path):
    sheet = bondfem.check("girder", {"plate.0.width": 80})
    assert list(tmp_path.iterdir()) == []
    assert sheet == json.loads(command("check", "girder", "--set", "plate.0.width=80", "--json").stdout)


def test_a_fitted_law_goes_straight_into_a_case(tmp_path):
    found = bondfem.fit("pull", CURVE, output="fitted")
    peak = bondfem.run("pull", {"bond": found["bond"]}).summary["peak_force"]
    assert peak == pytest.approx(50 * (2 * found["fracture_energy"] * 170_000 * 1.2) ** 0.5, rel=0.01)
    assert (tmp_path / "fitted" / "bond.toml").is_file()


def test_a_sweep_takes_python_values(tmp_path):
    rows = bondfem.sweep("pull", grid={"plate.width": np.array([50, 80]), "plate.thickness": ["1.2 mm"]}, jobs=1)
    assert [row["peak_force"] for row in rows] == pytest.approx([50 * PULL, 80 * PULL], rel=0.001)
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(bondfem.InputError, match="jobs = 0"):
        bondfem.sweep("pull", grid={"length": [100]}, jobs=0)


def test_a_plain_script_can_validate_a_long_table(tmp_path):
    """It has no `if __name__ == "__main__"`, so no other process may run it again."""
    rows = [f"{width},1.2,170000,30,400,{400 * width}" for width in range(50, 62)]
    heading = "plate_width,plate_thickness,plate_modulus,concrete_strength,length,force"
    (tmp_path / "tests.csv").write_text("\n".join([heading, *rows]))
    script = "import bondfem\nprint([test['measured'] for test in bondfem.validate('tests.csv')[0]['tests']])"
    (tmp_path / "script.py").write_text(script)
    printed = subprocess.check_output([sys.executable, "script.py"], text=True)
    assert json.loads(printed) == [400 * width for width in range(50, 62)]


def test_frames_and_profiles_are_the_same_in_memory_and_from_disk(girder, girder_folder):
    stored, peak = bondfem.load(girder_folder), girder.summary["peak_step"]
    assert list(stored.frames) == list(girder.frames)
    for name in ("displacement", "slip", "part"):
        assert np.array_equal(stored.frames[peak][name], girder.frames[peak][name])
    plate = girder.profiles[peak]["plate.0"]
    assert plate["force"].max() == pytest.approx(plate["strain"].max() * 165_000 * 120, rel=0.01)
    assert stored.profiles[peak]["plate.0"]["slip"] == pytest.approx(plate["slip"], rel=1e-5, abs=1e-12)


def test_a_result_plots_itself_into_given_axes(girder):
    axes = Figure().subplots()
    assert girder.plot(axes, label="mine") is axes
    assert np.nanmax(axes.lines[0].get_ydata()) == pytest.approx(girder.summary["peak_force"] / 1e3)
    assert (axes.get_ylabel(), axes.lines[0].get_label()) == ("force [kN]", "mine")


def test_the_peak_has_a_frame_and_profiles_even_if_an_earlier_one_is_almost_as_high():
    for width in (78, 80, 82):  # these plates debond along a plateau
        result = bondfem.run("girder", {"plate.0.width": width})
        assert result.summary["peak_step"] in result.profiles
