"""Classes and components: lookup, modifiers and inheritance (specification, chapters 4 to 7)."""
