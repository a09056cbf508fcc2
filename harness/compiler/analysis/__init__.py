"""From a flat model to sorted systems of equations."""
