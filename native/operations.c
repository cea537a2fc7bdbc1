/*
 * What src/core/crypto/backends/native.ts calls. Values are blst's own structures, in arrays that JavaScript owns.
 *
 * Any input may be a secret, except a digit and the points of G1 that are decoded or paired. blst branches only on
 * whether a value is valid, affine or at infinity: test/pairing/leaks.long.test.ts lists each place.
 */
#include "operations.h"

#include "algorithms.h"

enum { SCALAR_BITS = 255, DIGIT_BITS = 8, FP_BYTES = 48 };

#define OPERATION(name) static bool name(void *out, const void *const in[])

static blst_scalar plain(const blst_fr *montgomery) {
  blst_scalar scalar;
  blst_scalar_from_fr(&scalar, montgomery);
  return scalar;
}

/* Scalars */

OPERATION(reduce_scalar) {
  blst_scalar scalar;
  const bool is_nonzero = blst_scalar_from_be_bytes(&scalar, in[0], 64);
  blst_fr_from_scalar(out, &scalar);
  return is_nonzero;
}

OPERATION(add_scalar) {
  blst_fr_add(out, in[0], in[1]);
  return true;
}

OPERATION(times_scalar) {
  blst_fr_mul(out, in[0], in[1]);
  return true;
}

OPERATION(digit_times_scalar) {
  blst_fr digit;
  blst_fr_from_uint64(&digit, (uint64_t[4]){*(const byte *)in[0]});
  blst_fr_mul(out, &digit, in[1]);
  return true;
}

/* G1 */

OPERATION(add_g1) {
  blst_p1_add_or_double(out, in[0], in[1]);
  return true;
}

OPERATION(times_g1) {
  const blst_scalar scalar = plain(in[0]);
  blst_p1_mult(out, in[1], scalar.b, SCALAR_BITS);
  return true;
}

OPERATION(digit_times_g1) {
  blst_p1_mult(out, in[1], in[0], DIGIT_BITS);
  return true;
}

/* blst refuses a form that is not canonical, but takes infinity and any point of the curve. */
OPERATION(decode_g1) {
  blst_p1_affine point;
  if (blst_p1_uncompress(&point, in[0]) != BLST_SUCCESS) return false;
  blst_p1_from_affine(out, &point);
  return !blst_p1_affine_is_inf(&point) && blst_p1_affine_in_g1(&point);
}

OPERATION(encode_g1) {
  blst_p1_compress(out, in[0]);
  return true;
}

/* G2 */

OPERATION(add_g2) {
  blst_p2_add_or_double(out, in[0], in[1]);
  return true;
}

OPERATION(times_g2) {
  const blst_scalar scalar = plain(in[0]);
  blst_p2_mult(out, in[1], scalar.b, SCALAR_BITS);
  return true;
}

OPERATION(digit_times_g2) {
  blst_p2_mult(out, in[1], in[0], DIGIT_BITS);
  return true;
}

OPERATION(negate_g2) {
  *(blst_p2 *)out = *(const blst_p2 *)in[0];
  blst_p2_cneg(out, true);
  return true;
}

OPERATION(tabulate_g2) {
  g2_tabulate(out, in[0]);
  return true;
}

OPERATION(table_times_g2) {
  g2_table_times(out, in[1], in[0]);
  return true;
}

OPERATION(decode_g2) {
  blst_p2_affine point;
  if (blst_p2_uncompress(&point, in[0]) != BLST_SUCCESS) return false;
  blst_p2_from_affine(out, &point);
  return !blst_p2_affine_is_inf(&point);
}

OPERATION(encode_g2) {
  blst_p2_compress(out, in[0]);
  return true;
}

/* Pairings and GT */

OPERATION(precompute_lines) {
  blst_p2_affine point;
  blst_p2_to_affine(&point, in[0]);
  blst_precompute_lines(((lines *)out)->line, &point);
  return true;
}

OPERATION(pairing) {
  blst_p1_affine p;
  blst_p2_affine q;
  blst_p1_to_affine(&p, in[0]);
  blst_p2_to_affine(&q, in[1]);
  blst_fp12 loop;
  blst_miller_loop(&loop, &q, &p);
  blst_final_exp(out, &loop);
  return true;
}

OPERATION(pairing_product) {
  blst_p1_affine p[PAIRS];
  const lines *q[PAIRS];
  for (size_t pair = 0; pair < PAIRS; pair++) {
    blst_p1_to_affine(&p[pair], in[pair]);
    q[pair] = in[PAIRS + pair];
  }
  blst_fp12 loop;
  shared_miller_loop(&loop, p, q);
  blst_final_exp(out, &loop);
  return true;
}

OPERATION(power) {
  const blst_scalar exponent = plain(in[1]);
  gt_power(out, in[0], &exponent);
  return true;
}

/* In tower order. blst_bendian_from_fp12 has another. */
OPERATION(encode_gt) {
  const blst_fp12 *element = in[0];
  for (size_t i = 0; i < 12; i++)
    blst_bendian_from_fp((byte *)out + i * FP_BYTES, &element->fp6[i / 6].fp2[i / 2 % 3].fp[i % 2]);
  return true;
}

/* The benchmark's baseline: a capsule's arithmetic in blst's own calls, against one point of G2 four times. */
OPERATION(plain_decapsulation) {
  blst_p1_affine p[PAIRS];
  for (size_t pair = 0; pair < PAIRS; pair++) {
    if (blst_p1_uncompress(&p[pair], (const byte *)in[0] + pair * FP_BYTES) != BLST_SUCCESS) return false;
    if (!blst_p1_affine_in_g1(&p[pair])) return false;
  }
  const blst_p2_affine *q = blst_p2_affine_generator();
  blst_fp12 loop, secret;
  blst_miller_loop_n(&loop, (const blst_p2_affine *[]){q, q, q, q}, (const blst_p1_affine *[]){p, NULL}, PAIRS);
  blst_final_exp(&secret, &loop);
  blst_bendian_from_fp12(out, &secret);
  return true;
}

#define BYTES(count) {count, 1}
#define VALUE(type) {sizeof(type), _Alignof(type)}
#define DIGIT BYTES(1)
#define SCALAR VALUE(blst_fr)
#define G1 VALUE(blst_p1)
#define G2 VALUE(blst_p2)
#define GT VALUE(blst_fp12)
#define LINES VALUE(lines)
#define TABLE VALUE(g2_table)

const operation OPERATIONS[] = {
    {"reduceScalar", reduce_scalar, SHALLOW, SCALAR, {BYTES(64)}},
    {"addScalar", add_scalar, SHALLOW, SCALAR, {SCALAR, SCALAR}},
    {"timesScalar", times_scalar, SHALLOW, SCALAR, {SCALAR, SCALAR}},
    {"digitTimesScalar", digit_times_scalar, SHALLOW, SCALAR, {DIGIT, SCALAR}},

    {"addG1", add_g1, SHALLOW, G1, {G1, G1}},
    {"timesG1", times_g1, SHALLOW, G1, {SCALAR, G1}},
    {"digitTimesG1", digit_times_g1, SHALLOW, G1, {DIGIT, G1}},
    {"decodeG1", decode_g1, SHALLOW, G1, {BYTES(FP_BYTES)}},
    {"encodeG1", encode_g1, SHALLOW, BYTES(FP_BYTES), {G1}},

    {"addG2", add_g2, SHALLOW, G2, {G2, G2}},
    {"timesG2", times_g2, DEEP, G2, {SCALAR, G2}},
    {"digitTimesG2", digit_times_g2, DEEP, G2, {DIGIT, G2}},
    {"negateG2", negate_g2, SHALLOW, G2, {G2}},
    {"tabulateG2", tabulate_g2, DEEP, TABLE, {G2}},
    {"tableTimesG2", table_times_g2, DEEP, VALUE(blst_p2[BATCH]), {VALUE(blst_fr[BATCH]), TABLE}},
    {"decodeG2", decode_g2, SHALLOW, G2, {BYTES(2 * FP_BYTES)}},
    {"encodeG2", encode_g2, SHALLOW, BYTES(2 * FP_BYTES), {G2}},

    {"precomputeLines", precompute_lines, DEEP, LINES, {G2}},
    {"pairing", pairing, DEEP, GT, {G1, G2}},
    {"pairingProduct", pairing_product, DEEP, GT, {G1, G1, G1, G1, LINES, LINES, LINES, LINES}},
    {"power", power, DEEP, GT, {GT, SCALAR}},
    {"encodeGT", encode_gt, SHALLOW, BYTES(12 * FP_BYTES), {GT}},
    {"plainDecapsulation", plain_decapsulation, DEEP, BYTES(12 * FP_BYTES), {BYTES(PAIRS * FP_BYTES)}},
    {0},
};
