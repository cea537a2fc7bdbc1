/** Where the key that wraps the vault's root comes from: a passphrase, the system's keychain, or nowhere. */
import { randomBytes, scrypt } from 'node:crypto';
import { z } from 'zod';
import { Refusal } from '../../core/util/refusal.ts';

/** 128 MiB and about a third of a second. */
const SCRYPT_LOG_N = 17;
const SCRYPT_R = 8;

export interface Keychain {
  /** Null if there turns out to be no keychain that protects, or the user keeps it shut. */
  encrypt(secret: string): Promise<Uint8Array | null>;
  decrypt(sealed: Uint8Array): Promise<string>;
}

export interface Credentials {
  passphrase?: string | undefined;
  keychain?: Keychain | undefined;
  /** For a new vault only: a passphrase that has been stretched already. */
  wrapping?: Wrapping;
}

export const protection = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('passphrase'), salt: z.base64(), logN: z.int().min(14).max(20) }),
  z.object({ kind: z.literal('keychain'), sealed: z.base64() }),
  /** The key lies in the open. The vault is still encrypted, so that overwriting a key still erases. */
  z.object({ kind: z.literal('none'), key: z.base64().length(44) }),
]);
export type Protection = z.infer<typeof protection>;

export interface Wrapping {
  protection: Protection;
  key: Uint8Array;
}

/** The best protection that `credentials` allow. */
export async function newWrapping({ passphrase, keychain, wrapping }: Credentials): Promise<Wrapping> {
  if (wrapping) return wrapping;
  if (passphrase) {
    const salt = randomBytes(16).toString('base64');
    const key = await stretch(passphrase, salt, SCRYPT_LOG_N);
    return { protection: { kind: 'passphrase', salt, logN: SCRYPT_LOG_N }, key };
  }
  const key = randomBytes(32);
  const sealed = await keychain?.encrypt(key.toString('base64')).catch(keychainRefused);
  if (!sealed) return { protection: { kind: 'none', key: key.toString('base64') }, key };
  return { protection: { kind: 'keychain', sealed: Buffer.from(sealed).toString('base64') }, key };
}

export async function wrappingKey(
  how: Protection,
  { passphrase, keychain }: Credentials,
): Promise<Uint8Array> {
  if (how.kind === 'none') return Buffer.from(how.key, 'base64');
  if (how.kind === 'passphrase') {
    if (passphrase) return stretch(passphrase, how.salt, how.logN);
    throw new Refusal('needsPassphrase', 'This profile needs its passphrase: set FOSAM_PASSPHRASE.');
  }
  if (!keychain) {
    throw new Refusal(
      'needsKeychain',
      "This profile's key is in the system keychain, which is not available here; a passphrase set in the desktop app lets it open anywhere.",
    );
  }
  return Buffer.from(
    await keychain.decrypt(Buffer.from(how.sealed, 'base64')).catch(keychainRefused),
    'base64',
  );
}

export function wrongPassphrase(): Refusal {
  return new Refusal('wrongPassphrase', 'The passphrase is wrong.');
}

/** The duress passphrase was entered. Whoever does not look for this class sees a wrong passphrase. */
export class Duress extends Refusal {
  readonly #wrapping: Wrapping;

  constructor(wrapping: Wrapping) {
    const { code, message } = wrongPassphrase();
    super(code, message);
    this.#wrapping = wrapping;
  }

  /** Makes one new vault under that passphrase, without the telling delay of stretching it again. */
  get credentials(): Credentials {
    return { wrapping: this.#wrapping };
  }
}

function keychainRefused(): never {
  throw new Refusal('keychainRefused', "The system keychain refused to handle this profile's key.");
}

/** Normalised, so that the same passphrase typed on another keyboard is the same bytes. */
function stretch(passphrase: string, salt: string, logN: number): Promise<Uint8Array> {
  const cost = { N: 2 ** logN, r: SCRYPT_R, p: 1, maxmem: 256 * SCRYPT_R * 2 ** logN };
  return new Promise((resolve, reject) => {
    scrypt(passphrase.normalize('NFKC'), Buffer.from(salt, 'base64'), 32, cost, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}
