"""A progress bar on standard error, for work that turns out to be long."""

import functools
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

    @functools.cache
    def appear() -> Callable[..., None]:
        from rich.console import Console
        from rich.markup import escape
        from rich.progress import Progress

        bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
        task = stack.enter_context(bar).add_task(escape(title), total=total)
        return functools.partial(bar.update, task)

    def show(done: float) -> None:
        if time.monotonic() - began > PATIENCE and sys.stderr.isatty():
            appear()(completed=done)

    with ExitStack() as stack:
        yield show
