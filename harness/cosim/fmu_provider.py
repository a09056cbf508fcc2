"""From the name of a model to its FMU. A campaign's workers get theirs from the client."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Literal, NamedTuple

from harness import fmi
from harness.export import build_source, find_source


class Request(NamedTuple):
    """All that decides which FMU a plant gets."""

    model: str
    compiler: Literal["builtin", "openmodelica"]
    libraries: tuple[str, ...]
    modifiers: tuple[tuple[str, str], ...] = ()

    @property
    def is_fmu(self) -> bool:
        """Whether the model is compiled already."""
        return self.model.lower().endswith(".fmu")


def provide(request: Request) -> tuple[str, fmi.Fmu]:
    """Give a model's short name and its FMU, from this machine's files and compilers."""
    if request.is_fmu:
        return Path(request.model).stem, fmi.load(Path(request.model))
    source = find_source(request.model, request.libraries).modified(dict(request.modifiers))
    return source.label, fmi.load(build_source(source, request.compiler, request.libraries))


supplier: ContextVar[Callable[[Request], tuple[str, fmi.Fmu]]] = ContextVar(
    "supplier", default=provide
)


@contextmanager
def noting_models() -> Iterator[list[tuple[str, str]]]:
    """Yield a list that gathers the name and the hash of each FMU that is supplied meanwhile."""
    supply, noted = supplier.get(), list[tuple[str, str]]()

    def noting(request: Request) -> tuple[str, fmi.Fmu]:
        label, fmu = supply(request)
        if (label, fmu.sha256) not in noted:
            noted.append((label, fmu.sha256))
        return label, fmu

    token = supplier.set(noting)
    try:
        yield noted
    finally:
        supplier.reset(token)
