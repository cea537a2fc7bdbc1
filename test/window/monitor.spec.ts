import { readFileSync } from 'node:fs';
import type { Locator } from '@playwright/test';
import type { VoteRecord } from '../../src/core/api/monitor.ts';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { describeKeys } from '../../src/core/monitor/key-tree.ts';
import { junkPacket, Puppet } from '../monitor/puppet.ts';
import { cleanUp, startNode } from '../support/process.ts';
import { auditScreen } from './support/audit.ts';
import { expect, test } from './support/fixtures.ts';
import { idleSnapshot } from './support/stand-in.ts';
import type { AppWindow } from './support/window.ts';

test.afterEach(cleanUp);

function card({ page }: AppWindow, name: string): Locator {
  return page.getByRole('region', { name });
}

function figure({ page }: AppWindow, name: string): Locator {
  return page.locator('.figures > div').filter({ hasText: name }).locator('.figure');
}

function seconds(ms: number): string {
  return (ms / 1000).toLocaleString('en', {
    style: 'unit',
    unit: 'second',
    maximumFractionDigits: 1,
    signDisplay: 'exceptZero',
  });
}

/** How far apart the lines of the clock chart are, in pixels, where they start and where they end. */
function spreadOf(chart: Locator): Promise<{ lines: number; start: number; end: number }> {
  return chart.evaluate((element) => {
    const paths = [...element.querySelectorAll<SVGPathElement>('.plot .trace, .own-clock path')];
    const spread = (share: number): number => {
      const heights = paths.map((path) => path.getPointAtLength(share * path.getTotalLength()).y);
      return Math.max(...heights) - Math.min(...heights);
    };
    return { lines: paths.length, start: spread(0), end: spread(1) };
  });
}

test('skewed clocks converge, the vote shown is the vote taken, and the epoch rolls over', async ({
  open,
}) => {
  const node = await startNode(['run', '--listen', '127.0.0.1:0', '--ui', '0']);
  await node.call('setName', { name: 'Mina' });
  const app = await open({ url: node.ui });
  await app.showMonitor('Clock');
  await expect(app.page.getByRole('tab', { name: 'Clock' })).toContainText('Alone');

  // Each is linked to all before it. All are ahead, so that no vote can put the keys ahead of the mesh.
  const peers = [node.listen];
  const relays = [];
  for (const skew of ['20', '80', '50']) {
    const links = peers.flatMap((peer) => ['--peer', peer]);
    relays.push(await startNode(['relay', '--clock-skew', skew, '--listen', '127.0.0.1:0', ...links]));
    peers.push(relays.at(-1).listen);
  }

  await test.step('the lines of the chart start apart and end together', async () => {
    await expect(async () => {
      const { lines, start, end } = await spreadOf(card(app, 'Clock offsets'));
      expect({ lines, apart: start > 15, together: end < 3 }).toEqual({
        lines: 4,
        apart: true,
        together: true,
      });
    }).toPass({ timeout: 150_000 });
    await expect(app.page.getByText(/^In sync with the neighbours/)).toBeVisible();
    await expect(card(app, 'Neighbours’ clocks').getByText('In sync')).toHaveCount(3);
  });

  await test.step('the rule can be switched, and the vote is the one that moved the clock', async () => {
    await app.page.getByRole('radio', { name: 'Paper' }).click();
    await expect(async () => {
      const { clock } = await node.call('monitor');
      const { number, rule, drawn, adoptedMs }: VoteRecord = clock.votes[0];
      expect([rule, adoptedMs]).toEqual(['paper', (await node.call('status')).clockOffsetMs]);
      const ballots = drawn.map(
        ({ link, offsetMs, agreed }) => `#${link}${seconds(offsetMs)}${agreed ? 'Agreed' : 'Differed'}`,
      );
      const shown = await card(app, 'Latest vote').textContent();
      expect(shown).toContain(`Vote ${number} at`);
      expect(shown).toContain(`${ballots.join('')}Adopted${seconds(adoptedMs)}Two of the three agreed`);
    }).toPass({ timeout: 60_000 });
    await expect(card(app, 'Earlier votes').getByRole('row').nth(1)).toBeVisible();
    await auditScreen(app.page);
  });

  await test.step('the epoch rolls over, and the keys follow', async () => {
    await app.showMonitor('Keys');
    const before = Number(await figure(app, 'Current epoch').innerText());
    await expect
      .poll(async () => Number(await figure(app, 'Current epoch').innerText()))
      .toBeGreaterThan(before);
    await expect(async () => {
      const { epoch, oldestEpoch } = await node.call('status');
      expect(oldestEpoch).toBe(epoch - 1);
      expect(await figure(app, 'Still readable').innerText()).toBe(`From ${oldestEpoch}`);
    }).toPass({ timeout: 90_000 });
    await expect(figure(app, 'Last erasure')).toHaveText(/\d\d:\d\d:\d\d/);
    await expect(
      app.page.getByText(/^Traffic recorded before .+ can no longer be opened with this laptop/),
    ).toBeVisible();
    await auditScreen(app.page);
  });
});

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
