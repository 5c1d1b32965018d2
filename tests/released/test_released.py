"""What a release has promised. The files beside this one are never changed; interface.txt only grows."""

import inspect
import json
import shutil
from pathlib import Path
from typing import Literal, get_args, get_origin

import pytest
import typer

import bondfem
from bondfem.case import KINDS
from bondfem.case.reference import annotations_of, table_in
from bondfem.cli import app
from bondfem.io.examples import example_names
from bondfem.io.view.pictures import view

HERE = Path(__file__).parent
JOBS = ("run", "load", "check", "fit", "sweep", "verify", "validate")
# By how much a new run of each stored case may differ. A girder's model is still being corrected against tests.
RESULTS = {"format-1": 0.01, "format-1-of-0.2.0/girder": 0.1}


def keys(table, path):
    table.model_rebuild()
    for name, field in table.model_fields.items():
        yield f"{path}{name}"
        for choice in (part for part in annotations_of(field) if get_origin(part) is Literal):
            yield from (f"{path}{name} = {word}" for word in get_args(choice))
        if inner := table_in(field):
            yield from keys(inner, f"{path}{name}.")


def interface():
    for name in bondfem.__all__:
        yield f"python {name}"
    for function in (*map(bondfem.__getattr__, JOBS), bondfem.Result.save, bondfem.Result.plot, bondfem.Law.update):
        for number, name in enumerate(inspect.signature(function).parameters):
            yield f"python {function.__qualname__} {number} {name}"
    for name, command in typer.main.get_command(app).commands.items():
        yield f"command {name}"
        yield from (f"command {name} {flag}" for one in command.params for flag in one.opts if flag.startswith("-"))
    yield from (f"example {name}" for name in example_names())
    for kind, table in KINDS.items():
        yield from keys(table, f"key {kind}: ")


def test_the_interface_is_the_one_that_was_promised():
    promised, offered = set((HERE / "interface.txt").read_text(encoding="utf-8").splitlines()), set(interface())
    assert promised - offered == set(), "users' programs would break"
    assert offered - promised == set(), "add these to interface.txt, if they are meant to stay"


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_of_format_1_opens_whole(tmp_path, name):
    stored = HERE / name
    result = bondfem.load(stored)
    assert result.summary.items() >= json.loads((stored / "summary.json").read_text(encoding="utf-8")).items()
    assert len(result.force) == result.summary["steps"] + 1
    assert result.force.max() == result.summary["peak_force"]
    assert "debonding" in result._repr_html_()
    result.save(tmp_path / "copy")
    assert {path.name for path in (tmp_path / "copy").rglob("*")} == {path.name for path in stored.rglob("*")}
    assert view(tmp_path / "copy", tmp_path / "peak.png", None, None, None).stat().st_size > 0


@pytest.mark.parametrize("name", RESULTS)
def test_its_case_runs_again_with_all_the_old_keys_and_columns(name):
    old = bondfem.load(HERE / name)
    new = bondfem.run(old.case)
    assert new.summary.keys() >= old.summary.keys()
    assert new.curve.keys() >= old.curve.keys()
    assert new.summary["peak_force"] == pytest.approx(old.summary["peak_force"], rel=RESULTS[name])


def test_a_stored_sweep_is_resumed_with_its_rows(tmp_path, command):
    folder = shutil.copytree(HERE / "format-1-of-0.2.0" / "sweep", tmp_path / "sweep")
    rows = (folder / "rows.jsonl").read_bytes()
    done = command("sweep", "pull", "--grid", "length=100 to 120 by 10", "-o", folder)
    assert done.returncode == 0 and "holds 3 of the 3 rows" in done.stderr
    assert (folder / "rows.jsonl").read_bytes().startswith(rows)


@pytest.mark.parametrize("version", [0, -1])
def test_a_format_that_never_existed_is_refused(tmp_path, version):
    summary = shutil.copytree(HERE / "format-1", tmp_path / "odd") / "summary.json"
    summary.write_text(json.dumps(json.loads(summary.read_bytes()) | {"format_version": version}))
    with pytest.raises(bondfem.InputError, match="format_version is missing, or has been changed"):
        bondfem.load(summary.parent)


def test_a_result_from_a_later_release_asks_for_an_upgrade(tmp_path):
    summary = shutil.copytree(HERE / "format-1", tmp_path / "later") / "summary.json"
    summary.write_text(json.dumps({"format_version": 99}))
    with pytest.raises(bondfem.InputError, match="format version 99.*upgrade"):
        bondfem.load(summary.parent)
