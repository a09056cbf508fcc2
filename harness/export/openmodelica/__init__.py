"""The second compiler: any Modelica to an FMU, by OpenModelica through OMPython."""

import os
import re
import sysconfig
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from harness.compiler.syntax.storage import files_of, top_file
from harness.errors import InputError, ModelError
from harness.export.cache import cached, digest
from harness.export.contents import code_only
from harness.export.openmodelica.description import finished
from harness.export.openmodelica.libraries import Libraries, find_libraries
from harness.export.openmodelica.session import RefusalError, Session, find_omc, quoted, started
from harness.export.source import IDENTIFIER, Source
from harness.export.toolchain import native_toolchain
from harness.files import PathLike, read_text

OPTIONS = (
    "--fmiFlags=s:cvode",  # the default is one Euler step a call
    "-d=-disableDirectionalDerivatives",
    "--fmiFilter=internal",  # protected variables can be logged too
    "--maxSizeLinearTearing=100000",  # an FMU has no sparse solver for a network that is not torn
)

TOLERANCE = 1e-8
"""Of CVODE, unless the model asks for less. An importer cannot change it."""

_HERE = Path(__file__).parent
_TOP = "HarnessTopLevel"
_PART = rf"{IDENTIFIER}(?:\[[\d, ]+\])?"
_INPUT = re.compile(rf"^  (?:final |discrete )*input \S+ ({_PART}(?:\.{_PART})*)", re.MULTILINE)
_OUTPUT = re.compile(
    rf"^  (?:final |discrete )*output (Real|Integer|Boolean) ({_PART}\.{_PART})[ (;]", re.MULTILINE
)


def build_fmu(source: Source, wanted: Sequence[PathLike]) -> Path:
    """Give the cached FMU of a class. omc starts only if there is none."""
    omc = find_omc()
    if source.root and source.part and top_file(source.part) not in files_of(source.root):
        raise InputError(
            f"{source.part}: omc would not load it, as its name is not that of a class. Rename it."
        )
    libraries = find_libraries(source, wanted, omc)
    key = digest(
        [
            source.extends(),
            source.label,
            libraries.fingerprint,
            *_identity(omc),
            *OPTIONS,
            *(path.read_bytes() for path in sorted(_HERE.glob("*.*"))),
            sysconfig.get_platform(),
            _c_compiler(),
        ]
    )
    return cached(source.label, key, lambda target: _export(omc, source, libraries, target))


@contextmanager
def loaded(omc: Path, source: Source, libraries: Libraries) -> Iterator[Session]:
    """Yield a session that holds a class and its libraries. Its errors become short ones."""
    environment = {
        "OPENMODELICALIBRARY": os.pathsep.join(map(str, libraries.folders)),
        "CMAKE_TOOLCHAIN_FILE": str(_HERE / "runtime.cmake"),
    }
    try:
        with started(omc, environment) as session:
            for library in libraries.loaded:
                session.send(f"loadFile({quoted(top_file(library))})")
            if source.root and source.root.is_file():
                # As a string, because omc reads files in UTF-8 only.
                session.send(f"loadString({quoted(read_text(source.root))}, {quoted(source.root)})")
            elif source.root:
                session.send(f"loadFile({quoted(top_file(source.root))})")
            yield session
    except RefusalError as refusal:
        raise ModelError(_explained(refusal, source)) from None


def _identity(omc: Path) -> Iterator[str]:
    """Tell one installation from another. The program itself is only a stub."""
    home = omc.resolve().parents[1]
    for pattern in ("bin/*", "lib/omc/*", "lib/*/omc/*"):
        for file in [omc, *sorted(home.glob(f"{pattern}OpenModelicaCompiler.*"))]:
            yield f"{file.resolve()!r} {file.stat().st_size} {file.stat().st_mtime_ns}"


def _c_compiler() -> str:
    """Tell one C compiler and its flags from another. omc may have one that we do not find."""
    try:
        return native_toolchain().identity()
    except InputError:
        return digest(os.environ.get(name, "") for name in ("CC", "CFLAGS"))


def _export(omc: Path, source: Source, libraries: Libraries, target: Path) -> None:
    with loaded(omc, source, libraries) as session:
        inputs, outputs = _wrap(session, source)
        # Without a number, omc compiles all its C files at once.
        options = " ".join([*OPTIONS, f"--numProcs={os.cpu_count() or 1}"])
        session.send(f"setCommandLineOptions({quoted(options)})")
        fmu = session.folder / f"{source.label}.fmu"
        try:
            session.send(
                f'buildModelFMU({_TOP}, version="2.0", fmuType="me_cs", '
                f'fileNamePrefix={quoted(source.label)}, platforms={{"static"}})'
            )
        except RefusalError as refusal:
            if not zipfile.is_zipfile(fmu):
                raise
            warnings.warn(f"omc went on after: {_explained(refusal, source)}", stacklevel=2)
        if not zipfile.is_zipfile(fmu):
            raise ModelError(f"{_declaration(source)}: omc made no FMU, and gave no reason.")
        with zipfile.ZipFile(fmu) as plain, zipfile.ZipFile(target, "w") as archive:
            for entry in plain.infolist():
                content = plain.read(entry)
                if entry.filename == "modelDescription.xml":
                    content = finished(content, source.name, inputs, outputs)
                if entry.filename != "resources/static.log":
                    archive.writestr(entry, content, compresslevel=3)


def _wrap(session: Session, source: Source) -> tuple[list[str], dict[str, str]]:
    """Define the class to export. Give its inputs, and each added output with what it repeats."""

    def define(body: str) -> None:
        text = f"model {_TOP} {source.extends()} {body} end {_TOP};"
        session.send(f"loadString({quoted(text)}, {quoted(_TOP)})")

    # The outputs of the model's own components are outputs too, as G1.speed is. --exposeLocalIOs
    # would also make an input of every input connector that is set by an equation, or forgotten.
    define("")
    session.send('setCommandLineOptions("--useLocalDirection=true")')
    flat = session.send(f"instantiateModel({_TOP})").replace("\\\\", "\\")
    session.send('setCommandLineOptions("--useLocalDirection=false")')
    found = {name: kind for kind, name in _OUTPUT.findall(flat)}
    outputs = {f"harness_output_{k}": name for k, name in enumerate(found)}
    declarations = "".join(f"output {found[n]} {added} = {n};" for added, n in outputs.items())
    define(f"{declarations} annotation({_annotation(session, source)});")
    return _INPUT.findall(flat), outputs


def _annotation(session: Session, source: Source) -> str:
    """Give the model's own settings, which `extends` does not hand down, with our tolerance."""
    name = f"stringTypeName({quoted(source.name)})"
    start, stop, tolerance, *_ = (
        session.send(f"getSimulationOptions({name})").strip("()").split(",")
    )
    tolerance = str(min(float(tolerance), TOLERANCE))
    settings = f"experiment(StartTime={start}, StopTime={stop}, Tolerance={tolerance})"
    key = "__OpenModelica_commandLineOptions"
    if options := re.fullmatch(r'\{?(".*")\}?', session.send(f"getNamedAnnotation({name}, {key})")):
        return f"{settings}, {key}={options[1]}"
    return settings


def _explained(refusal: RefusalError, source: Source) -> str:
    """Give omc's first error, at the place in the user's files that omc has for it."""
    errors = [message for message in refusal.messages if message.level == "error"]
    files = {path.absolute().as_posix(): path for path in source.texts}
    placed = [m for m in refusal.messages if m.file in files and m.level != "notification"]
    first, text = errors[0], _short(errors[0].text)
    if first.line and first.file != _TOP:
        place = f"{files.get(first.file, first.file)}:{first.line}"
    elif about := [m for m in placed if m.level == "error" or "equation" in m.text]:
        place, text = f"{files[about[0].file]}:{about[0].line}", f"{text} {_short(about[0].text)}"
    else:
        place = _declaration(source)
    if re.match(r"(Base c|C)lass \w+\.\S+ not found|Failed to load package|Import ", text):
        text += " If it is in a library, name that with --library."
    return f"{place}: {text}".replace(_TOP, source.name)


def _short(text: str) -> str:
    """Make one line of a message, which may be a whole build log."""
    if text.startswith("Error building simulator"):
        cause = re.search(r"^.*(error:|CMake Error|undefined reference|not found)", text, re.M)
        text = f"The C build failed: {text[cause.start() if cause else 0 :]}"
    line = " ".join(text.partition("The original equations were")[0].split())
    return f"{line[:300]} ..." if len(line) > 300 else line.rstrip(".") + "."


def _declaration(source: Source) -> str:
    """Give the file and the line at which the class begins."""
    pattern = rf"\b(model|block|class)\s+{re.escape(source.name.rpartition('.')[2])}(?!\w)"
    for path, text in source.texts.items():
        if found := re.search(pattern, code := code_only(text)):
            return f"{path}:{code.count(chr(10), 0, found.start()) + 1}"
    return source.label
