"""Finding names by pattern, with near matches for those that are mistyped."""

import difflib
import re
from collections.abc import Collection, Iterable

from harness.errors import InputError

Patterns = str | Iterable[str]
"""One name or several, in which ``*`` stands for any text and ``?`` for one character."""

BITS = "bits"
"""The unit of a channel that holds flags. No method takes it for a signal unless it is named."""


def unknown(kind: str, name: str, known: Collection[str]) -> InputError:
    """Make the error for a name that is not among the known ones."""
    by_lower = {candidate.lower(): candidate for candidate in known}
    near = [by_lower[match] for match in difflib.get_close_matches(name.lower(), by_lower)]
    if near:
        hint = f"Did you mean {' or '.join(near)}?"
    else:
        hint = f"There are: {listed(known)}." if known else "There are none."
    return InputError(f"No {kind} '{name}'. {hint}")


def listed(names: Iterable[str], most: int = 8) -> str:
    """Join the first few names, and count the rest."""
    names = list(names)
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def matching(pattern: str, names: Collection[str]) -> list[str]:
    """Give the names that match. Brackets match themselves, since ``x[1]`` is a name."""
    if pattern in names:
        return [pattern]
    if pattern.count("*") == 1 and "?" not in pattern:  # the usual case, and far quicker
        start, _, end = pattern.partition("*")
        shortest = len(start) + len(end)
        return [n for n in names if n.endswith(end) and n.startswith(start) and len(n) >= shortest]
    regex = re.compile(re.sub(r"(\\\*)+", ".*", re.escape(pattern)).replace(r"\?", "."))
    return [name for name in names if regex.fullmatch(name)]


def select(patterns: Patterns, names: Collection[str], kind: str) -> list[str]:
    """Give the names that match, in the order of the patterns. Each pattern must match."""
    chosen: dict[str, None] = {}
    is_several = isinstance(patterns, Iterable) and not isinstance(patterns, str)
    for pattern in patterns if is_several else [patterns]:
        if not isinstance(pattern, str):
            raise InputError(
                f"Each {kind} is given by its name, as a text, not as {pattern!r:.40}."
            )
        found = matching(pattern, names)
        if not found:
            raise unknown(kind, pattern, names)
        chosen.update(dict.fromkeys(found))
    return list(chosen)


def signal_labels(names: Iterable[str]) -> list[str]:
    """Give names as `control` takes them for inputs and outputs: with no dots."""
    labels = [name.replace(".", "_") for name in names]
    if len(set(labels)) < len(labels):
        raise InputError("Two signals differ only by a dot and an underscore. Choose one of them.")
    return labels
