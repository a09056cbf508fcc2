"""Disjoint sets."""

from typing import Generic, TypeVar

Item = TypeVar("Item")


class Sets(Generic[Item]):
    """Sets that can be joined. An item is in a set of its own until it is."""

    def __init__(self) -> None:
        self._parents: dict[Item, Item] = {}

    def find(self, item: Item) -> Item:
        """Give the one item that stands for an item's set."""
        parents = self._parents
        parents.setdefault(item, item)
        while parents[item] != item:
            parents[item] = item = parents[parents[item]]
        return item

    def join(self, a: Item, b: Item) -> bool:
        """Join the sets of two items, and tell whether they were apart."""
        first, second = self.find(a), self.find(b)
        self._parents[second] = first
        return first != second

    def groups(self) -> list[list[Item]]:
        """List the sets, with the items in the order in which they came."""
        found: dict[Item, list[Item]] = {}
        for item in list(self._parents):
            found.setdefault(self.find(item), []).append(item)
        return list(found.values())
