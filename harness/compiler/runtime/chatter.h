/* Telling when events come too thick to be followed. */
#ifndef HARNESS_CHATTER_H
#define HARNESS_CHATTER_H

#include "workspace.h"

/* Count an event in which a crossing has changed. Gives false if the model chatters. */
bool chatter_count(Simulation *s, int crossing);

#endif
