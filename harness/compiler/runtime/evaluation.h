/* Calling the generated functions of a model that has events. Its tables hold these calls. */
#ifndef HARNESS_EVALUATION_H
#define HARNESS_EVALUATION_H

#include "model.h"

/* Look up the delays, and call a function with the relations as they are held. */
void evaluate_held(ModelFunction *function, const double *values, double *result);

/* The same, but the relations are taken literally if the room says so, or if one of the `count`
 * results is not finite. So `if x > 0 then sqrt(x) else 0` can be followed across its threshold. */
void evaluate(ModelFunction *function, const double *values, double *result, int count);

/* As `evaluate`, for the initial equations. */
void evaluate_start(ModelFunction *function, const double *values, double *result, int count);

#endif
