/* Newton's method on all blocks together is quickest. But a block that is far from its solution
 * then feeds nonsense to those after it, and one damping factor must suit them all.
 */
#include "blocks.h"

#include <stdlib.h>

/* Solve the equations from `first` up to `end` for their own unknowns. `room` has space for three
 * lists of the non-zeros. */
static bool solve_block(Simulation *s, const Equations *all, int first, int end, int *room) {
  const Pattern *whole = &all->jacobian->pattern;
  int *rows = room, *columns = rows + whole->nonzeros, *entries = columns + whole->nonzeros;
  Pattern pattern = {end - first, 0, rows, columns};
  for (int k = 0; k < whole->nonzeros; k++)
    if (whole->row[k] >= first && whole->row[k] < end && whole->column[k] >= first) {
      rows[pattern.nonzeros] = whole->row[k] - first;
      columns[pattern.nonzeros] = whole->column[k] - first;
      entries[pattern.nonzeros++] = k;
    }
  entries[pattern.nonzeros] = -1;

  Equations block = *all;
  block.unknowns = (Section){all->unknowns.first + first, end - first};
  block.names += first;
  block.residuals += first;
  block.entries = entries;
  if (!(block.lu = lu_new(&pattern)))
    return simulation_fail(s, "out of memory");
  const bool solved = newton_solve(s, &block);
  lu_free(block.lu);
  return solved;
}

bool blocks_solve(Simulation *s, const Equations *all) {
  const Pattern *pattern = &all->jacobian->pattern;
  int *last_column = calloc(pattern->size + 3 * (size_t)pattern->nonzeros + 1, sizeof(int));
  if (!last_column)
    return simulation_fail(s, "out of memory");
  for (int k = 0; k < pattern->nonzeros; k++)
    if (pattern->column[k] > last_column[pattern->row[k]])
      last_column[pattern->row[k]] = pattern->column[k];

  /* A block ends where no equation so far holds a later unknown. */
  bool solved = true;
  for (int row = 0, first = 0, last = 0; solved && row < pattern->size; row++) {
    last = last_column[row] > last ? last_column[row] : last;
    if (last <= row) {
      solved = solve_block(s, all, first, row + 1, last_column + pattern->size);
      first = row + 1;
    }
  }
  free(last_column);
  return solved;
}
