/* An argument may cross its threshold and come back within one step, so its two ends do not tell.
 * Each argument is fitted with a polynomial along the integrator's interpolant, and the interval is
 * halved until each is either monotone or clear of its threshold. A crossing that shows there is
 * then located with the algebraic equations solved at every point.
 */
#include "location.h"

#include "crossings.h"
#include "rosenbrock.h"
#include "simulation.h"

#include <math.h>
#include <string.h>

/* Chebyshev's extrema on [0, 1]. No period of an argument fits all their distances. */
static const double NODE[NODES] = {0, 0.14644660940672624, 0.5, 0.85355339059327376, 1};
/* A step is halved down to 1/4096, which is 5 us of the default step. */
enum { MAX_HALVINGS = 12 };
/* The polynomial is taken to be wrong by at most this many times its last two coefficients. */
static const double SAFETY = 4;
/* An argument that moves less than this, relative to its size, is round-off. */
static const double NOISE = 1e-11;
/* An event is located to this share of its time, or of 1 s. */
static const double RESOLUTION = 1e-14;

/* So many of the longest steps are searched ahead. If none holds a crossing, the search goes on in
 * an event after them. */
enum { STEPS_AHEAD = 50 };

/* What is searched: the first `count` state crossings. */
typedef struct {
  Simulation *s;
  int count;
  bool needs_algebraics;
} Search;

/* The arguments at a time. */
typedef struct {
  double time;
  double *arguments;
} Probe;

static void probe_roughly(Simulation *s, Probe probe) {
  rosenbrock_interpolate(s, probe.time);
  model.events.compute_arguments(s->values, probe.arguments);
}

static bool probe_exactly(const Search *search, Probe probe) {
  Simulation *s = search->s;
  rosenbrock_interpolate(s, probe.time);
  if (search->needs_algebraics && !simulation_update(s, ALGEBRAICS))
    return false;
  model.events.compute_arguments(s->values, probe.arguments);
  return true;
}

static bool any_is_due(const Search *search, Probe probe) {
  return crossings_are_due(search->s->values, probe.arguments, search->count);
}

/* Whether crossing k could be due between the nodes, and yet not at the next of them. */
static bool may_hide(const Simulation *s, int k, const Probe nodes[NODES]) {
  const double a = nodes[0].arguments[k], b = nodes[1].arguments[k], c = nodes[2].arguments[k],
               d = nodes[3].arguments[k], e = nodes[4].arguments[k];
  /* The coefficients of the Chebyshev polynomials T0 to T4; but for the first, their sizes. */
  const double odd = (e - a) / 4, inner = (d - b) * sqrt(0.125), ends = (a + e) / 8;
  const double c0 = ends + (b + c + d) / 4, c1 = fabs(odd + inner), c2 = fabs(2 * ends - c / 2),
               c3 = fabs(odd - inner), c4 = fabs(ends + (c - b - d) / 4);
  const double reach = c1 + c2 + (1 + SAFETY) * (c3 + c4);
  if (!isfinite(reach))
    return false;
  /* The slope of Tn is at most n^2. */
  const bool is_monotone = c1 > 4 * c2 + SAFETY * (9 * c3 + 16 * c4);
  if (is_monotone || reach <= NOISE * room_of(s->values).sizes[k])
    return false;
  return crossing_margin(s->values, k, c0 - reach) <= 0 ||
         crossing_margin(s->values, k, c0 + reach) <= 0;
}

/* The share of a bracket at which the secants put the first crossing. The margins at its lower end
 * count `weight` times. */
static double secant_share(const Search *search, Probe low, Probe high, double weight) {
  const Simulation *s = search->s;
  double share = 1;
  for (int k = 0; k < search->count; k++)
    if (crossing_is_due(s->values, k, high.arguments[k])) {
      const double before = weight * fmax(crossing_margin(s->values, k, low.arguments[k]), 0);
      const double after = crossing_margin(s->values, k, high.arguments[k]);
      share = fmin(share, after < 0 ? before / (before - after) : 0.5);
    }
  return share;
}

/* Narrow a bracket at whose upper end a crossing is due, by the Illinois method. */
static bool narrow(const Search *search, Probe low, Probe high, double *spare, double *time) {
  const double resolution = RESOLUTION * fmax(1, fabs(high.time));
  double weight = 1, earlier_width = INFINITY;
  int last_side = 0;
  for (int iteration = 1; high.time - low.time > resolution; iteration++) {
    const double width = high.time - low.time;
    double share = secant_share(search, low, high, weight);
    if (iteration % 4 == 0) {
      share = width > earlier_width / 4 ? 0.5 : share; /* Secants creep along a kink. */
      earlier_width = width;
    }
    const double offset = fmin(fmax(share * width, resolution / 2), width - resolution / 2);
    const Probe middle = {low.time + offset, spare};
    if (!probe_exactly(search, middle))
      return false;
    const int side = any_is_due(search, middle) ? 1 : -1;
    weight = side != last_side ? 1 : side > 0 ? weight / 2 : weight * 2;
    last_side = side;
    Probe *replaced = side > 0 ? &high : &low;
    spare = replaced->arguments;
    *replaced = middle;
  }
  *time = high.time;
  return true;
}

/* Search an interval. If there is a crossing in it, `time` is set. */
static bool scan(const Search *search, double begin, double end, int halvings, double *time) {
  Simulation *s = search->s;
  Probe nodes[NODES];
  for (int j = 0; j < NODES; j++) {
    nodes[j] = (Probe){j == NODES - 1 ? end : begin + NODE[j] * (end - begin), s->probes[j]};
    probe_roughly(s, nodes[j]);
  }
  for (int k = 0; k < search->count && halvings < MAX_HALVINGS; k++)
    if (may_hide(s, k, nodes))
      return scan(search, begin, nodes[2].time, halvings + 1, time) &&
             (!isnan(*time) || scan(search, nodes[2].time, end, halvings + 1, time));

  for (int j = 1; j < NODES; j++) {
    if (!any_is_due(search, nodes[j]))
      continue;
    Probe low = nodes[j - 1], high = nodes[j];
    if (!probe_exactly(search, high))
      return false;
    if (!any_is_due(search, high))
      continue;
    if (!probe_exactly(search, low))
      return false;
    if (any_is_due(search, low)) {
      /* The interpolant of the algebraic unknowns was late. */
      const Probe first = {s->interpolant.begin, high.arguments};
      high = low;
      if (!probe_exactly(search, low = first))
        return false;
    }
    return narrow(search, low, high, s->probes[(j + 1) % NODES], time);
  }
  return true;
}

bool locate_event(Simulation *s, double *time) {
  const Search search = {s, model.events.state_count, model.events.crossings_use_algebraics};
  *time = NAN;
  if (search.count && !scan(&search, s->interpolant.begin, s->interpolant.end, 0, time))
    return false;
  if (isnan(*time))
    *time = s->interpolant.end;
  return true;
}

double locate_ahead(Simulation *s) {
  const Search search = {s, model.events.foreseeable_count, false};
  if (!search.count)
    return INFINITY;
  const double now = s->values[TIME], step = s->values[MAX_STEP];
  const int current = s->progress.current;
  double time = NAN;
  for (int k = 0; k < STEPS_AHEAD && isnan(time) && now + k * step < s->progress.next_event; k++) {
    rosenbrock_stand_still(s, now + k * step, now + (k + 1) * step);
    scan(&search, s->interpolant.begin, s->interpolant.end, 0, &time);
  }
  s->values[TIME] = now;
  s->progress.current = current;
  return isnan(time) ? now + STEPS_AHEAD * step : time;
}
