/* FMI 2.0: directional derivatives.
 *
 * After the start they are those of the dynamics, and exact. In initialization mode the states are
 * unknowns too, which follow the inputs through the initial equations. Code for those derivatives
 * would lengthen every build, so they are differences between solutions of the start.
 */
#include "instance.h"
#include "room.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The first difference moves no known by more than this share of its size. Each further one is a
 * quarter as wide, until two in a row agree. At a jump they never do. */
static const double FIRST_WIDTH = 1e-4;
enum { MOST_DIFFERENCES = 10 };
/* Two differences agree within this share, and the error of the solutions that they are made of. */
static const double DIFFERENCES_AGREE = 1e-6, START_ERROR = 1e-13;

typedef struct {
  const fmi2ValueReference *unknowns, *knowns;
  size_t unknown_count, known_count;
  const double *seed;
} Direction;

static bool along_dynamics(Instance *instance, const Direction *d, double *result) {
  Simulation *s = &instance->simulation;
  if (!instance_follow_inputs(instance) || !simulation_update(s, FACTORED))
    return false;
  if (model.events.delay_count)
    s->report(s, WARNS, "the linearization holds the result of each delay, and so cuts its path");
  double *seeds = s->seeds;
  memset(seeds, 0, model.residuals.first * sizeof *seeds);
  for (size_t k = 0; k < d->known_count; k++) {
    const Variable *variable = model.variables + d->knowns[k];
    if (!within(model.states, d->knowns[k]) && variable->access != 'i' && variable->access != 'd')
      return simulation_fail(s, "%s is neither a state nor an input", variable->name);
    seeds[d->knowns[k]] += d->seed[k];
  }
  const double *changes = simulation_tangent(s);
  for (size_t k = 0; k < d->unknown_count; k++) {
    const fmi2ValueReference unknown = d->unknowns[k];
    if (within(model.states, unknown))
      result[k] = seeds[unknown];
    else if (within(model.residuals, unknown) || within(model.outputs, unknown))
      result[k] = changes[unknown - model.residuals.first];
    else
      return simulation_fail(s, "%s is neither a derivative nor an output",
                             model.variables[unknown].name);
  }
  return true;
}

static double magnitude(const double *values, fmi2ValueReference reference) {
  return fmax(fabs(values[reference]), model.variables[reference].nominal);
}

/* Start again, `distance` along the seed from `origin`. Add `weight` times the unknowns' change. */
static bool add_moved_start(Simulation *s, const Direction *d, const double *origin,
                            double distance, double weight, double *sums) {
  memcpy(s->values, origin, array_size() * sizeof *origin);
  for (size_t k = 0; k < d->known_count; k++)
    s->values[d->knowns[k]] += distance * d->seed[k];
  simulation_outdate(s, STARTED);
  if (!simulation_update(s, RESIDUALS | OUTPUTS | LOCALS))
    return false;
  for (size_t k = 0; k < d->unknown_count; k++)
    sums[k] += weight * (s->values[d->unknowns[k]] - origin[d->unknowns[k]]);
  return true;
}

/* A central difference, or a one-sided one where the other side has no start, as at a bound. */
static void difference_of_starts(Simulation *s, const Direction *d, const double *origin,
                                 double width, double *slopes) {
  memset(slopes, 0, d->unknown_count * sizeof *slopes);
  int sides = add_moved_start(s, d, origin, width, 1, slopes);
  sides += add_moved_start(s, d, origin, -width, -1, slopes);
  for (size_t k = 0; k < d->unknown_count; k++)
    slopes[k] = sides ? slopes[k] / (sides * width) : NAN;
}

static bool narrow_differences(Simulation *s, const Direction *d, const double *origin,
                               double *wider, double *result) {
  double width = INFINITY;
  for (size_t k = 0; k < d->known_count; k++)
    if (d->seed[k] != 0)
      width = fmin(width, FIRST_WIDTH * magnitude(origin, d->knowns[k]) / fabs(d->seed[k]));
  memset(result, 0, d->unknown_count * sizeof *result);
  if (width == INFINITY || !d->unknown_count)
    return true;

  size_t k = 0;
  difference_of_starts(s, d, origin, width, result);
  for (int count = 1; count < MOST_DIFFERENCES; count++) {
    memcpy(wider, result, d->unknown_count * sizeof *result);
    difference_of_starts(s, d, origin, width /= 4, result);
    for (k = 0; k < d->unknown_count; k++) {
      const double noise = START_ERROR * magnitude(origin, d->unknowns[k]) / width;
      if (!(fabs(result[k] - wider[k]) <= DIFFERENCES_AGREE * fabs(wider[k]) + noise))
        break;
    }
    if (k == d->unknown_count)
      return true;
  }
  return simulation_fail(s, "the start of %s has no derivative in this direction",
                         model.variables[d->unknowns[k]].name);
}

static void report_nothing(Simulation *s, Effect effect, const char *message) {}

/* It leaves the simulation as it was, to the bit. */
static bool along_start(Simulation *s, const Direction *d, double *result) {
  for (size_t k = 0; k < d->known_count; k++)
    if (model.variables[d->knowns[k]].access == '-')
      return simulation_fail(s, "%s is computed, and so is no known of the start",
                             model.variables[d->knowns[k]].name);
  if (!simulation_update(s, RESIDUALS | OUTPUTS | LOCALS))
    return false;
  double *origin = malloc((array_size() + d->unknown_count) * sizeof *origin);
  if (!origin)
    return simulation_fail(s, "out of memory");
  memcpy(origin, s->values, array_size() * sizeof *origin);
  const Simulation before = *s;
  s->report = report_nothing;
  const bool found = narrow_differences(s, d, origin, origin + array_size(), result);
  s->report = before.report;
  s->progress = before.progress;
  memcpy(s->values, origin, array_size() * sizeof *origin);
  free(origin);
  return found;
}

/* The start has no derivative by a state that it computes. Such a call means the dynamics. */
static bool moves_computed_state(const Direction *d) {
  for (size_t k = 0; k < d->known_count; k++)
    if (within(model.states, d->knowns[k]) && model.variables[d->knowns[k]].access == '-')
      return true;
  return false;
}

fmi2Status fmi2GetDirectionalDerivative(fmi2Component component,
                                        const fmi2ValueReference unknowns[], size_t unknown_count,
                                        const fmi2ValueReference knowns[], size_t known_count,
                                        const fmi2Real seed[], fmi2Real result[]) {
  REQUIRE(INITIALIZING | RUNNING | TERMINATED);
  for (size_t k = 0; k < known_count + unknown_count; k++)
    if (!instance_has(instance, k < known_count ? knowns[k] : unknowns[k - known_count], 'r'))
      return instance_fail(instance);
  const Direction direction = {unknowns, knowns, unknown_count, known_count, seed};
  if (instance->mode == INITIALIZING) {
    if (!moves_computed_state(&direction))
      return along_start(s, &direction, result) ? fmi2OK : instance_fail(instance);
    s->report(s, WARNS,
              "this derivative is by a state, and so of the dynamics. One by inputs alone "
              "follows the initial equations until initialization mode has ended");
  }
  return along_dynamics(instance, &direction, result) ? fmi2OK : instance_fail(instance);
}
