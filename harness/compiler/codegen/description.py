"""The FMU's ``modelDescription.xml``."""

import math
import re
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from harness.compiler.analysis.events import is_discrete
from harness.compiler.codegen.layout import MAX_STEP, Layout
from harness.compiler.flat import Variable

_CAPABILITIES = dict.fromkeys(
    [
        "canNotUseMemoryManagementFunctions",
        "canGetAndSetFMUstate",
        "canSerializeFMUstate",
        "providesDirectionalDerivative",
    ],
    "true",
)


def describe(
    name: str,
    label: str,
    layout: Layout,
    guid: str,
    c_files: Sequence[str],
    stop_time: float | None,
    dependencies: Mapping[Variable, Sequence[Variable]],
) -> bytes:
    """Write the model description. An output without `dependencies` may depend on anything."""
    # Model exchange needs every state and its derivative, even those that the compiler has made.
    needed = {each for state in layout.states for each in state.derivatives()}
    references = {
        variable: k
        for k, variable in enumerate(layout.slots)
        if variable and (not variable.is_hidden or variable in needed)
    }
    quoted = any("'" in variable.name for variable in references)
    root = Element(
        "fmiModelDescription",
        fmiVersion="2.0",
        modelName=name,
        guid=guid,
        generationTool="grid-harness",
        variableNamingConvention="flat" if quoted else "structured",
        numberOfEventIndicators=str(layout.event_indicators),
    )
    for kind in ("ModelExchange", "CoSimulation"):
        interface = SubElement(root, kind, _CAPABILITIES, modelIdentifier=label)
        files = SubElement(interface, "SourceFiles")
        for file in c_files:
            SubElement(files, "File", name=file)
    interface.set("canHandleVariableCommunicationStepSize", "true")
    if units := sorted({v.unit for v in references if v.unit and v.type == "real"}):
        definitions = SubElement(root, "UnitDefinitions")
        for unit in units:
            SubElement(definitions, "Unit", name=_printable(unit))
    categories = SubElement(root, "LogCategories")
    for category in ("logStatusWarning", "logStatusError"):
        SubElement(categories, "Category", name=category)
    if layout.has_events:
        SubElement(categories, "Category", name="logEvents")
    experiment = SubElement(root, "DefaultExperiment", startTime="0", stepSize=repr(MAX_STEP))
    if stop_time and 0 < stop_time < math.inf:
        experiment.set("stopTime", repr(stop_time))

    index = {variable: str(k) for k, variable in enumerate(references, start=1)}
    state_of = {state.derivative: index[state] for state in layout.states if state.derivative}
    listing = SubElement(root, "ModelVariables")
    for variable, reference in references.items():
        element = _variable(variable, reference, variable in layout.settable)
        if variable in state_of:
            element[0].set("derivative", state_of[variable])
        if variable in layout.reinitialized:
            element[0].set("reinit", "true")
        listing.append(element)

    found_at_start = [
        variable
        for variable in references
        if variable not in layout.settable
        and (
            variable.is_output
            or variable.derivative
            or variable in state_of
            or variable.role in ("computed", "free")
        )
    ]
    outputs = [variable for variable in references if variable.is_output]
    structure = SubElement(root, "ModelStructure")
    for tag, variables in {
        "Outputs": outputs,
        "Derivatives": list(state_of),
        "InitialUnknowns": found_at_start,
    }.items():
        if variables:
            SubElement(structure, tag).extend(Element("Unknown", index=index[v]) for v in variables)
    for output, unknown in zip(outputs, structure.iterfind("Outputs/Unknown"), strict=True):
        if output in dependencies:
            knowns = sorted((index[known] for known in dependencies[output]), key=int)
            unknown.set("dependencies", " ".join(knowns))
    indent(root)
    xml: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return xml


def _variable(variable: Variable, reference: int, settable: bool) -> Element:
    moving = "discrete" if is_discrete(variable) else "continuous"
    causality, variability = {
        "constant": ("local", "constant"),
        "parameter": ("parameter", "fixed"),
        "computed": ("calculatedParameter", "fixed"),
        "free": ("calculatedParameter", "fixed"),
        "input": ("input", moving),
        "unknown": ("output" if variable.is_output else "local", moving),
    }[variable.role]
    element = Element(
        "ScalarVariable",
        name=_printable(variable.name),
        valueReference=str(reference),
        causality=causality,
        variability=variability,
    )
    if variable.description:
        element.set("description", _printable(variable.description))
    value = SubElement(element, variable.type.capitalize())
    if variable.type == "real" and variable.unit:
        value.set("unit", _printable(variable.unit))
    if variable.type == "real" and variable.nominal != 1:
        value.set("nominal", repr(variable.nominal))
    if settable or variable.role in ("input", "constant"):
        start = float(variable.start)
        text = {"real": repr(start), "boolean": str(bool(start)).lower()}.get(variable.type)
        value.set("start", (text or str(int(start))).replace("inf", "INF").replace("nan", "NaN"))
    if settable and variable.derivative:
        element.set("initial", "exact")
    return element


def _printable(text: str) -> str:
    """Replace the control characters that XML cannot hold."""
    return re.sub("[\x00-\x1f\ufffe\uffff]", " ", text)
