"""What our server and our client tell each other beyond the standard, in its free fields."""

import json
import math
from collections.abc import Mapping

from harness.c37118.frames import Command
from harness.errors import InputError

END_OF_STREAM = b"End of stream."
"""The body of the header frame that follows the last data frame of a run."""
REFUSAL = b"Refused: "
"""How the header frame begins that tells why a control command was not obeyed."""


def encode_commands(commands: Mapping[str, float]) -> bytes:
    """Give the body of an extended command frame: a JSON object of a number for each input."""
    text = json.dumps(commands).encode()
    return Command.EXTENDED.to_bytes(2, "big") + text + b" " * (len(text) % 2)  # whole words


def decode_commands(body: bytes) -> dict[str, float]:
    """Read such a body, or raise `InputError`."""
    try:
        commands = json.loads(body[2:].decode(), parse_int=float)
    except (ValueError, RecursionError):
        commands = None
    if not isinstance(commands, dict) or not all(map(_is_number, commands.values())):
        raise InputError("A control command is a JSON object with a finite number for each input.")
    return commands


def _is_number(value: object) -> bool:
    return isinstance(value, float) and math.isfinite(value)
