/* Newton's method with a kept Jacobian, for OpenModelica's nonlinearSolverHomotopy.c to include.
 *
 * That solver forms and factors a dense Jacobian several times for each evaluation of the model. A
 * network's Jacobian hardly changes, so its inverse is kept here for as long as each step cuts the
 * residual tenfold. Whatever converges more slowly is left to the solver, from its own guess.
 *
 * The inverse lives in debug_fJac, which serves only a log that an FMU cannot turn on. That array
 * is zero in a new or reset instance, so a run repeats exactly.
 */

/* Invert the Jacobian at x, whose residual is in f1. Tell whether that could be done. */
static int renew_inverse(DATA_HOMOTOPY *solver) {
  int n = (int)solver->n, singular;
  double *inverse = solver->debug_fJac;
  solver->fJac_f(solver, solver->x, solver->fJac);
  vecConst(n * n, 0, inverse);
  for (int k = 0; k < n; k++)
    inverse[k * n + k] = 1;
  dgesv_(&n, &n, solver->fJac, &n, solver->indRow, inverse, &n, &singular);
  for (int column = 0; column < n; column++) /* the Jacobian is by the scaled unknowns */
    vecMultScaling(n, inverse + column * n, solver->xScaling, inverse + column * n);
  return !singular;
}

/* Step from the guess x0. Tell whether both of the solver's tolerances were met. */
static int converges(DATA_HOMOTOPY *solver) {
  const int n = (int)solver->n;
  double *step = solver->dy0, last = vec2Norm(n, solver->f1);
  for (;;) {
    matVecMultBB(n, solver->debug_fJac, solver->f1, step);
    vecDiff(n, solver->x, step, solver->x);
    solver->f(solver, solver->x, solver->f1);
    vecDivScaling(n, step, solver->xScaling, solver->dxScaled);
    vecDivScaling(n, solver->f1, solver->resScaling, solver->fvecScaled);
    if (vec2NormSqrd(n, solver->dxScaled) < solver->xtol_sqrd &&
        vec2NormSqrd(n, solver->fvecScaled) < solver->ftol_sqrd)
      return 1;
    const double residual = vec2Norm(n, solver->f1);
    if (!(residual < last / 10))
      return 0;
    last = residual;
  }
}

/* Take x0, whose residual is in f1, to the solution, or leave both as they were. */
static int solved_with_kept_jacobian(DATA_HOMOTOPY *solver) {
  const SIMULATION_INFO *info = solver->userData->data->simulationInfo;
  if (info->initial || solver->casualTearingSet || (solver->mixedSystem && info->discreteCall))
    return 0;
  for (int renew = 0; renew <= 1; renew++) {
    vecCopy(solver->n, solver->x0, solver->x);
    if ((!renew || renew_inverse(solver)) && converges(solver)) {
      vecCopy(solver->n, solver->x, solver->x0);
      return 1;
    }
    solver->f(solver, solver->x0, solver->f1);
  }
  return 0;
}
