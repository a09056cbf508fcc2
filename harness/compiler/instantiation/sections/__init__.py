"""Equation sections, algorithm sections and their events (specification, chapters 8 and 11)."""
