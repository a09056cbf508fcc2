/* A bolted fault pulls voltages to zero, where a load's equations in power hold for any current.
 * From there Newton's method may not find the way back when the fault is cleared, or may stay at a
 * voltage of zero. The solution before the fault is the better guess then.
 */
#include "restart.h"

#include "room.h"
#include "simulation.h"

#include <math.h>
#include <string.h>

/* A solution has jumped if an unknown has changed by this share of its size. */
static const double JUMP = 0.3;
/* An unknown has collapsed if it was of its nominal size, and this share of that is left. */
static const double COLLAPSE = 0.1;

static double *algebraics(const Simulation *s) { return s->values + model.algebraics.first; }

static void copy(double *to, const double *from) {
  memcpy(to, from, model.algebraics.size * sizeof *to);
}

static double nominal(int k) { return model.variables[model.algebraics.first + k].nominal; }

void restart_prepare(Simulation *s) { copy(s->before_event, algebraics(s)); }

void restart_finish(Simulation *s) {
  const double *before = s->before_event, *after = algebraics(s);
  for (int k = 0; k < model.algebraics.size; k++)
    if (fabs(after[k] - before[k]) > JUMP * fmax(fabs(before[k]), nominal(k))) {
      copy(room_of(s->values).algebraics_before_jump, before);
      return;
    }
}

static bool has_collapsed(const Simulation *s, const double *earlier) {
  for (int k = 0; k < model.algebraics.size; k++)
    if (fabs(earlier[k]) > JUMP * nominal(k) &&
        fabs(algebraics(s)[k]) < COLLAPSE * fabs(earlier[k]))
      return true;
  return false;
}

/* The sum of the squared residuals at a guess, with the relations taken literally. */
static double mismatch(Simulation *s, const double *guess) {
  double *literal = room_of(s->values).literal, *residuals = s->work[0], sum = 0;
  copy(algebraics(s), guess);
  *literal = 1;
  model.compute_residuals(s->values, residuals);
  *literal = 0;
  for (int k = model.states.size; k < model.residuals.size; k++)
    sum += residuals[k] * residuals[k];
  return isnan(sum) ? INFINITY : sum;
}

static bool solve_from(Simulation *s, const double *guess) {
  copy(algebraics(s), guess);
  return simulation_solve_literally(s);
}

bool restart_solve(Simulation *s) {
  const Room room = room_of(s->values);
  const double *earlier = room.algebraics_before_jump;
  double *last = s->last_solution;
  copy(last, algebraics(s));
  if (has_collapsed(s, earlier) && mismatch(s, earlier) < mismatch(s, last) &&
      solve_from(s, earlier))
    return true;
  copy(algebraics(s), last);
  return simulation_update(s, ALGEBRAICS) || solve_from(s, earlier) ||
         solve_from(s, room.start_algebraics);
}
