"""Finding a C compiler, and making a shared library with it."""

import contextlib
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Collection, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness.errors import InputError, ModelError
from harness.export.cache import cache_folder, digest
from harness.files import copy


def find_compiler() -> list[str]:
    """Give the command of ``$CC``, else of the system's compiler, else of the ziglang package."""
    if chosen := shlex.split(os.environ.get("CC", "")):
        if shutil.which(chosen[0]):
            return chosen
    else:
        for name in ("cc", "gcc", "clang"):
            if shutil.which(name):
                return [name]
        if importlib.util.find_spec("ziglang"):
            return [sys.executable, "-m", "ziglang", "cc"]
    raise InputError(
        (
            f"No C compiler: CC names {chosen[0]}, which is not there. "
            if chosen
            else "No C compiler. "
        )
        + "Install gcc or clang (apt install gcc; xcode-select --install), or pip install ziglang."
    )


def link(
    compiler: Sequence[str],
    units: Mapping[Path, Sequence[str]],
    library: Path,
    keep: Collection[Path] = (),
) -> None:
    """Compile C files, each with its own flags and then those of ``$CFLAGS``, into a library.

    The object files of the units in `keep` are cached. Their headers must be beside them.
    """
    import fmpy

    headers = Path(fmpy.__file__).parent / "c-code"
    extra = shlex.split(os.environ.get("CFLAGS", ""))

    def run(*arguments: str) -> bytes:
        done = subprocess.run(
            [*compiler, *arguments], cwd=library.parent, capture_output=True, check=False
        )
        if done.returncode:
            lines = done.stderr.decode(errors="replace").strip().splitlines()
            cause = next((line for line in lines if "error" in line), "".join(lines[-1:]))
            raise ModelError(f"The C compiler ({compiler[0]}) failed: {cause}")
        return done.stdout

    keep = () if extra else keep  # such flags may name files, or ask for more than the object
    common: list[str | bytes] = []
    if keep:
        common += [*compiler, run("--version"), fmpy.__version__, fmpy.platform_tuple]
        common += [header.read_bytes() for header in sorted(library.parent.glob("*.h"))]

    def compile_one(number: int, unit: Path) -> str:
        name, made = os.path.relpath(unit, library.parent), library.with_name(f"{number}.o")
        key = digest([*common, name, *units[unit], unit.read_bytes()])
        kept = cache_folder() / ".objects" / f"{key[:32]}.o"
        if unit in keep:
            with contextlib.suppress(OSError):
                return Path(shutil.copyfile(kept, made)).name
        run("-c", "-fPIC", f"-I{headers}", *units[unit], *extra, name, "-o", made.name)
        if unit in keep:
            with contextlib.suppress(OSError, InputError):
                kept.parent.mkdir(exist_ok=True)
                copy(made, kept, overwrite=True)
        return made.name

    largest_first = sorted(units, key=lambda unit: -unit.stat().st_size)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(compile_one, range(len(units)), largest_first))
    run("-shared", *extra, *objects, "-lm", "-o", library.name)
