/* Choosing by a secret, without a branch or an address that depends on it. Values are whole 64-bit words. */
#ifndef FOSAM_CONSTANT_TIME_H
#define FOSAM_CONSTANT_TIME_H

#include <stddef.h>
#include <stdint.h>

#define WORDS(pointer) (sizeof(*(pointer)) / sizeof(uint64_t))
#define IS_ZERO(value) is_zero(value, WORDS(value))
#define COPY_IF(bit, out, in) copy_if(bit, out, in, WORDS(out))
#define LOOK_UP(out, table, index)                                          \
  do {                                                                      \
    _Static_assert(WORDS(out) <= MAX_ENTRY_WORDS, "An entry is too long."); \
    look_up(out, table, sizeof(table) / sizeof(*(out)), WORDS(out), index); \
  } while (0)

enum { MAX_ENTRY_WORDS = 72 };

/* All ones for 1 and all zeros for 0. The empty assembly keeps the compiler from turning its uses into branches. */
static inline uint64_t mask_of(uint64_t bit) {
  uint64_t mask = 0 - bit;
  __asm__("" : "+r"(mask));
  return mask;
}

static inline uint64_t is_zero(const void *value, size_t words) {
  uint64_t any = 0;
  for (size_t w = 0; w < words; w++) any |= ((const uint64_t *)value)[w];
  return (~any & (any - 1)) >> 63;
}

static inline void copy_if(uint64_t bit, void *out, const void *in, size_t words) {
  const uint64_t wanted = mask_of(bit), *other = in;
  uint64_t *kept = out;
  for (size_t w = 0; w < words; w++) kept[w] ^= (kept[w] ^ other[w]) & wanted;
}

/* Reads all `count` entries, and keeps entry `index`. Inlined and unrolled, it runs in vector registers. */
__attribute__((always_inline)) static inline void look_up(void *out, const void *table, size_t count, size_t words,
                                                          uint32_t index) {
  uint64_t kept[MAX_ENTRY_WORDS];
  const uint64_t *entry = table;
#pragma GCC unroll 24
  for (size_t w = 0; w < words; w++) kept[w] = 0;
  for (size_t i = 0; i < count; i++, entry += words) {
    const uint64_t wanted = mask_of(((uint64_t)(i ^ index) - 1) >> 63);
#pragma GCC unroll 24
    for (size_t w = 0; w < words; w++) kept[w] |= entry[w] & wanted;
  }
#pragma GCC unroll 24
  for (size_t w = 0; w < words; w++) ((uint64_t *)out)[w] = kept[w];
}

#endif
