/** Both pairing back ends, for tests that must hold on each. */
import { createRequire } from 'node:module';
import { afterAll, beforeAll, describe } from 'vitest';
import { nativeBackend } from '../../src/core/crypto/backends/native.ts';
import { wasmBackend } from '../../src/core/crypto/backends/wasm.ts';
import { setBackend } from '../../src/core/crypto/bls12-381.ts';
import { choose, loadAddon } from '../../src/main/crypto/pairing.ts';
import { startCryptography } from '../../src/main/crypto/start.ts';

function addonUnderTest() {
  // A build with sanitizers, say.
  if (process.env.FOSAM_TEST_ADDON) return createRequire(import.meta.url)(process.env.FOSAM_TEST_ADDON);
  const mayLack = !process.env.FOSAM_REQUIRE_ADDON;
  return mayLack && choose('', loadAddon).reason === 'missing' ? undefined : loadAddon();
}

/** Undefined only where none has been built. One that is there and wrong must fail its tests, not skip them. */
export const addon = addonUnderTest();
export const backends = { wasm: await wasmBackend(), native: addon && nativeBackend(addon) };

/** `describe`, once on each back end. */
export function onEachBackend(define) {
  for (const [name, backend] of Object.entries(backends)) {
    describe.skipIf(!backend)(`on ${name}`, () => {
      beforeAll(() => setBackend(backend));
      afterAll(startCryptography);
      define(name);
    });
  }
}
