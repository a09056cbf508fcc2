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
/* With this share left, it may be at a spurious solution of zero. */
static const double VANISHED = 1e-4;

static double *algebraics(const Simulation *s) { return s->values + model.algebraics.first; }

static void copy(double *to, const double *from) {
  memcpy(to, from, model.algebraics.size * sizeof *to);
}

static double nominal(int k) { return model.variables[model.algebraics.first + k].nominal; }

static double *before_jump(const Simulation *s, int age) {
  return room_of(s->values).algebraics_before_jumps + age * model.algebraics.size;
}

void restart_begin(Simulation *s) {
  copy(room_of(s->values).start_algebraics, algebraics(s));
  for (int age = 0; age < JUMPS; age++)
    copy(before_jump(s, age), algebraics(s));
}

void restart_prepare(Simulation *s) { copy(s->before_event, algebraics(s)); }

void restart_finish(Simulation *s) {
  const double *before = s->before_event, *after = algebraics(s);
  for (int k = 0; k < model.algebraics.size; k++)
    if (fabs(after[k] - before[k]) > JUMP * fmax(fabs(before[k]), nominal(k))) {
      for (int age = JUMPS - 1; age > 0; age--)
        copy(before_jump(s, age), before_jump(s, age - 1));
      copy(before_jump(s, 0), before);
      return;
    }
}

static bool has_collapsed(const double *last, const double *earlier, double share) {
  for (int k = 0; k < model.algebraics.size; k++)
    if (fabs(earlier[k]) > JUMP * nominal(k) && fabs(last[k]) < share * fabs(earlier[k]))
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

/* Of the last solution and those from which it has collapsed, the one that fits best now. */
static const double *best_guess(Simulation *s, const double *last) {
  const double *best = last;
  double least = NAN;
  for (int age = 0; age < JUMPS; age++) {
    const double *earlier = before_jump(s, age);
    if (!has_collapsed(last, earlier, COLLAPSE))
      continue;
    least = isnan(least) ? mismatch(s, last) : least;
    const double own = mismatch(s, earlier);
    if (own < least) {
      least = own;
      best = earlier;
    }
  }
  return best;
}

/* If an unknown of the solution has vanished, look for another one, in which it has not. No other
 * may vanish instead: a fault's current rightly ends, and returns only with a voltage of zero. */
static void revive(Simulation *s) {
  double *found = s->guess;
  copy(found, algebraics(s));
  for (int age = 0; age < JUMPS; age++) {
    const double *earlier = before_jump(s, age);
    if (!has_collapsed(found, earlier, VANISHED))
      continue;
    if (solve_from(s, earlier) && !has_collapsed(algebraics(s), earlier, VANISHED) &&
        !has_collapsed(algebraics(s), found, VANISHED))
      return;
    copy(algebraics(s), found);
    simulation_outdate(s, RESIDUALS);
  }
}

bool restart_solve(Simulation *s, bool has_switched) {
  double *last = s->last_solution;
  copy(last, algebraics(s));
  const double *best = best_guess(s, last);
  if (best != last && solve_from(s, best))
    return true;
  copy(algebraics(s), last);
  if (!simulation_update(s, ALGEBRAICS))
    return solve_from(s, before_jump(s, 0)) || solve_from(s, room_of(s->values).start_algebraics);
  if (has_switched)
    revive(s);
  return true;
}
