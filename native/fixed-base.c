/*
 * Secret multiples of one point of G2, many at once, in constant time. blst's own tables are indexed by the scalar.
 *
 * A scalar is written in odd digits from -63 to 63, base 64. Row i of the table holds the positive ones times
 * 64^i times the point, so a product takes one addition a row and no doubling. The additions are affine, and
 * those of a whole batch share one inversion (Montgomery's trick), which halves their cost.
 *
 * The affine formula fails if either point is at infinity, or if they are equal or opposite. But no digit is
 * zero, and the sum of the rows so far is an odd multiple smaller than any in the next row. Only the last row
 * reaches past the group order, and it is added with blst's complete formula.
 */
#include "algorithms.h"
#include "constant-time.h"

void g2_tabulate(g2_table *table, const blst_p2 *base) {
  blst_p2 row[MULTIPLES], twice;
  /* To blst, a null pointer in the list means that the other points follow the first in memory. */
  const blst_p2 *const points[] = {row, NULL};
  row[0] = *base;
  for (size_t i = 0; i < WINDOWS; i++) {
    blst_p2_double(&twice, &row[0]);
    for (size_t n = 1; n < MULTIPLES; n++) blst_p2_add(&row[n], &row[n - 1], &twice);
    blst_p2s_to_affine(table->multiple[i], points, MULTIPLES);
    blst_p2_add(&row[0], &row[0], &row[MULTIPLES - 1]);
  }
}

/* If m has the plain digits m_i, the odd digits 2m_i - 63 make 2m - (64^WINDOWS - 1). This solves that for m. */
static void recode(blst_scalar m[BATCH], const blst_fr scalar[BATCH]) {
  blst_fr one, offset, twice;
  blst_fr_from_uint64(&one, (uint64_t[4]){1});
  blst_fr_lshift(&offset, &one, WINDOWS * WINDOW_BITS);
  blst_fr_sub(&offset, &offset, &one);
  for (size_t n = 0; n < BATCH; n++) {
    blst_fr_add(&twice, &scalar[n], &offset);
    blst_fr_rshift(&twice, &twice, 1);
    blst_scalar_from_fr(&m[n], &twice);
  }
}

/* The table's multiple for digit i. */
static void term_of(blst_p2_affine *term, const g2_table *table, const blst_scalar *m, size_t i) {
  const size_t at = i * WINDOW_BITS / 8;
  const uint32_t next = at + 1 < sizeof m->b ? m->b[at + 1] : 0;
  const uint32_t window = (m->b[at] | next << 8) >> (i * WINDOW_BITS % 8);
  const uint32_t is_negative = ~window >> (WINDOW_BITS - 1) & 1;
  LOOK_UP(term, table->multiple[i], (window ^ (uint32_t)mask_of(is_negative)) % MULTIPLES);
  blst_fp2_cneg(&term->y, &term->y, is_negative);
}

/* Adds each term to its sum. The terms are used up. */
static void add_all(blst_p2_affine sum[BATCH], blst_p2_affine term[BATCH]) {
  /* Each term becomes the run and rise of its chord, and `inverse` that of the product of all the runs. */
  blst_fp2 inverse = blst_fp12_one()->fp6[0].fp2[0];
  for (size_t n = 0; n < BATCH; n++) {
    blst_fp2_sub(&term[n].x, &term[n].x, &sum[n].x);
    blst_fp2_sub(&term[n].y, &term[n].y, &sum[n].y);
    /* The runs before this one, which cancel below. */
    blst_fp2_mul(&term[n].y, &term[n].y, &inverse);
    blst_fp2_mul(&inverse, &inverse, &term[n].x);
  }
  blst_fp2_inverse(&inverse, &inverse);

  for (size_t n = BATCH; n-- > 0;) {
    blst_fp2 slope, x, y;
    blst_fp2_mul(&slope, &term[n].y, &inverse);
    blst_fp2_mul(&inverse, &inverse, &term[n].x);
    /* x' = slope^2 - 2x - run, and y' = slope (x - x') - y */
    blst_fp2_sqr(&x, &slope);
    blst_fp2_sub(&x, &x, &sum[n].x);
    blst_fp2_sub(&x, &x, &sum[n].x);
    blst_fp2_sub(&x, &x, &term[n].x);
    blst_fp2_sub(&y, &sum[n].x, &x);
    blst_fp2_mul(&y, &y, &slope);
    blst_fp2_sub(&sum[n].y, &y, &sum[n].y);
    sum[n].x = x;
  }
}

void g2_table_times(blst_p2 out[BATCH], const g2_table *table, const blst_fr scalar[BATCH]) {
  blst_scalar m[BATCH];
  blst_p2_affine sum[BATCH], term[BATCH];
  recode(m, scalar);
  for (size_t n = 0; n < BATCH; n++) term_of(&sum[n], table, &m[n], 0);
  for (size_t i = 1; i < WINDOWS - 1; i++) {
    for (size_t n = 0; n < BATCH; n++) term_of(&term[n], table, &m[n], i);
    add_all(sum, term);
  }
  for (size_t n = 0; n < BATCH; n++) {
    term_of(&term[n], table, &m[n], WINDOWS - 1);
    blst_p2_from_affine(&out[n], &sum[n]);
    blst_p2_add_or_double_affine(&out[n], &out[n], &term[n]);
  }
}
