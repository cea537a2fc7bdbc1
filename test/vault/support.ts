import { Vault } from '../../src/main/vault/vault.ts';
import { scratchFolder } from '../support/process.ts';

export const FILLED = { secrets: [1, 2, 3], first: 'one', second: { text: 'two' } };

/** An open vault that holds `FILLED`. */
export async function filled(credentials = {}) {
  const folder = scratchFolder();
  const { vault } = await Vault.open(folder, credentials);
  await vault.saveSecrets(Uint8Array.of(1, 2, 3));
  vault.put('first', 'one');
  vault.put('second', { text: 'two' });
  await vault.commit();
  return { folder, vault };
}

export async function contents(folder, credentials = {}) {
  const { secrets, stored } = await Vault.open(folder, credentials);
  return { secrets: [...secrets], ...Object.fromEntries(stored) };
}
