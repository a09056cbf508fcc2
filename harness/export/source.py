"""Finding the Modelica text that a model's name stands for."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from harness import names
from harness.errors import InputError, ModelError
from harness.files import SHIPPED, PathLike, read_text

LIBRARY = SHIPPED / "modelica" / "GridHarness"

NETWORKS = {
    "two_area": "TwoArea",
    "kundur": "Kundur",
    "kundur_hvdc": "KundurHVDC",
    "ieee68": "IEEE68",
    "ieee68_vsc": "IEEE68VSC",
    "nordic44": "Nordic44",
    "kundur_inverters": "KundurInverters",
    "microgrid": "Microgrid",
    "ieee13_bess": "IEEE13BESS",
}

MAX_FILES = 20_000

IDENTIFIER = r"(?:[A-Za-z_]\w*|'(?:[^'\\\n]|\\.)+')"
_NOT_CODE = re.compile(rf'({IDENTIFIER})|"(?:[^"\\]|\\.)*"|//[^\n]*|/\*.*?\*/', re.DOTALL)
_CLASS = re.compile(
    rf"\b(?P<partial>partial\s+)?(?P<kind>model|block|class|package|function|record|connector)\s+"
    rf"(?P<name>{IDENTIFIER})(?![\w']|\s*=)|\bend\s+(?P<end>{IDENTIFIER})\s*;"
)


@dataclass(frozen=True)
class Source:
    """A Modelica class, with the user's files that define it. The library is always at hand."""

    name: str
    """Full name of the class."""
    label: str
    """A short name that is safe in file names and in C."""
    root: Path | None = None
    """The user's file, or the top folder of the user's package."""
    texts: Mapping[Path, str] = field(default_factory=dict)
    modifiers: Mapping[str, str] = field(default_factory=dict)
    """Modelica expressions that replace the values of parameters."""

    def modified(self, modifiers: Mapping[str, str]) -> "Source":
        """Give the same class with other values for some parameters."""
        return replace(self, modifiers={**self.modifiers, **modifiers})

    def extends(self) -> str:
        """Give the clause by which another class becomes this one."""
        modifiers = ", ".join(f"{name}={value}" for name, value in sorted(self.modifiers.items()))
        return f"extends .{self.name}({modifiers});" if modifiers else f"extends .{self.name};"


def networks() -> dict[str, str]:
    """Give the name and the description of each shipped network."""
    texts = {
        name: read_text(LIBRARY / "Networks" / f"{file}.mo") for name, file in NETWORKS.items()
    }
    return {name: text.split('"', 2)[1] for name, text in texts.items()}


def code_only(text: str) -> str:
    """Blank out comments and strings, keeping every line where it is."""
    return _NOT_CODE.sub(lambda found: found[1] or re.sub(r"[^\n]", " ", found[0]), text)


def find_source(model: PathLike) -> Source:
    """Resolve a network's name, ``FILE.mo``, ``FILE.mo:Class`` or ``FOLDER:Class``."""
    text = str(model)
    if text in NETWORKS:
        return Source(f"GridHarness.Networks.{NETWORKS[text]}", text)
    location, _, wanted = text.rpartition(":")
    if not location or Path(text).exists() or re.search(r"[/\\]", wanted):
        location, wanted = text, ""
    path = Path(location)
    if not path.exists():
        if path.suffix or len(path.parts) > 1:
            where = "" if path.is_absolute() else f" in {Path.cwd()}"
            raise InputError(f"{path}: no such file or folder{where}.")
        raise names.unknown("network or file", location, NETWORKS)
    if path.is_file() and path.suffix.lower() != ".mo":
        raise InputError(f"{path}: a model is a .mo file, a package folder or a .fmu file.")

    root, texts = _read_package(path)
    scope = path.parent if path.name == "package.mo" else path
    inside = [file for file in texts if file.resolve().is_relative_to(scope.resolve())]
    models = [name for file in inside for name in _models(texts[file])]
    name = _choose(path, wanted, models)
    label = re.sub(r"\W", "_", name.rpartition(".")[2], flags=re.ASCII).strip("_")[:60]
    label = label if label[:1].isalpha() else f"model{label}"
    return Source(name, label) if root.resolve() == LIBRARY else Source(name, label, root, texts)


def _read_package(path: Path) -> tuple[Path, dict[Path, str]]:
    """Read a file, or the whole package of which it is a part."""
    if path.is_file() and path.name != "package.mo":
        text = read_text(path)
        if not _within(code_only(text)):
            return path, {path: text}
    root = (path if path.is_dir() else path.parent).resolve()
    if not (root / "package.mo").is_file():
        raise InputError(f"{path}: it belongs to a package, but {root} has no package.mo.")
    while (
        _within(code_only(read_text(root / "package.mo"))) and (root.parent / "package.mo").exists()
    ):
        root = root.parent
    texts = {}
    for file in root.rglob("*.mo"):
        texts[file] = read_text(file)
        if len(texts) > MAX_FILES:
            raise InputError(f"{root}: more than the limit of {MAX_FILES} Modelica files.")
    return root, dict(sorted(texts.items()))


def _within(code: str) -> str:
    found = re.match(r"\s*within\s+([^;]*);", code)
    return found[1].strip() if found else ""


def _models(text: str) -> Iterator[str]:
    """Give the full names of the models in a text, but for those inside other models."""
    code = code_only(text)
    prefix = [_within(code)] if _within(code) else []
    nesting: list[tuple[str, str]] = []
    for found in _CLASS.finditer(code):
        if found["name"]:
            runnable = found["kind"] in ("model", "block", "class") and not found["partial"]
            if runnable and all(kind == "package" for kind, _ in nesting):
                yield ".".join([*prefix, *(name for _, name in nesting), found["name"]])
            nesting.append((found["kind"], found["name"]))
        elif nesting and nesting[-1][1] == found["end"]:
            nesting.pop()
    for short in re.finditer(rf"^\s*(?:model|block)\s+({IDENTIFIER})\s*=", code, re.MULTILINE):
        packages = _CLASS.finditer(code, 0, short.start())
        outer = [found["name"] for found in packages if found["kind"] == "package"][:1]
        yield ".".join([*prefix, *outer, short[1]])


def _choose(path: Path, wanted: str, models: list[str]) -> str:
    if not models:
        raise ModelError(f"{path}: there is no Modelica model in it.")
    if wanted in models:
        return wanted
    if len(models) == 1 and not wanted:
        return models[0]
    fitting = [name for name in models if f".{name}".endswith(f".{wanted or path.stem}")]
    if len(fitting) == 1:
        return fitting[0]
    if wanted and not fitting:
        raise names.unknown(f"model in {path} named", wanted, models)
    raise InputError(
        f"{path} holds several models: {names.listed(fitting or models)}. "
        f"Name one, as in {path}:{(fitting or models)[-1]}."
    )
