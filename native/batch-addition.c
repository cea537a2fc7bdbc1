/*
 * Many additions in G2 at once, in constant time. They are affine, and the whole batch shares one inversion
 * (Montgomery's trick), so each costs under half of a projective one. No input is the point at infinity.
 */
#include "algorithms.h"
#include "constant-time.h"

/* The one inversion is in Fp, since 1/(a + bi) = (a - bi)/(a^2 + b^2). Zero stays zero. */
static void invert_all(blst_fp2 element[BATCH]) {
  blst_fp norm[BATCH], before[BATCH], product = blst_fp12_one()->fp6[0].fp2[0].fp[0];
  for (size_t n = 0; n < BATCH; n++) {
    blst_fp square;
    blst_fp_sqr(&norm[n], &element[n].fp[0]);
    blst_fp_sqr(&square, &element[n].fp[1]);
    blst_fp_add(&norm[n], &norm[n], &square);
    /* A zero would spoil the whole product. */
    norm[n].l[0] |= IS_ZERO(&norm[n]);
    before[n] = product;
    blst_fp_mul(&product, &product, &norm[n]);
  }

  blst_fp inverse;
  blst_fp_inverse(&inverse, &product);
  for (size_t n = BATCH; n-- > 0;) {
    blst_fp factor;
    blst_fp_mul(&factor, &inverse, &before[n]);
    blst_fp_mul(&inverse, &inverse, &norm[n]);
    blst_fp_mul(&element[n].fp[0], &element[n].fp[0], &factor);
    blst_fp_mul(&element[n].fp[1], &element[n].fp[1], &factor);
    blst_fp_cneg(&element[n].fp[1], &element[n].fp[1], true);
  }
}

/* x' = slope^2 - x - (the term's x), and y' = slope (x - x') - y. */
static void add_along(blst_p2_affine *sum, const blst_p2_affine *term, const blst_fp2 *rise,
                      const blst_fp2 *inverse_run) {
  blst_fp2 slope, x, y;
  blst_fp2_mul(&slope, rise, inverse_run);
  blst_fp2_sqr(&x, &slope);
  blst_fp2_sub(&x, &x, &sum->x);
  blst_fp2_sub(&x, &x, &term->x);
  blst_fp2_sub(&y, &sum->x, &x);
  blst_fp2_mul(&y, &y, &slope);
  blst_fp2_sub(&sum->y, &y, &sum->y);
  sum->x = x;
}

void g2_add_unrelated(blst_p2_affine sum[BATCH], const blst_p2_affine term[BATCH]) {
  blst_fp2 run[BATCH], rise;
  for (size_t n = 0; n < BATCH; n++) blst_fp2_sub(&run[n], &term[n].x, &sum[n].x);
  invert_all(run);
  for (size_t n = 0; n < BATCH; n++) {
    blst_fp2_sub(&rise, &term[n].y, &sum[n].y);
    add_along(&sum[n], &term[n], &rise, &run[n]);
  }
}

void g2_add_any(blst_p2_affine sum[BATCH], const blst_p2_affine term[BATCH]) {
  blst_fp2 run[BATCH], rise[BATCH], tangent;
  for (size_t n = 0; n < BATCH; n++) {
    blst_fp2_sub(&run[n], &term[n].x, &sum[n].x);
    blst_fp2_sub(&rise[n], &term[n].y, &sum[n].y);
    /* Equal points have no chord, but a tangent that rises 3x^2 in 2y. */
    const uint64_t is_equal = IS_ZERO(&run[n]) & IS_ZERO(&rise[n]);
    blst_fp2_add(&tangent, &sum[n].y, &sum[n].y);
    COPY_IF(is_equal, &run[n], &tangent);
    blst_fp2_sqr(&tangent, &sum[n].x);
    blst_fp2_mul_by_3(&tangent, &tangent);
    COPY_IF(is_equal, &rise[n], &tangent);
  }
  invert_all(run);
  for (size_t n = 0; n < BATCH; n++) {
    add_along(&sum[n], &term[n], &rise[n], &run[n]);
    /* Opposite points have a vertical chord. blst writes infinity as (0, 0). */
    static const blst_p2_affine infinity;
    COPY_IF(IS_ZERO(&run[n]), &sum[n], &infinity);
  }
}
