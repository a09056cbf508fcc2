"""An FMU, unpacked once for the process, and its instances."""

import functools
import hashlib
import shutil
import tempfile
import weakref
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from harness.errors import InputError, ModelError, RunError
from harness.fmi.archive import read_archive, unpack
from harness.fmi.description import Kind, Variable, read_description
from harness.fmi.instance import Instance
from harness.fmi.remote import Remote, instantiate
from harness.fmi.sources import with_binary


class Fmu:
    """The files and the description of an FMU. It pickles as its archive."""

    def __init__(self, archive: bytes) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="harness-fmu-"))
        remove = weakref.finalize(self, shutil.rmtree, self.folder, ignore_errors=True)
        try:
            unpack(archive, self.folder)
            self.description, model = read_description(self.folder)
            binaries = map(self.description.binary, self.description.identifiers)
            if not all((self.folder / binary).is_file() for binary in binaries):
                archive = read_archive(with_binary(archive, self.folder, self.description, model))
                unpack(archive, self.folder)
        except BaseException:
            remove()
            raise
        self.archive, self.sha256 = archive, hashlib.sha256(archive).hexdigest()
        self._idle: dict[tuple[Kind, bool], list[Instance]] = defaultdict(list)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpacked, (self.archive,)

    def start(
        self, kind: Kind, values: Mapping[Variable, float], isolated: bool
    ) -> tuple[Instance, list[str]]:
        """Give a started instance to keep, and its warnings."""
        idle = self._idle[kind, isolated]
        make = Remote if isolated or self.description.once_per_process else instantiate
        try:
            instance = idle.pop() if idle else make(self.folder, self.description, kind)
            with instance.reporting():
                return instance, instance.start(values)
        except RunError as error:
            raise ModelError(str(error)) from error

    def take_back(self, instance: Instance, kind: Kind, isolated: bool) -> None:
        """Keep an instance for the next run, since many FMUs leak with each new one."""
        with suppress(RunError), instance.reporting():
            instance.reset()
            self._idle[kind, isolated].append(instance)

    @contextmanager
    def started(
        self, kind: Kind, values: Mapping[Variable, float], isolated: bool
    ) -> Iterator[Instance]:
        """Lend a started instance. It is used again unless something goes wrong with it."""
        instance, _ = self.start(kind, values, isolated)
        with instance.reporting():
            yield instance
        self.take_back(instance, kind, isolated)


@functools.lru_cache(maxsize=8)
def _unpacked(archive: bytes) -> Fmu:
    return Fmu(archive)


def load(path: Path) -> Fmu:
    """Open an FMU file."""
    archive = read_archive(path)
    try:
        return _unpacked(archive)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from error
