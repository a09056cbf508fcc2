/* One running copy of the model. Whatever follows from the states is computed when asked for. */
#ifndef HARNESS_SIMULATION_H
#define HARNESS_SIMULATION_H

#include "newton.h"

void simulation_outdate(Simulation *s, int results);
bool simulation_update(Simulation *s, int results);
/* Solve the algebraic equations with the relations of states taken as they are, and not as held. */
bool simulation_solve_literally(Simulation *s);
const double *simulation_tangent(Simulation *s);

#endif
