#include "start.h"

#include "blocks.h"
#include "checks.h"
#include "crossings.h"
#include "newton.h"

#include <math.h>
#include <string.h>

/* A state has diverged when it is this many times the largest one at the start. */
static const double DIVERGED = 1e12;

static bool solve_from_guess(Simulation *s, const Equations *initial) {
  double *unknowns = s->values + model.start_unknowns.first;
  model.start_guess(s->values, unknowns);
  if (newton_solve(s, initial))
    return true;
  model.start_guess(s->values, unknowns);
  return blocks_solve(s, initial);
}

/* Find a solution with which the relations agree. Newton's method first takes them literally. If
 * their jumps defeat it, they are held at the values that the guess gives them, and are changed
 * between one solution and the next. */
static bool solve_with_crossings(Simulation *s, const Equations *initial) {
  const Events *events = &model.events;
  double *v = s->values;
  const Room room = room_of(v);
  memset(v + events->held.first, 0, events->held.size * sizeof *v);
  crossings_reset(v);
  crossings_take_literally(v, events->guess_arguments, events->held.size);
  *room.literal = 1;
  const bool solved = solve_from_guess(s, initial);
  *room.literal = 0;
  if (solved)
    crossings_take_literally(v, events->start_arguments, events->held.size);
  else if (!solve_from_guess(s, initial))
    return false;

  for (int round = 0;; round++) {
    events->start_arguments(v, room.arguments);
    const int changed = crossings_switch(v, room.arguments, events->held.size, round);
    if (changed < 0)
      return true;
    if (round == crossings_most_rounds())
      return simulation_fail(s,
                             "%s: no solution of the initial equations agrees with this relation",
                             events->crossings[changed].place);
    if (!newton_solve(s, initial))
      return false;
  }
}

bool start_solve(Simulation *s) {
  double *v = s->values;
  Equations initial = {.unknowns = model.start_unknowns,
                       .names = model.start_names,
                       .compute = model.start_residual,
                       .results = s->work[WORK_VECTORS - 1],
                       .residuals = s->work[WORK_VECTORS - 1],
                       .jacobian = &model.start_jacobian,
                       .lu = lu_new(&model.start_jacobian.pattern),
                       .tolerance = 1e-13,
                       .searches = true,
                       .failure = "no steady state: the initial equations (the power flow) have "
                                  "no solution near the start values, as when a pin is loose, no "
                                  "machine is the slack, or a line is overloaded"};
  if (!initial.lu)
    return simulation_fail(s, "out of memory");
  memset(v + model.variable_count, 0, (array_size() - model.variable_count) * sizeof *v);
  s->progress.has_ended = false;
  if (model.events.exist)
    v[model.events.phase.first + INITIAL] = 1;
  const bool solved =
      model.events.held.size ? solve_with_crossings(s, &initial) : solve_from_guess(s, &initial);
  lu_free(initial.lu);
  if (!solved || !check_start(s))
    return false;

  /* The result goes through the seeds' room, because a fixed state is both read and written. */
  model.start(v, s->seeds);
  memcpy(v + model.started.first, s->seeds, model.started.size * sizeof *v);
  model.store_constants(v, v);
  model.compute_residuals(v, v + model.residuals.first);
  s->progress.bound = DIVERGED;
  for (int k = 0; k < model.residuals.size; k++) {
    int index = model.states.first + k;
    if (!isfinite(v[index]) || !isfinite(v[model.residuals.first + k]))
      return simulation_fail(s, "%s or its rate is not a number; is a divisor zero?",
                             model.unknown_names[k]);
    double size = fmax(fabs(v[index]), model.variables[index].nominal);
    s->progress.bound = fmax(s->progress.bound, DIVERGED * size);
  }
  s->progress.current = STARTED | ALGEBRAICS | RESIDUALS;
  return true;
}
