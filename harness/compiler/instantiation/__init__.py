"""From the tree of a class to a flat model, by chapters 4 to 12 and 14 of the specification."""
