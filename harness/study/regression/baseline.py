"""What is remembered of a model, and its TOML file. ``docs/formats.md`` describes that."""

import json
import textwrap
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from harness.arrays import check_number
from harness.cosim.schedule import TOGETHER
from harness.errors import InputError
from harness.files import is_unicode, read_text

VERSION = 1


@dataclass(frozen=True)
class Tolerances:
    """How far each thing may move."""

    steady_state: float = 1e-6
    """Relative to the value, or to 1 if that is larger."""
    frequency: float = 1e-3
    """Relative."""
    damping_ratio: float = 5e-4
    response: float = 0.01
    """Relative to the largest change of the channel."""
    response_floor: float = 1e-6
    """Added to that, for channels that hardly move."""


@dataclass(frozen=True)
class Response:
    """A stated event, and how some channels change from their start."""

    name: str
    steps: list[tuple[str, float, float]]
    """An input, a time, and what is added to the input then."""
    channels: list[str]
    duration: float = 5.0
    dt: float = 0.2
    changes: Mapping[str, list[float]] = field(default_factory=dict)
    outputs_lag: bool = False
    """A step falls on a sample, and that sample was read before the step was applied."""

    @property
    def samples_at_steps(self) -> set[int]:
        """The numbers of the samples on which a step falls."""
        nearest = {at: round(at / self.dt) for _, at, _ in self.steps}
        return {k for at, k in nearest.items() if abs(k * self.dt - at) <= TOGETHER}


@dataclass(frozen=True)
class Baseline:
    """A model's variables, steady state, modes and responses."""

    model: str
    parameters: Mapping[str, float] = field(default_factory=dict)
    tolerances: Tolerances = field(default_factory=Tolerances)
    inputs: list[str] = field(default_factory=list)
    outputs: Mapping[str, tuple[float, str]] = field(default_factory=dict)
    """The value at the start, and the unit."""
    modes: list[tuple[float, float]] | None = None
    """Frequency and damping ratio. None if the FMU cannot be linearized."""
    responses: list[Response] = field(default_factory=list)


def read(path: Path) -> Baseline:
    """Read a baseline, which its owner may have edited."""
    try:
        source = read_text(path)
        if not is_unicode(path.read_bytes()):  # a guess at the code page could change a name
            raise ValueError("it is in a legacy code page. Save it as UTF-8")
        data = tomllib.loads(source)
        check_number("format_version", version := data.pop("format_version"))
        if version > VERSION:
            raise ValueError(f"format version {version} needs a newer grid-harness")
        data["tolerances"] = Tolerances(**data.get("tolerances", {}))
        for name, value in asdict(data["tolerances"]).items():
            check_number(name, value, least=0)
        data["responses"] = [_response(**each) for each in data.get("responses", [])]
        data["outputs"] = {
            name: (_number(v), str(unit)) for name, (v, unit) in data["outputs"].items()
        }
        data["inputs"] = list(map(str, data["inputs"]))
        if "modes" in data:
            data["modes"] = [(_number(hz), _number(ratio)) for hz, ratio in data["modes"]]
        return Baseline(**data)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        cause = (
            f"it lacks {error}"
            if isinstance(error, KeyError)
            else str(error).removeprefix(f"{path}: ")
        )
        raise InputError(
            f"{path}: not a usable baseline: {cause.rpartition('__() ')[2].rstrip('.')}."
        ) from error


def _response(changes: Mapping[str, Any] | None = None, **rest: Any) -> Response:
    if lacking := {"name", "steps", "channels"} - rest.keys():
        raise ValueError(f"a response lacks '{min(lacking)}'")
    for key in rest.keys() & {"duration", "dt"}:
        check_number(key, rest[key], above=0)
    return Response(
        steps=[(str(name), _number(at), _number(size)) for name, at, size in rest.pop("steps")],
        changes={name: list(map(_number, values)) for name, values in (changes or {}).items()},
        **rest,
    )


def _number(value: Any) -> float:
    check_number("each value", value)
    return float(value)


def text(baseline: Baseline) -> str:
    """Write a baseline with one line for each thing that can move."""
    lines = [
        "# Written by `harness check --update`, which keeps the parameters, the tolerances, and",
        "# each response's name, steps, channels, duration and dt. Those are yours to edit.",
        f"format_version = {VERSION}",
        f"model = {_value(baseline.model)}",
        *_list("inputs", baseline.inputs),
    ]
    if baseline.modes is not None:
        modes = (f"  [{hz:.6g}, {round(ratio, 5) + 0.0}]," for hz, ratio in baseline.modes)
        lines += ["", "# Frequency in Hz, and damping ratio.", "modes = [", *modes, "]"]
    lines += _table("[parameters]", baseline.parameters)
    lines += _table("[tolerances]", asdict(baseline.tolerances))
    outputs = {name: [round(v, 8) + 0.0, unit] for name, (v, unit) in baseline.outputs.items()}
    lines += _table("[outputs]  # value at the start, and unit", outputs)
    for response in baseline.responses:
        stated = {key: getattr(response, key) for key in ("name", "channels", "duration", "dt")}
        if response.outputs_lag:
            stated["outputs_lag"] = True
        lines += [*_table("[[responses]]", stated), *_list("steps", response.steps)]
        rounded = {name: _rounded(values) for name, values in response.changes.items()}
        lines += _table("[responses.changes]", rounded)
    return "\n".join(lines) + "\n"


def _rounded(values: list[float]) -> list[float]:
    """Keep four digits of the largest, and so no digits that are only noise."""
    exponent = int(f"{max(map(abs, values)):e}".partition("e")[2])
    return [round(value, min(3 - exponent, 9)) + 0.0 for value in values]


def _value(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _table(header: str, entries: Mapping[str, Any]) -> Iterator[str]:
    yield from ("", header)
    for key, value in entries.items():
        yield f"{key if key.isidentifier() and key.isascii() else _value(key)} = {_value(value)}"


def _list(key: str, items: list[Any]) -> list[str]:
    """Write an array in lines that fit, breaking only between its items."""
    words = " ".join(_value(item).replace(" ", "\0") + "," for item in items)
    lines = textwrap.wrap(words, 98, break_long_words=False, break_on_hyphens=False)
    return [f"{key} = [", *("  " + line.replace("\0", " ") for line in lines), "]"]
