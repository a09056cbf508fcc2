/* Relations and floors, with as little hysteresis as will do.
 *
 * An argument that comes from afar changes its relation exactly at the threshold. But one that
 * stays near it would make an event of each round-off error. So at the start, and after a change,
 * the argument must pass the threshold by a band. The band widens with each further change, and is
 * gone once the argument has moved well away. Bands are relative to the size of what is compared.
 *
 * An argument that comes to lie exactly on the threshold, as that of max(x, 0) > 0 does, needs no
 * band. That does not hold if it lay there when the last event ended, as after a reinit to a limit:
 * then it is resting.
 */
#include "crossings.h"

#include <math.h>

static const double LEAST_BAND = 1e-12; /* above the round-off in a solved network */
static const double WIDEST_BAND = 1e-6; /* far below the integrator's tolerance */
static const double WIDENING = 10;
static const double WELL_AWAY = 100; /* in bands */

/* Changing all that are due at once is quickest, but can go round in circles. Changing the first
 * only is Murty's rule, which ends for networks of ideal diodes. */
enum { ROUNDS_ALL_AT_ONCE = 20, ROUNDS_ONE_BY_ONE = 100 };
/* An integrator that is frozen while der(x) > 0 has no consistent solution, but other tools keep it
 * frozen by their hysteresis. So in an iteration that goes on, a changed crossing keeps its band.
 */
enum { ROUNDS_WITHOUT_HYSTERESIS = 8 };

double crossing_literal(int k, double argument) {
  switch (model.events.crossings[k].kind) {
  case ABOVE:
    return argument > 0;
  case AT_LEAST:
    return argument >= 0;
  default:
    return floor(argument);
  }
}

static double held(const double *values, int k) { return values[model.events.held.first + k]; }

static bool agrees(const double *values, int k, double argument) {
  return isnan(argument) || crossing_literal(k, argument) == held(values, k);
}

/* To the threshold, and negative beyond it. */
static double distance(const double *values, int k, double argument) {
  const double value = held(values, k);
  if (model.events.crossings[k].kind == FLOOR)
    return fmin(argument - value, value + 1 - argument);
  return value != 0 ? argument : -argument;
}

double crossing_margin(const double *values, int k, double argument) {
  const Room room = room_of(values);
  return distance(values, k, argument) + room.bands[k] * room.sizes[k];
}

bool crossing_is_due(const double *values, int k, double argument) {
  if (agrees(values, k, argument))
    return false;
  if (distance(values, k, argument) == 0)
    return !room_of(values).resting[k];
  return crossing_margin(values, k, argument) < 0;
}

bool crossings_are_due(const double *values, const double *arguments, int count) {
  for (int k = 0; k < count; k++)
    if (crossing_is_due(values, k, arguments[k]))
      return true;
  return false;
}

double crossings_widest_band(const double *values) {
  return fmax(WIDEST_BAND, *room_of(values).limiter_band);
}

bool crossing_is_restless(const double *values, int k) {
  return room_of(values).bands[k] > WIDEST_BAND / WIDENING;
}

void crossings_take_literally(double *values, ModelFunction *compute_arguments, int count) {
  double *arguments = room_of(values).arguments;
  bool changed = true;
  for (int round = 0; changed && round < ROUNDS_ALL_AT_ONCE; round++) {
    compute_arguments(values, arguments);
    changed = false;
    for (int k = 0; k < count; k++)
      if (!agrees(values, k, arguments[k])) {
        values[model.events.held.first + k] = crossing_literal(k, arguments[k]);
        changed = true;
      }
  }
}

void crossings_reset(double *values) {
  const Room room = room_of(values);
  for (int k = 0; k < model.events.held.size; k++) {
    room.bands[k] = LEAST_BAND;
    room.sizes[k] = room.resting[k] = 1;
  }
}

static bool is_well_away(const double *values, const Room *room, int k, double argument) {
  return distance(values, k, argument) > WELL_AWAY * room->bands[k] * room->sizes[k];
}

int crossings_switch(double *values, const double *arguments, int count, int round) {
  const Room room = room_of(values);
  int last = -1;
  for (int k = 0; k < count; k++) {
    if (!crossing_is_due(values, k, arguments[k]))
      continue;
    values[model.events.held.first + k] = crossing_literal(k, arguments[k]);
    room.bands[k] = fmin(fmax(WIDENING * room.bands[k], LEAST_BAND), crossings_widest_band(values));
    room.resting[k] = 1;
    if (!crossings_stick(round) && is_well_away(values, &room, k, arguments[k]))
      room.bands[k] = room.resting[k] = 0;
    last = k;
    if (round >= ROUNDS_ALL_AT_ONCE)
      break;
  }
  return last;
}

/* Whether the argument lies on the threshold, where only hysteresis gives the value that is held.
 */
static bool is_pinned(const double *values, const Room *room, int k, double argument) {
  return model.events.crossings[k].kind != FLOOR && !agrees(values, k, 0) &&
         fabs(argument) <= fmax(room->bands[k], LEAST_BAND) * room->sizes[k];
}

int crossings_release(double *values, const double *arguments, bool acts) {
  const Room room = room_of(values);
  const int count = model.events.state_count;
  double *now = values + model.events.held.first, *before = room.stash;
  bool any = false;
  for (int k = 0; k < count; k++) {
    before[k] = now[k];
    if (is_pinned(values, &room, k, arguments[k])) {
      now[k] = !now[k];
      any = true;
    }
  }
  if (!any)
    return -1;
  model.events.compute_arguments(values, room.arguments);
  int last = -1;
  for (int k = 0; k < count; k++) {
    const bool is_free = now[k] != before[k] && is_well_away(values, &room, k, room.arguments[k]) &&
                         fabs(room.arguments[k]) > WIDEST_BAND * room.sizes[k];
    if (is_free)
      last = k;
    if (!is_free || !acts)
      now[k] = before[k];
  }
  return last;
}

bool crossings_stick(int round) { return round >= ROUNDS_WITHOUT_HYSTERESIS; }

int crossings_most_rounds(void) {
  return ROUNDS_ALL_AT_ONCE + ROUNDS_ONE_BY_ONE + model.events.held.size;
}

void crossings_relax(double *values, const double *arguments) {
  const Room room = room_of(values);
  for (int k = 0; k < model.events.state_count; k++) {
    if (room.bands[k] == 0 || !agrees(values, k, arguments[k]))
      continue;
    room.resting[k] = 0;
    bool is_away = is_well_away(values, &room, k, arguments[k]);
    room.bands[k] = is_away ? 0 : fmax(room.bands[k] / 2, LEAST_BAND);
  }
}
