/* Finding the first state event within a step, or ahead of one. */
#ifndef HARNESS_LOCATION_H
#define HARNESS_LOCATION_H

#include "workspace.h"

/* Give the time just after the first crossing in the last step, or else that of its end. This
 * moves the simulation about within the step. */
bool locate_event(Simulation *s, double *time);

/* Give the next time at which a foreseeable crossing needs an event, or the search for one does.
 * An importer's solver would step over two that are close together. */
double locate_ahead(Simulation *s);

#endif
