/** Someone who recorded a packet takes an image of all the memory of the recipient's running process. */
import { hkdfSync } from 'node:crypto';
import { closeSync, cpSync, openSync, readFileSync, readSync } from 'node:fs';
import { sha256 } from '@noble/hashes/sha2.js';
import { afterAll, test } from 'vitest';
import { startOf } from '../../src/core/clock/epoch.ts';
import * as group from '../../src/core/crypto/bls12-381.ts';
import { groupKeyAt } from '../../src/core/crypto/group-key.ts';
import { decapsulate, prepareLeaf } from '../../src/core/crypto/hibe.ts';
import { decodeSecretState } from '../../src/core/crypto/secret-state.ts';
import { capsuleOf, epochOf, HEADER_BYTES } from '../../src/core/formats/packet.ts';
import { chunks } from '../../src/core/util/bytes.ts';
import { Vault } from '../../src/main/vault/vault.ts';
import { bytesOf, nodesOf } from '../support/attack.ts';
import { backends } from '../support/backends.ts';
import { cleanUp, scratchFolder, startNode, until } from '../support/process.ts';
import { packetsIn, tap } from '../support/wire.ts';

/** Late in the tree, and at a place where the ratchet holds the next leaves themselves, not their parent. */
const START = startOf(32 ** 5 - 32 ** 3 + 22);
const EMPTY_PAGE = Buffer.alloc(4096);

afterAll(cleanUp);

/** Every form that the epoch's keys and the packet's secrets take on this back end, in pieces. */
function traces({ card, ratchet, groupKeys }, packet) {
  const leaf = nodesOf(ratchet).find(({ first }) => first === epochOf(packet));
  const lines = prepareLeaf(leaf);
  const K = decapsulate(lines, capsuleOf(packet));
  const element = group.pairingProduct(chunks(capsuleOf(packet), 48).map(group.decodeG1), lines);
  const info = Buffer.concat([Buffer.from('fosam/1 packet'), packet.subarray(0, HEADER_BYTES)]);
  const forms = {
    'stored leaf': [leaf.bytes],
    'points of the leaf': leaf.k.map((point) => bytesOf(point).subarray(0, 192)),
    lines: lines.flatMap((each) => [1, 33, 64].map((n) => bytesOf(each).subarray(288 * n, 288 * n + 48))),
    'group key': Array.from({ length: 32 }, (_, ago) => groupKeyAt(groupKeys[0], epochOf(packet) - ago).key),
    K: [K, bytesOf(element)],
    'AES key': [new Uint8Array(hkdfSync('sha256', K, sha256(card.hibeKey), info, 32))],
  };
  return Object.entries(forms).flatMap(([form, values]) =>
    values
      .flatMap((value) => chunks(value, 48))
      .map((piece) => ({ form, bytes: Buffer.from(piece.subarray(16, 32)) })),
  );
}

/** The forms that occur anywhere that the process can write: heaps, every thread's stack, and what it has freed. */
function search(child, needles) {
  const found = new Set();
  child.kill('SIGSTOP');
  const memory = openSync(`/proc/${child.pid}/mem`, 'r');
  for (const [, from, to] of readFileSync(`/proc/${child.pid}/maps`, 'utf8').matchAll(/^(\w+)-(\w+) rw/gm)) {
    const region = Buffer.alloc(Number(`0x${to}`) - Number(`0x${from}`));
    readSync(memory, region, 0, region.length, BigInt(`0x${from}`));
    const used = Buffer.concat(chunks(region, 4096).filter((page) => !EMPTY_PAGE.equals(page)));
    for (const { form, bytes } of needles) if (used.includes(bytes)) found.add(form);
  }
  closeSync(memory);
  child.kill('SIGCONT');
  return [...found].sort();
}

const present = Object.keys(backends).filter((name) => backends[name]);

test.runIf(process.platform === 'linux').concurrent.for(present)(
  'on %s, no form of an expired key is left in the process',
  { timeout: 240_000 },
  async (name, { expect }) => {
    const skew = ['--clock-skew', String((START - Date.now()) / 1000)];
    const options = { env: { FOSAM_PAIRING: name } };
    const b = await startNode(['run', '--listen', '127.0.0.1:0', ...skew], options);
    const link = await tap(b.listen);
    const a = await startNode(['run', '--peer', link.listen, ...skew], options);
    await b.call('createGroup', { name: 'Medics' });
    await a.call('addContact', { card: b.card });
    await a.call('send', { to: b.fingerprint, text: 'burn after reading', lifetime: 60 });
    await until(() => b.texts().length > 0);
    const [packet] = packetsIn(link.up());
    await a.stop();

    const image = scratchFolder();
    cpSync(b.profile, image, { recursive: true });
    const { secrets } = await Vault.open(image, {});
    group.setBackend(backends[name]);
    const needles = traces(decodeSecretState(secrets), packet);
    // What opened the one packet is gone already.
    expect(search(b.child, needles)).toEqual(['group key', 'lines', 'stored leaf']);

    await until(async () => (await b.call('status')).oldestEpoch > epochOf(packet), 'the erasure', 150_000);
    expect(search(b.child, needles)).toEqual([]);
  },
);
