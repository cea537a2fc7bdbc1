/*
 * One Miller loop for four pairs, on precomputed lines. blst can share the loop's squarings among pairs, or
 * use precomputed lines, but has no call that does both.
 */
#include "algorithms.h"

/* blst stores a line as three coefficients, of which the last two still lack the factors -2x and 2y of P. */
static void multiply_by_lines(blst_fp12 *f, const blst_p1_affine factor[PAIRS], const lines *const q[PAIRS],
                              size_t step) {
  for (size_t pair = 0; pair < PAIRS; pair++) {
    blst_fp6 line = q[pair]->line[step];
    for (size_t part = 0; part < 2; part++) {
      blst_fp_mul(&line.fp2[1].fp[part], &line.fp2[1].fp[part], &factor[pair].x);
      blst_fp_mul(&line.fp2[2].fp[part], &line.fp2[2].fp[part], &factor[pair].y);
    }
    blst_fp12_mul_by_xy00z0(f, f, &line);
  }
}

void shared_miller_loop(blst_fp12 *out, const blst_p1_affine p[PAIRS], const lines *const q[PAIRS]) {
  blst_p1_affine factor[PAIRS];
  for (size_t pair = 0; pair < PAIRS; pair++) {
    blst_fp_add(&factor[pair].x, &p[pair].x, &p[pair].x);
    blst_fp_cneg(&factor[pair].x, &factor[pair].x, true);
    blst_fp_add(&factor[pair].y, &p[pair].y, &p[pair].y);
  }

  /* Below the top bit of |z|, each bit has a line for its doubling, and each set bit another for its addition. */
  *out = *blst_fp12_one();
  size_t step = 0;
  for (int bit = 62; bit >= 0; bit--) {
    blst_fp12_sqr(out, out);
    multiply_by_lines(out, factor, q, step++);
    if (Z_MAGNITUDE >> bit & 1) multiply_by_lines(out, factor, q, step++);
  }
  /* z is negative. */
  blst_fp12_conjugate(out);
}
