/* A Jacobian for CVODE by forward differences, for OpenModelica's cvode_solver.c to include.
 *
 * CVODE's own differences take their step from the size of the state and of the rates. For a state
 * of zero in a grid at rest both are round-off, and so is that column. The run then leaves its
 * steady state by thousands of tolerances. Here the step is never small against the nominal value.
 */

#include <float.h>
#include <math.h>

static int nominal_step_jacobian(double time, N_Vector states, N_Vector rates, SUNMatrix jacobian,
                                 void *user_data, N_Vector moved, N_Vector moved_rates,
                                 N_Vector unused) {
  const CVODE_SOLVER *solver = user_data;
  const double tolerance = solver->simData->data->simulationInfo->tolerance;
  (void)unused;
  N_VScale(1, states, moved);
  for (long column = 0; column < solver->N; column++) {
    const double state = NV_Ith_S(states, column);
    const double nominal = NV_Ith_S(solver->absoluteTolerance, column) / tolerance;
    const double step = sqrt(DBL_EPSILON) * fmax(fabs(state), nominal);
    NV_Ith_S(moved, column) = state + step;
    const int status = cvodeRightHandSideODEFunction(time, moved, moved_rates, user_data);
    if (status != 0)
      return status;
    NV_Ith_S(moved, column) = state;
    for (long row = 0; row < solver->N; row++)
      SM_ELEMENT_D(jacobian, row, column) =
          (NV_Ith_S(moved_rates, row) - NV_Ith_S(rates, row)) / step;
  }
  return 0;
}
