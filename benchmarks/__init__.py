"""Timings and long campaigns. ``python -m benchmarks [NAME]...`` runs them, by default all."""
