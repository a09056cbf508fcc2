/* A small importer: host LIBRARY GUID INPUT OUTPUT...
 *
 * The last arguments are value references. It runs an FMU for 10 s, with the input at 1 from 1 s
 * to 1.08 s, and prints the outputs after each step.
 */
#include "fmi2FunctionTypes.h"

#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#include <windows.h>
#define LOAD(path) LoadLibraryA(path)
#define FIND GetProcAddress
#else
#include <dlfcn.h>
#define LOAD(path) dlopen(path, RTLD_NOW)
#define FIND dlsym
#endif

#define CALL(name, ...) ((name##TYPE *)FIND(library, #name))(__VA_ARGS__)

int main(int count, char **arguments) {
  void *library = LOAD(arguments[1]);
  if (!library)
    return 2;
  const fmi2CallbackFunctions callbacks = {0};
  const fmi2ValueReference input = atoi(arguments[3]);
  fmi2Component c = CALL(fmi2Instantiate, "m", fmi2CoSimulation, arguments[2], "", &callbacks, 0, 0);
  int status = CALL(fmi2SetupExperiment, c, 0, 0, 0, 0, 0);
  status |= CALL(fmi2EnterInitializationMode, c);
  status |= CALL(fmi2ExitInitializationMode, c);
  for (int step = 0; step < 500; step++) {
    double value = step >= 50 && step < 54;
    status |= CALL(fmi2SetReal, c, &input, 1, &value);
    status |= CALL(fmi2DoStep, c, step * 0.02, 0.02, 1);
    for (int k = 4; k < count; k++) {
      const fmi2ValueReference output = atoi(arguments[k]);
      status |= CALL(fmi2GetReal, c, &output, 1, &value);
      printf("%.17g%c", value, k + 1 < count ? ' ' : '\n');
    }
  }
  CALL(fmi2FreeInstance, c);
  return status;
}
