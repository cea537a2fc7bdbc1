/* blst leaves its intermediate values on the stack, where they would outlive the key that they came from. */
#include "operations.h"

/* The registers too, where the compiler can: the next signal would copy them to the stack. */
#if __has_attribute(zero_call_used_regs) && defined(__ELF__)
__attribute__((zero_call_used_regs("all")))
#endif
__attribute__((noinline)) static void wipe_stack(size_t bytes) {
  unsigned char used[bytes];
  __builtin_memset(used, 0, sizeof used);
  /* Claims to read the array, so that the compiler keeps the writes. */
  __asm__ volatile("" : : "r"(used) : "memory");
}

bool perform(const operation *op, void *out, const void *const in[]) {
  const bool is_valid = op->run(out, in);
  wipe_stack(op->stack);
  return is_valid;
}
