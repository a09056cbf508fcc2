/* FMI 2.0 for model exchange. The algebraic equations are solved inside, so the importer sees an
 * ordinary differential equation. */
#include "checks.h"
#include "crossings.h"
#include "delays.h"
#include "events.h"
#include "instance.h"
#include "location.h"

#include <math.h>

#define REQUIRE_STATES(modes)                                                                      \
  REQUIRE(modes);                                                                                  \
  if (count != (size_t)model.states.size)                                                          \
  return REFUSE("the model has %d states, not %zu", model.states.size, count)

static fmi2Status copy_out(Instance *instance, int needed, int first, fmi2Real values[]) {
  Simulation *s = &instance->simulation;
  if (!simulation_update(s, needed))
    return instance_fail(instance);
  for (int k = 0; k < model.states.size; k++)
    values[k] = s->values[first + k];
  return fmi2OK;
}

fmi2Status fmi2EnterEventMode(fmi2Component component) {
  REQUIRE(EVENT | CONTINUOUS);
  bool is_due;
  if (model.events.exist && instance->mode == CONTINUOUS &&
      !(events_arrive(s, &is_due) && delays_record(s, IF_LATER)))
    return instance_fail(instance);
  instance->mode = EVENT;
  return fmi2OK;
}

fmi2Status fmi2NewDiscreteStates(fmi2Component component, fmi2EventInfo *info) {
  REQUIRE(EVENT);
  if (model.events.exist && !events_handle(s))
    return instance_fail(instance);
  double next = fmin(s->progress.next_event, locate_ahead(s));
  /* Only events make sure that the importer stops often enough for a delay to record its past. */
  if (model.events.delay_count)
    next = fmin(next, s->values[TIME] + fmin(delays_longest_step(s), s->values[MAX_STEP]));
  *info = (fmi2EventInfo){.terminateSimulation = s->progress.has_ended,
                          .valuesOfContinuousStatesChanged = model.events.reinit_count > 0,
                          .nextEventTimeDefined = isfinite(next) != 0,
                          .nextEventTime = next};
  return fmi2OK;
}

fmi2Status fmi2EnterContinuousTimeMode(fmi2Component component) {
  REQUIRE(EVENT);
  instance->mode = CONTINUOUS;
  return fmi2OK;
}

fmi2Status fmi2CompletedIntegratorStep(fmi2Component component, fmi2Boolean no_earlier_state,
                                       fmi2Boolean *enter_event_mode, fmi2Boolean *terminate) {
  REQUIRE(CONTINUOUS);
  bool is_due = false;
  if (!simulation_update(s, ALGEBRAICS) || (model.events.exist && !events_arrive(s, &is_due)) ||
      (!is_due && !check_running(s)))
    return instance_fail(instance);
  *enter_event_mode = is_due;
  *terminate = s->progress.has_ended;
  return fmi2OK;
}

fmi2Status fmi2SetTime(fmi2Component component, fmi2Real time) {
  REQUIRE(EVENT | CONTINUOUS);
  if (model.uses_time && time != s->values[TIME])
    simulation_outdate(s, ALGEBRAICS);
  s->values[TIME] = time;
  return fmi2OK;
}

fmi2Status fmi2SetContinuousStates(fmi2Component component, const fmi2Real states[], size_t count) {
  REQUIRE_STATES(EVENT | CONTINUOUS);
  for (size_t k = 0; k < count; k++)
    s->values[model.states.first + k] = states[k];
  simulation_outdate(s, ALGEBRAICS);
  return fmi2OK;
}

fmi2Status fmi2GetContinuousStates(fmi2Component component, fmi2Real states[], size_t count) {
  REQUIRE_STATES(READABLE);
  return copy_out(instance, STARTED, model.states.first, states);
}

fmi2Status fmi2GetDerivatives(fmi2Component component, fmi2Real derivatives[], size_t count) {
  REQUIRE_STATES(READABLE);
  return copy_out(instance, RESIDUALS, model.residuals.first, derivatives);
}

fmi2Status fmi2GetNominalsOfContinuousStates(fmi2Component component, fmi2Real nominals[],
                                             size_t count) {
  REQUIRE_STATES(ANY_MODE);
  for (size_t k = 0; k < count; k++)
    nominals[k] = model.variables[model.states.first + k].nominal;
  return fmi2OK;
}

/* It changes its sign just where the crossing is due, and is never zero. A relation's is positive
 * where the relation holds, and a floor's where the floor is even. */
static double indicator(const double *values, int k, double argument) {
  const double LEAST = 1e-100, MOST = 1e100; /* so that a solver can multiply two */
  const double size = fmin(fmax(fabs(crossing_margin(values, k, argument)), LEAST), MOST);
  const bool is_odd = fmod(values[model.events.held.first + k], 2) != 0;
  const bool was_positive = model.events.crossings[k].kind == FLOOR ? !is_odd : is_odd;
  return was_positive != crossing_is_due(values, k, argument) ? size : -size;
}

fmi2Status fmi2GetEventIndicators(fmi2Component component, fmi2Real indicators[], size_t count) {
  REQUIRE(READABLE);
  if (count != (size_t)model.events.state_count)
    return REFUSE("the model has %d event indicators, not %zu", model.events.state_count, count);
  if (!count)
    return fmi2OK;
  if (!simulation_update(s, model.events.crossings_use_algebraics ? ALGEBRAICS : STARTED))
    return instance_fail(instance);
  model.events.compute_arguments(s->values, indicators);
  for (size_t k = 0; k < count; k++)
    indicators[k] = indicator(s->values, k, indicators[k]);
  return fmi2OK;
}
