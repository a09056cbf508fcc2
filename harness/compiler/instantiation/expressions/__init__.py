"""Expressions, arrays and the built-in functions (specification, chapters 3 and 10)."""
