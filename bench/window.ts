/**
 * The window under load: its longest frame, and whether its memory is level.
 *
 *   npm run build && npx tsx bench/window.ts [--minutes 30] [--rate 300] [--neighbours 100]
 *
 * The node is a relay, so that trial decryptions do not take the cores from the browser. The window goes
 * round its live screens. Exits with 1 if a target is missed.
 */
import { loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { type CDPSession, chromium, type Page } from '@playwright/test';
import config from '../playwright.config.ts';
import { junkPacket, Puppet } from '../test/monitor/puppet.ts';
import { cleanUp, startNode } from '../test/support/process.ts';

const FRAME_TARGET_MS = 100;
/** From the middle third of the run to the last. By then a 30-minute run has filled the 10-minute charts. */
const GROWTH_TARGET = 0.1;
const SCREENS = ['Relay', 'Clock', 'Keys', 'Traffic', 'Neighbours'];
const SECONDS_A_SCREEN = 12;

const { values } = parseArgs({
  options: {
    minutes: { type: 'string', default: '30' },
    rate: { type: 'string', default: '300' },
    neighbours: { type: 'string', default: '100' },
  },
});
const [minutes, rate, neighbours] = [Number(values.minutes), Number(values.rate), Number(values.neighbours)];
if (![minutes, rate, neighbours].every((value) => value >= 1))
  throw new Error('Each option is a number from 1 up.');

/** The neighbours take turns to bring a packet, and one of them fetches all. Returns the function that ends it. */
async function flood(address: string): Promise<() => void> {
  const puppets = await Promise.all(Array.from({ length: neighbours }, () => Puppet.dial(address)));
  for (const [index, puppet] of puppets.entries()) {
    // Most agree, and each tenth wanders, so that the clock chart never comes to rest.
    puppet.tellTime(
      () => Date.now() + (index % 10 === 9 ? 20_000 * Math.sin(Date.now() / 60_000 + index) : 0),
    );
  }
  puppets[0]?.fetchAll();
  const start = performance.now();
  let sent = 0;
  const timer = setInterval(() => {
    for (const due = ((performance.now() - start) * rate) / 1000; sent < due; sent++) {
      puppets[sent % puppets.length]?.say({ type: 'packet', packet: junkPacket() });
    }
  }, 20);
  return () => {
    clearInterval(timer);
    for (const puppet of puppets) puppet.leave();
  };
}

/** By script: Playwright's own search for an element runs in the page, and would be timed with it. */
async function show(page: Page, screen: string): Promise<void> {
  const press = (name: string): Promise<boolean> =>
    page.evaluate(`[...document.querySelectorAll('nav button, [role=tab]')]
      .filter((button) => button.textContent.startsWith('${name}')).map((button) => button.click()).length > 0`);
  if (screen !== 'Relay') await press('Monitor');
  while (!(await press(screen))) await sleep(100);
}

/** Chromium reports each frame that took over 50 ms, with its scripts, layout and paint. */
async function slowFramesOn(page: Page, screen: string): Promise<number[]> {
  await page.evaluate(`{
    window.slowFrames = [];
    window.watcher = new PerformanceObserver((list) => slowFrames.push(...list.getEntries().map((e) => e.duration)));
    watcher.observe({ type: 'long-animation-frame' });
  }`);
  await show(page, screen);
  await sleep(SECONDS_A_SCREEN * 1000);
  return page.evaluate('watcher.disconnect(), slowFrames');
}

async function memoryOf(session: CDPSession): Promise<{ heapMiB: number; domNodes: number }> {
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  const { nodes } = await session.send('Memory.getDOMCounters');
  return { heapMiB: usedSize / 2 ** 20, domNodes: nodes };
}

function growthOf(readings: number[]): number {
  const third = Math.floor(readings.length / 3);
  const sum = (part: number[]): number => part.reduce((all, each) => all + each, 0);
  return sum(readings.slice(-third)) / sum(readings.slice(-2 * third, -third)) - 1;
}

const relay = await startNode(['relay', '--listen', '127.0.0.1:0', '--ui', '0']);
const browser = await chromium.launch(config.use?.launchOptions);
const stopFlood = await flood(relay.listen);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const session = await page.context().newCDPSession(page);
  await page.goto(relay.ui);
  await page.getByRole('heading', { name: 'Relaying' }).waitFor();

  const slowFrames: number[] = [];
  const heaps: number[] = [];
  for (let minute = 1; minute <= minutes; minute++) {
    const longest: string[] = [];
    for (const screen of SCREENS) {
      const frames = await slowFramesOn(page, screen);
      slowFrames.push(...frames);
      longest.push(`${screen} ${frames.length > 0 ? Math.round(Math.max(...frames)) : '<50'}`);
    }
    const { heapMiB, domNodes } = await memoryOf(session);
    const { packetsIn } = (await relay.call('monitor')).traffic.rates;
    heaps.push(heapMiB);
    console.log(
      `minute ${minute}: ${Math.round(packetsIn)} packets/s; longest frame (ms): ${longest.join(', ')};`,
      `heap ${heapMiB.toFixed(1)} MiB, ${domNodes} DOM nodes; load ${loadavg()[0]?.toFixed(1)}`,
    );
  }

  const missed = slowFrames.filter((ms) => ms > FRAME_TARGET_MS).length;
  const longest = slowFrames.length > 0 ? `${Math.round(Math.max(...slowFrames))} ms` : 'under 50 ms';
  console.log(`Longest frame: ${longest}; ${missed} over ${FRAME_TARGET_MS} ms.`);
  const growth = minutes >= 30 ? growthOf(heaps) : undefined;
  console.log(
    growth === undefined
      ? 'Memory is judged only over 30 minutes or more.'
      : `Heap, last third against middle third: ${(100 * growth).toFixed(1)}%.`,
  );
  if (missed > 0 || (growth ?? 0) > GROWTH_TARGET) process.exitCode = 1;
} finally {
  stopFlood();
  await browser.close();
  await cleanUp();
}
