/*
 * A secret power in GT, in constant time (Galbraith and Scott, ePrint 2008/117).
 *
 * On GT the Frobenius map is the power z, and conjugation is the inverse, so the power |z| is almost free.
 * An exponent is below |z|^4: written as four digits in base |z|, it takes 64 squarings rather than 255.
 */
#include "algorithms.h"
#include "constant-time.h"

enum { DIGITS = 4 };

/* Divides by |z| in place, a bit at a time, and returns the remainder. A processor's division is not constant-time. */
static uint64_t divide_by_z(uint64_t number[4]) {
  uint64_t rest = 0;
  for (int word = 3; word >= 0; word--) {
    for (int bit = 0; bit < 64; bit++) {
      const unsigned __int128 shifted = (unsigned __int128)rest << 1 | number[word] >> 63;
      const uint64_t fits = 1 ^ (uint64_t)((shifted - Z_MAGNITUDE) >> 127);
      rest = (uint64_t)shifted - (Z_MAGNITUDE & mask_of(fits));
      number[word] = number[word] << 1 | fits;
    }
  }
  return rest;
}

void gt_power(blst_fp12 *out, const blst_fp12 *base, const blst_scalar *exponent) {
  uint64_t number[4], digit[DIGITS];
  blst_uint64_from_scalar(number, exponent);
  for (size_t i = 0; i < DIGITS; i++) digit[i] = divide_by_z(number);

  /* Entry n is the product of base^(|z|^i) over the set bits i of n. */
  blst_fp12 products[1 << DIGITS];
  products[0] = *blst_fp12_one();
  products[1] = *base;
  for (size_t n = 2; n < 1 << DIGITS; n += 2) {
    blst_fp12_frobenius_map(&products[n], &products[n / 2], 1);
    blst_fp12_conjugate(&products[n]);
    blst_fp12_mul(&products[n + 1], &products[n], base);
  }

  *out = *blst_fp12_one();
  for (int bit = 63; bit >= 0; bit--) {
    uint32_t column = 0;
    for (size_t i = 0; i < DIGITS; i++) column |= (uint32_t)(digit[i] >> bit & 1) << i;
    blst_fp12 factor;
    LOOK_UP(&factor, products, column);
    blst_fp12_cyclotomic_sqr(out, out);
    blst_fp12_mul(out, out, &factor);
  }
}
