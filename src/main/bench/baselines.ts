/** The arithmetic of one trial decryption and nothing else, in each library's own calls. */
import { bls12_381 as bls } from '@noble/curves/bls12-381.js';
import mcl from 'mcl-wasm';
import { type Four, G1_BYTES, G2_GENERATOR } from '../../core/crypto/bls12-381.ts';
import { chunks } from '../../core/util/bytes.ts';
import type { PairingChoice } from '../crypto/pairing.ts';

/** On the library that the product is using. */
export function bareDecryption(pairing: PairingChoice, capsule: Uint8Array): () => unknown {
  return pairing.backend === 'native'
    ? () => pairing.addon.plainDecapsulation(capsule)
    : mclDecryption(capsule);
}

function mclDecryption(capsule: Uint8Array): () => unknown {
  const lines = new mcl.PrecomputedG2(mcl.deserializeHexStrToG2(G2_GENERATOR));
  return () => {
    const [c0, c1, c2, c3] = chunks(capsule, G1_BYTES).map((bytes) => {
      const point = new mcl.G1();
      point.deserialize(bytes);
      return point;
    }) as Four<mcl.G1>;
    const left = mcl.precomputedMillerLoop2(c0, lines, c1, lines);
    return mcl.finalExp(mcl.mul(left, mcl.precomputedMillerLoop2(c2, lines, c3, lines))).serialize();
  };
}

export function nobleDecryption(capsule: Uint8Array): () => unknown {
  const lines = bls.utils.calcPairingPrecomputes(bls.G2.Point.BASE);
  return () => {
    const points = chunks(capsule, G1_BYTES).map((bytes) => bls.G1.Point.fromBytes(bytes).toAffine());
    const { Fp12 } = bls.fields;
    return Fp12.toBytes(Fp12.finalExponentiate(bls.millerLoopBatch(points.map(({ x, y }) => [lines, x, y]))));
  };
}
