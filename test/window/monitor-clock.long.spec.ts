// Long, since real nodes wait for real votes and for an epoch to end.
import type { Locator } from '@playwright/test';
import type { VoteRecord } from '../../src/core/api/monitor.ts';
import { cleanUp, startNode } from '../support/process.ts';
import { auditScreen } from './support/audit.ts';
import { expect, test } from './support/fixtures.ts';
import { card, figure } from './support/monitor.ts';

test.afterEach(cleanUp);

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
