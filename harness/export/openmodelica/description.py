"""Finishing the model description that omc writes."""

from collections.abc import Mapping, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_ALIAS = "_D_outputAlias_"


def finished(xml: bytes, name: str, inputs: Sequence[str], outputs: Mapping[str, str]) -> bytes:
    """Name the model, declare its derivatives, and give the added outputs their true names.

    Parameters
    ----------
    xml
        The description of the class that wraps the model.
    name
        The model's name.
    inputs
        The inputs in the order of their declarations.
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
    kept = _in_order([variable for variable in variables if variable not in merged], inputs)
    _rearrange(root, kept, merged)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="UTF-8", xml_declaration=True))


def _in_order(variables: list[Element], inputs: Sequence[str]) -> list[Element]:
    """Undo omc's sorting of the inputs, by which a seed would give them other noise."""
    rank = {name: k for k, name in enumerate(inputs)}
    found = [variable for variable in variables if variable.get("causality") == "input"]
    ordered = sorted(found, key=lambda variable: rank.get(variable.attrib["name"], len(rank)))
    moved = dict(zip(found, ordered, strict=True))
    return [moved.get(variable, variable) for variable in variables]


def _rearrange(root: Element, kept: list[Element], merged: Mapping[Element, Element]) -> None:
    """Leave only these variables, which stand for the merged ones too, and correct all indices."""
    variables = root.findall("ModelVariables/ScalarVariable")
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
            knowns = [new[known] for known in unknown.get("dependencies", "").split()]
            rising = sorted(range(len(knowns)), key=[int(known) for known in knowns].__getitem__)
            kinds = unknown.get("dependenciesKind", "").split()
            for key, words in (("dependencies", knowns), ("dependenciesKind", kinds)):
                if words:
                    unknown.set(key, " ".join(words[k] for k in rising))
        if group.tag == "Outputs":
            by_index = {int(unknown.attrib["index"]): unknown for unknown in group}
            group[:] = [by_index[index] for index in sorted(by_index)]
