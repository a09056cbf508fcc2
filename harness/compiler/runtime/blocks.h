/* Newton's method on one block of a system at a time. */
#ifndef HARNESS_BLOCKS_H
#define HARNESS_BLOCKS_H

#include "newton.h"

/* The equations must be in block triangular order, as the compiler leaves those of the start. */
bool blocks_solve(Simulation *s, const Equations *all);

#endif
