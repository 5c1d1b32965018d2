"""The docs say what the code does: each page's commands and code are run in their order, in a folder of its own."""

import math
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bondfem.cli import app

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
RUN_BY_CI = ("python3 -m venv", "bondfem verify", "bondfem validate")
NUMBER = r"\d+(?:\.\d+)?"


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def run_line(line, folder):
    program, *words = shlex.split(line, comments=True)
    if program == "pvpython":
        # ParaView connects several times, and a server that resets in between would refuse it.
        xvfb = ["xvfb-run", "-a", "-s", "-noreset -screen 0 1280x1024x24"]
        screen = xvfb if sys.platform == "linux" and "DISPLAY" not in os.environ else []
        if not all(map(shutil.which, [program, *screen[:1]])):
            pytest.skip("the rest of this page needs ParaView")
        done = subprocess.run([*screen, program, *words], cwd=folder, capture_output=True, text=True, check=False)
        assert (folder / words[1]).is_file(), done.stderr
        return ""
    assert program == "bondfem"
    saves = words[-2:-1] == [">"]
    done = CliRunner().invoke(app, words[: -2 if saves else None], catch_exceptions=False)
    assert done.exit_code == 0, f"{line}\n{done.output}"
    if saves:
        (folder / words[-1]).write_text(done.stdout, encoding="utf-8")
    return done.stdout


def is_printed(line, printed):
    """The same words, and forces within 1 %."""

    def words(text):
        return re.sub(NUMBER, "#", text).split()

    def forces(text):
        return [float(value) for value in re.findall(rf"({NUMBER}) kN", text)]

    alike = [other for other in printed.splitlines() if words(other) == words(line)]
    return any(forces(other) == pytest.approx(forces(line), rel=0.01) for other in alike)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_a_reader_can_follow_the_page(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    known, printed = set(re.findall(r"\w+", (ROOT / "docs" / "keys.md").read_text(encoding="utf-8"))), ""
    names = {}
    for language, text in blocks(page):
        if language == "sh":
            lines = [line for line in text.splitlines() if not line.startswith(RUN_BY_CI)]
            printed = "".join(run_line(line, tmp_path) for line in lines)
        elif language == "text" and page.parent.name == "tutorials":
            assert [line for line in text.splitlines() if not is_printed(line, printed)] == [], printed
        elif language == "python":
            exec(text, names)
        elif language == "toml":
            assert tomllib.loads(text)
            assert set(re.findall(r"^\[*(\w+)", text, re.MULTILINE)) <= known
            if name := re.match(r"# (\w+\.toml)\n", text):
                (tmp_path / name[1]).write_text(text, encoding="utf-8")
    if page.name == "interface.md":
        assert "intermediate-debonding" in capsys.readouterr().out
    if page.name == "two-dimensions.md":
        own_law = 50 * (2 * 6 * 0.04 * math.e / (1 / 204_000 + 1 / 4e6)) ** 0.5
        found = re.search(r"debonding, peak (\d+) N", capsys.readouterr().out)
        assert float(found[1]) == pytest.approx(own_law, rel=0.03)


@pytest.mark.parametrize("name", ["keys", "gallery", "fitted"])
def test_a_generated_page_is_current(name):
    page = runpy.run_path(str(ROOT / "docs" / f"make_{name}.py"))["page"]()
    assert page == (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_named_files_exist(page):
    text = page.read_text(encoding="utf-8")
    for name, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / (name or page.name)
        assert target.exists(), name
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
    made_by_the_reader = re.findall(r"```py\n# (\S+)", text)
    for name in set(re.findall(r"[\w/]+/\w+\.py\b", text)).difference(made_by_the_reader):
        assert name.endswith("show.py") or (ROOT / name).exists() or (ROOT / "bondfem" / name).exists(), name
