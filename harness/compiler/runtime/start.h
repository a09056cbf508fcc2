/* Solving the initial equations. */
#ifndef HARNESS_START_H
#define HARNESS_START_H

#include "workspace.h"

/* Find the free parameters, the states and the algebraic unknowns, with initial() true. */
bool start_solve(Simulation *s);

#endif
