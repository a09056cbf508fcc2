"""Units, in one spelling."""

import re

SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "d": 86400.0}

# In another letter case, the later of two that differ only by case wins: "mw" is "MW".
_OTHER_SPELLINGS = {
    "s": "sec secs second seconds sek",
    "ms": "msec millisecond milliseconds",
    "us": "μs usec microsecond microseconds",
    "ns": "nsec nanosecond nanoseconds",
    "min": "minute minutes",
    "h": "hr hour hours",
    "d": "day days",
    "deg": "° degs degree degrees",
    "rad": "rads radian radians",
    "rad/s": "rad/sec",
    "deg/s": "deg/sec °/s",
    "Hz": "hertz",
    "mHz": "",
    "Hz/s": "hz/sec hzps",
    "rpm": "",
    "pu": "p.u. p.u perunit per-unit",
    "%": "percent",
    "V": "volt volts",
    "MV": "",
    "mV": "",
    "kV": "kilovolt kilovolts",
    "A": "amp amps ampere amperes",
    "mA": "",
    "kA": "",
    "W": "watt watts",
    "mW": "",
    "kW": "",
    "MW": "megawatt megawatts",
    "GW": "",
    "var": "vars",
    "kvar": "",
    "Mvar": "mvars",
    "kVA": "",
    "MVA": "",
    "degC": "°c",
}
_FOLDED = {
    spelling.lower(): unit
    for unit, others in _OTHER_SPELLINGS.items()
    for spelling in (unit, *others.split())
}
_BRACKETED = re.compile(r"(?!der\()(.*?)[\s_]*[(\[{]([^()\[\]{}]+)[)\]}]")
_IN = re.compile(r"(.+) in (\S+)")
_LAST_WORD = re.compile(r"(?<=[\s_/])(\w+/\w+|[^\s_/]+)$")


def known(text: str) -> str:
    """Give the unit that a text spells, with or without brackets, or else nothing."""
    text = text.strip("()[]{} ").replace(" ", "").replace("µ", "μ")
    if text in _OTHER_SPELLINGS:
        return text
    return "" if text in ("a", "w", "D", "H") else _FOLDED.get(text.lower(), "")


def spelled(text: str) -> str:
    """Give a text that stands for a unit in our spelling, or as it is if we have none."""
    text = text.strip()
    return known(text) or ("" if text in ("-", "[-]", "(-)") else text.strip("[] "))


def split(name: str) -> tuple[str, str]:
    """Part "f (Hz)" or "f in Hz" into name and unit. In "f_Hz" the unit also stays in the name."""
    if (found := _BRACKETED.fullmatch(name) or _IN.fullmatch(name)) and (unit := known(found[2])):
        return found[1] or name, unit
    if (found := _LAST_WORD.search(name)) and (unit := known(found[1])):
        # One letter may be a phase, "min" a minimum, and "amp" an amplitude.
        doubtful = len(unit) == 1 or unit in ("min", "var", "mA", "us", "ns")
        if not doubtful or (name.lower().startswith("t") and unit in SECONDS):
            return name, unit
    return name, ""
