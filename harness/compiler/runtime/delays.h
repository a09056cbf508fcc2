/* The delays of a running model: recording their expressions, and the events of their jumps. */
#ifndef HARNESS_DELAYS_H
#define HARNESS_DELAYS_H

#include "workspace.h"

bool delays_begin(Simulation *s);

/* Record the expressions as they are now. */
bool delays_record(Simulation *s);

/* Record each expression that has jumped in an event. */
bool delays_record_jumps(Simulation *s);

/* When the next jump comes out of a delay of constant length. */
double delays_next_jump(const Simulation *s);

/* Let out the jumps that are due by a time. Tells whether there were any. */
bool delays_pass_jumps(Simulation *s, double time);

/* The longest step for which the past is known, or can well be extrapolated. */
double delays_longest_step(const Simulation *s);

#endif
