"""The strict FMU of strict.c, with whatever a test has it declare."""

import functools
import re
import subprocess
import zipfile
from pathlib import Path

import fmpy
import pytest
from fmpy import fmi2, fmi3

SOURCE = Path(__file__).with_name("strict.c")

# In the order of their references. FMI 3.0 gets an array input too.
VARIABLES = {
    "x": ('initial="exact"', 'start="0"'),
    "v": ('initial="exact"', 'start="0"'),
    "der(x)": ("", 'derivative="{x}"'),
    "der(v)": ("", 'derivative="{v}"'),
    "u": ('causality="input"', 'start="0"'),
    "level": ('causality="input" variability="discrete"', 'start="0"'),
    "y": ('causality="output"', ""),
    "ticks": ('causality="output" variability="discrete"', ""),
    "habit": ('causality="parameter" variability="fixed"', 'start="0"'),
    "completed": ("", ""),
    "evaluated": ("", ""),
}
PAIR = """<Float64 name="pair" valueReference="11" causality="input" variability="discrete"
    start="0 0"><Dimension start="2"/></Float64>"""
STRUCTURES = {
    2: """<Outputs><Unknown index="7"/><Unknown index="8"/></Outputs>
        <Derivatives><Unknown index="3"/><Unknown index="4"/></Derivatives>""",
    3: """<Output valueReference="6"/><Output valueReference="7"/>
        <ContinuousStateDerivative valueReference="2"/>
        <ContinuousStateDerivative valueReference="3"/><EventIndicator valueReference="6"/>""",
}
FLAGS = {
    "variable": 'canHandleVariableCommunicationStepSize="true"',
    "once": 'canBeInstantiatedOnlyOncePerProcess="true"',
    "internal_step": 'fixedInternalStepSize="0.02"',
}


def description(version, kind, words):
    flags = [FLAGS[word] for word in words if word in FLAGS]
    if "derivatives" in words:
        flags.append(f'providesDirectionalDerivative{"s" * (version == 3)}="true"')
    if version == 3 and kind == "exchange":
        flags.append('needsCompletedIntegratorStep="true"')
    if version == 2:
        head = f'guid="{" ".join(words)}" numberOfEventIndicators="1"'
        line = '<ScalarVariable name="{}" valueReference="{}" {}><Real {}/></ScalarVariable>'
    else:
        head = f'instantiationToken="{" ".join(words)}"'
        line = '<Float64 name="{}" valueReference="{}" {} {}/>'
    variables = "".join(line.format(n, k, *rest) for k, (n, rest) in enumerate(VARIABLES.items()))
    variables = variables.format(x=1, v=2) if version == 2 else variables.format(x=0, v=1) + PAIR
    interface = "ModelExchange" if kind == "exchange" else "CoSimulation"
    step = 'stepSize="0.02"' if "own_step" in words else ""
    return f"""<fmiModelDescription fmiVersion="{version}.0" modelName="Strict" {head}>
        <{interface} modelIdentifier="Strict" {" ".join(flags)}/>
        <DefaultExperiment tolerance="1e-10" {step}/>
        <ModelVariables>{variables}</ModelVariables>
        <ModelStructure>{STRUCTURES[version]}</ModelStructure>
        </fmiModelDescription>"""


@pytest.fixture(scope="session")
def strict_library(tmp_path_factory):
    @functools.cache
    def build(version):
        folder, text = tmp_path_factory.mktemp("strict"), SOURCE.read_text()
        classes = {2: (fmi2.FMU2Slave, fmi2.FMU2Model), 3: (fmi3.FMU3Slave, fmi3.FMU3Model)}
        needed = {n for each in classes[version] for n in dir(each) if re.match(r"fmi\d[A-Z]", n)}
        rest = [n for n in sorted(needed) if not re.search(rf"{n}\(|FMI\({n[4:]}\)", text)]
        stubs = "".join(f"int {name}(void) {{ return undeclared(); }}\n" for name in rest)
        (folder / "all.c").write_text(text + stubs)
        command = [
            "cc",
            "-shared",
            "-fPIC",
            f"-DVERSION={version}",
            "all.c",
            "-lm",
            "-o",
            "library",
        ]
        subprocess.run(command, cwd=folder, check=True)
        return (folder / "library").read_bytes()

    return build


@pytest.fixture
def journal(tmp_path, monkeypatch):
    """Gives what strict FMUs have noted, as lists of words. A refused call fails the test."""
    (path := tmp_path / "journal").touch()
    monkeypatch.setenv("STRICT_JOURNAL", str(path))
    yield lambda: [line.split() for line in path.read_text().splitlines()]
    assert "refused" not in path.read_text()


@pytest.fixture
def strict(strict_library, journal, tmp_path):
    """Writes a strict FMU, whose library no other test has loaded."""

    def make(version, kind, *words, platform=None):
        platform = platform or (fmpy.platform if version == 2 else fmpy.platform_tuple)
        with zipfile.ZipFile(path := tmp_path / "Strict.fmu", "w") as archive:
            archive.comment = bytes(tmp_path)
            archive.writestr("modelDescription.xml", description(version, kind, words))
            binary = f"binaries/{platform}/Strict{fmpy.sharedLibraryExtension}"
            archive.writestr(binary, strict_library(version))
        return path

    return make
