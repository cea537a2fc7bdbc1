import { setAesGcm } from '../../core/crypto/aead.ts';
import { nativeBackend } from '../../core/crypto/backends/native.ts';
import { setBackend } from '../../core/crypto/bls12-381.ts';
import { systemAesGcm } from './aes-gcm.ts';
import { choosePairing } from './pairing.ts';

/** Hands the core this machine's native code. Every thread that runs an `Engine` awaits it first. */
export async function startCryptography(): Promise<void> {
  setAesGcm(systemAesGcm);
  const choice = choosePairing();
  if (choice.backend === 'native') return setBackend(nativeBackend(choice.addon));
  const { wasmBackend } = await import('../../core/crypto/backends/wasm.ts');
  setBackend(await wasmBackend());
}
