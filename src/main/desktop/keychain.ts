/** The operating system's keychain, where it has one that really protects. */
import { safeStorage } from 'electron';
import type { Keychain } from '../vault/protection.ts';

/** On Linux, Chromium marks with this what it has encrypted under its built-in password. */
const BUILT_IN_PASSWORD_TAG = 'v10';

export async function openKeychain(): Promise<Keychain | undefined> {
  // A keychain that the user keeps locked is as good as none; the profile then says it is unprotected.
  if (!(await protects().catch(() => false))) return undefined;
  return {
    encrypt: (secret) => safeStorage.encryptStringAsync(secret),
    decrypt: async (sealed) => (await safeStorage.decryptStringAsync(Buffer.from(sealed))).result,
  };
}

async function protects(): Promise<boolean> {
  if (!(await safeStorage.isAsyncEncryptionAvailable())) return false;
  if (process.platform !== 'linux') return true;
  if (safeStorage.getSelectedStorageBackend() === 'basic_text') return false;
  // The backend only names what the desktop should have. If that does not answer, Chromium falls back
  // to the built-in password and still reports encryption as available.
  const probe = await safeStorage.encryptStringAsync('probe');
  return !probe.toString('latin1').startsWith(BUILT_IN_PASSWORD_TAG);
}
