/* An FMU that refuses every call which the standard forbids in its state.
 *
 * Its model is x'' + 0.4 x' + 16 x = u + level and y = x + u, with a time event at 0.5 s. VERSION
 * chooses FMI 2.0 or 3.0, and the words of its token repeat what its description declares. It
 * writes each refusal, and the ends of its life, to the file that STRICT_JOURNAL names. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { X, V, DX, DV, U, LEVEL, Y, TICKS, HABIT, COMPLETED, EVALUATED, PAIR, SECOND, VALUES };
enum { OK, WARNING, DISCARD, ERROR, FATAL };
enum Habit {
  NONE, DISCARDS_RATES, DISCARDS_INDICATOR, DISCARDS_ALL, ENDS, IS_FATAL, CANNOT_TERMINATE,
  DISCARDS_LONG_STEPS, RETURNS_EARLY, DISCARDS_FAR_STATES
};
enum Mode {
  INSTANTIATED = 1, INITIALIZING = 2, EVENT = 4, CONTINUOUS = 8, STEPPING = 16, STEP_FAILED = 32,
  TERMINATED = 64, BROKEN = 128, RUNNING = EVENT | CONTINUOUS | STEPPING | STEP_FAILED
};
static const double EVENT_TIME = 0.5, ROUND_OFF = 1e-12;

typedef struct {
  double value[VALUES], time, step, earliest, last_completed;
  int mode;
  bool is_stepped, is_written, is_settled, has_discarded;
  char token[64];
} Model;

static int instances;
static bool is_corrupted;

static void note(const char *what, const char *detail, double number) {
  FILE *journal = fopen(getenv("STRICT_JOURNAL"), "a");
  fprintf(journal, "%s %s %g\n", what, detail, number);
  fclose(journal);
}

#define REQUIRE(condition)                                                                         \
  if (is_corrupted || !(condition))                                                                \
  return note("refused", __func__, __LINE__), m->mode = BROKEN, ERROR
#define IN(modes) REQUIRE(m->mode & (modes))
#define DECLARES(word) (strstr(m->token, word) != NULL)
#define IS_LATE(habit) (m->value[HABIT] == (habit) && m->time > 0.7)

static void compute(double *v) {
  v[DX] = v[V];
  v[DV] = v[U] + v[LEVEL] - 0.4 * v[V] - 16 * v[X];
  v[Y] = v[X] + v[U];
}

static Model *create(const char *token, bool is_stepped) {
  if (is_corrupted || (instances++ && strstr(token, "once")))
    return note("refused", __func__, __LINE__), NULL;
  Model *m = calloc(1, sizeof *m);
  m->mode = INSTANTIATED;
  m->is_stepped = is_stepped;
  strcpy(m->token, token);
  note("instantiate", "", 0);
  return m;
}

static int get(Model *m, const unsigned *references, size_t count, double *values) {
  IN(INITIALIZING | RUNNING | TERMINATED | (VERSION == 3 ? INSTANTIATED : 0));
  REQUIRE(!(m->mode == STEPPING && m->is_written));
  compute(m->value);
  for (size_t k = 0; k < count; k++) {
    *values++ = m->value[references[k]];
    if (references[k] == PAIR)
      *values++ = m->value[SECOND];
  }
  return OK;
}

static int set(Model *m, const unsigned *references, size_t count, const double *values) {
  for (size_t k = 0; k < count; k++) {
    unsigned r = references[k];
    int inputs = INITIALIZING | EVENT | STEPPING | (VERSION == 3 ? INSTANTIATED : 0);
    IN(r == HABIT ? INSTANTIATED | INITIALIZING : r == LEVEL ? inputs : inputs | CONTINUOUS);
    REQUIRE(r == HABIT || r == LEVEL || r == U || r == PAIR);
    m->value[r] = *values++;
    if (r == PAIR)
      m->value[SECOND] = *values++;
  }
  m->is_written = true;
  m->is_settled = false;
  return OK;
}

static int derive(Model *m, const unsigned *unknowns, size_t rows, const unsigned *knowns,
                  size_t columns, const double *seed, double *result) {
  IN(INITIALIZING | RUNNING);
  REQUIRE(DECLARES("derivatives"));
  double change[VALUES] = {0};
  for (size_t k = 0; k < columns; k++) {
    REQUIRE(m->mode != CONTINUOUS || knowns[k] != LEVEL);
    change[knowns[k]] = seed[k];
  }
  compute(change);
  for (size_t k = 0; k < rows; k++) {
    REQUIRE(m->mode != CONTINUOUS || unknowns[k] != TICKS);
    result[k] = change[unknowns[k]];
  }
  return OK;
}

static int do_step(Model *m, double time, double step) {
  IN(STEPPING);
  REQUIRE(step > 0 && fabs(time - m->time) < ROUND_OFF);
  REQUIRE(DECLARES("variable") || !m->step || step == m->step);
  REQUIRE(!DECLARES("own_step") || step == 0.02);
  if (IS_LATE(IS_FATAL))
    return is_corrupted = true, FATAL;
  if (m->value[HABIT] == DISCARDS_LONG_STEPS && step > 0.03)
    return DISCARD;
  double *v = m->value, rest = (v[U] + v[LEVEL]) / 16, w = sqrt(16 - 0.2 * 0.2);
  double a = v[X] - rest, b = (v[V] + 0.2 * a) / w, decay = exp(-0.2 * step);
  double swing = decay * (a * cos(w * step) + b * sin(w * step));
  v[V] = decay * w * (b * cos(w * step) - a * sin(w * step)) - 0.2 * swing;
  v[X] = rest + swing;
  m->time = time + (m->step = step);
  v[TICKS] = m->time > EVENT_TIME - ROUND_OFF;
  m->is_written = false;
  return OK;
}

static int update(Model *m) {
  IN(EVENT);
  m->value[TICKS] = m->time >= EVENT_TIME;
  m->is_settled = true;
  return OK;
}

static int complete(Model *m) {
  IN(CONTINUOUS);
  m->value[COMPLETED]++;
  m->earliest = fmax(m->earliest, m->last_completed);
  m->last_completed = m->time;
  return OK;
}

static int discard_once(Model *m, enum Habit habit) {
  bool is_due = IS_LATE(habit) && !m->has_discarded;
  m->has_discarded |= is_due;
  return is_due || IS_LATE(DISCARDS_ALL) ? DISCARD : OK;
}

static int rates(Model *m, double *values) {
  IN(INITIALIZING | EVENT | CONTINUOUS | TERMINATED);
  m->value[EVALUATED]++;
  compute(m->value);
  int status = discard_once(m, DISCARDS_RATES);
  for (int k = 0; k < 2; k++)
    values[k] = status == OK ? m->value[DX + k] : 1e9;
  return status;
}

#if VERSION == 2
#define FMI(name) fmi2##name
#else
#define FMI(name) fmi3##name
#endif

void FMI(FreeInstance)(Model *m) {
  note(is_corrupted ? "refused" : "free", "", 0);
  free(m);
}

int FMI(ExitInitializationMode)(Model *m) {
  IN(INITIALIZING);
  m->mode = m->is_stepped ? STEPPING : EVENT;
  m->is_written = false;
  return OK;
}

int FMI(Terminate)(Model *m) {
  IN(RUNNING);
  note("terminate", "", m->time);
  m->mode = TERMINATED;
  return IS_LATE(CANNOT_TERMINATE) ? ERROR : OK;
}

/* As some tools' FMUs do, it forgets to reset its states. */
int FMI(Reset)(Model *m) {
  m->mode = INSTANTIATED;
  m->time = m->step = m->earliest = m->last_completed = 0;
  return OK;
}

int FMI(EnterEventMode)(Model *m) {
  IN(CONTINUOUS);
  m->mode = EVENT;
  m->earliest = m->time;
  m->is_settled = false;
  return OK;
}

int FMI(EnterContinuousTimeMode)(Model *m) {
  REQUIRE(m->mode == EVENT && m->is_settled);
  m->mode = CONTINUOUS;
  return OK;
}

int FMI(SetTime)(Model *m, double time) {
  IN(CONTINUOUS);
  REQUIRE(time >= m->earliest && (m->value[TICKS] || time <= EVENT_TIME));
  m->time = time;
  return OK;
}

int FMI(SetContinuousStates)(Model *m, const double *states, size_t count) {
  REQUIRE(m->mode == CONTINUOUS && count == 2);
  if (m->value[HABIT] == DISCARDS_FAR_STATES && fabs(states[0]) > 5e-4)
    return DISCARD;
  memcpy(m->value, states, 2 * sizeof *states);
  return OK;
}

int FMI(GetContinuousStates)(Model *m, double *states, size_t count) {
  IN(INITIALIZING | EVENT | CONTINUOUS | TERMINATED);
  memcpy(states, m->value, 2 * sizeof *states);
  return OK;
}

int FMI(GetNominalsOfContinuousStates)(Model *m, double *nominals, size_t count) {
  REQUIRE(!m->is_stepped);
  nominals[0] = 1;
  nominals[1] = 0; /* which the standard forbids, and some tools give */
  return OK;
}

int FMI(GetEventIndicators)(Model *m, double *indicators, size_t count) {
  IN(INITIALIZING | EVENT | CONTINUOUS | TERMINATED);
  indicators[0] = 100 - m->value[X];
  return discard_once(m, DISCARDS_INDICATOR);
}

#if VERSION == 2

void *fmi2Instantiate(char *name, int type, char *token) { return create(token, type == 1); }
int fmi2GetReal(Model *m, unsigned *r, size_t n, double *values) { return get(m, r, n, values); }
int fmi2SetReal(Model *m, unsigned *r, size_t n, double *values) { return set(m, r, n, values); }
int fmi2GetDerivatives(Model *m, double *values) { return rates(m, values); }

int fmi2SetupExperiment(Model *m, int has_tolerance, double tolerance) {
  IN(INSTANTIATED);
  note("tolerance", "", has_tolerance ? tolerance : 0);
  return OK;
}

int fmi2EnterInitializationMode(Model *m) {
  IN(INSTANTIATED);
  m->mode = INITIALIZING;
  return OK;
}

int fmi2GetDirectionalDerivative(Model *m, unsigned *unknowns, size_t rows, unsigned *knowns,
                                 size_t columns, double *seed, double *result) {
  return derive(m, unknowns, rows, knowns, columns, seed, result);
}

int fmi2DoStep(Model *m, double time, double step) {
  int status = do_step(m, time, step);
  if (status == DISCARD || (status == OK && IS_LATE(ENDS)))
    return m->mode = STEP_FAILED, DISCARD;
  return status;
}

int fmi2GetBooleanStatus(Model *m, int kind, int *wants_to_end) {
  IN(STEP_FAILED);
  *wants_to_end = IS_LATE(ENDS);
  return *wants_to_end ? OK : DISCARD;
}

int fmi2GetRealStatus(Model *m, int kind, double *time) {
  IN(STEP_FAILED);
  *time = m->time;
  return OK;
}

typedef struct {
  int again, ends, has_new_nominals, has_new_states, has_next;
  double next;
} EventInfo;

int fmi2NewDiscreteStates(Model *m, EventInfo *info) {
  int status = update(m);
  *info = (EventInfo){.has_next = !m->value[TICKS], .next = EVENT_TIME};
  return status;
}

int fmi2CompletedIntegratorStep(Model *m, int unused, int *wants_event, int *ends) {
  *wants_event = 0;
  *ends = IS_LATE(ENDS);
  return complete(m);
}

#else

void *fmi3InstantiateModelExchange(char *name, char *token) { return create(token, false); }

void *fmi3InstantiateCoSimulation(char *name, char *token, char *resources, bool is_visible,
                                  bool logs, bool uses_event_mode) {
  return uses_event_mode ? NULL : create(token, true);
}

int fmi3GetFloat64(Model *m, unsigned *r, size_t n, double *values) { return get(m, r, n, values); }
int fmi3SetFloat64(Model *m, unsigned *r, size_t n, double *values) { return set(m, r, n, values); }
int fmi3GetContinuousStateDerivatives(Model *m, double *values) { return rates(m, values); }

int fmi3EnterInitializationMode(Model *m, bool has_tolerance, double tolerance) {
  IN(INSTANTIATED);
  note("tolerance", "", has_tolerance ? tolerance : 0);
  m->mode = INITIALIZING;
  return OK;
}

int fmi3GetDirectionalDerivative(Model *m, unsigned *unknowns, size_t rows, unsigned *knowns,
                                 size_t columns, double *seed, size_t seeds, double *result) {
  return derive(m, unknowns, rows, knowns, columns, seed, result);
}

int fmi3DoStep(Model *m, double time, double step, bool unused, bool *wants_event, bool *ends,
               bool *is_early, double *reached) {
  *is_early = IS_LATE(RETURNS_EARLY);
  int status = do_step(m, time, *is_early ? step / 2 : step);
  *wants_event = false;
  *ends = IS_LATE(ENDS);
  *reached = m->time;
  return status;
}

int fmi3UpdateDiscreteStates(Model *m, bool *again, bool *ends, bool *has_new_nominals,
                             bool *has_new_states, bool *has_next, double *next) {
  int status = update(m);
  *again = *ends = *has_new_nominals = *has_new_states = false;
  *has_next = !m->value[TICKS];
  *next = EVENT_TIME;
  return status;
}

int fmi3CompletedIntegratorStep(Model *m, bool unused, bool *wants_event, bool *ends) {
  *wants_event = false;
  *ends = IS_LATE(ENDS);
  return complete(m);
}

#endif

/* The tests link this to every other function of the standard, none of which it offers. */
int undeclared(void) { return note("refused", __func__, __LINE__), ERROR; }
