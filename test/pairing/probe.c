/*
 * Runs one of the addon's operations without Node: `probe MODE OPERATION`, with its inputs on stdin.
 *
 *   used     prints how many bytes of stack the operation uses, and how many are wiped
 *   stack    for each set of inputs, writes out the stack as the operation and its wipe leave it
 *   secret   tells Valgrind that the inputs are undefined, so that it reports what is decided by them;
 *            writes out the result
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>
#include <valgrind/memcheck.h>

#include "operations.h"

enum { PAINT = 0xa5 };

static const operation *op;
static void *in[MAX_INPUTS];
static void *out;
static _Alignas(64) unsigned char stack[256 * 1024];

static void bare(void) { op->run(out, (const void *const *)in); }
static void wiped(void) { perform(op, out, (const void *const *)in); }

static void on_painted_stack(void (*work)(void)) {
  ucontext_t here, there;
  memset(stack, PAINT, sizeof stack);
  getcontext(&there);
  there.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
  there.uc_link = &here;
  makecontext(&there, work, 0);
  swapcontext(&here, &there);
}

static bool read_inputs(void) {
  for (size_t i = 0; op->in[i].bytes > 0; i++) {
    if (fread(in[i], op->in[i].bytes, 1, stdin) != 1) return false;
    (void)VALGRIND_MAKE_MEM_UNDEFINED(in[i], op->in[i].bytes);
  }
  return true;
}

int main(int argc, char *argv[]) {
  if (argc != 3) return 2;
  /* blst has two sets of assembly for x86-64. Valgrind runs the one with ADX too, but tells blst that it cannot. */
  extern int __blst_platform_cap;
  if (getenv("ADX")) __blst_platform_cap = 1;
  for (op = OPERATIONS; op->name && strcmp(op->name, argv[2]) != 0;) op++;
  if (!op->name) return 2;
  /* Each has a block of its own, so that Valgrind sees even the assembly overrun one. */
  out = malloc(op->out.bytes);
  for (size_t i = 0; op->in[i].bytes > 0; i++) in[i] = malloc(op->in[i].bytes);

  while (read_inputs()) {
    if (strcmp(argv[1], "used") == 0) {
      on_painted_stack(bare);
      size_t untouched = 0;
      while (stack[untouched] == PAINT) untouched++;
      printf("%zu %d", sizeof stack - untouched, op->stack);
    } else if (strcmp(argv[1], "stack") == 0) {
      on_painted_stack(wiped);
      fwrite(stack, sizeof stack, 1, stdout);
    } else {
      wiped();
      (void)VALGRIND_MAKE_MEM_DEFINED(out, op->out.bytes);
      fwrite(out, op->out.bytes, 1, stdout);
    }
  }
  return 0;
}
