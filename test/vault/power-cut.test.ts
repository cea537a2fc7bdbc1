/** A kill lets the write under way finish. A power cut does not, so here every write in turn is torn. */
import { cpSync } from 'node:fs';
import { afterAll, expect, test, vi } from 'vitest';
import { Vault } from '../../src/main/vault/vault.ts';
import { cleanUp, scratchFolder } from '../support/process.ts';

const power = vi.hoisted(() => ({ writesLeft: Number.POSITIVE_INFINITY }));

vi.mock('../../src/main/vault/files.ts', async (original) => {
  const files = await original();
  async function patchFile(path, patches, mode) {
    if (power.writesLeft-- > 0) return files.patchFile(path, patches, mode);
    const torn = patches.map(({ at, bytes }) => ({
      at,
      bytes: Uint8Array.from(bytes).fill(0xa5, bytes.length >> 1),
    }));
    if (power.writesLeft === -1) await files.patchFile(path, torn, mode);
    throw new Error('power cut');
  }
  return { ...files, patchFile };
});

afterAll(cleanUp);

const big = 'x'.repeat(300_000);
/** Each step, and what the vault holds after it. */
const STEPS = [
  [(vault) => vault.saveSecrets(Uint8Array.of(1)), { secrets: 1 }],
  [(vault) => commit(vault, { a: 'one', b: big }), { secrets: 1, a: 'one', b: big }],
  [(vault) => vault.saveSecrets(Uint8Array.of(2)), { secrets: 2, a: 'one', b: big }],
  [(vault) => commit(vault, { a: 'two', b: null }), { secrets: 2, a: 'two' }],
  [(vault) => vault.reprotect(undefined, {}), { secrets: 2, a: 'two' }],
  [(vault) => vault.saveSecrets(Uint8Array.of(3)), { secrets: 3, a: 'two' }],
];

function commit(vault, changes) {
  for (const [key, value] of Object.entries(changes)) {
    if (value === null) vault.delete(key);
    else vault.put(key, value);
  }
  return vault.commit();
}

async function state(folder) {
  power.writesLeft = Number.POSITIVE_INFINITY;
  const { secrets, stored } = await Vault.open(folder, {});
  return { ...(secrets && { secrets: secrets[0] }), ...Object.fromEntries(stored) };
}

test('after a torn write, and another while recovering, the vault is as before that step or as after it', async () => {
  let cuts = 0;
  for (let done = 0; done < STEPS.length; cuts++) {
    const folder = scratchFolder();
    power.writesLeft = cuts;
    done = 0;
    try {
      const { vault } = await Vault.open(folder, {});
      for (; done < STEPS.length; done++) await STEPS[done][0](vault);
    } catch (error) {
      expect(error.message).toBe('power cut');
    }
    const allowed = [STEPS[done - 1]?.[1] ?? {}, STEPS[done]?.[1]];
    for (const again of [0, 1, 2, 9]) {
      const copy = scratchFolder();
      cpSync(folder, copy, { recursive: true });
      power.writesLeft = again;
      await Vault.open(copy, {}).catch((error) => expect(error.message).toBe('power cut'));
      expect(allowed).toContainEqual(await state(copy));
    }
  }
  expect(cuts).toBeGreaterThan(25);
});

test('a vault that carries on after a failed write survives a cut at any later one', async () => {
  for (const first of [0, 1, 2]) {
    for (const second of [0, 1, 2, 3, 4, 5]) {
      const folder = scratchFolder();
      power.writesLeft = Number.POSITIVE_INFINITY;
      const { vault } = await Vault.open(folder, {});
      await vault.saveSecrets(Uint8Array.of(1));
      for (const [value, writes] of [
        [2, first],
        [3, second],
      ]) {
        power.writesLeft = writes;
        await vault.saveSecrets(Uint8Array.of(value)).catch(() => {});
      }
      expect([1, 2, 3]).toContain((await state(folder)).secrets);
    }
  }
});
