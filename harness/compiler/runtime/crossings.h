/* Relations and floors, whose values are held from one event to the next. */
#ifndef HARNESS_CROSSINGS_H
#define HARNESS_CROSSINGS_H

#include "room.h"

/* The value of crossing k for an argument, if it were not held. */
double crossing_literal(int k, double argument);

/* How far the argument may move before crossing k needs an event. */
double crossing_margin(const double *values, int k, double argument);

bool crossing_is_due(const double *values, int k, double argument);

/* Whether any of the first `count` crossings needs an event. */
bool crossings_are_due(const double *values, const double *arguments, int count);

/* How far the hysteresis of a crossing may widen now, relative to the size of what it compares. */
double crossings_widest_band(const double *values);

/* Whether crossing k has lately changed so often, close to its threshold, that it may chatter. */
bool crossing_is_restless(const double *values, int k);

/* Give the first `count` crossings their literal values, until their arguments agree with them. */
void crossings_take_literally(double *values, ModelFunction *compute_arguments, int count);

/* Give each crossing the least hysteresis, as the start needs. */
void crossings_reset(double *values);

/* Change those of the first `count` crossings that are due. Gives the last of them, or -1. From
 * some round of an iteration on, only the first is changed. */
int crossings_switch(double *values, const double *arguments, int count, int round);

/* Whether, in this round of an iteration, a crossing on its threshold keeps its value. */
bool crossings_stick(int round);

/* The number of rounds after which an iteration over the crossings has failed. */
int crossings_most_rounds(void);

/* After a step or an event: take back the hysteresis that is no longer needed. */
void crossings_relax(double *values, const double *arguments);

/* A relation may pin its own argument to the threshold, as in y = if y > limit then limit else u.
 * Then no crossing ever ends it. This tries the other value, and keeps it if `acts` and if the
 * argument then clearly agrees. Gives the last crossing for which that is so, or -1. */
int crossings_release(double *values, const double *arguments, bool acts);

#endif
