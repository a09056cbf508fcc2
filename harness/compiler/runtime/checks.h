/* Assertions, and calls of terminate. */
#ifndef HARNESS_CHECKS_H
#define HARNESS_CHECKS_H

#include "workspace.h"

/* At the solution of the initial equations. */
bool check_start(Simulation *s);

/* After a step or an event. */
bool check_running(Simulation *s);

/* In each iteration of an event: those of when-clauses only, as the others may not hold yet. */
bool check_within_event(Simulation *s);

#endif
