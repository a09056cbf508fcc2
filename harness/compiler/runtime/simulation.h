/* One running copy of the model. Whatever follows from the states is computed when asked for. */
#ifndef HARNESS_SIMULATION_H
#define HARNESS_SIMULATION_H

#include "newton.h"

/* simulation.c */
void simulation_outdate(Simulation *s, int results);
bool simulation_update(Simulation *s, int results);
bool simulation_check(Simulation *s);
const double *simulation_tangent(Simulation *s);
double simulation_next_switch(const Simulation *s);

/* rosenbrock.c */
bool integrate(Simulation *s, double end);

#endif
