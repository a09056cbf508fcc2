"""What libraries hold, which of them a model can reach, and a hash of that for the cache.

No file is parsed for this, so a cached FMU is found quickly and without omc.
"""

import functools
import os
import re
import stat
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from harness.compiler.syntax.lexer import COMMENT, QUOTED_IDENTIFIER, STRING
from harness.compiler.syntax.storage import files_of, library_name
from harness.errors import InputError
from harness.export.cache import digest
from harness.files import MAX_TEXT_BYTES, decode

MAX_FILES = 20_000

_NOT_CODE = re.compile(rf"({QUOTED_IDENTIFIER})|{STRING}|{COMMENT}|/\*(?s:.*)")
_ONE_LINE_STRING = re.compile(r'"(?=([^"\n<>]{1,1000}+)(?<=\w)")')
_EXTENSION = re.compile(r"\.[A-Za-z]\w{0,4}\Z")


def code_only(text: str) -> str:
    """Blank out comments and strings, keeping every line where it is."""
    return _NOT_CODE.sub(lambda found: found[1] or _blank(found[0]), text)


def _blank(text: str) -> str:
    return ("\n" * text.count("\n")).ljust(len(text))


def read_texts(*stored: Path) -> dict[Path, str]:
    """Read the files of packages, or single files.

    One that cannot be read is left out. It fails the build only if the model needs it.
    """
    texts: dict[Path, str] = {}
    for library in stored:
        for count, file in enumerate(files_of(library), 1):
            if count > MAX_FILES:
                raise InputError(f"{library}: more than the limit of {MAX_FILES} Modelica files.")
            # `read_text` would double the time, with checks that the compiler makes anyway.
            with suppress(OSError):
                if file.stat().st_size <= MAX_TEXT_BYTES:
                    texts[file] = decode(file.read_bytes())
    return texts


class Contents:
    """The Modelica files of a library, or of the user's own file or package."""

    def __init__(self, root: Path, *parts: Path) -> None:
        self.root = root
        self.texts = read_texts(root, *parts)
        self._code = functools.cache(lambda file: code_only(self.texts[file]))

    def mentions(self, library: str) -> bool:
        """Tell whether the code has a library's name, or a string is the address of its file."""
        word = re.compile(rf"(?<!\w){re.escape(library)}(?!\w)")
        return any(
            f"://{library}/" in text or word.search(self._code(file))
            for file, text in self.texts.items()
            if library in text
        )

    def fingerprint(self, libraries: Mapping[str, Path]) -> str:
        """Hash the texts, and the size and time of the tables and the C code that go with them.

        Parameters
        ----------
        libraries
            By name, to find the file of a ``modelica://`` address.
        """
        folder = self.root if self.root.is_dir() else self.root.parent
        parts: list[str | bytes] = []
        for file, text in self.texts.items():
            parts += [os.fsencode(str(file).removeprefix(str(folder) + os.sep)), text]
        resources = {str(file.relative_to(folder)): file for file in folder.glob("Resources/**/*")}
        for label, file in sorted([*resources.items(), *set(self._named_files(libraries))]):
            with suppress(OSError, ValueError):
                if stat.S_ISREG((status := file.stat()).st_mode):
                    parts.append(f"{label!r} {status.st_size} {status.st_mtime_ns}")
        return digest(parts)

    def _named_files(self, libraries: Mapping[str, Path]) -> Iterator[tuple[str, Path]]:
        """Give each string that may be the name of a file, with each path that it may mean."""
        for file, text in self.texts.items():
            for name in set(_ONE_LINE_STRING.findall(text)):
                scheme, _, address = name.partition("://")
                if scheme.lower() == "modelica":
                    package, _, inside = unquote(address).partition("/")
                    library, *enclosing = package.split(".")
                    if inside and (root := libraries.get(library)):
                        folder = root.joinpath(*enclosing) if root.is_dir() else root.parent
                        yield name, folder / inside
                elif scheme.lower() == "file":
                    yield name, Path(unquote(address))
                elif _EXTENSION.search(name):
                    yield from ((name, base / name) for base in (file.parent, Path()))


class Reach:
    """Follows the names of libraries from a model through their texts. Each is read once."""

    def __init__(self, top_name: str, own: Sequence[Path]) -> None:
        self._top_name = top_name
        self.own = Contents(*own) if own else None
        """The user's files. A model of a shipped library has none."""
        self._contents = functools.cache(Contents)

    def libraries(self, loaded: Iterable[Path], installed: Sequence[Path]) -> list[Path]:
        """Give the loaded libraries, those that the model names, those they name, and so on."""
        reached = list(loaded)

        def add_named_in(contents: Contents) -> None:
            for path in installed:
                if path not in reached and contents.mentions(library_name(path)):
                    reached.append(path)

        if self.own:
            add_named_in(self.own)
        else:
            reached += [path for path in installed if library_name(path) == self._top_name]
        for library in reached:  # it grows meanwhile
            add_named_in(self._contents(library))
        return reached

    def fingerprint(self, reached: Sequence[Path]) -> str:
        """Hash the model's own files and those of some libraries."""
        by_name = {library_name(path): path for path in reversed(reached)}
        if self.own:
            by_name.setdefault(self._top_name, self.own.root)
        parts = [self.own.fingerprint(by_name)] if self.own else []
        for library in reached:
            parts += [repr(library.name), self._contents(library).fingerprint(by_name)]
        return digest(parts)
