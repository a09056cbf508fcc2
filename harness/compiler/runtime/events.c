/* The discrete variables are results of the equations, given the states, each pre(v) and the
 * crossings. So the inner iteration, which makes the crossings agree with the solution, leaves no
 * trace of its wrong tries. Only the outer one moves on: it sets pre(v) to v and carries out
 * reinit.
 */
#include "events.h"

#include "chatter.h"
#include "checks.h"
#include "crossings.h"
#include "delays.h"
#include "restart.h"
#include "schedule.h"
#include "simulation.h"

#include <math.h>
#include <string.h>

/* Besides one for each discrete variable, since a change may pass from each to the next. */
enum { MAX_ITERATIONS = 1000 };

/* A discrete variable in an algebraic loop is solved for, and is only this exact. */
static const double ROUND_OFF = 1e-13;

static bool differs(double value, double previous) {
  if (!isfinite(value) || !isfinite(previous))
    return value != previous && !(isnan(value) && isnan(previous));
  return fabs(value - previous) > ROUND_OFF * fabs(previous);
}

/* The first discrete variable that is not its own pre, or -1. */
static int first_change(const Simulation *s, const double *updates) {
  for (int k = 0; k < model.events.discrete_count; k++)
    if (differs(updates[k], s->values[model.events.previous.first + k]))
      return k;
  return -1;
}

/* Solve the equations, with crossings that agree with the solution. Notes the last that changed. */
static bool settle_crossings(Simulation *s, int *changed) {
  const Events *events = &model.events;
  double *arguments = s->work[0];
  bool may_release = true;
  for (int round = 0;; round++) {
    const int timed = schedule_switch(s, round);
    events->compute_arguments(s->values, arguments);
    int crossed = crossings_switch(s->values, arguments, events->state_count, round);
    if (timed < 0 && crossed < 0 && may_release && (s->progress.current & ALGEBRAICS)) {
      crossed = crossings_release(s->values, arguments, true);
      may_release = false;
    }
    if (timed >= 0 || crossed >= 0) {
      *changed = crossed >= 0 ? crossed : timed;
      simulation_outdate(s, ALGEBRAICS);
    }
    if (s->progress.current & ALGEBRAICS)
      return true;
    if (round == crossings_most_rounds())
      return simulation_fail(s,
                             "%s: this relation chatters: no value of it agrees with the "
                             "solution that follows from that value",
                             events->crossings[*changed].place);
    if (!restart_solve(s, *changed >= 0))
      return false;
  }
}

/* Set pre(v) to v, carry out each reinit, and end the samples. Gives the name of something that
 * has changed, or NULL. */
static const char *advance(Simulation *s) {
  const Events *events = &model.events;
  double *v = s->values, *updates = s->work[0];
  events->compute_updates(v, updates);
  const int changed = first_change(s, updates);
  const char *name = changed < 0 ? NULL : events->previous_names[changed];
  memcpy(v + events->previous.first, updates, events->previous.size * sizeof *v);
  for (int k = 0; k < events->reinit_count; k++) {
    const double *reinit = updates + events->previous.size + 2 * k;
    if (reinit[0] != 0) {
      v[model.states.first + events->reinit_states[k]] = reinit[1];
      name = name ? name : model.unknown_names[events->reinit_states[k]];
    }
  }
  for (int k = 0; k < events->samples.size; k++)
    if (v[events->samples.first + k] != 0) {
      v[events->samples.first + k] = 0;
      name = name ? name : events->sample_places[k];
    }
  if (name)
    simulation_outdate(s, ALGEBRAICS);
  return name;
}

static bool states_are_finite(Simulation *s) {
  for (int k = 0; k < model.events.reinit_count; k++) {
    const int state = model.events.reinit_states[k];
    if (!isfinite(s->values[model.states.first + state]))
      return simulation_fail(s, "reinit sets %s to %g", model.unknown_names[state],
                             s->values[model.states.first + state]);
  }
  return true;
}

static bool iterate(Simulation *s, int *changed) {
  for (int iteration = 0;; iteration++) {
    if (!states_are_finite(s) || !settle_crossings(s, changed) || !check_within_event(s))
      return false;
    const char *name = advance(s);
    if (!name)
      return true;
    if (iteration == MAX_ITERATIONS + model.events.discrete_count)
      return simulation_fail(s, "the event iteration does not converge: %s keeps changing%s%s",
                             name, *changed < 0 ? "" : ", and the last relation to change is at ",
                             *changed < 0 ? "" : model.events.crossings[*changed].place);
  }
}

static void measure_crossings(Simulation *s) {
  double *sizes = room_of(s->values).sizes;
  model.events.compute_sizes(s->values, sizes);
  for (int k = 0; k < model.events.state_count; k++)
    sizes[k] = isfinite(sizes[k]) ? sizes[k] : 1;
}

bool events_handle(Simulation *s) {
  s->progress.input_changed = false;
  restart_prepare(s);
  const bool sampled = schedule_fire_samples(s);
  if (delays_pass_jumps(s, schedule_horizon(s->values[TIME])) || sampled)
    simulation_outdate(s, ALGEBRAICS);
  int changed = -1;
  if (!iterate(s, &changed) || (changed >= 0 && !chatter_count(s, changed)))
    return false;
  restart_finish(s);
  if (changed >= 0)
    measure_crossings(s);
  model.events.compute_arguments(s->values, s->work[0]);
  crossings_relax(s->values, s->work[0]);
  if (!delays_record(s, IF_JUMPED))
    return false;
  s->progress.next_event = fmin(schedule_next(s), delays_next_jump(s));
  return check_running(s);
}

bool events_begin(Simulation *s) {
  restart_begin(s);
  if (!schedule_begin(s) || !delays_begin(s))
    return false;
  crossings_reset(s->values);
  measure_crossings(s);
  advance(s);
  s->values[model.events.phase.first + INITIAL] = 0;
  simulation_outdate(s, ALGEBRAICS);
  return events_handle(s);
}

bool events_arrive(Simulation *s, bool *is_due) {
  const Events *events = &model.events;
  double *v = s->values, *results = s->work[0];
  if (!simulation_update(s, ALGEBRAICS))
    return false;
  events->compute_arguments(v, results);
  *is_due = s->progress.next_event <= schedule_horizon(v[TIME]) ||
            crossings_are_due(v, results, events->state_count) ||
            crossings_release(v, results, false) >= 0;
  crossings_relax(v, results);

  /* A discrete variable can change with no crossing, if a function or noEvent hides its relation.
   */
  events->compute_updates(v, results);
  *is_due |= first_change(s, results) >= 0;
  for (int k = events->discrete_count; k < events->previous.size; k++)
    v[events->previous.first + k] = results[k];
  return true;
}

bool events_end(Simulation *s) {
  s->values[model.events.phase.first + TERMINAL] = 1;
  simulation_outdate(s, ALGEBRAICS);
  return events_handle(s);
}
