#include "schedule.h"

#include "crossings.h"

#include <math.h>

/* Relative to the time, or to 1 s. It covers the round-off in a sum of 10,000 steps. */
static const double TOGETHER = 1e-12;

typedef struct {
  double slope, offset;
} Line;

typedef struct {
  double start, interval;
} Clock;

double schedule_horizon(double time) { return time + TOGETHER * fmax(1, fabs(time)); }

static int line_count(void) { return model.events.held.size - model.events.state_count; }

static const double *compute_schedule(Simulation *s) {
  model.events.compute_schedule(s->values, s->work[0]);
  return s->work[0];
}

static Line line_of(const double *schedule, int j) {
  return (Line){schedule[2 * j], schedule[2 * j + 1]};
}

static Clock clock_of(const double *schedule, int k) {
  const double *numbers = schedule + 2 * (line_count() + k);
  return (Clock){numbers[0], numbers[1]};
}

/* Each tick is worked out from the first, so that no round-off adds up. */
static double tick_after(Clock clock, double time) {
  const double ticks = fmax(0, floor((time - clock.start) / clock.interval) + 1);
  const double tick = clock.start + ticks * clock.interval;
  return tick > time ? tick : clock.start + (ticks + 1) * clock.interval;
}

bool schedule_begin(Simulation *s) {
  const double *schedule = compute_schedule(s), time = s->values[TIME];
  for (int k = 0; k < model.events.samples.size; k++) {
    const Clock clock = clock_of(schedule, k);
    if (!(clock.interval > 0))
      return simulation_fail(s, "%s: the interval of sample must be positive, not %g",
                             model.events.sample_places[k], clock.interval);
    room_of(s->values).next_samples[k] = tick_after(clock, 2 * time - schedule_horizon(time));
  }
  return true;
}

bool schedule_fire_samples(Simulation *s) {
  const double horizon = schedule_horizon(s->values[TIME]), *schedule = NULL;
  double *next = room_of(s->values).next_samples;
  for (int k = 0; k < model.events.samples.size; k++) {
    if (next[k] > horizon)
      continue;
    schedule = schedule ? schedule : compute_schedule(s);
    s->values[model.events.samples.first + k] = 1;
    next[k] = tick_after(clock_of(schedule, k), horizon);
  }
  return schedule != NULL;
}

static double time_of(Line line, double argument) { return (argument - line.offset) / line.slope; }

static double value_after(int k, Line line, double horizon) {
  if (line.slope == 0)
    return crossing_literal(k, line.offset);
  if (model.events.crossings[k].kind != FLOOR)
    return (time_of(line, 0) <= horizon) == (line.slope > 0);
  return floor(line.slope * horizon + line.offset);
}

int schedule_switch(Simulation *s, int round) {
  const double horizon = schedule_horizon(s->values[TIME]);
  int last = -1;
  /* One may rest on another, as in mod(time, T) < w. */
  bool changed = line_count() > 0;
  for (int pass = 0; changed && pass <= line_count(); pass++) {
    const double *schedule = compute_schedule(s);
    changed = false;
    for (int j = 0; j < line_count(); j++) {
      const int k = model.events.state_count + j;
      const Line line = line_of(schedule, j);
      const double value = value_after(k, line, horizon);
      double *held = s->values + model.events.held.first + k;
      const bool sticks = line.slope == 0 && line.offset == 0 && crossings_stick(round);
      if (value != *held && !sticks && !isnan(line.slope) && !isnan(line.offset)) {
        *held = value;
        changed = true;
        last = k;
      }
    }
  }
  return last;
}

double schedule_next(Simulation *s) {
  const double *schedule = compute_schedule(s), horizon = schedule_horizon(s->values[TIME]);
  double next = INFINITY;
  for (int j = 0; j < line_count(); j++) {
    const int k = model.events.state_count + j;
    const Line line = line_of(schedule, j);
    const double held = s->values[model.events.held.first + k];
    if (line.slope == 0 || isnan(time_of(line, 0)))
      continue;
    if (model.events.crossings[k].kind == FLOOR)
      next = fmin(next, fmax(time_of(line, held + (line.slope > 0)), horizon));
    else if (time_of(line, 0) > horizon)
      next = fmin(next, time_of(line, 0));
  }
  for (int k = 0; k < model.events.samples.size; k++)
    next = fmin(next, room_of(s->values).next_samples[k]);
  return next;
}
