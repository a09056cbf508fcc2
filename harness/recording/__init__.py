"""Recordings: named channels on one clock, and their files."""

from harness.recording.recording import Change, Recording

__all__ = ["Change", "Recording"]
