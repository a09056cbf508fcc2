"""From sorted systems of equations to C and a model description."""
