"""Progress on standard error, and tables for standard output."""

import contextlib
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from bondfem.errors import Interrupted


def compile_notice() -> contextlib.AbstractContextManager[Any]:
    from numba.core import event

    class Listener(event.Listener):
        told = False

        def on_start(self, _: Any) -> None:
            if not self.told:
                print("Compiling the solver. This happens once, and takes about 20 s.", file=sys.stderr, flush=True)
            self.told = True

        def on_end(self, _: Any) -> None:
            """There is nothing to say."""

    return event.install_listener("numba:compile", Listener())


@contextlib.contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """One line that changes on a terminal; in a log, a new line every few seconds. Short jobs show nothing."""
    live = sys.stderr.isatty()
    due, shown = None, False

    def show(text: str) -> None:
        nonlocal due, shown
        now = time.monotonic()
        if due is None:
            due = now + (0.5 if live else 2.0)
        elif now >= due:
            print(f"\r{text:<70}" if live else text, end="" if live else "\n", file=sys.stderr, flush=True)
            due, shown = now + (0.1 if live else 5.0), True

    try:
        yield show
    finally:
        if live and shown:
            print(f"\r{'':<70}\r", end="", file=sys.stderr)


@contextlib.contextmanager
def interruptible_progress() -> Iterator[Callable[[object], None]]:
    """Progress that ends a run in good order on Ctrl-C. A second Ctrl-C does not wait."""
    asked = False

    def ask(*_: Any) -> None:
        nonlocal asked
        if asked:
            raise KeyboardInterrupt
        asked = True

    before = {number: signal.signal(number, ask) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        with progress() as show:

            def observe(step: object) -> None:
                if asked:
                    raise Interrupted("it was interrupted")
                show(str(step))

            yield observe
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    """Text on the left, figures on the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if i < text_columns else cell.rjust(width)
            for i, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )
