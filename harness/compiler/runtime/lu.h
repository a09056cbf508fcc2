/* Sparse LU factorization of many matrices with one pattern.
 *
 * Pivots are chosen once and kept as a flat list of operations, so that a factorization does no
 * searching. They are chosen again when the numbers have moved so far that one is too small.
 */
#ifndef HARNESS_LU_H
#define HARNESS_LU_H

#include "model.h"

typedef struct LU LU;

typedef enum { LU_OK, LU_SINGULAR, LU_NO_MEMORY } LUStatus;

LU *lu_new(const Pattern *pattern);
void lu_free(LU *lu);

/* Factor the matrix whose non-zeros are given in the order of the pattern. */
LUStatus lu_factor(LU *lu, const double *nonzeros);

/* After LU_SINGULAR: a column for which no pivot was left. */
int lu_singular_column(const LU *lu);

/* Solve A x = b. This overwrites b. */
void lu_solve(const LU *lu, double *b, double *x);

/* The pivots decide the round-off, so they belong to a saved state: a row and a column for each,
 * or -1 first when there are none yet. Restoring NULL forgets them. */
void lu_save_pivots(const LU *lu, int *pivots);
void lu_restore_pivots(LU *lu, const int *pivots);

#endif
