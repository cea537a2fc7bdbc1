/** Real arguments for every function of the addon: those that the scheme passes it. */
import { nativeBackend } from '../../src/core/crypto/backends/native.ts';
import { setBackend } from '../../src/core/crypto/bls12-381.ts';
import { capsuleOf } from '../../src/core/formats/packet.ts';
import { startCryptography } from '../../src/main/crypto/start.ts';
import { LATE_EPOCH, person } from '../support/people.ts';

/** The last call of each function in the life of one identity, by name. */
export async function recordCalls(addon, seed) {
  const calls = new Map();
  const record =
    (name) =>
    (...inputs) => {
      const output = addon[name](...inputs);
      calls.set(name, { inputs: inputs.map((input) => input.slice()), output: output.slice() });
      return output;
    };
  const recorder = Object.fromEntries(Object.keys(addon).map((name) => [name, record(name)]));
  setBackend(nativeBackend(recorder));
  try {
    const { engine, card } = await person(seed);
    const packet = engine.seal({
      to: card,
      epoch: LATE_EPOCH + 40,
      byline: 'anonymous',
      body: Uint8Array.of(1),
    });
    engine.open(packet);
    recorder.plainDecapsulation(capsuleOf(packet));
  } finally {
    await startCryptography();
  }
  return calls;
}
