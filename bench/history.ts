/**
 * How long the window takes to open a conversation and to answer a search, with a long history.
 *
 *     npm run build && npx tsx bench/history.ts
 *
 * The node and its vault are real. Each time runs from the click or the keystroke to the first frame drawn
 * with the answer in it.
 */
import { randomBytes } from 'node:crypto';
import { cpus, loadavg } from 'node:os';
import { chromium, type Locator } from '@playwright/test';
import config from '../playwright.config.ts';
import { entryId } from '../src/core/chat/history.ts';
import { ChatViews } from '../src/core/chat/views.ts';
import { issueCard } from '../src/core/formats/card.ts';
import { cardFromText } from '../src/core/formats/card-text.ts';
import { nextId } from '../src/core/formats/message-id.ts';
import { Vault } from '../src/main/vault/vault.ts';
import { cleanUp, startNode } from '../test/support/process.ts';

const CONTACTS = 500;
const MESSAGES = 10_000;
const ROUNDS = 15;
const WORDS = 'water gate north medic bridge square police bus east meet wait آب دروازه вода міст'.split(' ');

function textOf(index: number): string {
  const words = Array.from({ length: 3 + (index % 20) }, (_, at) => WORDS[(index + at * at) % WORDS.length]);
  return `${words.join(' ')} no${index}.`;
}

/** Half of the messages are in one conversation, and the rest are spread over all the others. */
async function fill(folder: string, ownCard: string): Promise<void> {
  const own = cardFromText(ownCard);
  const { vault, stored } = await Vault.open(folder, {});
  const views = new ChatViews(stored, vault, () => own);
  const cards = Array.from({ length: CONTACTS }, (_, index) =>
    issueCard(
      { signing: randomBytes(32), exchange: randomBytes(32) },
      { serial: 1, hibeKey: own.hibeKey, name: `Contact ${index}` },
    ),
  );
  for (const card of cards) views.contacts.learn(card, 'contact');
  for (let index = 0; index < MESSAGES; index++) {
    const conversation = cards[index % 2 ? 0 : 1 + ((index / 2) % (CONTACTS - 1))]?.fingerprint ?? '';
    const isOwn = index % 3 === 0;
    const from = isOwn ? own.fingerprint : conversation;
    const time = Date.now() - 1000 * (MESSAGES - index);
    const entry = views.history.add({
      id: entryId(nextId(undefined, randomBytes), from),
      conversation,
      from,
      text: textOf(index),
      quote: null,
      invitation: null,
      time,
      order: time,
      state: isOwn ? 'delivered' : 'received',
      lifetime: isOwn ? 60 : null,
    });
    views.history.update(entry, { retentionStartsAt: Date.now() });
  }
  await vault.commit();
  await vault.close();
}

interface Timing {
  elapsed: number;
  /** The processor time of the window's main thread, which other programs disturb far less. */
  working: number;
}

const browser = await chromium.launch(config.use?.launchOptions);
const page = await browser.newPage({ viewport: { width: 1120, height: 720 } });
const devtools = await page.context().newCDPSession(page);

async function threadTime(): Promise<number> {
  const { metrics } = await devtools.send('Performance.getMetrics');
  return 1000 * (metrics.find(({ name }) => name === 'ThreadTime')?.value ?? Number.NaN);
}

/** Timed inside the page, so that the driver's own delays do not count. */
async function time(event: string, done: string, act: () => Promise<void>): Promise<Timing> {
  await page.evaluate(`void (window.timing = new Promise((resolve) => {
    addEventListener('${event}', ({ timeStamp }) => {
      const look = () => requestAnimationFrame(() =>
        ${done} ? setTimeout(() => resolve(performance.now() - timeStamp)) : look());
      look();
    }, { once: true, capture: true });
  }))`);
  const before = await threadTime();
  await act();
  return { elapsed: await page.evaluate('timing'), working: (await threadTime()) - before };
}

async function timeClick(row: Locator, done: string): Promise<Timing> {
  await row.hover();
  await page.mouse.down();
  return time('click', done, () => page.mouse.up());
}

function openChat(name: string): Promise<Timing> {
  const shown = `document.querySelector('.conversation h2 .name')?.textContent === '${name}'
    && document.querySelector('.message')`;
  return timeClick(page.locator('.chat-rows:not([hidden])').getByText(name, { exact: true }), shown);
}

async function search(query: string): Promise<Timing> {
  await page.locator('input[type=search]').fill('');
  const answered = `document.querySelector('[aria-busy=false].chat-rows .conversation-row')`;
  return time('input', answered, () => page.keyboard.insertText(query));
}

function median(values: number[]): string {
  return `${values.toSorted((a, b) => a - b)[values.length >> 1]?.toFixed()} ms`;
}

async function report(what: string, measure: (round: number) => Promise<Timing>): Promise<void> {
  const timings: Timing[] = [];
  for (let round = 0; round < ROUNDS; round++) timings.push(await measure(round));
  const elapsed = timings.map((timing) => timing.elapsed);
  const working = median(timings.map((timing) => timing.working));
  console.log(
    `${what}: median ${median(elapsed)}, slowest ${Math.max(...elapsed).toFixed()} ms; window's processor time ${working}`,
  );
}

try {
  const empty = await startNode(['run']);
  const { card } = await empty.call('setName', { name: 'Coordinator' });
  await empty.stop();
  await fill(empty.profile, card);
  const node = await startNode(['run', '--profile', empty.profile, '--ui', '0']);
  await page.goto(node.ui);
  await page
    .locator('.conversation-row')
    .nth(CONTACTS - 1)
    .waitFor({ state: 'attached' });
  await devtools.send('Performance.enable');

  console.log(`${MESSAGES} messages, ${CONTACTS} contacts, ${ROUNDS} rounds each`);
  await report('Open the longest conversation', async () => {
    const timing = await openChat('Contact 0');
    await openChat('Contact 10');
    return timing;
  });
  await report('Search for a common word', (round) => search(WORDS[round % WORDS.length] ?? ''));
  await report('Search for one message', (round) => search(`no${2 * round + 1}.`));
  await report('Jump to its oldest messages', async (round) => {
    await search(`no${2 * round + 1}.`);
    const shown = `document.querySelector('[data-sought=true]')?.textContent.includes('no${2 * round + 1}.')`;
    return timeClick(page.locator('[aria-busy] .conversation-row'), shown);
  });
  console.log(`${cpus().length} × ${cpus()[0]?.model}, load average ${loadavg()[0]?.toFixed(1)}`);
} finally {
  await browser.close();
  await cleanUp();
}
