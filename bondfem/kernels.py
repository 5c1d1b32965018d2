"""Compiling a hot loop, once for each state of its source."""

import contextlib
import hashlib
import inspect
import pickle
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache

_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(r"^\s*(?:from (bondfem[\w.]*) import (\([^)]*|.*)|import (bondfem[\w.]*))", re.MULTILINE)


class _RenewingCache(FunctionCache):
    """A file that a crash or a full disk has cut short is compiled again, where numba would fail for good."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except MemoryError:
            raise
        except Exception:  # pickle and LLVM raise all kinds on damaged data
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            super().save_overload(signature, compiled)


def kernel(allocates: bool = True, **options: Any) -> Callable[[Callable[..., Any]], Any]:
    """Like numba's `njit`. The cache lies beside the source or, if that is read-only, in the user's cache folder.

    A kernel that never `allocates` an array runs without counting references, which can cost more than its arithmetic.
    """

    def compiled(function: Callable[..., Any]) -> Any:
        dispatcher = numba.njit(_nrt=allocates, **options)(function)
        # With no source or nowhere to write, each process compiles for itself.
        with contextlib.suppress(RuntimeError, OSError):
            # numba files its cache under the function's name, and looks for changes only in the function's own file.
            function.__qualname__ += f"_{_fingerprint(Path(inspect.getfile(function)))}"
            dispatcher._cache = _RenewingCache(function)
        return dispatcher

    return compiled


@cache
def _fingerprint(path: Path) -> str:
    """Of a file and all of bondfem that it imports, directly or not: any of it may be compiled into a kernel."""
    files = [path]
    for file in files:
        files += [other for other in _read(file)[1] if other not in files]
    return hashlib.sha256("".join(_read(file)[0] for file in files).encode()).hexdigest()[:12]


@cache
def _read(path: Path) -> tuple[str, list[Path]]:
    """A file's text, and the files of bondfem that it imports."""
    text, modules = path.read_text(encoding="utf-8"), []
    for package, names, module in _IMPORT.findall(text):
        modules += [module] if module else [package, *(f"{package}.{name}" for name in re.findall(r"\w+", names))]
    files = [_ROOT / (module.replace(".", "/") + end) for module in modules for end in (".py", "/__init__.py")]
    return text, [file for file in dict.fromkeys(files) if file.is_file()]


def start_without_blas() -> None:
    """For a process of bondfem's own. On its first call numba looks for SciPy's BLAS, which no kernel uses."""
    blas = "scipy.linalg.cython_blas"
    if blas not in sys.modules:
        sys.modules[blas] = None  # type: ignore[assignment]  # the import then fails at once, and numba goes on
        try:
            _first_call()
        finally:
            del sys.modules[blas]


@kernel()
def _first_call() -> None:
    return
