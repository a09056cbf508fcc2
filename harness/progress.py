"""A progress bar on standard error, for work that turns out to be long."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

PATIENCE = 1.0
"""Seconds before the bar appears."""


@contextmanager
def progress_bar(title: str, total: float) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the amount done. It draws on a terminal only."""
    began = time.monotonic()
    draw: Callable[[float], None] | None = None

    def show(done: float) -> None:
        nonlocal draw
        if draw is None and time.monotonic() - began > PATIENCE and sys.stderr.isatty():
            from rich.console import Console
            from rich.markup import escape
            from rich.progress import Progress

            bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
            task = stack.enter_context(bar).add_task(escape(title), total=total)

            def draw(done: float) -> None:
                bar.update(task, completed=done)

        if draw:
            draw(done)

    with ExitStack() as stack:
        yield show
