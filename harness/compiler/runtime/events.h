/* The event iteration of the Modelica specification's appendix B. For models with events only. */
#ifndef HARNESS_EVENTS_H
#define HARNESS_EVENTS_H

#include "workspace.h"

/* The event that follows the start. */
bool events_begin(Simulation *s);

/* At the end of a step: keep the values that an event here would see as pre(v) of continuous
 * variables, and tell whether one is due. */
bool events_arrive(Simulation *s, bool *is_due);

/* Iterate until nothing changes, and find the time of the next time event. */
bool events_handle(Simulation *s);

/* The event at the end of a run. */
bool events_end(Simulation *s);

#endif
