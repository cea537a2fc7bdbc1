import { expect, test } from 'vitest';
import { decodeG1 } from '../../src/core/crypto/bls12-381.ts';
import { capsuleOf, HEADER_BYTES } from '../../src/core/formats/packet.ts';
import { chunks } from '../../src/core/util/bytes.ts';
import { onVirtualTime, passUntil, startLocal, startRelay } from '../support/local-nodes.ts';
import { packetsIn, tap } from '../support/wire.ts';

onVirtualTime();

const send = (from, to, text, more) => from.call('send', { to: to.fingerprint ?? to.id, text, ...more });

/** Two nodes started at the same instant, each on a recorded link to one relay. */
async function pair(settings) {
  const relay = await startRelay();
  const nodes = [];
  for (const name of ['A', 'B']) {
    const link = await tap(relay.listen);
    const node = await startLocal({ name, peers: [link.listen] });
    await node.call('configure', settings);
    nodes.push(Object.assign(node, { sent: () => packetsIn(link.up()) }));
  }
  await nodes[0].call('addContact', { card: nodes[1].card });
  return nodes;
}

test('a long post and a long anonymous message cross in fragments too', async () => {
  const [a, b] = await pair({ coverMode: true });
  const group = await a.call('createGroup', { name: 'G' });
  await b.call('joinGroup', { invitation: (await a.call('invitation', { group: group.id })).text });
  await send(a, group, 'p'.repeat(400));
  await send(a, b, 'a'.repeat(400), { anonymous: true });
  await passUntil(() => b.texts().length === 2, 90_000);
  expect(
    b.events.filter(({ event }) => event === 'message').map(({ from, text }) => [from, text.length]),
  ).toEqual([
    [a.fingerprint, 400],
    [null, 400],
  ]);
  expect(new Set(a.sent().map(({ length }) => length))).toEqual(new Set([512]));
});

test('private, group, receipt and dummy packets have one form', async () => {
  const [a, b] = await pair({});
  await b.call('addContact', { card: a.card });
  await b.call('updateContact', { fingerprint: a.fingerprint, fastReceipts: true });
  const group = await a.call('createGroup', { name: 'G' });
  for (let i = 0; i < 9; i++) {
    await send(a, b, 'x');
    await passUntil(async () => (await a.states(b)).at(-1) === 'delivered');
  }
  for (let i = 0; i < 8; i++) await send(a, group, 'x');
  await passUntil(() => a.sent().length === 17);
  await a.call('configure', { coverMode: true });
  await passUntil(() => a.sent().length === 25, 100_000);

  const sent = a.sent();
  for (const kind of [sent.slice(1, 9), sent.slice(9, 17), b.sent().slice(1), sent.slice(17)]) {
    expect(kind.map((packet) => [packet.length, packet[0]])).toEqual(Array(8).fill([512, 1]));
    const points = kind.flatMap((packet) => chunks(capsuleOf(packet), 48));
    expect(points.every(decodeG1) && new Set(points.map(String)).size).toBe(32);
    // No byte is the same in all eight, and the ciphertext's bits are evenly set.
    const constant = [...kind[0].keys()].filter(
      (at) => at > 4 && kind.every((packet) => packet[at] === kind[0][at]),
    );
    const bits = kind.flatMap((packet) =>
      [...packet.subarray(HEADER_BYTES)].flatMap((byte) => [...byte.toString(2).padStart(8, '0')]),
    );
    expect(constant).toEqual([]);
    expect(Math.abs(bits.filter((bit) => bit === '1').length / bits.length - 0.5)).toBeLessThan(0.025);
  }
});
