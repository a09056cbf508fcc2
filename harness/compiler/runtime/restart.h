/* Finding the algebraic unknowns again when an event has changed their equations. */
#ifndef HARNESS_RESTART_H
#define HARNESS_RESTART_H

#include "workspace.h"

/* Before an event: note the solution. */
void restart_prepare(Simulation *s);

/* Solve, from the last solution or from an earlier one. */
bool restart_solve(Simulation *s);

/* After an event: if the solution has jumped, keep the one before as a guess for the way back. */
void restart_finish(Simulation *s);

#endif
