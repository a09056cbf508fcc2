"""Plain words for the names of metrics."""

import re
from collections.abc import Iterable, Mapping


def expanded(labels: Mapping[str, str], metrics: Iterable[str]) -> dict[str, str]:
    """Give each metric its own label, or else that of the first pattern that it matches.

    Each ``*`` in a label stands for what the same ``*`` of its pattern matched.
    """
    patterns = [
        (re.compile("(.+?)".join(map(re.escape, pattern.split("*")))), str(label))
        for pattern, label in labels.items()
        if "*" in str(pattern)
    ]
    found = {}
    for name in metrics:
        if name in labels:
            found[name] = str(labels[name])
            continue
        for pattern, label in patterns:
            if match := pattern.fullmatch(name):
                for part in match.groups():
                    label = label.replace("*", part.replace("_", " "), 1)
                found[name] = label
                break
    return found


def label(name: str, labels: Mapping[str, str]) -> str:
    """Give a metric's label or, without one, its name with blanks for underscores."""
    return labels.get(name) or name.replace("_", " ")
