/* The start, and the results that follow from the states. */
#include "simulation.h"

#include <math.h>
#include <string.h>

/* A state has diverged when it is this many times the largest one at the start. */
static const double DIVERGED = 1e12;

void simulation_outdate(Simulation *s, int results) {
  if (results & STARTED)
    results |= ALGEBRAICS;
  if (results & ALGEBRAICS)
    results |= RESIDUALS | OUTPUTS | FACTORED;
  s->progress.current &= ~(results | LOCALS);
}

static bool check(Simulation *s, ModelFunction *compute, int count, const char *const *messages,
                  const bool *warns) {
  double *holds = s->work[0];
  compute(s->values, holds);
  for (int k = 0; k < count; k++) {
    if (holds[k] != 0)
      continue;
    if (!warns || !warns[k])
      return simulation_fail(s, "%s", messages[k]);
    s->warn(s, messages[k]);
  }
  return true;
}

bool simulation_check(Simulation *s) {
  return check(s, model.check_running, model.running_checks, model.running_messages, NULL);
}

static Equations constraints(Simulation *s) {
  double *residuals = s->values + model.residuals.first;
  return (Equations){.unknowns = model.algebraics,
                     .names = model.unknown_names + model.states.size,
                     .compute = model.compute_residuals,
                     .results = residuals,
                     .residuals = residuals + model.states.size,
                     .jacobian = &model.constraint_jacobian,
                     .lu = s->constraints,
                     .tolerance = s->newton_tolerance,
                     .failure = "the algebraic equations have no solution near the last one"};
}

static bool start(Simulation *s) {
  double *v = s->values;
  Equations initial = {.unknowns = model.start_unknowns,
                       .names = model.start_names,
                       .compute = model.start_residual,
                       .results = s->work[WORK_VECTORS - 1],
                       .residuals = s->work[WORK_VECTORS - 1],
                       .jacobian = &model.start_jacobian,
                       .lu = lu_new(&model.start_jacobian.pattern),
                       .tolerance = 1e-13,
                       .failure = "no steady state: the initial equations (the power flow) have "
                                  "no solution near the start values, as when a pin is loose, no "
                                  "machine is the slack, or a line is overloaded"};
  if (!initial.lu)
    return simulation_fail(s, "out of memory");
  model.start_guess(v, v + model.start_unknowns.first);
  bool solved = newton_solve(s, &initial);
  lu_free(initial.lu);
  if (!solved ||
      !check(s, model.check_start, model.start_checks, model.start_messages, model.start_warns))
    return false;

  /* The result goes through the seeds' room, because a fixed state is both read and written. */
  model.start(v, s->seeds);
  memcpy(v + model.started.first, s->seeds, model.started.size * sizeof *v);
  memset(v + model.variable_count, 0, (model.size - model.variable_count) * sizeof *v);
  model.store_constants(v, v);
  model.compute_switches(v, v + model.switches.first);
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

bool simulation_update(Simulation *s, int results) {
  int *current = &s->progress.current;
  double *v = s->values;
  if (!(*current & STARTED) && !start(s))
    return false;
  if ((results & ~STARTED) && !(*current & ALGEBRAICS)) {
    Equations equations = constraints(s);
    if (!newton_solve(s, &equations))
      return false;
    *current |= ALGEBRAICS | RESIDUALS;
  }
  int missing = results & ~*current;
  if (missing & RESIDUALS)
    model.compute_residuals(v, v + model.residuals.first);
  if (missing & OUTPUTS)
    model.compute_outputs(v, v + model.outputs.first);
  if (missing & LOCALS)
    model.compute_locals(v, v + model.locals.first);
  if (missing & FACTORED) {
    Equations equations = constraints(s);
    if (!newton_factor(s, &equations))
      return false;
    model.residual_tangent.evaluate(v, s->residual_tangent);
    model.output_tangent.evaluate(v, s->output_tangent);
  }
  *current |= results;
  return true;
}

static void multiply(const Pattern *pattern, const double *nonzeros, const double *x, double *y) {
  memset(y, 0, pattern->size * sizeof *y);
  for (int k = 0; k < pattern->nonzeros; k++)
    if (x[pattern->column[k]] != 0)
      y[pattern->row[k]] += nonzeros[k] * x[pattern->column[k]];
}

/* The change of the residuals and the outputs along the seeds of the states and the inputs. The
 * caller has brought FACTORED up to date, and then zeroed all other seeds. */
const double *simulation_tangent(Simulation *s) {
  double *result = s->work[0], *z = s->seeds + model.algebraics.first;
  multiply(&model.residual_tangent.pattern, s->residual_tangent, s->seeds, result);
  lu_solve(s->constraints, result + model.states.size, z);
  for (int k = 0; k < model.algebraics.size; k++)
    z[k] = -z[k];
  multiply(&model.residual_tangent.pattern, s->residual_tangent, s->seeds, result);
  multiply(&model.output_tangent.pattern, s->output_tangent, s->seeds,
           result + model.residuals.size);
  return result;
}

double simulation_next_switch(const Simulation *s) {
  const double *switches = s->values + model.switches.first, time = s->values[TIME];
  double next = INFINITY;
  for (int k = 0; k < model.switches.size; k++)
    if (switches[k] > time + 1e-11 * fmax(1, fabs(time)))
      next = fmin(next, switches[k]);
  return next;
}
