"""Compiling a hot loop, once for each state of its source."""

import contextlib
import hashlib
import inspect
import pickle
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.extending import register_jitable

_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(r"from (bondfem[\w.]*) import (\([^)]*|.*)|import (bondfem[\w.]*)")
_njit: Callable[..., Any] = numba.njit  # its stub leaves out some of the options


class _RenewingCache(FunctionCache):
    """A file that a crash or a full disk has cut short is compiled again, where numba would fail for good."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        """numba would first import its whole compiler, which takes longer than a run. Only its runtime is needed."""
        rtsys.initialize(context)
        try:
            return self._load_overload(signature, context)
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
        dispatcher = _njit(_nrt=allocates, no_cfunc_wrapper=True, **options)(function)
        # With no source or nowhere to write, each process compiles for itself.
        with contextlib.suppress(RuntimeError, OSError):
            # numba files its cache under the function's name, and looks for changes only in the function's own file.
            function.__qualname__ += f"_{_fingerprint(inspect.getfile(function))}"
            dispatcher._cache = _RenewingCache(function)
        return dispatcher

    return compiled


def subroutine(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """For a function that allocates nothing, and that only kernels call. It is cached as a part of them."""
    return _njit(_nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True, **options)


def inlined(function: Callable[..., Any]) -> Any:
    """The same, for one that is to become part of its caller's loop. LLVM does that much faster than numba."""
    return register_jitable(_nrt=False, no_cfunc_wrapper=True, forceinline=True, error_model="numpy")(function)


@cache
def _fingerprint(path: str) -> str:
    """Of a file and all of bondfem that it imports, directly or not: any of it may be compiled into a kernel."""
    files = [path]
    for file in files:
        files += [other for other in _read(file)[1] if other not in files]
    return hashlib.sha256(b"".join(_read(file)[0] for file in files)).hexdigest()[:12]


@cache
def _read(path: str) -> tuple[bytes, list[str]]:
    """The digest of a file's text, and the files of bondfem that it imports."""
    text, modules = Path(path).read_text(encoding="utf-8"), []
    for package, names, module in _IMPORT.findall(text):
        is_a_folder = not module and _file_of(package).endswith("__init__.py")
        modules += [module or package, *(f"{package}.{name}" for name in re.findall(r"\w+", names) if is_a_folder)]
    return hashlib.sha256(text.encode()).digest(), [file for file in map(_file_of, dict.fromkeys(modules)) if file]


@cache
def _file_of(module: str) -> str:
    """Empty for a name that is no module."""
    files = (_ROOT / (module.replace(".", "/") + end) for end in (".py", "/__init__.py"))
    return str(next(filter(Path.is_file, files), ""))
