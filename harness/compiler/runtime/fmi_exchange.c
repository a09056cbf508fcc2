/* FMI 2.0 for model exchange. The algebraic equations are solved inside, so the importer sees an
 * ordinary differential equation. */
#include "instance.h"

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
  instance->mode = EVENT;
  return fmi2OK;
}

fmi2Status fmi2NewDiscreteStates(fmi2Component component, fmi2EventInfo *info) {
  REQUIRE(EVENT);
  double next = simulation_next_switch(s);
  *info = (fmi2EventInfo){.nextEventTimeDefined = isfinite(next) != 0, .nextEventTime = next};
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
  *enter_event_mode = *terminate = fmi2False;
  return simulation_update(s, ALGEBRAICS) && simulation_check(s) ? fmi2OK : instance_fail(instance);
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

fmi2Status fmi2GetEventIndicators(fmi2Component component, fmi2Real indicators[], size_t count) {
  REQUIRE(READABLE);
  return count ? REFUSE("the model has no event indicators") : fmi2OK;
}
