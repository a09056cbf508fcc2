/* Making, resetting and freeing the memory of a simulation. */
#include "workspace.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static int larger(int a, int b) { return a > b ? a : b; }

bool simulation_new(Simulation *s) {
  int nonzeros = larger(model.jacobian.pattern.nonzeros, model.start_jacobian.pattern.nonzeros);
  int length = larger(model.residuals.size + model.outputs.size, model.start_unknowns.size);
  length = larger(length, larger(model.start_checks, model.running_checks));
  size_t total = (size_t)model.size + model.variable_count + 2 * (size_t)nonzeros +
                 model.residual_tangent.pattern.nonzeros + model.output_tangent.pattern.nonzeros +
                 (size_t)WORK_VECTORS * length;
  s->values = calloc(total, sizeof(double));
  s->iteration = lu_new(&model.jacobian.pattern);
  s->constraints = lu_new(&model.constraint_jacobian.pattern);
  if (!s->values || !s->iteration || !s->constraints)
    return false;
  s->seeds = s->values + model.size;
  s->jacobian = s->seeds + model.variable_count;
  s->matrix = s->jacobian + nonzeros;
  s->residual_tangent = s->matrix + nonzeros;
  s->output_tangent = s->residual_tangent + model.residual_tangent.pattern.nonzeros;
  for (int k = 0; k < WORK_VECTORS; k++)
    s->work[k] = s->output_tangent + model.output_tangent.pattern.nonzeros + (size_t)k * length;
  simulation_reset(s);
  return true;
}

void simulation_free(Simulation *s) {
  free(s->values);
  lu_free(s->iteration);
  lu_free(s->constraints);
}

void simulation_reset(Simulation *s) {
  for (int k = 0; k < model.variable_count; k++)
    s->values[k] = model.variables[k].start;
  s->progress = (Progress){.step = INFINITY};
  lu_restore_pivots(s->iteration, NULL);
  lu_restore_pivots(s->constraints, NULL);
}

bool simulation_fail(Simulation *s, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(s->error, sizeof s->error, format, arguments);
  va_end(arguments);
  return false;
}
