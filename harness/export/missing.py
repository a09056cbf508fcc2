"""What to tell a user whose model needs a library that is not there."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from harness.compiler.syntax.tree import Class

STAND_IN = Path(__file__).parents[1] / "compiler" / "stand_in" / "Modelica"
"""Our own small ``Modelica``, for a user who has no standard library."""

_STANDARD = "https://github.com/modelica/ModelicaStandardLibrary"
_HOMES = {
    "Modelica": ("the Modelica Standard Library", _STANDARD),
    "ModelicaServices": ("ModelicaServices with the Modelica Standard Library", _STANDARD),
    "Complex": ("Complex.mo with the Modelica Standard Library", _STANDARD),
    "OpenIPSL": ("OpenIPSL", "https://github.com/OpenIPSL/OpenIPSL"),
}

_OTHER_NAME = {
    "SIunits": "Since version 4 of the standard library, Modelica.SIunits is Modelica.Units.SI.",
    "Units": "Before version 4 of the standard library, Modelica.Units.SI was Modelica.SIunits.",
}


def where_to_get(library: str) -> str:
    """Give a sentence on where to get a well-known library, or nothing for any other."""
    if library not in _HOMES:
        return ""
    what, address = _HOMES[library]
    return f"Get {what} from {address}, and name its folder with --library."


def missing_library(parts: Sequence[str], top: Mapping[str, Class]) -> str:
    """Give one line on the library that would define a name whose lookup failed.

    Parameters
    ----------
    parts
        Of the whole dotted name.
    top
        The top-level classes in which it was looked up.

    Returns
    -------
    str
        Empty if no library is likely to help, as for a misspelt variable.

    Examples
    --------
    >>> missing_library(("Buildings", "Electrical", "Load"), {})
    'If Buildings is a library, name its folder with --library.'
    """
    library, *inside = parts
    if library not in top:
        generic = f"If {library} is a library, name its folder with --library."
        return where_to_get(library) or (generic if inside else "")
    if library != STAND_IN.name or not inside:
        return ""
    if Path(top[library].place.file).parent == STAND_IN:
        return f"Only a small part of Modelica is built in. {where_to_get(library)}"
    return "" if inside[0] in top[library].stored else _OTHER_NAME.get(inside[0], "")
