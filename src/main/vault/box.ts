/** AES-256-GCM with a random nonce: nonce (12) ‖ ciphertext ‖ tag (16). */
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { concat, zero } from '../../core/util/bytes.ts';

const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export function box(key: Uint8Array, plaintext: Uint8Array): Uint8Array {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv('aes-256-gcm', key, nonce);
  return concat(nonce, cipher.update(plaintext), cipher.final(), cipher.getAuthTag());
}

/** Null if the key is wrong or the bytes were altered. */
export function unbox(key: Uint8Array, boxed: Uint8Array): Uint8Array | null {
  if (boxed.length < NONCE_BYTES + TAG_BYTES) return null;
  const decipher = createDecipheriv('aes-256-gcm', key, boxed.subarray(0, NONCE_BYTES));
  decipher.setAuthTag(boxed.subarray(-TAG_BYTES));
  const plaintext = decipher.update(boxed.subarray(NONCE_BYTES, -TAG_BYTES));
  try {
    decipher.final();
    return new Uint8Array(plaintext);
  } catch {
    return null;
  } finally {
    zero(plaintext);
  }
}
