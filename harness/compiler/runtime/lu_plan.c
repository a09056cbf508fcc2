/* Gaussian elimination on a sparse matrix, recording what it does. */
#include "lu_plan.h"

#include <math.h>
#include <setjmp.h>
#include <stdlib.h>

/* A pivot is at least this share of the largest entry in its row. */
static const double THRESHOLD = 1e-3;
/* A row that has shrunk to this share of its first size holds only round-off. */
static const double CANCELLED = 1e-14;

typedef struct {
  void *items;
  int size, capacity;
} List;

typedef struct {
  int row, column;
  double value;
} Entry;

typedef struct {
  List slots; /* of its entries that are not eliminated yet */
  double first_size;
  int candidate; /* slot of its best pivot, or -1 */
  double cost;   /* Markowitz count of that pivot */
  int rated;     /* number of the step at which it was last rated */
} Row;

typedef struct {
  int size;
  Row *rows;
  List *columns;
  int *cheapest; /* tournament tree over the rows; the winner is at 1 */
  int *slot_of;  /* by column, for the row being updated; otherwise -1 */
  List entries, pivots, lower, upper, updates;
  jmp_buf no_memory;
} Elimination;

#define ITEMS(type, list) ((type *)(list).items)
#define APPEND(e, type, list) (*(type *)grow(e, &(list), sizeof(type)))

static void *grow(Elimination *e, List *list, size_t item_size) {
  if (list->size == list->capacity) {
    int capacity = 2 * list->capacity + 4;
    void *items = list->size < 1 << 29 ? realloc(list->items, capacity * item_size) : NULL;
    if (!items)
      longjmp(e->no_memory, 1);
    list->items = items;
    list->capacity = capacity;
  }
  return (char *)list->items + item_size * list->size++;
}

static void remove_slot(List *list, int slot) {
  int *slots = list->items, k = 0;
  while (slots[k] != slot)
    k++;
  slots[k] = slots[--list->size];
}

static Entry *entry(const Elimination *e, int slot) { return ITEMS(Entry, e->entries) + slot; }

static int add_entry(Elimination *e, int row, int column, double value) {
  int slot = e->entries.size;
  APPEND(e, Entry, e->entries) = (Entry){row, column, value};
  APPEND(e, int, e->rows[row].slots) = slot;
  APPEND(e, int, e->columns[column]) = slot;
  return slot;
}

static double largest_in(const Elimination *e, const Row *row) {
  double largest = 0;
  for (int k = 0; k < row->slots.size; k++)
    largest = fmax(largest, fabs(entry(e, ITEMS(int, row->slots)[k])->value));
  return largest;
}

/* Find a row's best pivot, and let the row take its place in the tournament. */
static void rate(Elimination *e, int index) {
  Row *row = e->rows + index;
  double largest = largest_in(e, row), chosen = 0;
  row->candidate = -1;
  row->cost = INFINITY;
  for (int k = 0; k < row->slots.size && largest > CANCELLED * row->first_size; k++) {
    int slot = ITEMS(int, row->slots)[k];
    double size = fabs(entry(e, slot)->value);
    double cost = (row->slots.size - 1.0) * (e->columns[entry(e, slot)->column].size - 1.0);
    if (size >= THRESHOLD * largest && (cost < row->cost || (cost == row->cost && size > chosen))) {
      row->candidate = slot;
      row->cost = cost;
      chosen = size;
    }
  }
  for (int node = (e->size + index) / 2; node >= 1; node /= 2) {
    int left = e->cheapest[2 * node], right = e->cheapest[2 * node + 1];
    e->cheapest[node] = e->rows[right].cost < e->rows[left].cost ? right : left;
  }
}

static void rate_column(Elimination *e, int column) {
  for (int k = 0; k < e->columns[column].size; k++) {
    int index = entry(e, ITEMS(int, e->columns[column])[k])->row;
    if (e->rows[index].rated != e->pivots.size) {
      e->rows[index].rated = e->pivots.size;
      rate(e, index);
    }
  }
}

/* Subtract a multiple of the pivot's row from the row of the entry in the given slot. */
static void update_row(Elimination *e, int slot, Entry pivot) {
  int index = entry(e, slot)->row;
  double factor = entry(e, slot)->value / pivot.value;
  List *row = &e->rows[index].slots, *pivot_row = &e->rows[pivot.row].slots;
  APPEND(e, Operation, e->lower) = (Operation){index, pivot.row, slot};
  remove_slot(row, slot);
  for (int k = 0; k < row->size; k++)
    e->slot_of[entry(e, ITEMS(int, *row)[k])->column] = ITEMS(int, *row)[k];
  for (int k = 0; k < pivot_row->size; k++) {
    Entry above = *entry(e, ITEMS(int, *pivot_row)[k]);
    int target = e->slot_of[above.column];
    if (target < 0)
      target = add_entry(e, index, above.column, 0);
    entry(e, target)->value -= factor * above.value;
    APPEND(e, int, e->updates) = target;
  }
  for (int k = 0; k < row->size; k++)
    e->slot_of[entry(e, ITEMS(int, *row)[k])->column] = -1;
}

static void eliminate(Elimination *e, int slot) {
  Entry pivot = *entry(e, slot);
  List *row = &e->rows[pivot.row].slots, *column = e->columns + pivot.column;
  remove_slot(row, slot);
  remove_slot(column, slot);
  for (int k = 0; k < row->size; k++) {
    int right = ITEMS(int, *row)[k];
    APPEND(e, Operation, e->upper) = (Operation){pivot.column, entry(e, right)->column, right};
    remove_slot(e->columns + entry(e, right)->column, right);
  }
  for (int k = 0; k < column->size; k++)
    update_row(e, ITEMS(int, *column)[k], pivot);
  APPEND(e, Pivot, e->pivots) =
      (Pivot){pivot.row, pivot.column, slot, e->lower.size, e->upper.size};

  rate_column(e, pivot.column);
  for (int k = 0; k < row->size; k++)
    rate_column(e, entry(e, ITEMS(int, *row)[k])->column);
  row->size = 0;
  column->size = -1; /* marks it as eliminated */
  rate(e, pivot.row);
}

static int find_slot(const Elimination *e, int index, int column) {
  for (int k = 0; index >= 0 && index < e->size && k < e->rows[index].slots.size; k++)
    if (entry(e, ITEMS(int, e->rows[index].slots)[k])->column == column)
      return ITEMS(int, e->rows[index].slots)[k];
  return -1;
}

static LUStatus run(Elimination *e, const Pattern *pattern, const double *nonzeros,
                    const int *given, int *singular_column) {
  if (!e->rows || !e->columns || !e->cheapest || !e->slot_of)
    return LU_NO_MEMORY;
  if (setjmp(e->no_memory))
    return LU_NO_MEMORY;
  for (int k = 0; k < pattern->nonzeros; k++)
    add_entry(e, pattern->row[k], pattern->column[k], nonzeros[k]);
  for (int i = 0; i < e->size; i++) {
    e->cheapest[e->size + i] = i;
    e->slot_of[i] = -1;
    e->rows[i].first_size = largest_in(e, e->rows + i);
  }
  for (int i = 0; i < e->size; i++)
    rate(e, i);

  for (int k = 0; k < e->size; k++) {
    int slot =
        given ? find_slot(e, given[2 * k], given[2 * k + 1]) : e->rows[e->cheapest[1]].candidate;
    if (slot < 0) {
      for (*singular_column = 0; e->columns[*singular_column].size < 0;)
        ++*singular_column;
      return LU_SINGULAR;
    }
    eliminate(e, slot);
  }
  return LU_OK;
}

LUStatus plan_make(Plan *plan, const Pattern *pattern, const double *nonzeros, const int *given,
                   int *singular_column) {
  size_t n = pattern->size + 1;
  Elimination e = {.size = pattern->size,
                   .rows = calloc(n, sizeof(Row)),
                   .columns = calloc(n, sizeof(List)),
                   .cheapest = calloc(2 * n, sizeof(int)),
                   .slot_of = calloc(n, sizeof(int))};
  LUStatus status = run(&e, pattern, nonzeros, given, singular_column);
  *plan = (Plan){e.entries.size, e.updates.size, e.pivots.items,
                 e.lower.items,  e.upper.items,  e.updates.items};
  if (status != LU_OK)
    plan_free(plan);
  for (int i = 0; i < e.size && e.rows && e.columns; i++) {
    free(e.rows[i].slots.items);
    free(e.columns[i].items);
  }
  free(e.rows);
  free(e.columns);
  free(e.cheapest);
  free(e.slot_of);
  free(e.entries.items);
  return status;
}

void plan_free(Plan *plan) {
  free(plan->pivots);
  free(plan->lower);
  free(plan->upper);
  free(plan->updates);
  *plan = (Plan){0};
}
