/* The memory of one running copy of the model, which the solvers share.
 *
 * A function that returns false has left its reason in `error`.
 */
#ifndef HARNESS_WORKSPACE_H
#define HARNESS_WORKSPACE_H

#include "lu.h"

/* Which results are up to date. */
enum { STARTED = 1, ALGEBRAICS = 2, RESIDUALS = 4, OUTPUTS = 8, LOCALS = 16, FACTORED = 32 };

enum { STAGES = 6, WORK_VECTORS = STAGES + 4 };

/* With the values and the pivots, this is all that a run's future depends on. */
typedef struct {
  int current;
  double step;  /* the length to try next */
  double bound; /* a state beyond this has diverged */
} Progress;

typedef struct Simulation {
  void (*warn)(struct Simulation *, const char *message);
  double *values;
  double *seeds; /* a direction, with an entry for each variable */
  Progress progress;
  double newton_tolerance;
  LU *iteration, *constraints;
  double *jacobian, *matrix;                 /* room for the non-zeros of any Jacobian */
  double *residual_tangent, *output_tangent; /* up to date with FACTORED */
  double *work[WORK_VECTORS];
  char error[640];
} Simulation;

bool simulation_new(Simulation *s);
void simulation_free(Simulation *s);
void simulation_reset(Simulation *s);
bool simulation_fail(Simulation *s, const char *format, ...);

#endif
