/* Runs a plan: A = L D U, with ones on the diagonals of L and U. */
#include "lu_plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Pivots are chosen again when one has become this much smaller than an entry in its row. */
static const double MAX_GROWTH = 1e6;

struct LU {
  const Pattern *pattern;
  Plan plan;
  double *entries; /* by slot; a pivot's slot holds its reciprocal */
  int *pivots;     /* as lu_save_pivots gives them */
  int singular_column;
};

LU *lu_new(const Pattern *pattern) {
  LU *lu = calloc(1, sizeof *lu);
  if (!lu || !(lu->pivots = calloc(2 * pattern->size + 1, sizeof(int)))) {
    free(lu);
    return NULL;
  }
  lu->pattern = pattern;
  lu->pivots[0] = -1;
  return lu;
}

void lu_free(LU *lu) {
  if (!lu)
    return;
  plan_free(&lu->plan);
  free(lu->entries);
  free(lu->pivots);
  free(lu);
}

/* Factor with the pivots of the plan, and tell whether they are still good. */
static bool refactor(LU *lu, const double *nonzeros) {
  const Plan *plan = &lu->plan;
  const int given = lu->pattern->nonzeros, *update = plan->updates;
  double *a = lu->entries;
  memcpy(a, nonzeros, given * sizeof *a);
  memset(a + given, 0, (plan->slots - given) * sizeof *a);

  bool good = true;
  for (int k = 0, l = 0, first = 0; k < lu->pattern->size; k++) {
    const Pivot pivot = plan->pivots[k];
    const double reciprocal = a[pivot.slot] = 1 / a[pivot.slot];
    good &= fabs(reciprocal) < INFINITY;
    for (int u = first; u < pivot.upper_end; u++)
      good &= fabs(a[plan->upper[u].slot] *= reciprocal) <= MAX_GROWTH;
    for (; l < pivot.lower_end; l++) {
      const double left = a[plan->lower[l].slot];
      a[plan->lower[l].slot] = left * reciprocal;
      for (int u = first; u < pivot.upper_end; u++)
        a[*update++] -= left * a[plan->upper[u].slot];
    }
    first = pivot.upper_end;
  }
  return good;
}

static LUStatus replan(LU *lu, const double *nonzeros, const int *given) {
  plan_free(&lu->plan);
  free(lu->entries);
  lu->entries = NULL;
  LUStatus status = plan_make(&lu->plan, lu->pattern, nonzeros, given, &lu->singular_column);
  if (status == LU_OK && !(lu->entries = malloc(lu->plan.slots * sizeof(double))))
    status = LU_NO_MEMORY;
  if (status != LU_OK) {
    lu_restore_pivots(lu, NULL);
    return status;
  }
  for (int k = 0; k < lu->pattern->size; k++) {
    lu->pivots[2 * k] = lu->plan.pivots[k].row;
    lu->pivots[2 * k + 1] = lu->plan.pivots[k].column;
  }
  return LU_OK;
}

LUStatus lu_factor(LU *lu, const double *nonzeros) {
  if (lu->pattern->size == 0)
    return LU_OK;
  if (!lu->plan.pivots && lu->pivots[0] >= 0)
    replan(lu, nonzeros, lu->pivots);
  if (lu->plan.pivots && refactor(lu, nonzeros))
    return LU_OK;
  LUStatus status = replan(lu, nonzeros, NULL);
  return status == LU_OK && !refactor(lu, nonzeros) ? LU_SINGULAR : status;
}

int lu_singular_column(const LU *lu) { return lu->singular_column; }

void lu_solve(const LU *lu, double *restrict b, double *restrict x) {
  const int n = lu->pattern->size;
  if (n == 0)
    return;
  const Plan plan = lu->plan;
  const double *a = lu->entries;
  const Pivot last = plan.pivots[n - 1];
  for (int k = 0; k < last.lower_end; k++)
    b[plan.lower[k].target] -= a[plan.lower[k].slot] * b[plan.lower[k].source];
  for (int k = 0; k < n; k++)
    x[plan.pivots[k].column] = a[plan.pivots[k].slot] * b[plan.pivots[k].row];
  for (int k = last.upper_end - 1; k >= 0; k--)
    x[plan.upper[k].target] -= a[plan.upper[k].slot] * x[plan.upper[k].source];
}

void lu_save_pivots(const LU *lu, int *pivots) {
  memcpy(pivots, lu->pivots, 2 * lu->pattern->size * sizeof *pivots);
}

void lu_restore_pivots(LU *lu, const int *pivots) {
  size_t bytes = 2 * lu->pattern->size * sizeof *pivots;
  if (pivots && memcmp(lu->pivots, pivots, bytes) == 0)
    return;
  plan_free(&lu->plan);
  lu->pivots[0] = -1;
  if (pivots)
    memcpy(lu->pivots, pivots, bytes);
}
