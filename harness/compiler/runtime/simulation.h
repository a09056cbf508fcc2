/* One running copy of the model. Whatever follows from the states is computed when asked for.
 *
 * A function that returns false has left its reason in `error`.
 */
#ifndef HARNESS_SIMULATION_H
#define HARNESS_SIMULATION_H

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

/* A set of equations for Newton's method. */
typedef struct {
  Section unknowns;
  const char *const *names;
  ModelFunction *compute;
  double *results;         /* where `compute` writes */
  const double *residuals; /* the part of that which must vanish */
  const Jacobian *jacobian;
  LU *lu;
  double tolerance;
  const char *failure; /* what to say when there is no solution */
} Equations;

/* simulation.c */
bool simulation_new(Simulation *s);
void simulation_free(Simulation *s);
void simulation_reset(Simulation *s);
bool simulation_fail(Simulation *s, const char *format, ...);
void simulation_outdate(Simulation *s, int results);
bool simulation_update(Simulation *s, int results);
bool simulation_check(Simulation *s);
const double *simulation_tangent(Simulation *s);
double simulation_next_switch(const Simulation *s);

/* newton.c */
double scaled_norm(const Simulation *s, Section section, const double *change, int *worst);
bool newton_factor(Simulation *s, const Equations *equations);
bool newton_solve(Simulation *s, const Equations *equations);

/* rosenbrock.c */
bool integrate(Simulation *s, double end);

#endif
