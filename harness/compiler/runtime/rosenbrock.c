/* The integrator: RODAS of Hairer and Wanner (Solving Ordinary Differential Equations II, VI.4).
 *
 * It is of order 4, L-stable and stiffly accurate, so it takes the algebraic equations as they
 * are. Being linearly implicit it needs no iteration, and being a one-step method it loses nothing
 * when the inputs jump at every step.
 */
#include "rosenbrock.h"

#include "simulation.h"

#include <math.h>
#include <string.h>

static const double GAMMA = 0.25;
static const double A[STAGES][STAGES - 1] = {
    {0},
    {1.544},
    {0.9466785280815826, 0.2557011698983284},
    {3.314825187068521, 2.896124015972201, 0.9986419139977817},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1}};
static const double C[STAGES][STAGES - 1] = {
    {0},
    {-5.6688},
    {-2.430093356833875, -0.2063599157091915},
    {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
    {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
    {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136,
     -6.058818238834054}};
static const double STAGE_TIME[STAGES] = {0, 0.386, 0.21, 0.63, 1, 1};
static const double TIME_WEIGHT[STAGES] = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};
/* The weights of the stages in the interpolant, which is of order 3. */
static const double DENSE[2][STAGES - 1] = {
    {10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823,
     1.025137723295662},
    {-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386,
     -6.594389125716872}};

/* This many tries without getting one longest step further means that the model chatters. */
enum { MAX_TRIES = 100000 };
enum { REFUSALS = 4 };
/* A share of the nominal value that is above round-off, and far below any tolerance. */
static const double BESIDE = 1e-12;

/* Work vectors, after those of the stages. */
enum { ORIGIN = STAGES, ORIGIN_RESIDUALS, TIME_DERIVATIVE, RIGHT_SIDE };

/* Try one step from the origin. Gives the error over the tolerance, and where it is largest. */
static double try_step(Simulation *s, double time, double h, int *worst) {
  const Pattern *pattern = &model.jacobian.pattern;
  const int n = pattern->size, states = model.states.size;
  const double *origin = s->work[ORIGIN];
  double *y = s->values + model.states.first, *right = s->work[RIGHT_SIDE], **k = s->work;

  for (int j = 0; j < pattern->nonzeros; j++)
    s->matrix[j] = -s->jacobian[j];
  for (int i = 0; i < states; i++)
    s->matrix[i] += 1 / (GAMMA * h);
  if (lu_factor(s->iteration, s->matrix) != LU_OK) {
    *worst = lu_singular_column(s->iteration);
    return INFINITY;
  }

  memcpy(right, s->work[ORIGIN_RESIDUALS], n * sizeof *right);
  for (int stage = 0; stage < STAGES; stage++) {
    if (stage > 0) {
      memcpy(y, origin, n * sizeof *y);
      for (int before = 0; before < stage; before++)
        for (int i = 0; i < n; i++)
          y[i] += A[stage][before] * k[before][i];
      s->values[TIME] = time + STAGE_TIME[stage] * h;
      model.compute_residuals(s->values, right);
    }
    for (int before = 0; before < stage; before++) {
      const double weight = C[stage][before] / h;
      for (int i = 0; i < states; i++)
        right[i] += weight * k[before][i];
    }
    if (model.uses_time)
      for (int i = 0; i < n; i++)
        right[i] += h * TIME_WEIGHT[stage] * s->work[TIME_DERIVATIVE][i];
    lu_solve(s->iteration, right, k[stage]);
  }

  /* The last stage starts from the solution of order 3, so it is the estimate of the error. */
  for (int i = 0; i < n; i++)
    y[i] += k[STAGES - 1][i];
  Section unknowns = {model.states.first, n};
  return scaled_norm(s, unknowns, k[STAGES - 1], worst) / s->values[TOLERANCE];
}

/* Where a slope is not a number, take it from beside the origin. That of sqrt(a^2 + b^2) is not,
 * when a motor starts with no flux, and no shorter step would help. */
static void mend_jacobian(Simulation *s, double time) {
  const int first = model.states.first;
  s->values[TIME] = time;
  for (int i = 0; i < model.residuals.size; i++)
    s->values[first + i] = s->work[ORIGIN][i] + BESIDE * model.variables[first + i].nominal;
  model.jacobian.evaluate(s->values, s->matrix);
  for (int j = 0; j < model.jacobian.pattern.nonzeros; j++)
    if (isnan(s->jacobian[j]))
      s->jacobian[j] = s->matrix[j];
}

bool rosenbrock_step(Simulation *s, double end, double longest, int *tries) {
  const int n = model.residuals.size;
  const double time = s->values[TIME];
  double *y = s->values + model.states.first;
  if (!simulation_update(s, RESIDUALS))
    return false;
  memcpy(s->work[ORIGIN], y, n * sizeof *y);
  memcpy(s->work[ORIGIN_RESIDUALS], s->values + model.residuals.first, n * sizeof *y);
  model.jacobian.evaluate(s->values, s->jacobian);
  model.time_derivative(s->values, s->work[TIME_DERIVATIVE]);
  simulation_outdate(s, RESIDUALS | OUTPUTS | FACTORED);

  for (int refused = 0;; refused++) {
    if (refused == REFUSALS) {
      /* The last step may have crossed a corner, and left the algebraic equations unsolved. No
       * shorter step would mend that, so they are solved, and the caller tries again. */
      simulation_outdate(s, ALGEBRAICS);
      return true;
    }
    double wanted = fmin(s->progress.step, fmin(longest, s->values[MAX_STEP]));
    double parts = ceil((end - time) / wanted * (1 - 1e-6)), h = (end - time) / parts;
    int worst = 0;
    double error = try_step(s, time, h, &worst);
    if (!refused && !isfinite(error))
      mend_jacobian(s, time);
    double factor = 0.9 / sqrt(sqrt(error));
    if (error <= 1) {
      s->values[TIME] = parts > 1 ? time + h : end;
      s->progress.step = fmin(h * factor, (refused ? 1 : 6) * wanted);
    } else {
      s->values[TIME] = time;
      memcpy(y, s->work[ORIGIN], n * sizeof *y);
      s->progress.step = h * fmax(factor, 0.1);
    }
    if (++*tries > MAX_TRIES || (error > 1 && h < 1e-14 * fmax(fabs(time), 1e-3)))
      return simulation_fail(s, "%s diverges or chatters: no step is short enough to follow it",
                             model.unknown_names[worst]);
    if (error <= 1)
      break;
  }

  for (int i = 0; i < n; i++)
    if (fabs(y[i]) > s->progress.bound)
      return simulation_fail(s, "%s diverged to %.3g", model.unknown_names[i], y[i]);
  return true;
}

bool rosenbrock_keep_step(Simulation *s, double begin, bool solves) {
  const int n = model.residuals.size;
  Interpolant *step = &s->interpolant;
  step->begin = begin;
  step->end = s->values[TIME];
  memcpy(step->first, s->work[ORIGIN], n * sizeof(double));
  for (int j = 0; j < 2; j++) {
    memset(step->bulges[j], 0, n * sizeof(double));
    for (int stage = 0; stage < STAGES - 1; stage++)
      for (int i = 0; i < n; i++)
        step->bulges[j][i] += DENSE[j][stage] * s->work[stage][i];
  }
  if (solves && model.algebraics.size) {
    simulation_outdate(s, ALGEBRAICS);
    if (!simulation_update(s, ALGEBRAICS))
      return false;
  }
  memcpy(step->last, s->values + model.states.first, n * sizeof(double));
  return true;
}

void rosenbrock_stand_still(Simulation *s, double begin, double end) {
  Interpolant *step = &s->interpolant;
  step->begin = begin;
  step->end = end;
  for (int i = 0; i < model.residuals.size; i++) {
    step->first[i] = step->last[i] = s->values[model.states.first + i];
    step->bulges[0][i] = step->bulges[1][i] = 0;
  }
}

void rosenbrock_interpolate(Simulation *s, double time) {
  const Interpolant *step = &s->interpolant;
  const double share = (time - step->begin) / (step->end - step->begin), rest = 1 - share;
  double *y = s->values + model.states.first;
  s->values[TIME] = time;
  simulation_outdate(s, ALGEBRAICS);
  if (time == step->end) {
    memcpy(y, step->last, model.residuals.size * sizeof *y);
    s->progress.current |= ALGEBRAICS;
    return;
  }
  /* Written as a change, so that a state that stands still keeps its last bit. */
  for (int i = 0; i < model.residuals.size; i++) {
    const double bulge = step->bulges[0][i] + share * step->bulges[1][i];
    y[i] = step->first[i] + share * (step->last[i] - step->first[i] + rest * bulge);
  }
}
