"""The layout is the one that docs/architecture.md describes."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "bondfem"
FILES = {".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path for path in PACKAGE.rglob("*.py")}
ANYWHERE = {"arrays", "cores", "deprecated", "errors", "fitted", "kernels", "notes", "parts"}
ENTRIES = {"__init__", "__main__", "cli"}
SOLVER = {"materials", "linalg", "fem", "solvers", "analysis"}
BELOW_IO = SOLVER | {"case", "mechanics", "sections", "members", "analytical", "design"}
BELOW_JOBS = BELOW_IO | {"io", "result", "simulation"}
MAY_IMPORT = dict.fromkeys([*ANYWHERE, "materials", "linalg", "analytical"], set()) | {
    "case": {"materials"},
    "fem": {"materials", "linalg"},
    "solvers": {"materials", "linalg", "fem"},
    "analysis": SOLVER,
    "mechanics": {"materials"},
    "sections": {"case", "materials", "mechanics"},
    "design": {"case", "materials", "mechanics", "sections", "analytical"},
    "members": SOLVER | {"case", "mechanics", "sections"},
    "bar_response": {"case", "materials", "analysis", "design", "members"},
    "io": BELOW_IO,
    "result": {"io"},
    **dict.fromkeys(("simulation", "verification", "fitting", "sweeps"), BELOW_JOBS),
    "validation": BELOW_JOBS | {"sweeps"},
    "api": BELOW_JOBS | {"bar_response", "verification", "validation", "fitting", "sweeps"},
}


def imported(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ("bondfem" if node.level else f"{node.module}.{alias.name}" for alias in node.names)


def parts_used(source):
    return {(name + ".__init__").split(".")[1] for name in imported(source) if name.split(".")[0] == "bondfem"}


@pytest.mark.parametrize("part", sorted({name.split(".")[1] for name in FILES} - ENTRIES))
def test_imports_run_one_way(part):
    for path in [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]:
        assert parts_used(path.read_text(encoding="utf-8")) <= MAY_IMPORT[part] | ANYWHERE | {part, "__version__"}, path


def test_each_form_of_import_is_seen():
    source = "import bondfem.io.text\nfrom bondfem import design\nif x:\n from bondfem.fem import B\n import bondfem"
    assert parts_used(source) == {"io", "design", "fem", "__init__"}


def test_no_modules_import_each_other_even_inside_functions():
    graph = {}
    for module, path in FILES.items():
        names = list(imported(path.read_text(encoding="utf-8")))
        graph[module] = {*names, *(name.rpartition(".")[0] for name in names)} & FILES.keys()
    assert len(list(TopologicalSorter(graph).static_order())) == len(FILES)


def test_no_class_name_means_two_things():
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in FILES.values()]
    names = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
