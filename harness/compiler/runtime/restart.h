/* Finding the algebraic unknowns again when an event has changed their equations. */
#ifndef HARNESS_RESTART_H
#define HARNESS_RESTART_H

#include "workspace.h"

/* Keep the solution at the start as the only guess. */
void restart_begin(Simulation *s);

/* Before an event: note the solution. */
void restart_prepare(Simulation *s);

/* Solve, from the last solution or from an earlier one. More are tried if a crossing has switched.
 */
bool restart_solve(Simulation *s, bool has_switched);

/* After an event: if the solution has jumped, keep the one before as a guess for the way back. */
void restart_finish(Simulation *s);

#endif
