"""Where an oscillation comes from, by the flow of its energy."""

from harness.locate.flows import METHODS
from harness.locate.oscillation import Oscillation, Source
from harness.locate.search import sources
from harness.locate.terminals import Terminal, read_map

__all__ = ["METHODS", "Oscillation", "Source", "Terminal", "read_map", "sources"]
