/**
 * The operating system's keychain. Asking it may raise a prompt or hang, so it is asked only to wrap or unwrap a
 * key: never for a relay, nor for a profile with a passphrase.
 */
import { safeStorage } from 'electron';
import type { Keychain } from '../vault/protection.ts';

/** On Linux, Chromium marks with this what it has encrypted under its built-in password. */
const BUILT_IN_PASSWORD_TAG = 'v10';

export const systemKeychain: Keychain = {
  async encrypt(secret) {
    const isLinux = process.platform === 'linux';
    if (isLinux && safeStorage.getSelectedStorageBackend() === 'basic_text') return null;
    // Only trying tells: encryption counts as available even after the user has denied access.
    const sealed = await safeStorage.encryptStringAsync(secret).catch(() => null);
    // Where the desktop's keyring does not answer, Chromium falls back to the built-in password.
    return isLinux && sealed?.toString('latin1').startsWith(BUILT_IN_PASSWORD_TAG) ? null : sealed;
  },
  decrypt: async (sealed) => (await safeStorage.decryptStringAsync(Buffer.from(sealed))).result,
};
