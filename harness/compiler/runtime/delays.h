/* The delays of a running model: recording their expressions, and the events of their jumps. */
#ifndef HARNESS_DELAYS_H
#define HARNESS_DELAYS_H

#include "workspace.h"

bool delays_begin(Simulation *s);

/* When an expression is recorded. A second point at one time ends the cubic that runs up to it. */
typedef enum { ALWAYS, IF_LATER, IF_JUMPED } Occasion;

/* Record the expressions as they are now. */
bool delays_record(Simulation *s, Occasion occasion);

/* When the next jump comes out of a delay of constant length. */
double delays_next_jump(const Simulation *s);

/* Let out the jumps that are due by a time. Tells whether there were any. */
bool delays_pass_jumps(Simulation *s, double time);

/* The longest step for which the past is known, or can well be extrapolated. */
double delays_longest_step(const Simulation *s);

#endif
