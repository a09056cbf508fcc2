"""An FMU, unpacked once for the process."""

import functools
import hashlib
import io
import shutil
import tempfile
import weakref
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import fmpy

from harness.cosim.instance import Instance, Kind
from harness.errors import InputError


class Fmu:
    """The files and the description of an FMU, and its instances that are not in use."""

    def __init__(self, archive: bytes) -> None:
        self.archive = archive
        self.sha256 = hashlib.sha256(archive).hexdigest()
        self.folder = Path(tempfile.mkdtemp(prefix="harness-fmu-"))
        self._idle: dict[Kind, list[Instance]] = defaultdict(list)
        weakref.finalize(self, shutil.rmtree, self.folder, ignore_errors=True)
        with zipfile.ZipFile(io.BytesIO(archive)) as files:
            files.extractall(self.folder)
        self.description = fmpy.read_model_description(self.folder, validate=False)
        self.variables: dict[str, Any] = {v.name: v for v in self.description.modelVariables}

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpacked, (self.archive,)

    def new_instance(self, kind: Kind, values: Mapping[str, float]) -> Instance:
        """Give a started instance, to keep."""
        idle = self._idle[kind]
        instance = (
            idle.pop() if idle else Instance(self.folder, self.description, self.variables, kind)
        )
        instance.start(values)
        return instance

    @contextmanager
    def started(self, kind: Kind, values: Mapping[str, float]) -> Iterator[Instance]:
        """Lend a started instance. It is used again unless something goes wrong with it."""
        instance = self.new_instance(kind, values)
        with instance.reporting():
            yield instance
            instance.reset()
        self._idle[kind].append(instance)


@functools.lru_cache(maxsize=8)
def _unpacked(archive: bytes) -> Fmu:
    return Fmu(archive)


def load(path: Path) -> Fmu:
    """Open an FMU file."""
    try:
        return _unpacked(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or 'not an FMU'}.") from error
    except zipfile.BadZipFile as error:
        raise InputError(f"{path}: not an FMU, which is a zip archive.") from error
