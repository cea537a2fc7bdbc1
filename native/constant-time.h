/* Choosing by a secret, without a branch or an address that depends on it. */
#ifndef FOSAM_CONSTANT_TIME_H
#define FOSAM_CONSTANT_TIME_H

#include <stddef.h>
#include <stdint.h>

/* All ones for 1 and all zeros for 0. The empty assembly keeps the compiler from turning its uses into branches. */
static inline uint64_t mask_of(uint64_t bit) {
  uint64_t mask = 0 - bit;
  __asm__("" : "+r"(mask));
  return mask;
}

/* Reads all `count` entries of `words` words each, and keeps entry `index`. */
static inline void look_up(void *restrict out, const void *restrict table, size_t count, size_t words,
                           uint32_t index) {
  uint64_t *kept = out;
  const uint64_t *entry = table;
  for (size_t w = 0; w < words; w++) kept[w] = 0;
  for (size_t i = 0; i < count; i++, entry += words) {
    const uint64_t wanted = mask_of(((uint64_t)(i ^ index) - 1) >> 63);
#pragma GCC unroll 24
    for (size_t w = 0; w < words; w++) kept[w] |= entry[w] & wanted;
  }
}

#define LOOK_UP(out, table, index) \
  look_up(out, table, sizeof(table) / sizeof(*(out)), sizeof(*(out)) / sizeof(uint64_t), index)

#endif
