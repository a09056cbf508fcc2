/* Finding the first state event within a step. */
#ifndef HARNESS_LOCATION_H
#define HARNESS_LOCATION_H

#include "workspace.h"

/* Give the time just after the first crossing in the last step, or else that of its end. This
 * moves the simulation about within the step. */
bool locate_event(Simulation *s, double *time);

#endif
