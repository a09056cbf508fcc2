"""The time tables and lookup tables of the Modelica Standard Library, versions 3.2.3 to 4.1.

A table is read and turned into polynomial pieces while compiling. The FMU holds their numbers, and
finds a piece by bisection. That search is an ordinary expression, so it has derivatives.
"""

from collections.abc import Callable

from harness.compiler.instantiation.functions.tables import (
    files,
    one_dimension,
    time_table,
    two_dimensions,
)
from harness.compiler.instantiation.values import Value

_PREFIX = "ModelicaStandardTables_Combi"

IMPLEMENTATIONS: dict[str, Callable[..., Value]] = {
    "ModelicaInternal_fullPathName": files.full_path_name,
    f"{_PREFIX}Table1D_init2": one_dimension.construct,
    f"{_PREFIX}Table1D_init3": one_dimension.construct,
    f"{_PREFIX}Table1D_getValue": one_dimension.value,
    f"{_PREFIX}Table1D_minimumAbscissa": one_dimension.minimum,
    f"{_PREFIX}Table1D_maximumAbscissa": one_dimension.maximum,
    f"{_PREFIX}TimeTable_init2": time_table.construct,
    f"{_PREFIX}TimeTable_init3": time_table.construct,
    f"{_PREFIX}TimeTable_getValue": time_table.value,
    f"{_PREFIX}TimeTable_nextTimeEvent": time_table.next_event,
    f"{_PREFIX}TimeTable_minimumTime": time_table.minimum,
    f"{_PREFIX}TimeTable_maximumTime": time_table.maximum,
    f"{_PREFIX}Table2D_init2": two_dimensions.construct,
    f"{_PREFIX}Table2D_init3": two_dimensions.construct,
    f"{_PREFIX}Table2D_getValue": two_dimensions.value,
    f"{_PREFIX}Table2D_minimumAbscissa": two_dimensions.minimum,
    f"{_PREFIX}Table2D_maximumAbscissa": two_dimensions.maximum,
}
"""By the name of the C function, as `external` calls them."""
