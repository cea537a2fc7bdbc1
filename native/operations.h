/* The addon's arithmetic, as a table. It knows nothing of Node, keeps no state and allocates nothing. */
#ifndef FOSAM_OPERATIONS_H
#define FOSAM_OPERATIONS_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_INPUTS = 8 };

/* How much of the stack is wiped after an operation: at least twice what it uses, which a test checks. */
typedef enum { SHALLOW = 16 * 1024, DEEP = 112 * 1024 } depth;

typedef struct {
  size_t bytes;
  size_t alignment;
} shape;

typedef struct {
  const char *name;
  /* False if the input encodes no such value. */
  bool (*run)(void *out, const void *const in[]);
  depth stack;
  shape out;
  /* Ends at the first shape of no bytes. */
  shape in[MAX_INPUTS + 1];
} operation;

/* Ends at the first entry without a name. */
extern const operation OPERATIONS[];

/* Runs an operation on arguments of its shapes, and wipes what it left on the stack. */
bool perform(const operation *op, void *out, const void *const in[]);

#endif
