"""Searching and comparing syntax trees."""

import dataclasses
from collections.abc import Iterator
from typing import Any

from harness.compiler.syntax import tree

_WITHOUT_MEANING = {"place", "description", "annotation", "stored"}


def _parts(node: Any) -> list[Any]:
    if dataclasses.is_dataclass(node):
        names = [each.name for each in dataclasses.fields(node)]
        return [getattr(node, name) for name in names if name not in _WITHOUT_MEANING]
    if isinstance(node, dict):
        return list(node.items())
    return list(node) if isinstance(node, tuple) else []


def nodes(root: object) -> Iterator[Any]:
    """Give everything in a tree, or in a tuple of trees."""
    waiting = [root]
    while waiting:
        yield (node := waiting.pop())
        waiting += reversed(_parts(node))


def same(a: object, b: object) -> bool:
    """Tell whether two trees are written alike, but for comments and layout."""
    if type(a) is not type(b):
        return False
    first, second = _parts(a), _parts(b)
    if not first and not second:
        return bool(dataclasses.is_dataclass(a) or a == b)
    return len(first) == len(second) and all(map(same, first, second))


def annotated(annotation: tree.Annotation | None, *path: str) -> tree.Modification | None:
    """Give one entry of an annotation, such as ``experiment.StopTime``."""
    modification = annotation() if annotation else None
    for name in path:
        entries = (
            each.modification
            for each in (modification.arguments if modification else ())
            if isinstance(each, tree.ElementModification) and each.name == (name,)
        )
        modification = next(entries, None)
    return modification
