"""Values from the command line, as the types that an experiment declares."""

import math
import types
import typing
from pathlib import Path
from typing import Any

from harness.errors import InputError

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def convert(name: str, value: object, hint: Any) -> object:
    """Read text as the type of a hint. A value that is not text is taken as it is."""
    if not isinstance(value, str):
        return value
    try:
        return _read(value, hint)
    except (KeyError, ValueError):
        kind = getattr(hint, "__name__", hint) if not typing.get_args(hint) else hint
        raise InputError(
            f"{name} takes {str(kind).removeprefix('typing.')}, not {value!r}."
        ) from None


def as_text(value: object) -> str:
    """Write a value as the command line takes it, if it does."""
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _read(text: str, hint: Any) -> object:
    origin, members = typing.get_origin(hint), typing.get_args(hint)
    if origin is typing.Literal:
        return {str(member): member for member in members}[text]
    if origin in (typing.Union, types.UnionType):
        if type(None) in members and text.lower() == "none":
            return None
        return _first(text, [member for member in members if member is not type(None)])
    if hint is bool:
        return _TRUTH[text.lower()]
    if hint is float:
        if math.isnan(number := float(text)):
            raise ValueError
        return number
    if hint in (int, str, Path):
        return hint(text)
    if origin in (tuple, list) and members:
        return origin(_read(part.strip(), members[0]) for part in text.split(","))
    if hint in (type, type(None), Any):  # neither a hint nor a default that tells
        return _first(text, [int, float, str])
    raise ValueError


def _first(text: str, hints: list[Any]) -> object:
    for hint in hints:
        try:
            return _read(text, hint)
        except (KeyError, ValueError):
            continue
    raise ValueError
