/* The values are the simulation's own array, so it is safe to write to them here. */
#include "evaluation.h"

#include "crossings.h"
#include "history.h"

#include <math.h>
#include <string.h>

static void lay_tangents(double *values) {
  const Room room = room_of(values);
  model.events.compute_delay_times(values, room.delay_times);
  for (int k = 0; k < model.events.delay_count; k++) {
    double *tangent = values + model.events.tangents.first + 3 * k;
    tangent[2] = values[TIME] - room.delay_times[2 * k];
    history_look_up(room.histories + k, tangent[2], tangent, tangent + 1);
  }
}

void evaluate_held(ModelFunction *function, const double *values, double *result) {
  if (model.events.delay_count)
    lay_tangents((double *)values);
  function(values, result);
}

static bool all_finite(const double *numbers, int count) {
  for (int k = 0; k < count; k++)
    if (!isfinite(numbers[k]))
      return false;
  return true;
}

static void evaluate_either_way(ModelFunction *function, double *values, double *result, int count,
                                ModelFunction *compute_arguments, int crossings) {
  const Room room = room_of(values);
  if (!*room.literal || !crossings) {
    function(values, result);
    if (!crossings || all_finite(result, count))
      return;
  }
  double *held = values + model.events.held.first;
  memcpy(room.stash, held, crossings * sizeof *held);
  crossings_take_literally(values, compute_arguments, crossings);
  function(values, result);
  memcpy(held, room.stash, crossings * sizeof *held);
}

void evaluate(ModelFunction *function, const double *values, double *result, int count) {
  if (model.events.delay_count)
    lay_tangents((double *)values);
  evaluate_either_way(function, (double *)values, result, count, model.events.compute_arguments,
                      model.events.state_count);
}

void evaluate_start(ModelFunction *function, const double *values, double *result, int count) {
  evaluate_either_way(function, (double *)values, result, count, model.events.start_arguments,
                      model.events.held.size);
}
