import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import bondfem

CALL = (
    "from bondfem.materials.elastic import Elastic; from bondfem.materials.piecewise_linear import respond; "
    "law = Elastic(2.0); points = law.points(1); "
    "points.strain[:] = 3; law.update(points); print(points.stress.item(), len(respond.stats.cache_hits))"
)


@pytest.mark.skipif(sys.platform != "linux", reason="moves the user's cache by XDG_CACHE_HOME")
@pytest.mark.parametrize(("home", "second"), [("home", "6.0 1"), ("a-file", "6.0 0")])
def test_a_read_only_package_compiles_once_and_runs_even_with_no_cache(tmp_path, home, second):
    ignored = shutil.ignore_patterns("__pycache__", "*.msh")
    package = shutil.copytree(Path(bondfem.__file__).parent, tmp_path / "bondfem", ignore=ignored)
    # A file in the folder's place also stops root, whom permissions do not.
    (package / "materials" / "__pycache__").touch()
    (tmp_path / "a-file").touch()
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    environment["XDG_CACHE_HOME"] = str(tmp_path / home)
    printed = [
        subprocess.check_output([sys.executable, "-c", CALL], cwd=tmp_path, env=environment, text=True).strip()
        for _ in range(2)
    ]
    assert printed == ["6.0 0", second]


def test_a_change_to_an_inlined_function_in_another_file_reaches_the_kernel(tmp_path):
    """As in an upgrade by pip, the kernel's own file stays as it is and the old cache stays behind."""
    package = shutil.copytree(
        Path(bondfem.__file__).parent, tmp_path / "bondfem", ignore=shutil.ignore_patterns("*.msh")
    )
    call = (
        "from bondfem.materials.plastic import steel; law = steel(1000.0, 1.0, None, 0.0); points = law.points(1); "
        "points.strain[:] = 0.002; law.update(points); print(points.stress.item())"
    )
    before = subprocess.check_output([sys.executable, "-c", call], cwd=tmp_path)
    curve = package / "materials" / "curve.py"
    text = curve.read_text(encoding="utf-8")
    curve.write_text(text.replace("return stress, slope, area, curves", "return 1.5 * stress, slope, area, curves"))
    after = subprocess.check_output([sys.executable, "-c", call], cwd=tmp_path)
    assert (float(before), float(after)) == pytest.approx((1.0, 1.5), rel=1e-3)


@pytest.mark.parametrize(("pattern", "share"), [("*.nbi", 0.0), ("*.nbc", 0.5)])
def test_a_cache_that_is_cut_short_is_compiled_again(tmp_path, pattern, share):
    def printed():
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", CALL], env=environment, text=True).strip()

    printed()
    for path in tmp_path.rglob(pattern):
        path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    assert [printed(), printed()] == ["6.0 0", "6.0 1"]
