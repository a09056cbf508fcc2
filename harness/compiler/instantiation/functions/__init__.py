"""Functions and overloaded operators (specification, chapters 12 and 14)."""
