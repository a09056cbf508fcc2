"""Finding a C compiler, and calling it."""

import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness.errors import InputError, ModelError
from harness.export.cache import any_variant, cached, digest

LIBRARY_ENDINGS = {"win": ".dll", "darwin": ".dylib", "linux": ".so"}
"""By the system's name in FMI 2.0."""
SYSTEM = {"win32": "win", "darwin": "darwin"}.get(sys.platform, "linux")

_ZIGLANG = (sys.executable, "-m", "ziglang", "cc")
_NAMES_OF_ZIG = re.compile(r"(python-)?zig(lang|-?cc)?")
# Left to itself, zig uses every instruction of the processor that it runs on, adds debugging
# information, and puts traps for undefined behaviour into code that is not optimized.
_ZIG_BASELINE = "-mcpu=baseline"
_ZIG_PLAIN = ("-g0", "-fno-sanitize=undefined")
_CAUSES = ("No space left", "undefined", "error")
"""What marks the line of a compiler's output that tells why it failed, the best first."""


class _NoCompilerError(InputError):
    """The C compiler that a build needs is not installed."""


@dataclass(frozen=True)
class Toolchain:
    """A C compiler, and the system that it makes libraries for."""

    command: tuple[str, ...]
    system: str
    user_flags: tuple[str, ...] = ()
    """They come last, and so win."""

    @property
    def library_ending(self) -> str:
        """Give the ending of a shared library's file."""
        return LIBRARY_ENDINGS[self.system]

    @property
    def is_tuned(self) -> bool:
        """Whether the user has asked for code for this very processor."""
        return any("=native" in word for word in [*self.command, *self.user_flags])

    def identity(self) -> str:
        """Hash what decides the code that it makes, as a rule without the time to start it."""
        words = [*self.command, *self.user_flags]
        parts: list[str | bytes] = [sysconfig.get_platform(), *map(os.fsencode, words)]
        programs = [shutil.which(word) for word in self.command if not word.startswith("-")]
        if "ziglang" in self.command and (package := importlib.util.find_spec("ziglang")):
            programs.append(package.origin)
        for program in filter(None, programs):
            status = Path(program).stat()
            parts += [os.fsencode(Path(program).resolve()), f"{status.st_size} {status.st_mtime}"]
        if self.is_tuned:
            # The predefined macros name this processor's instructions, so that a cache which
            # several machines share gives none of them another's code.
            macros = self._run(None, *self.user_flags, "-dM", "-E", "-x", "c", os.devnull)
            parts += sorted(macros.splitlines())
        return digest(parts)

    def compile(self, folder: Path, source: str, flags: Sequence[str], result: str) -> None:
        """Make an object file of a C file. Both are named from a folder."""
        own = [f"-I{fmi_headers()}"] + ([] if self.system == "win" else ["-fPIC"])
        self._run(folder, "-c", *own, *flags, *self.user_flags, source, "-o", result)

    def link(self, library: Path, objects: Sequence[str], flags: Sequence[str] = ()) -> None:
        """Make a shared library of object files that are beside it."""
        libm = [] if self.system == "win" else ["-lm"]  # Windows has it in the C library
        arguments = [*flags, *self.user_flags, *objects, *libm]
        self._run(library.parent, "-shared", *arguments, "-o", library.name)

    def _run(self, folder: Path | None, *arguments: str) -> bytes:
        name = "zig" if _is_zig(self.command) else Path(self.command[0]).name
        try:
            done = subprocess.run(
                [*self.command, *arguments], cwd=folder, capture_output=True, check=False
            )
        except OSError as error:
            raise InputError(f"The C compiler ({name}) cannot run: {error.strerror}.") from error
        if done.returncode:
            lines = done.stderr.decode(errors="replace").strip().splitlines()
            telling = (line for cause in _CAUSES for line in lines if cause in line)
            raise ModelError(
                f"The C compiler ({name}) failed: {next(telling, ''.join(lines[-1:]))}"
            )
        return done.stdout


def compiled(
    label: str, key: str, find: Callable[[], Sequence[Toolchain]], make: Callable[[Path], None]
) -> Path:
    """Give the cached FMU for a key and for the compilers that `find` gives, or make it.

    A machine that has no compiler, as a cluster's node may not, takes the FMU of any other
    compiler, unless that is tuned to a processor.
    """
    key = digest([key, sysconfig.get_platform(), os.environ.get("CFLAGS", "")])
    try:
        toolchains = find()
    except _NoCompilerError:
        if fmu := any_variant(label, key):
            return fmu
        raise
    variant = digest(each.identity() for each in toolchains)
    if any(each.is_tuned for each in toolchains):
        key = digest([key, variant])
    return cached(label, key, make, variant)


def native_toolchain() -> Toolchain:
    """Give the compiler for this machine's system, with ``$CFLAGS``."""
    program, *options = find_compiler()
    # It runs in another folder, from which a relative path would lead nowhere.
    command = [str(Path(shutil.which(program) or program).absolute()), *options]
    user_flags = _words("CFLAGS")
    if _is_zig(command):
        chosen = any(word.startswith(("-mcpu", "-march")) for word in [*options, *user_flags])
        command += _ZIG_PLAIN if chosen else [_ZIG_BASELINE, *_ZIG_PLAIN]
    return Toolchain(tuple(command), SYSTEM, tuple(user_flags))


def cross_toolchain(target: str, system: str) -> Toolchain:
    """Give the compiler for one of zig's targets. ``$CC`` and ``$CFLAGS`` are not meant for it."""
    if not importlib.util.find_spec("ziglang"):
        raise _NoCompilerError(
            "Building for another platform needs the ziglang extra: pip install ziglang."
        )
    return Toolchain((*_ZIGLANG, "-target", target, _ZIG_BASELINE, *_ZIG_PLAIN), system)


def find_compiler() -> list[str]:
    """Give the command of ``$CC``, else of the system's compiler, else of the ziglang package."""
    whole = os.environ.get("CC", "")
    if whole and shutil.which(whole):  # a path, which may have spaces
        return [whole]
    if chosen := _words("CC"):
        if shutil.which(chosen[0]):
            return chosen
    else:
        for name in ("cc", "gcc", "clang"):
            if shutil.which(name):
                return [name]
        if importlib.util.find_spec("ziglang"):
            return list(_ZIGLANG)
    raise _NoCompilerError(
        (
            f"No C compiler: CC names {chosen[0]}, which is not there. "
            if chosen
            else "No C compiler. "
        )
        + "Install gcc or clang (apt install gcc; xcode-select --install), or pip install ziglang."
    )


def fmi_headers() -> Path:
    """Give the folder of fmpy's copies of the standard's headers, without the time to import it."""
    package = importlib.util.find_spec("fmpy")
    if not package or not package.origin:
        raise ModuleNotFoundError("No module named 'fmpy'")
    return Path(package.origin).with_name("c-code")


def _is_zig(command: Sequence[str]) -> bool:
    return any(_NAMES_OF_ZIG.fullmatch(Path(word).stem) for word in command)


def _words(variable: str) -> list[str]:
    """Split an environment variable. On Windows, backslashes and apostrophes belong to paths."""
    words = shlex.shlex(os.environ.get(variable, ""), posix=True)
    words.whitespace_split, words.commenters = True, ""
    if SYSTEM == "win":
        words.escape, words.quotes = "", '"'
    try:
        return list(words)
    except ValueError as error:
        raise InputError(f"{variable} cannot be split into words: {error}.") from error
