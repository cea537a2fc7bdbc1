/*
 * Secret multiples of one point of G2, many at once, in constant time. blst's own tables are indexed by the scalar.
 *
 * A scalar is written in odd digits from -127 to 127, base 128. Row i of the table holds the positive ones times
 * 128^i times the point, so a product takes one addition a row and no doubling.
 *
 * No digit is zero, and the sum of the rows so far is an odd multiple smaller than any in the next row. So the two
 * are never equal or opposite, until the last row reaches past the group order.
 */
#include "algorithms.h"
#include "constant-time.h"

_Static_assert((int)WINDOWS <= BATCH, "The rows of a table are made as one batch.");

void g2_tabulate(g2_table *table, const blst_p2 *base) {
  blst_p2_affine multiple[BATCH] = {0}, step[BATCH] = {0};
  blst_p2 point = *base;
  for (size_t i = 0; i < WINDOWS; i++) {
    blst_p2_to_affine(&multiple[i], &point);
    blst_p2_double(&point, &point);
    blst_p2_to_affine(&step[i], &point);
    for (size_t bit = 1; bit < WINDOW_BITS; bit++) blst_p2_double(&point, &point);
  }
  for (size_t n = 0; n < MULTIPLES; n++) {
    if (n > 0) g2_add_unrelated(multiple, step);
    for (size_t i = 0; i < WINDOWS; i++) table->multiple[i][n] = multiple[i];
  }
}

/* If m has the plain digits m_i, the odd digits 2m_i - 127 make 2m - (128^WINDOWS - 1). This solves that for m. */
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

/* The table's multiples for digit i of each scalar. Each reads the whole row, which wide registers make cheaper. */
#if defined(__x86_64__) && defined(__GLIBC__)
__attribute__((target_clones("avx2", "default")))
#endif
static void look_up_terms(blst_p2_affine term[BATCH], const g2_table *table, const blst_scalar m[BATCH], size_t i) {
  const size_t at = i * WINDOW_BITS / 8;
  for (size_t n = 0; n < BATCH; n++) {
    const uint32_t next = at + 1 < sizeof m[n].b ? m[n].b[at + 1] : 0;
    const uint32_t window = (m[n].b[at] | next << 8) >> (i * WINDOW_BITS % 8);
    const uint32_t is_negative = ~window >> (WINDOW_BITS - 1) & 1;
    LOOK_UP(&term[n], table->multiple[i], (window ^ (uint32_t)mask_of(is_negative)) % MULTIPLES);
    blst_fp2_cneg(&term[n].y, &term[n].y, is_negative);
  }
}

void g2_table_times(blst_p2 out[BATCH], const g2_table *table, const blst_fr scalar[BATCH]) {
  blst_scalar m[BATCH];
  blst_p2_affine sum[BATCH], term[BATCH];
  recode(m, scalar);
  look_up_terms(sum, table, m, 0);
  for (size_t i = 1; i < WINDOWS; i++) {
    look_up_terms(term, table, m, i);
    if (i < WINDOWS - 1) g2_add_unrelated(sum, term);
    else g2_add_any(sum, term);
  }
  for (size_t n = 0; n < BATCH; n++) blst_p2_from_affine(&out[n], &sum[n]);
}
