/** AES-256-GCM from OpenSSL, or in Electron from BoringSSL. Both run in constant time, and zero the key when done. */
import { type Cipher, createCipheriv, createDecipheriv, type Decipher } from 'node:crypto';
import type { AesGcm } from '../../core/crypto/aead.ts';
import { concat, zero } from '../../core/util/bytes.ts';

const TAG_BYTES = 16;

export const systemAesGcm: AesGcm = (key, nonce) => ({
  encrypt(plaintext) {
    const cipher = createCipheriv('aes-256-gcm', key, nonce);
    return concat(through(cipher, plaintext), cipher.getAuthTag());
  },
  decrypt(sealed) {
    const decipher = createDecipheriv('aes-256-gcm', key, nonce, { authTagLength: TAG_BYTES });
    return through(decipher.setAuthTag(sealed.subarray(-TAG_BYTES)), sealed.subarray(0, -TAG_BYTES));
  },
});

/** Gives a plain Uint8Array, since a Buffer's `slice` does not copy, and nothing at all if the tag is wrong. */
function through(cipher: Cipher | Decipher, input: Uint8Array): Uint8Array {
  const output = cipher.update(input);
  try {
    cipher.final();
    return new Uint8Array(output);
  } finally {
    zero(output);
  }
}
