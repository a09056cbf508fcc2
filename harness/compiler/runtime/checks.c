#include "checks.h"

#include "room.h"

#include <math.h>
#include <stdio.h>

static const char VALUE_MARK = '\x1f';

/* Write a check's message, with a number in the place of each mark. */
static void compose(const Check *check, const double *numbers, char *text, size_t size) {
  const double *number = numbers + check->first_value;
  size_t length = 0;
  for (const char *c = check->message; *c && length + 1 < size; c++) {
    if (*c != VALUE_MARK || number == numbers + model.value_count) {
      text[length++] = *c;
      continue;
    }
    /* String(x) has six digits, but an Integer has all of its own. */
    const int digits = *number == floor(*number) && fabs(*number) < 1e15 ? 15 : 6;
    length += snprintf(text + length, size - length, "%.*g", digits, *number++);
  }
  text[length < size ? length : size - 1] = '\0';
}

static bool judge(Simulation *s, int k, bool holds, ModelFunction *compute_values) {
  const Check *check = model.checks + k;
  double *violated = room_of(s->values).violated + k;
  const bool is_news = !holds && !*violated;
  *violated = !holds;
  if (holds || (!is_news && check->effect != FAILS))
    return true;
  char message[sizeof s->error];
  compute_values(s->values, s->work[1]);
  compose(check, s->work[1], message, sizeof message);
  if (check->effect == FAILS)
    return simulation_fail(s, "%s", message);
  s->progress.has_ended |= check->effect == ENDS;
  s->report(s, check->effect, message);
  return true;
}

bool check_start(Simulation *s) {
  double *holds = s->work[0];
  model.check_start(s->values, holds);
  for (int k = 0; k < model.check_count; k++)
    if (holds[k] == 0 && !judge(s, k, false, model.start_values))
      return false;
  return true;
}

static bool check_some(Simulation *s, bool within_event) {
  double *holds = s->work[0];
  model.check_running(s->values, holds);
  for (int j = 0; j < model.running_count; j++) {
    const int k = model.running_checks[j];
    const bool is_settled = holds[j] != 0 && model.checks[k].effect == FAILS;
    if (is_settled || (within_event && !model.checks[k].within_event))
      continue;
    if (!judge(s, k, holds[j] != 0, model.running_values))
      return false;
  }
  return true;
}

bool check_running(Simulation *s) { return check_some(s, false); }

bool check_within_event(Simulation *s) { return check_some(s, true); }
