/* The past of a delayed expression, in bounded memory. */
#ifndef HARNESS_HISTORY_H
#define HARNESS_HISTORY_H

#include "room.h"

/* Begin with the value at the start, which also stands for all times before. */
void history_begin(History *history, Point start, bool announces_jumps);

/* Add a point. What is older than `oldest` may be forgotten, and the rest may be changed by the
 * tolerance, relative to its range. Gives false if that does not make room. */
bool history_add(History *history, Point point, double oldest, double tolerance);

/* Whether a value at the time of the last point would be a jump. */
bool history_would_jump(const History *history, double value);

/* Let the next jump come out, and look for the one after it. */
void history_pass_jump(History *history);

/* Give the value and the slope at a time, but not from beyond the next jump or before the last. */
void history_look_up(const History *history, double time, double *value, double *slope);

#endif
