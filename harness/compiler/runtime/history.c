#include "history.h"

#include <math.h>
#include <string.h>

/* Cubics follow the integrator's own interpolant. */
enum { STENCIL = 4 };
/* A point that is nearer to the next than this share of an interval would spoil its cubic. */
static const double TOO_NEAR = 0.1;
/* A smaller change, relative to the value, is the round-off of solving the equations again. */
static const double LEAST_JUMP = 1e-8;
/* Over a shorter time, in seconds, a slope is mostly round-off. */
static const double SHORTEST_SLOPE = 1e-9;
/* Thinning begins with this share of the tolerance, and allows more only if it must. */
static const double FINEST_THINNING = 1e-4;

static bool differ(double a, double b) { return fabs(a - b) > LEAST_JUMP * fmax(fabs(a), fabs(b)); }

/* The number of points before a time or, if `inclusive`, not after it. */
static int points_before(const History *history, double time, bool inclusive) {
  int low = 0, high = (int)history->count;
  while (low < high) {
    const int middle = (low + high) / 2;
    const double at = history->points[middle].time;
    if (at < time || (inclusive && at == time))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

void history_begin(History *history, Point start, bool announces_jumps) {
  history->points[0] = start;
  history->count = 1;
  history->last_jump = -INFINITY;
  history->next_jump = announces_jumps ? start.time : INFINITY;
}

static void forget_before(History *history, double time) {
  const int first = points_before(history, time, false) - STENCIL;
  if (first <= 0)
    return;
  history->count -= first;
  memmove(history->points, history->points + first, (size_t)history->count * sizeof(Point));
}

/* Remove each point that lies near the line between its neighbours, but no two in a row. */
static void thin_out(History *history, double allowed) {
  Point *points = history->points;
  const int count = (int)history->count;
  int kept = 1;
  for (int k = 1; k < count; k++) {
    if (k + 1 < count) {
      const Point before = points[kept - 1], after = points[k + 1];
      const double span = after.time - before.time;
      const double share = span > 0 ? (points[k].time - before.time) / span : 0;
      if (fabs(before.value + share * (after.value - before.value) - points[k].value) <= allowed) {
        points[kept - 1].thinned = 1;
        k++;
      }
    }
    points[kept++] = points[k];
  }
  history->count = kept;
}

static bool make_room(History *history, double oldest, double tolerance) {
  forget_before(history, oldest);
  double least = INFINITY, most = -INFINITY;
  for (int k = 0; k < history->count; k++) {
    least = fmin(least, history->points[k].value);
    most = fmax(most, history->points[k].value);
  }
  for (double share = FINEST_THINNING; history->count > HISTORY_POINTS * 7 / 8; share *= 10) {
    if (share > 2)
      return false;
    thin_out(history, share * tolerance * (most - least));
  }
  return true;
}

bool history_add(History *history, Point point, double oldest, double tolerance) {
  /* An importer's solver may go back in time. */
  history->count = fmax(1, points_before(history, point.time, true));
  if (history->count == HISTORY_POINTS && !make_room(history, oldest, tolerance))
    return false;
  history->points[(int)history->count++] = point;
  return true;
}

bool history_would_jump(const History *history, double value) {
  return differ(history->points[(int)history->count - 1].value, value);
}

void history_pass_jump(History *history) {
  const Point *points = history->points;
  history->last_jump = history->next_jump;
  history->next_jump = INFINITY;
  for (int k = points_before(history, history->last_jump, true); k + 1 < history->count; k++)
    if (points[k].time == points[k + 1].time && differ(points[k].value, points[k + 1].value)) {
      history->next_jump = points[k].time;
      return;
    }
}

/* Evaluate the polynomial through some points, in Newton's form. */
static void interpolate(const Point *points, int count, double time, double *value, double *slope) {
  double differences[STENCIL];
  for (int k = 0; k < count; k++)
    differences[k] = points[k].value;
  for (int order = 1; order < count; order++)
    for (int k = count - 1; k >= order; k--)
      differences[k] =
          (differences[k] - differences[k - 1]) / (points[k].time - points[k - order].time);
  *value = *slope = 0;
  for (int k = count - 1; k >= 0; k--) {
    *slope = *slope * (time - points[k].time) + *value;
    *value = *value * (time - points[k].time) + differences[k];
  }
}

/* Whether the interval after point k can join the stencil of the interval after point `own`. */
static bool joins(const History *history, int own, int k) {
  const Point *points = history->points;
  if (k < 0 || k + 1 >= history->count || points[k].thinned || points[own].thinned)
    return false;
  return points[k + 1].time - points[k].time >=
         TOO_NEAR * (points[own + 1].time - points[own].time);
}

void history_look_up(const History *history, double time, double *value, double *slope) {
  const Point *points = history->points;
  const int count = (int)history->count;
  time = fmax(time, history->last_jump);
  const int own = points_before(history, time, true) - 1;
  int first = own, last = own + 1;
  if (own < 0) {
    first = last = 0;
  } else if (time >= history->next_jump) {
    first = last = (int)fmin(points_before(history, history->next_jump, false), count - 1);
  } else if (last == count) {
    /* The delay is shorter than the step, so the last two points are extrapolated. */
    last = own;
    first = own > 0 && points[own].time - points[own - 1].time > SHORTEST_SLOPE ? own - 1 : own;
  } else {
    while (last - first + 1 < STENCIL) {
      const bool left = joins(history, own, first - 1), right = joins(history, own, last);
      if (left && (!right || first == own))
        first--;
      else if (right)
        last++;
      else
        break;
    }
  }
  interpolate(points + first, last - first + 1, time, value, slope);
}
