"""Finishing the model description that omc writes."""

from collections.abc import Mapping
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_ALIAS = "_D_outputAlias_"


def finished(xml: bytes, name: str, outputs: Mapping[str, str]) -> bytes:
    """Name the model, declare its derivatives, and give the added outputs their true names.

    Parameters
    ----------
    xml
        The description of the class that wraps the model.
    name
        The model's name.
    outputs
        For each output that the wrapper adds, the variable that it repeats.
    """
    root = ElementTree.fromstring(xml)
    root.set("modelName", name)
    # Both interfaces have the same functions, but omc declares the derivatives for one.
    if root.find("ModelExchange[@providesDirectionalDerivative='true']") is not None:
        for interface in root.iter("CoSimulation"):
            interface.set("providesDirectionalDerivative", "true")

    variables = root.findall("ModelVariables/ScalarVariable")
    by_name = {variable.get("name"): variable for variable in variables}
    # omc renames a state that is an output of the model itself.
    repeats = {}
    for variable in variables:
        if _ALIAS in (alias := variable.attrib["name"]):
            variable.set("name", alias.replace(_ALIAS, ""))
            if alias.startswith(_ALIAS):
                repeats[variable.attrib["name"]] = alias
    states = {
        variables[int(v.attrib["derivative"]) - 1] for v in root.iterfind(".//*[@derivative]")
    }
    merged: dict[Element, Element] = {}
    for added, repeated in [*repeats.items(), *outputs.items()]:
        output, original = by_name[added], by_name.get(repeated)
        output.set("name", repeated.removeprefix(_ALIAS))
        if original is not None and (original in states or original.get("causality") == "output"):
            original.set("causality", "output")
            merged[output] = merged.get(original, original)
        elif original is not None:
            output.attrib |= {k: v for k, v in original.items() if k == "description"}
            output[0].attrib |= {k: v for k, v in original[0].items() if k in ("unit", "quantity")}
            merged[original] = output
    _remove(root, variables, merged)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="UTF-8", xml_declaration=True))


def _remove(root: Element, variables: list[Element], merged: Mapping[Element, Element]) -> None:
    """Take out each variable that another stands for, and correct all indices."""
    kept = [variable for variable in variables if variable not in merged]
    place = {variable: k for k, variable in enumerate(kept, 1)}
    new = {str(k): str(place[merged.get(v, v)]) for k, v in enumerate(variables, 1)}
    for parent in root.iter("ModelVariables"):
        parent[:] = kept
    for real in root.iterfind(".//*[@derivative]"):
        real.set("derivative", new[real.attrib["derivative"]])
    for group in root.iterfind("ModelStructure/*"):
        if group.tag == "InitialUnknowns":
            group[:] = [u for u in group if variables[int(u.attrib["index"]) - 1] not in merged]
        for unknown in group:
            unknown.set("index", new[unknown.attrib["index"]])
            if knowns := unknown.get("dependencies"):
                unknown.set("dependencies", " ".join(new[known] for known in knowns.split()))
        if group.tag == "Outputs":
            by_index = {int(unknown.attrib["index"]): unknown for unknown in group}
            group[:] = [by_index[index] for index in sorted(by_index)]
