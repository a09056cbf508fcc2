/* The list of operations that factors one pattern: made by lu_plan.c, run by lu.c. */
#ifndef HARNESS_LU_PLAN_H
#define HARNESS_LU_PLAN_H

#include "lu.h"

/* A slot is the place of one entry of the factors: the pattern's non-zeros, then the fill. */
typedef struct {
  int row, column, slot;
  int lower_end, upper_end; /* where this pivot's entries of L and of U end */
} Pivot;

/* vector[target] -= entries[slot] * vector[source] */
typedef struct {
  int target, source, slot;
} Operation;

typedef struct {
  int slots, update_count;
  Pivot *pivots;
  Operation *lower, *upper;
  int *updates; /* for each pivot, the slot changed by each product of an L and a U entry */
} Plan;

/* Plan with the given pivots or, if that is NULL, with pivots chosen by Markowitz's rule. */
LUStatus plan_make(Plan *plan, const Pattern *pattern, const double *nonzeros, const int *given,
                   int *singular_column);
void plan_free(Plan *plan);

#endif
