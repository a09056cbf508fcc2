#include "delays.h"

#include "history.h"

#include <math.h>

/* A delay shortens the steps to this share of solver.max_step at most. */
static const double SHORTEST_STEP = 0.05;
/* A length may pass its bounds by this many seconds, which is round-off. */
static const double SLACK = 1e-9;

static double length(const Room *room, int k) { return room->delay_times[2 * k]; }

static double longest(const Room *room, int k) { return room->delay_times[2 * k + 1]; }

static bool announces_jumps(const Room *room, int k) {
  return !model.events.delays[k].varies && length(room, k) > 0;
}

/* Compute the expressions, and with them the lengths. */
static bool compute_delayed(Simulation *s, const Room *room, double *expressions) {
  model.events.compute_delay_inputs(s->values, expressions);
  for (int k = 0; k < model.events.delay_count; k++)
    if (!(length(room, k) >= -SLACK && length(room, k) <= longest(room, k) + SLACK))
      return simulation_fail(s, "%s: a delay of %g s is not between 0 and its maximum of %g s",
                             model.events.delays[k].place, length(room, k), longest(room, k));
  return true;
}

bool delays_begin(Simulation *s) {
  const Room room = room_of(s->values);
  double *expressions = s->work[0];
  if (!compute_delayed(s, &room, expressions))
    return false;
  for (int k = 0; k < model.events.delay_count; k++)
    history_begin(room.histories + k, (Point){s->values[TIME], expressions[k], 0},
                  announces_jumps(&room, k));
  return true;
}

bool delays_record(Simulation *s, Occasion occasion) {
  if (!model.events.delay_count)
    return true;
  const Room room = room_of(s->values);
  const double time = s->values[TIME];
  double *expressions = s->work[0];
  if (!compute_delayed(s, &room, expressions))
    return false;
  for (int k = 0; k < model.events.delay_count; k++) {
    History *history = room.histories + k;
    if ((occasion == IF_JUMPED && !history_would_jump(history, expressions[k])) ||
        (occasion == IF_LATER && history->points[(int)history->count - 1].time == time))
      continue;
    if (!history_add(history, (Point){time, expressions[k], 0}, time - longest(&room, k),
                     s->values[TOLERANCE]))
      return simulation_fail(s,
                             "%s: the past of this delay does not fit into %d points within "
                             "solver.tolerance",
                             model.events.delays[k].place, HISTORY_POINTS);
    if (occasion == IF_JUMPED && announces_jumps(&room, k))
      history->next_jump = fmin(history->next_jump, time);
  }
  return true;
}

double delays_next_jump(const Simulation *s) {
  const Room room = room_of(s->values);
  double next = INFINITY;
  for (int k = 0; k < model.events.delay_count; k++)
    next = fmin(next, room.histories[k].next_jump + length(&room, k));
  return next;
}

bool delays_pass_jumps(Simulation *s, double time) {
  const Room room = room_of(s->values);
  bool passed = false;
  for (int k = 0; k < model.events.delay_count; k++)
    for (; room.histories[k].next_jump + length(&room, k) <= time; passed = true)
      history_pass_jump(room.histories + k);
  return passed;
}

double delays_longest_step(const Simulation *s) {
  const Room room = room_of(s->values);
  double step = INFINITY;
  for (int k = 0; k < model.events.delay_count; k++)
    if (length(&room, k) > 0 || model.events.delays[k].varies)
      step = fmin(step, fmax(length(&room, k), SHORTEST_STEP * s->values[MAX_STEP]));
  return step;
}
