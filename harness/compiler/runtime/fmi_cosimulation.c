/* FMI 2.0 for co-simulation. Inputs are held over a step. */
#include "instance.h"
#include "integration.h"

#include <math.h>

fmi2Status fmi2DoStep(fmi2Component component, fmi2Real time, fmi2Real step,
                      fmi2Boolean no_earlier_state) {
  REQUIRE(STEPPING);
  if (!(step >= 0 && isfinite(step)))
    return REFUSE("the step cannot be %g s", step);
  if (!(fabs(time - s->values[TIME]) <= 1e-6 * fmax(1, fabs(time))))
    return REFUSE("a step must start where the last one ended, not at %.9g s", time);
  if (!instance_follow_inputs(instance) || !integrate(s, time + step))
    return instance_fail(instance);
  return s->progress.has_ended ? fmi2Discard : fmi2OK;
}

fmi2Status fmi2SetRealInputDerivatives(fmi2Component component,
                                       const fmi2ValueReference references[], size_t count,
                                       const fmi2Integer orders[], const fmi2Real values[]) {
  REQUIRE(ANY_MODE);
  return REFUSE("inputs are held over a step, and take no derivatives");
}

fmi2Status fmi2GetRealOutputDerivatives(fmi2Component component,
                                        const fmi2ValueReference references[], size_t count,
                                        const fmi2Integer orders[], fmi2Real values[]) {
  REQUIRE(ANY_MODE);
  return REFUSE("outputs have no time derivatives");
}

fmi2Status fmi2CancelStep(fmi2Component component) {
  REQUIRE(ANY_MODE);
  return REFUSE("no step is pending");
}

fmi2Status fmi2GetRealStatus(fmi2Component component, const fmi2StatusKind kind, fmi2Real *value) {
  REQUIRE(READABLE);
  *value = s->values[TIME];
  return kind == fmi2LastSuccessfulTime ? fmi2OK : fmi2Discard;
}

fmi2Status fmi2GetBooleanStatus(fmi2Component component, const fmi2StatusKind kind,
                                fmi2Boolean *value) {
  REQUIRE(READABLE);
  *value = s->progress.has_ended;
  return kind == fmi2Terminated ? fmi2OK : fmi2Discard;
}

/* The other kinds of status concern asynchronous steps. */

fmi2Status fmi2GetStatus(fmi2Component component, const fmi2StatusKind kind, fmi2Status *value) {
  return fmi2Discard;
}

fmi2Status fmi2GetIntegerStatus(fmi2Component component, const fmi2StatusKind kind,
                                fmi2Integer *value) {
  return fmi2Discard;
}

fmi2Status fmi2GetStringStatus(fmi2Component component, const fmi2StatusKind kind,
                               fmi2String *value) {
  return fmi2Discard;
}
