/* A co-simulation FMU of FMI 2.0 that integrates its input, and fails as its parameter says. */
#include <stdlib.h>
#include <string.h>

#include "fmi2FunctionTypes.h"

enum { U, X, FAILURE, COUNT, BIG };
enum { NONE, STEP_FAILS, ABORTS, ENDS, HANGS };

typedef struct {
  double value[5], time;
  const fmi2CallbackFunctions *callbacks;
} Model;

void *fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                      const fmi2CallbackFunctions *callbacks, fmi2Boolean visible, fmi2Boolean on) {
  if (strcmp(guid, "faulty") != 0) {
    callbacks->logger(callbacks->componentEnvironment, name, fmi2Error, "", "no licence for %s", guid);
    return NULL;
  }
  Model *m = calloc(1, sizeof *m);
  m->callbacks = callbacks;
  return m;
}

void fmi2FreeInstance(Model *m) { free(m); }

int fmi2Reset(Model *m) {
  *m = (Model){.callbacks = m->callbacks};
  return fmi2OK;
}

int fmi2DoStep(Model *m, double time, double step, int unused) {
  int failure = m->value[X] + step * m->value[U] > 1 ? (int)m->value[FAILURE] : NONE;
  if (failure == STEP_FAILS)
    m->callbacks->logger(m->callbacks->componentEnvironment, "", fmi2Error, "", "%d is too far", 1);
  if (failure == ABORTS)
    abort();
  while (failure == HANGS)
    m->time = *(volatile double *)&m->time;
  if (failure)
    return failure == ENDS ? fmi2Discard : fmi2Error;
  m->value[X] += step * m->value[U];
  m->value[BIG] = m->value[X] > m->value[COUNT];
  m->time = time + step;
  return fmi2OK;
}

int fmi2GetBooleanStatus(Model *m, int kind, int *value) { return !(*value = 1); }
int fmi2GetRealStatus(Model *m, int kind, double *value) { return (*value = m->time) < 0; }

#define ACCESS(Type, type)                                                                         \
  int fmi2Get##Type(Model *m, const unsigned *references, size_t count, type *values) {            \
    while (count--)                                                                                \
      values[count] = m->value[references[count]];                                                 \
    return fmi2OK;                                                                                 \
  }                                                                                                \
  int fmi2Set##Type(Model *m, const unsigned *references, size_t count, const type *values) {      \
    while (count--)                                                                                \
      m->value[references[count]] = values[count];                                                 \
    return fmi2OK;                                                                                 \
  }
ACCESS(Real, double)
ACCESS(Integer, int)
ACCESS(Boolean, int)

#define IDLE(name)                                                                                 \
  int fmi2##name(void) { return fmi2OK; }
IDLE(GetTypesPlatform) IDLE(GetVersion) IDLE(SetDebugLogging) IDLE(SetupExperiment) IDLE(Terminate)
IDLE(EnterInitializationMode) IDLE(ExitInitializationMode) IDLE(GetString) IDLE(SetString)
IDLE(GetFMUstate) IDLE(SetFMUstate) IDLE(FreeFMUstate) IDLE(SerializedFMUstateSize)
IDLE(SerializeFMUstate) IDLE(DeSerializeFMUstate) IDLE(GetDirectionalDerivative) IDLE(CancelStep)
IDLE(SetRealInputDerivatives) IDLE(GetRealOutputDerivatives) IDLE(GetStatus) IDLE(GetIntegerStatus)
IDLE(GetStringStatus)
