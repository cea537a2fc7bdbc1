import { readFileSync } from 'node:fs';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { describeKeys } from '../../src/core/monitor/key-tree.ts';
import { junkPacket, Puppet } from '../monitor/puppet.ts';
import { cleanUp } from '../support/process.ts';
import { auditScreen } from './support/audit.ts';
import { expect, test } from './support/fixtures.ts';
import { card, figure } from './support/monitor.ts';
import { idleSnapshot } from './support/stand-in.ts';

test.afterEach(cleanUp);

test('the counters and the export equal the traffic that was sent', async ({ nodes, open }) => {
  const relay = await nodes.relay();
  const app = await open(relay);
  const [sender, taker] = [await Puppet.dial(relay.address), await Puppet.dial(relay.address)];
  // No beacons from the sender, so that every byte is counted; it leaves before its silence matters.
  taker.fetchAll().tellTime(() => 1_800_000_000_000);
  const epoch = epochAt(Date.now());
  const fresh = Array.from({ length: 40 }, () => junkPacket(epoch + 100));
  const faulty = [
    junkPacket(epoch - 100),
    junkPacket(epoch - 100),
    junkPacket(epoch + 999),
    new Uint8Array(7),
  ];
  for (const packet of [...fresh, ...fresh.slice(0, 3), ...faulty]) sender.say({ type: 'packet', packet });

  await expect(app.page.getByRole('heading')).toHaveText('Relaying');
  await expect(figure(app, 'Passed on')).toHaveText('40');
  await auditScreen(app.page);

  await app.showMonitor('Clock');
  await expect(card(app, 'Neighbours’ clocks')).toContainText('Frozen, no vote');
  await app.showMonitor('Neighbours');
  await expect(app.page.getByRole('row').last()).toContainText(/Network127\.0\.0\.1/);
  await auditScreen(app.page);

  await app.showMonitor('Traffic');
  await app.page.getByRole('radio', { name: '10 min' }).click();
  taker.leave();
  sender.leave();
  const expected = {
    'Packets in': 47,
    'Packets out': 40,
    'Bytes in': sender.bytesSent + taker.bytesSent,
    'Payload bytes in': 40 * 512,
    'Slots sent': 0,
    New: 40,
    Duplicate: 3,
    Expired: 2,
    Dropped: 2,
    'Damaged packet': 1,
    'Dated too far ahead': 1,
  };
  for (const [name, count] of Object.entries(expected)) {
    const row = app.page.getByRole('row').filter({ has: app.page.getByText(name, { exact: true }) });
    await expect(row.getByRole('cell')).toHaveText([
      name,
      count.toLocaleString('en'),
      count.toLocaleString('en'),
    ]);
  }
  await auditScreen(app.page);

  const [download] = await Promise.all([
    app.page.waitForEvent('download'),
    app.button('Export as JSON').click(),
  ]);
  const { samples } = JSON.parse(readFileSync(await download.path(), 'utf8'));
  expect(samples.reduce((sum, { counts }) => sum + counts.packetsIn, 0)).toBe(47);

  await relay.stop();
  await expect(app.page.getByText('Nothing to show')).toBeVisible();
});

test('a split, a reason from a newer rule, and keys that are ahead are put into words', async ({
  standIn,
  open,
}) => {
  const idle = idleSnapshot();
  const ballot = { link: 4, offsetMs: 0, agreed: true };
  const vote = {
    number: 1,
    time: 0,
    rule: 'bridge',
    drawn: [ballot],
    beforeMs: 0,
    adoptedMs: 0,
    reason: 'merged',
  };
  standIn.handlers.monitor = () => ({
    ...idle,
    clock: { ...idle.clock, votes: [vote] },
    keys: describeKeys(
      { oldestEpoch: idle.epoch + 9, erasedAt: null },
      { system: idle.time, mesh: idle.time, monotonic: 0 },
    ),
    neighbours: [
      {
        id: 4,
        kind: 'ble',
        address: '',
        ageMs: 90_000,
        clock: 'voting',
        clockOffsetMs: 45_000,
        split: true,
        signalDbm: -71,
        queued: 0,
        rates: idle.traffic.rates,
      },
    ],
  });
  const app = await open(standIn);
  await app.showMonitor('Clock');
  await expect(card(app, 'The mesh may be split in two')).toContainText(
    /Neighbour #4 has kept.+within radio range/,
  );
  await expect(card(app, 'Latest vote')).toContainText(
    'The rule “bridge” decided it, for the reason “merged”.',
  );

  await app.page.keyboard.press('ArrowRight');
  await expect(card(app, 'The keys are ahead of the mesh')).toContainText(/for another [45] min/);
  await app.showMonitor('Neighbours');
  await expect(app.page.getByRole('row').last()).toContainText('-71 dBm');
});

test('a low battery is warned of on any screen of a relay', async ({ standIn, open }) => {
  standIn.handlers.profile = () => ({ phase: 'relay' });
  const app = await open(standIn);
  await app.goTo('Settings');
  standIn.emit({
    event: 'monitor',
    monitor: { ...idleSnapshot(), battery: { percent: 14, discharging: true, low: true } },
  });
  await expect(app.alert).toContainText('The battery is down to 14%');
  standIn.emit({ event: 'monitor', monitor: idleSnapshot() });
  await expect(app.alert).toHaveCount(0);
});
