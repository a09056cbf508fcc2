"""The built-in compiler: Modelica to an FMU with nothing but pip packages and a C compiler."""

import json
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from harness.compiler.analysis.preparation import prepare
from harness.compiler.analysis.reduction import ReducedModel, reduce
from harness.compiler.codegen.description import describe
from harness.compiler.codegen.layout import lay_out
from harness.compiler.codegen.sources import generate
from harness.compiler.flat import FlatModel
from harness.compiler.instantiation import UnknownNameError, instantiate
from harness.compiler.syntax.packages import Package
from harness.errors import ModelError
from harness.export import toolchain
from harness.export.cache import TABLE_FILES, WARNINGS
from harness.export.missing import missing_library
from harness.export.source import Source
from harness.garbage import without_collection

RUNTIME = Path(__file__).parents[1] / "compiler" / "runtime"

_FLAGS = ("-std=c99", "-fvisibility=hidden", "-fno-math-errno", "-ffp-contract=off")
_HOT = ("lu.c", "newton.c", "rosenbrock.c")
"""The files of the runtime in which a run spends its time."""


def flatten(source: Source, top: Package) -> FlatModel:
    """Instantiate a class among the top-level classes that `loading.load_classes` gives."""
    try:
        return instantiate(top, source.name, source.modification())
    except UnknownNameError as error:
        raise ModelError(f"{error} {missing_library(error.parts, top)}".rstrip()) from None


def _analysed(flat: FlatModel) -> ReducedModel:
    try:
        return reduce(prepare(flat))
    except ModelError as error:
        if not flat.warnings:
            raise
        # A rule that is broken is often why the equations do not fit.
        raise ModelError(f"{error} Besides, {' '.join(flat.warnings[:3])}") from None


def _link(
    compiler: list[str],
    generated: dict[str, tuple[str, str]],
    runtime: dict[str, str],
    library: Path,
) -> None:
    """Compile a model's files, each with its level of optimization, and the runtime."""
    # A file costs more to start on than to compile, so the runtime's other files are joined.
    others = [text for name, text in runtime.items() if name.endswith(".c") and name not in _HOT]
    kept = {name: (runtime[name], "-O3") for name in _HOT} | {"runtime.c": ("".join(others), "-O1")}
    headers = {name: text for name, text in runtime.items() if name.endswith(".h")}
    units = generated | kept
    for name, text in (headers | {name: text for name, (text, _) in units.items()}).items():
        library.with_name(name).write_text(text, encoding="utf-8")
    flags = {library.with_name(name): [level, *_FLAGS] for name, (_, level) in units.items()}
    toolchain.link(compiler, flags, library, keep=[library.with_name(name) for name in kept])


@without_collection()
def compile_fmu(source: Source, top: Package, guid: str, target: Path) -> None:
    """Compile a class to an FMU for co-simulation and model exchange, with its C sources."""
    import fmpy

    compiler = toolchain.find_compiler()
    model = _analysed(flatten(source, top))
    layout = lay_out(model)
    generated = generate(model, layout, guid)
    runtime = {
        file.name: file.read_text(encoding="utf-8") for file in sorted(RUNTIME.glob("*.[ch]"))
    }
    sources = {name: text for name, (text, _) in generated.items()} | runtime
    units = [name for name in sources if name.endswith(".c")]
    binary = f"binaries/{fmpy.platform}/{source.label}{fmpy.sharedLibraryExtension}"

    with TemporaryDirectory(prefix="harness-build-") as scratch:
        library = Path(scratch, Path(binary).name)
        _link(compiler, generated, runtime, library)
        stop_time = model.flat.experiment.get("StopTime")
        contents = {
            "modelDescription.xml": describe(
                source.name, source.label, layout, guid, units, stop_time
            ),
            binary: library.read_bytes(),
            **{f"sources/{name}": text.encode() for name, text in sources.items()},
        }
    if warnings := [*top.warnings, *model.flat.warnings]:
        contents[WARNINGS] = json.dumps(warnings).encode()
    if model.flat.files:
        contents[TABLE_FILES] = json.dumps(model.flat.files).encode()
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in contents.items():
            # ZipInfo has a fixed date, so the same model gives the same bytes.
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, compresslevel=3)
