/** Someone who recorded a packet takes everything that the recipient's machine holds. */
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import * as group from '../../src/core/crypto/bls12-381.ts';
import { decapsulate, prepareLeaf } from '../../src/core/crypto/hibe.ts';
import { decodeSecretState } from '../../src/core/crypto/secret-state.ts';
import { cardFromText } from '../../src/core/formats/card-text.ts';
import { capsuleOf, epochOf } from '../../src/core/formats/packet.ts';
import { chunks } from '../../src/core/util/bytes.ts';
import { Vault } from '../../src/main/vault/vault.ts';
import { breaks, bytesOf, nodesOf, wasmMemory } from '../support/attack.ts';
import { backends } from '../support/backends.ts';
import { onVirtualTime, pass, passUntil, startLocal, startRelay } from '../support/local-nodes.ts';
import { scratchFolder } from '../support/process.ts';
import { packetsIn, tap } from '../support/wire.ts';

onVirtualTime();
beforeAll(() => group.setBackend(backends.wasm));
const passphrase = 'correct horse';

function image(node) {
  const folder = scratchFolder();
  cpSync(node.profile, folder, { recursive: true });
  return folder;
}

async function ratchetIn(folder) {
  return decodeSecretState((await Vault.open(folder, { passphrase })).secrets).ratchet;
}

/** The forms in which a leaf key and a packet's secret occur in memory. */
function traces(leaf, packet) {
  return group.withSecrets(() => {
    const lines = prepareLeaf(leaf);
    const found = [
      ...chunks(leaf.bytes, 48),
      ...leaf.k.map((point) => bytesOf(point).subarray(0, 48)),
      ...lines.map((each) => bytesOf(each).subarray(5000, 5048)),
      ...chunks(decapsulate(lines, capsuleOf(packet)), 48),
    ].map((bytes) => Buffer.from(bytes));
    lines.forEach(group.destroyLines);
    return found;
  });
}

test('after expiry, nothing in the profile or the workers opens the packet', async () => {
  const relay = await startRelay();
  const link = await tap(relay.listen);
  const a = await startLocal({ name: 'A', peers: [link.listen] });
  const b = await startLocal({ name: 'B', peers: [relay.listen], passphrase, workers: 2 });
  const { hibeKey } = cardFromText(b.card);
  await a.call('addContact', { card: b.card });
  await pass(35_000);
  await a.call('send', { to: b.fingerprint, text: 'burn after reading' });
  await passUntil(() => b.texts().length > 0);
  const [packet] = packetsIn(link.up());

  const before = image(b);
  const ratchet = await ratchetIn(before);
  const needles = traces(
    nodesOf(ratchet).find(({ first }) => first === epochOf(packet)),
    packet,
  );
  const inWasm = () => needles.filter((needle) => wasmMemory().includes(needle));
  const inBuffers = () =>
    needles.filter((needle) => b.buffers.some((buffer) => Buffer.from(buffer).includes(needle)));
  expect([breaks(ratchet, hibeKey, packet), inWasm().length > 0, inBuffers().length > 0]).toEqual([
    true,
    true,
    true,
  ]);

  await passUntil(async () => (await b.call('status')).oldestEpoch > epochOf(packet), 70_000);
  expect([inWasm(), inBuffers()]).toEqual([[], []]);
  const after = image(b);
  expect(breaks(await ratchetIn(after), hibeKey, packet)).toBe(false);

  // A disk may keep the superseded files. Their key was overwritten, so they are noise even with the passphrase.
  for (const old of ['secrets.0', 'secrets.1']) {
    const mixed = image(b);
    for (const name of ['secrets.0', 'secrets.1']) cpSync(join(before, old), join(mixed, name));
    await expect(ratchetIn(mixed)).rejects.toThrow('its keys are unreadable');
  }
});
