/** The monitor of a whole node, and what it must not give away. */
import { expect, test } from 'vitest';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { onVirtualTime, pass, passUntil, startLocal, startRelay } from '../support/local-nodes.ts';
import { junkPacket, Puppet } from './puppet.ts';

onVirtualTime();

test('the recipient and a bystander show and export the same traffic', async () => {
  const relay = await startRelay();
  const [writer, recipient, bystander] = await Promise.all(
    ['Writer', 'Recipient', 'Bystander'].map((name) => startLocal({ name, peers: [relay.listen] })),
  );
  await writer.call('addContact', { card: recipient.card });
  await writer.call('send', { to: recipient.fingerprint, text: 'a secret' });
  await passUntil(
    async () => recipient.texts().length === 1 && (await bystander.call('status')).packetsHeld === 1,
  );
  await pass(3000);

  const shown = [];
  for (const node of [recipient, bystander]) {
    const { totals, drops, store, backlog } = (await node.call('monitor')).traffic;
    const [csv, json] = await Promise.all(
      ['csv', 'json'].map((format) => node.call('exportSeries', { format })),
    );
    for (const secret of [
      'a secret',
      'Writer',
      writer.fingerprint,
      node.fingerprint,
      '127.0.0.1',
      'refusedLetter',
    ]) {
      expect(csv.text + json.text).not.toContain(secret);
    }
    // Beacons come at random moments, so the bytes differ by a few.
    const { bytesIn: _in, bytesOut: _out, ...packets } = totals;
    shown.push({ packets, drops, store, backlog, columns: csv.text.split('\r\n')[0] });
  }
  expect(shown[0]).toEqual(shown[1]);
  expect(shown[0].packets).toMatchObject({ packetsIn: 1, new: 1 });
});

test('a flood is pushed once a second, and exported as plain figures that add up', async () => {
  const relay = await startRelay();
  const puppet = (await Puppet.dial(relay.listen)).tellTime(() => Date.now() - 1500);
  for (let sent = 0; sent < 900; sent++) puppet.say({ type: 'packet', packet: junkPacket() });
  puppet.say({ type: 'packet', packet: junkPacket(epochAt(Date.now()) + 1000) });
  await passUntil(async () => (await relay.call('monitor')).traffic.totals.packetsIn === 901);
  await pass(4000);
  puppet.leave();

  const { uptimeMs } = await relay.call('monitor');
  expect(relay.events.filter(({ event }) => event === 'monitor')).toHaveLength(Math.floor(uptimeMs / 1000));

  const { fileName, text } = await relay.call('exportSeries', { format: 'csv' });
  const [columns, ...rows] = text
    .trimEnd()
    .split('\r\n')
    .map((line) => line.split(','));
  const sum = (column) => rows.reduce((all, row) => all + Number(row[columns.indexOf(column)]), 0);
  expect(fileName).toMatch(/^fosam-\d{8}T\d{6}Z\.csv$/);
  expect([sum('new'), sum('dropped'), sum('dropped.tooFarAhead')]).toEqual([900, 1, 1]);
  expect(sum('offsetMs.link1')).toBeLessThan(0);
  // A spreadsheet would run a cell that begins with = + - or @ and is not a number.
  for (const column of columns) expect(column).toMatch(/^[a-z][\w.]*$/);
  for (const cell of rows.flat()) expect(cell).toMatch(/^(-?\d+|\d{4}-[\d-]+T[\d:.]+Z|false|)$/);
  expect(rows.every((row) => row.length === columns.length)).toBe(true);
});

test('the keys are shown while the profile is open, and not while it is locked', async () => {
  const node = await startLocal({ name: 'Mina', passphrase: 'correct horse' });
  const { oldestEpoch } = await node.call('status');
  expect((await node.call('monitor')).keys).toMatchObject({ oldestEpoch, aheadMs: 0 });
  await node.call('lock');
  expect(await node.call('monitor')).toMatchObject({ keys: null, traffic: { backlog: null } });
});
