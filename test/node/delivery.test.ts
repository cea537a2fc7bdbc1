import { expect, test } from 'vitest';
import { onVirtualTime, pass, passUntil, startLocal, startRelay } from '../support/local-nodes.ts';
import { framesIn, packetsIn, rawNeighbour, tap } from '../support/wire.ts';

onVirtualTime();

const send = (from, to, text, more) => from.call('send', { to: to.fingerprint, text, ...more });
const statesAre = (node, other, ...states) =>
  passUntil(async () => String(await node.states(other)) === String(states));

async function pair(optionsA, optionsB) {
  const [a, b] = [await startLocal({ name: 'A', ...optionsA }), await startLocal({ name: 'B', ...optionsB })];
  await a.call('addContact', { card: b.card });
  return [a, b];
}

test('nodes started at -150 s, 0 and +200 s agree, and can all receive, inside a minute', async () => {
  const middle = await startLocal({ name: 'middle', listen: '127.0.0.1:0' });
  const nodes = [middle];
  for (const clockSkewMs of [-150_000, 200_000])
    nodes.push(await startLocal({ name: 'end', clockSkewMs, peers: [middle.listen] }));
  await pass(45_000);
  const times = await Promise.all(nodes.map(async (node) => (await node.call('status')).meshTime));
  expect(Math.max(...times) - Math.min(...times)).toBeLessThan(2000);

  for (const [i, node] of nodes.entries()) {
    await node.call('addContact', { card: nodes[(i + 1) % 3].card });
    await send(node, nodes[(i + 1) % 3], `from ${i}`);
  }
  await passUntil(() => nodes.every((node) => node.texts().length > 0), 14_000);
  expect(nodes.map((node) => node.texts())).toEqual([['from 2'], ['from 0'], ['from 1']]);
});

test('a neighbour ten years ahead moves no clock and no key', async () => {
  const future = await startRelay({ clockSkewMs: 3650 * 86_400_000 });
  const node = await startLocal({ name: 'A', peers: [future.listen] });
  await pass(61_000);
  const status = await node.call('status');
  expect(status).toMatchObject({
    clockOffsetMs: 0,
    keysAhead: false,
    ownClockSuspect: false,
    clocksDifferMs: expect.any(Number),
    neighbours: [{ clock: 'tooFar' }],
  });
  expect(status.oldestEpoch).toBeLessThan(status.epoch);
});

test('the outbox waits unsealed for a neighbour, across a restart', async () => {
  const [first, b] = await pair({}, { listen: '127.0.0.1:0' });
  await send(first, b, 'patient');
  await pass(90_000);
  expect([await first.states(b), (await first.call('status')).packetsHeld]).toEqual([['waiting'], 0]);
  await first.stop();

  const a = await startLocal({ profile: first.profile, peers: [b.listen] });
  await passUntil(() => b.texts().length > 0);
  expect([a.card, b.texts()]).toEqual([first.card, ['patient']]);
  await statesAre(a, b, 'onMesh');
});

test('the card rides along until it is answered; then a short message is 512 bytes', async () => {
  const relay = await startRelay();
  const link = await tap(relay.listen);
  const [a, b] = await pair({ peers: [link.listen] }, { peers: [relay.listen] });
  for (const [from, to, text] of [
    [a, b, 'first'],
    [a, b, 'second'],
    [b, a, 'answer'],
    [a, b, 'x'.repeat(200)],
  ]) {
    await send(from, to, text);
    await passUntil(() => to.texts().includes(text));
  }
  await send(a, b, 'guess who', { anonymous: true });
  await passUntil(() => b.texts().includes('guess who'));
  expect(packetsIn(link.up()).map(({ length }) => length)).toEqual([2048, 2048, 512, 512]);
  expect(b.events.findLast(({ event }) => event === 'message')).toMatchObject({
    from: null,
    conversation: 'anonymous',
  });
});

test("a node's frames are the same whether or not it is the recipient", async () => {
  const relay = await startRelay();
  const source = await tap(relay.listen);
  const [a, b] = await pair({ peers: [source.listen] }, { listen: '127.0.0.1:0' });
  const c = await startLocal({ name: 'C', listen: '127.0.0.1:0' });
  await send(a, b, 'only for B', { lifetime: 600 });
  const [packet] = await passUntil(() => packetsIn(source.up()).length > 0 && packetsIn(source.up()));

  const watched = [];
  for (const node of [b, c]) {
    const links = [await tap(node.listen), await tap(node.listen)];
    const [giver, taker] = [await rawNeighbour(links[0].listen), await rawNeighbour(links[1].listen)];
    giver.say({ type: 'packet', packet });
    const { ids } = await passUntil(() => taker.frames().find(({ type }) => type === 'announce'));
    taker.say({ type: 'request', settled: 1, ids });
    watched.push(links);
  }
  await passUntil(() => b.texts().length > 0);
  await pass(10_000);
  // Nonces are random and beacons run on their own timer; everything else must match byte for byte.
  const said = (links) =>
    links.map((link) => framesIn(link.down()).filter(({ type }) => type !== 'hello' && type !== 'clock'));
  expect(said(watched[0])).toEqual(said(watched[1]));
  expect(said(watched[0]).map((frames) => frames.map(({ type }) => type))).toEqual([
    [],
    ['announce', 'packet'],
  ]);
  expect([b.texts(), c.texts()]).toEqual([['only for B'], []]);
});

test('a replayed packet shows once, also after a restart and after it has disappeared', async () => {
  const relay = await startRelay();
  const [a, first] = await pair({ peers: [relay.listen] }, { peers: [relay.listen] });
  await send(a, first, 'once', { lifetime: 3600 });
  await passUntil(() => first.texts().length > 0);
  await first.call('setRetention', { conversation: a.fingerprint, retention: 'never' });
  await first.stop();

  const b = await startLocal({ profile: first.profile, peers: [relay.listen] });
  await send(a, b, 'marker');
  await passUntil(() => b.texts().length > 0);
  await pass(6000);
  expect([(await b.call('status')).packetsHeld, b.texts(), await b.states(a)]).toEqual([
    2,
    ['marker'],
    ['received'],
  ]);
});

test('a peer is dialled again until it is there, and remembered across a restart', async () => {
  const gone = await startRelay();
  await gone.stop();
  const first = await startLocal();
  await first.call('connect', { address: gone.listen });
  await passUntil(async () => (await first.call('tcp')).peers[0].error === 'nothing is listening there');
  await first.stop();

  const node = await startLocal({ profile: first.profile });
  await pass(10_000);
  await startRelay({ listen: gone.listen });
  await passUntil(async () => (await node.call('tcp')).peers[0].state === 'connected');
  await node.call('disconnect', { address: gone.listen });
  await passUntil(async () => (await node.call('status')).sync === 'alone');
  expect((await node.call('settings')).peers).toEqual([]);
});

test('untilConfirmed takes the lifetime of the setting, and can be stopped and taken up again', async () => {
  const relay = await startRelay();
  const [a, b] = await pair({ peers: [relay.listen], slots: true });
  const travel = async (more) => {
    const { lifetime, untilConfirmed } = await send(a, b, 'x', more);
    return [lifetime, untilConfirmed];
  };
  expect(await travel()).toEqual([60, false]);
  expect(await travel({ untilConfirmed: true })).toEqual([600, true]);
  expect(await travel({ untilConfirmed: true, lifetime: 3600 })).toEqual([3600, true]);
  expect(await travel({ untilConfirmed: true, anonymous: true })).toEqual([600, false]);
  await a.call('configure', { lifetime: 60 });
  const { id: message, conversation } = await send(a, b, 'x', { untilConfirmed: true });
  const last = async () => (await a.call('messages', { conversation })).at(-1);
  await passUntil(async () => (await last()).state === 'onMesh');

  expect(await a.request('stopResending', { conversation, message: '' })).toMatchObject({
    code: 'unknownMessage',
  });
  await a.call('stopResending', { conversation, message });
  await passUntil(async () => (await last()).state === 'expired', 70_000);
  await a.call('resend', { conversation, message, untilConfirmed: true });
  await passUntil(async () => (await last()).state === 'onMesh');
  expect(await last()).toMatchObject({ lifetime: 60, untilConfirmed: true });
});
