import json
import signal
import subprocess
import sys
import time

import pytest
from typer.testing import CliRunner

import bondfem
from bondfem.cli import app
from bondfem.verification import verify

SUMMARY_KEYS = {
    "status",
    "peak_force",
    "displacement_at_peak",
    "failure_mode",
    "dofs",
    "steps",
    "iterations",
    "jumps",
    "solve_seconds",
    "external_work",
    "stored_energy",
    "dissipated_energy",
    "released_energy",
    "events",
    "warnings",
}


def test_run_prints_the_summary_that_it_writes(command, tmp_path):
    done = command("run", "pull", "-o", "out", "--json", "--set", "bond.peak_stress=5")
    summary = json.loads(done.stdout)
    assert done.returncode == 0
    assert summary == json.loads((tmp_path / "out" / "summary.json").read_text())
    assert summary.keys() >= SUMMARY_KEYS
    assert summary["peak_force"] == pytest.approx(50 * (2 * 0.5 * 204_000) ** 0.5, rel=1e-3)
    assert (tmp_path / "out" / "curve.csv").read_text().startswith("step,displacement,force,")


def test_a_printed_example_runs_as_a_file(command, tmp_path):
    assert "capolago-4" in command("example").stdout
    (tmp_path / "mine.toml").write_text(command("example", "sleeve").stdout)
    assert "50 kN" in command("run", "mine.toml").stdout
    assert (tmp_path / "mine-result" / "report.html").is_file()


@pytest.mark.parametrize(
    "arguments", [("run", "pull", "--set", "lenght=5"), ("run", "missing.toml"), ("example", "beam"), ("view", ".")]
)
def test_bad_input_is_one_line_and_exit_status_2(command, tmp_path, arguments):
    done = command(*arguments)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert not any(tmp_path.iterdir())


def test_a_run_that_stops_early_says_so_and_keeps_its_steps(command, tmp_path):
    done = command("run", "girder", "-o", "out", "--set", "analysis.max_steps=7")
    result = bondfem.load(tmp_path / "out")
    assert (done.returncode, result.summary["status"], len(result.force)) == (3, "stopped", 8)
    assert "Stopped early" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 3), ("SIGKILL", -9)])
def test_an_interrupted_or_killed_run_can_be_read(tmp_path, name, status):
    line = [
        sys.executable,
        "-m",
        "bondfem",
        "run",
        "capolago-4",
        "-o",
        str(tmp_path),
        "--set",
        "analysis.step_scale=0.01",  # the run must last well beyond its third frame, which comes after 2 s
        "--set",
        "analysis.mesh_scale=0.5",
    ]
    with subprocess.Popen(line, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and len(list(tmp_path.glob("frames/*.vtu"))) < 3:
            time.sleep(0.02)
        process.send_signal(getattr(signal, name))
    result = bondfem.load(tmp_path)
    assert (process.returncode, result.summary["status"]) == (status, "stopped")
    assert result.summary["peak_force"] == result.force.max() > 0
    assert "step-000000.vtu" in (tmp_path / "result.pvd").read_text()


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
def test_too_little_memory_is_told_in_one_line(tmp_path):
    script = (
        "import resource, sys, bondfem, bondfem.cli; bondfem.run('pull');"
        "used = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize();"
        "resource.setrlimit(resource.RLIMIT_AS, (used + 2**27,) * 2);"
        "sys.argv[1:] = 'run pull --set analysis.elements=2000000'.split(); bondfem.cli.main()"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and done.stderr.startswith("The memory ran out.")


def test_verify_passes_and_shows_second_order_where_the_solution_is_smooth(command):
    done = command("verify", "--json")
    rows = {row["name"]: row for row in json.loads(done.stdout)}
    assert done.returncode == 0
    assert rows["crack element, bilinear: onset [N]"]["order"] == pytest.approx(2, abs=0.1)


def test_verify_exits_with_1_on_a_miss(monkeypatch):
    wrong = verify.ClosedFormCheck("wrong", verify.read_source("pull"), verify.peak(25_000))
    monkeypatch.setattr(verify, "_checks", lambda: [wrong])
    monkeypatch.setattr(verify, "bar_checks", list)
    monkeypatch.setattr(verify, "plane_rows", list)
    done = CliRunner().invoke(app, ["verify"])
    assert (done.exit_code, "MISS" in done.stdout) == (1, True)
