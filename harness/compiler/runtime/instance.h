/* An FMI 2.0 instance: a simulation, and the calls that are allowed on it now. */
#ifndef HARNESS_INSTANCE_H
#define HARNESS_INSTANCE_H

#include "fmi2Functions.h"
#include "simulation.h"

typedef enum {
  INSTANTIATED = 1,
  INITIALIZING = 2,
  EVENT = 4,
  CONTINUOUS = 8,
  STEPPING = 16,
  TERMINATED = 32,
  FAILED = 64,

  BEFORE_START = INSTANTIATED | INITIALIZING,
  RUNNING = EVENT | CONTINUOUS | STEPPING,
  READABLE = INITIALIZING | RUNNING | TERMINATED | FAILED,
  ANY_MODE = INSTANTIATED | READABLE
} Mode;

typedef struct {
  Simulation simulation;
  Mode mode;
  fmi2Type type;
  fmi2CallbackLogger logger;
  fmi2ComponentEnvironment environment;
  char name[];
} Instance;

/* Log the simulation's error, and put the instance in the error state. */
fmi2Status instance_fail(Instance *instance);

/* Whether the function may be called now. If not, the instance has failed. */
bool instance_allows(Instance *instance, int modes, const char *function);

/* Whether a variable of this type exists. If not, the simulation has the error. */
bool instance_has(Instance *instance, fmi2ValueReference reference, char type);

static inline bool within(Section section, fmi2ValueReference reference) {
  return reference - section.first < (unsigned)section.size;
}

/* In co-simulation an input that has changed is an event. It is handled as late as may be, so that
 * inputs which are set one after another change together. */
bool instance_follow_inputs(Instance *instance);

#define REQUIRE(modes)                                                                             \
  Instance *instance = component;                                                                  \
  if (!instance_allows(instance, modes, __func__))                                                 \
    return fmi2Error;                                                                              \
  Simulation *s = &instance->simulation;                                                           \
  (void)s

#define REFUSE(...) (simulation_fail(s, __VA_ARGS__), instance_fail(instance))

#endif
