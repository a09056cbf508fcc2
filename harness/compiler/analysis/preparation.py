"""What is done to a flat model before its equations are sorted."""

from harness.compiler.analysis.aliases import share_attributes
from harness.compiler.analysis.index_reduction import reduce_index
from harness.compiler.analysis.structure import occurrences
from harness.compiler.flat import FlatModel


def prepare(flat: FlatModel) -> FlatModel:
    """Give a model of index 1 at most, in which aliases share their start values.

    The result has the variables of `flat` itself, whose attributes are changed in place. In it,
    the variables that have a derivative are exactly the states.
    """
    unknowns = [each for variable in flat.having("unknown") for each in variable.derivatives()]
    pattern = occurrences(flat.equations, unknowns)
    share_attributes(flat.equations, unknowns, pattern)
    return reduce_index(flat, pattern)
