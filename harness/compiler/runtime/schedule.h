/* Time events: samples, and the crossings whose arguments are affine in time. */
#ifndef HARNESS_SCHEDULE_H
#define HARNESS_SCHEDULE_H

#include "workspace.h"

/* Up to when a time is the same as this one, but for round-off. */
double schedule_horizon(double time);

/* Find the first time of each sample. */
bool schedule_begin(Simulation *s);

/* Switch on the samples that are due. Tells whether there were any. */
bool schedule_fire_samples(Simulation *s);

/* In a round of an iteration, give the time crossings the values that they have just after this
 * time. Gives the last one that changed, or -1. */
int schedule_switch(Simulation *s, int round);

/* When the next sample is due, or the next time crossing changes. */
double schedule_next(Simulation *s);

#endif
