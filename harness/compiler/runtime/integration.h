/* Advancing in time, from step to step and from event to event. */
#ifndef HARNESS_INTEGRATION_H
#define HARNESS_INTEGRATION_H

#include "workspace.h"

/* Go to a time, through the events at that time too. If the model ends the run, stop there. */
bool integrate(Simulation *s, double end);

#endif
