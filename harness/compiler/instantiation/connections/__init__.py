"""Connectors and connections (specification, chapters 9 and 15)."""
