/* What the compiler generates for one model, and all that the runtime knows of it.
 *
 * The model is a semi-explicit system of index 1:  dx/dt = f(x, z),  0 = g(x, z).
 * Everything lives in one array of values, and an FMI value reference is an index into it.
 */
#ifndef HARNESS_MODEL_H
#define HARNESS_MODEL_H

#include <stdbool.h>

/* The first three values of every model. */
enum { TIME, TOLERANCE, MAX_STEP };

typedef void ModelFunction(const double *values, double *result);

/* A stretch of the array of values. */
typedef struct {
  int first, size;
} Section;

/* The row and the column of each non-zero of a matrix with `size` rows. */
typedef struct {
  int size, nonzeros;
  const int *row, *column;
} Pattern;

typedef struct {
  Pattern pattern;
  ModelFunction *evaluate;
} Jacobian;

typedef struct {
  const char *name; /* NULL where the value is no FMI variable */
  char type;        /* 'r'eal, 'i'nteger or 'b'oolean */
  char access;      /* 'p' set before the start, 'i'nput, 'd'irect input, or '-' read only */
  double start;
  double nominal;
} Variable;

typedef struct {
  const char *guid;
  int size;           /* of the array; past the variables lie the constants */
  int variable_count; /* and the values that the runtime keeps among them */
  const Variable *variables;
  bool uses_time;

  /* The start: Newton's method on a few unknowns, from which all the rest follows. */
  Section start_unknowns;
  const char *const *start_names;
  ModelFunction *start_guess, *start_residual;
  Jacobian start_jacobian;
  Section started; /* parameters found at the start, then x, then z */
  ModelFunction *start;
  ModelFunction *store_constants; /* adds what depends on parameters alone to the array itself */

  /* The dynamics. z follows x in the array, and g follows f. */
  Section states, algebraics, residuals;
  const char *const *unknown_names; /* of x, then z */
  ModelFunction *compute_residuals;
  Jacobian jacobian;            /* of (f, g) by (x, z); x's diagonal comes first */
  Jacobian constraint_jacobian; /* of g by z */
  ModelFunction *time_derivative;
  Section switches; /* times at which an equation changes its branch */
  ModelFunction *compute_switches;

  Section outputs, locals; /* the outputs follow the residuals */
  ModelFunction *compute_outputs, *compute_locals;

  /* Derivatives by the inputs, x and z. A column is an index into the array of values. */
  Jacobian residual_tangent, output_tangent;

  /* Each check is non-zero while it holds. */
  int start_checks, running_checks;
  ModelFunction *check_start, *check_running;
  const char *const *start_messages, *const *running_messages;
  const bool *start_warns; /* whether a failed check is only a warning */
} Model;

extern const Model model;

#endif
