/* A relation chatters if each of its branches drives its argument back across the threshold, as in
 * der(x) = if x > 0 then -1 else 1. That stops the run.
 *
 * A limiter is an exception. It stops a state whenever that passes a limit, and so switches all the
 * time while the limit moves away. Its meaning is clear: the state follows the limit. So its band
 * may widen, up to the solver's tolerance, until its events are few enough.
 */
#include "chatter.h"

#include "crossings.h"
#include "simulation.h"

#include <math.h>

/* Events are counted over this many seconds. Slower chatter than these counts is followed. */
static const double WINDOW = 0.01;
enum { MAX_EVENTS = 100000, MAX_RESTLESS_EVENTS = 1000 };

/* After each so many events of limiters in a window, their bands may be this much wider. */
enum { LIMITER_EVENTS = 20 };
static const double LIMITER_WIDENING = 4;

/* Whether some state has stopped or started moving since this was last asked. */
static bool is_limiter(Simulation *s) {
  int still = 0;
  for (int k = 0; k < model.states.size; k++)
    still += s->values[model.residuals.first + k] == 0;
  const bool has_changed = still != s->progress.chatter.still_states;
  s->progress.chatter.still_states = still;
  return has_changed;
}

bool chatter_count(Simulation *s, int crossing) {
  Chatter *counts = &s->progress.chatter;
  double *limiter_band = room_of(s->values).limiter_band;
  const double windows = fabs(s->values[TIME] - counts->since) / WINDOW;
  if (windows > 1) {
    *limiter_band *= exp2(-windows);
    *counts = (Chatter){.since = s->values[TIME], .still_states = counts->still_states};
  }
  counts->events++;
  if (crossing < model.events.state_count && crossing_is_restless(s->values, crossing)) {
    if (!simulation_update(s, RESIDUALS))
      return false;
    if (!is_limiter(s))
      counts->restless_events++;
    else if (++counts->limiter_events % LIMITER_EVENTS == 0)
      *limiter_band =
          fmin(LIMITER_WIDENING * crossings_widest_band(s->values), s->values[TOLERANCE]);
  }
  if (counts->events <= MAX_EVENTS && counts->restless_events <= MAX_RESTLESS_EVENTS)
    return true;
  return simulation_fail(s,
                         "%s: this relation chatters: there were %d events within %g s. Under "
                         "noEvent it would make none",
                         model.events.crossings[crossing].place, counts->events, WINDOW);
}
