import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import type { Locator, Page } from '@playwright/test';
import { type Language, OFFERED, OWN_NAMES } from '../../src/renderer/language/languages.ts';
import { startNode } from '../support/process.ts';
import { expect, test } from './support/fixtures.ts';

type Switch = (language: Language) => Promise<unknown>;

const LOCALES = join(import.meta.dirname, '../../src/renderer/locales');
const AUDITED: readonly Language[] = ['en', 'fa'];

/** Read from the files, so that a better translation breaks no test. */
function words(language: Language, namespace: string, key: string): string {
  const strings = JSON.parse(readFileSync(join(LOCALES, language, `${namespace}.json`), 'utf8'));
  return key.split('.').reduce((branch, name) => branch[name], strings);
}

function pickerButton(page: Page): Locator {
  return page.locator('.status-bar [aria-haspopup="dialog"]');
}

async function pick(page: Page, name: string): Promise<void> {
  await pickerButton(page).click();
  await page.getByRole('dialog').getByRole('button', { name }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
}

async function expectLanguage(page: Page, language: Language): Promise<void> {
  await page.locator(`html[lang="${language}"]`).waitFor();
  await expect(pickerButton(page)).toHaveText(OWN_NAMES[language]);
}

async function leftOf(locator: Locator): Promise<number> {
  return (await locator.boundingBox())?.x ?? Number.NaN;
}

/** What scrolls sideways or spills out of its box, and a status bar that has taken a second line. */
function misfits(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    const spilling = [...document.querySelectorAll(':not(input, textarea)')].filter(
      (box) =>
        box.scrollWidth > box.clientWidth + 1 &&
        (box.matches('html, .app, .panel, button') || /auto|scroll/.test(getComputedStyle(box).overflowX)),
    );
    const [first, ...rest] = [...document.querySelectorAll('.status-bar > *')];
    const wrapped = rest.filter(
      (item) => item.getBoundingClientRect().top > (first?.getBoundingClientRect().bottom ?? 0) - 8,
    );
    return [...spilling, ...wrapped].map((box) => `.${box.className}: ${box.textContent?.slice(0, 60)}`);
  });
}

/** Shows what is on the screen in every language, and ends in English, in which the test finds its way. */
async function sweep(page: Page, screen: string, switchTo: Switch): Promise<void> {
  for (const language of OFFERED.toReversed()) {
    await switchTo(language);
    await expectLanguage(page, language);
    // Charts are drawn in turn, and take a frame or two to follow their boxes.
    await expect(page.locator('.plot:empty')).toHaveCount(0);
    await expect
      .configure({ soft: true })
      .poll(() => misfits(page), { message: `${screen} in ${language}`, timeout: 15_000 })
      .toEqual([]);
    if (!AUDITED.includes(language)) continue;
    const { violations } = await new AxeBuilder({ page })
      .setLegacyMode()
      .options({ resultTypes: ['violations'] })
      .analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    const findings = serious.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`);
    expect.soft(findings, `${screen} in ${language}`).toEqual([]);
  }
}

async function sweepRail(page: Page, switchTo: Switch): Promise<void> {
  await page.getByRole('navigation').waitFor();
  for (const entry of await page.getByRole('navigation').getByRole('button').all()) {
    await entry.click();
    const screen = await entry.innerText();
    if (screen !== 'Monitor') {
      await sweep(page, screen, switchTo);
      continue;
    }
    for (const name of ['Clock', 'Keys', 'Traffic', 'Neighbours', 'Simulator']) {
      await page.getByRole('tab', { name }).click();
      await page.getByRole('tabpanel', { name }).waitFor();
      if (name === 'Neighbours') await page.getByRole('table').waitFor();
      await sweep(page, `Monitor ${name}`, switchTo);
    }
  }
}

test('the browser’s language comes first, and a choice mirrors the window and outlasts a restart', async ({
  nodes,
  open,
}) => {
  const script = "Object.defineProperty(navigator, 'languages', { value: ['de', 'zh-TW', 'en'] })";
  const firstRun = await nodes.run('mina', { passphrase: 'correct horse' });
  const before = await open(firstRun, { script });
  await expect(before.page.getByRole('heading')).toHaveText(words('zh-Hant', 'first-run', 'title'));
  await sweep(before.page, 'First run', (language) => pick(before.page, OWN_NAMES[language]));
  await before.pickName('Mina');

  await test.step('each translation says, in its own language, that a model made it', async () => {
    await pickerButton(before.page).click();
    for (const language of OFFERED.filter((each) => each !== 'en')) {
      await expect(before.dialog.getByRole('button', { name: OWN_NAMES[language] })).toContainText(
        words(language, 'language', 'modelTranslated'),
      );
    }
    await before.confirm('Close');
  });

  const rail = before.page.getByRole('navigation');
  const main = before.page.getByRole('main');
  expect(await leftOf(rail)).toBeLessThan(await leftOf(main));
  await pick(before.page, OWN_NAMES.fa);
  await expectLanguage(before.page, 'fa');
  expect(await leftOf(rail)).toBeGreaterThan(await leftOf(main));
  await firstRun.stop();

  const app = await open(await nodes.run('mina'), { script });
  await app.enter(words('fa', 'unlock', 'passphrase'), 'wrong horse');
  await expect(app.alert).toHaveText(words('fa', 'node', 'codes.wrongPassphrase'));

  await pick(app.page, words('fa', 'language', 'system'));
  await expect(app.page.getByRole('heading')).toHaveText(words('zh-Hant', 'unlock', 'full.title'));
});

test('each message keeps its own direction, and every screen fits and is accessible', async ({
  nodes,
  open,
}) => {
  // Twenty screens in seven languages, which a busy machine takes its time over.
  test.slow();
  const me = await nodes.person('Mina');
  const friend = await nodes.person('داریوش', me);
  await me.call('addContact', { card: friend.card });
  await friend.call('addContact', { card: me.card });
  const app = await open(me);
  const { page } = app;
  const switchTo: Switch = (language) => me.call('configure', { language });
  const texts = { ltr: 'Water at gate 2!', rtl: 'آب کنار درِ ۲ است!' };
  await app.openChat('داریوش');
  await friend.call('send', { to: me.fingerprint, text: texts.rtl, lifetime: 600 });
  await app.send(texts.ltr);

  for (const language of ['fa', 'en'] as const) {
    await switchTo(language);
    await expectLanguage(page, language);
    for (const [direction, text] of Object.entries(texts)) {
      await expect(page.getByRole('log').getByText(text)).toHaveCSS('direction', direction);
    }
  }

  async function sweepDialog(name: string, opener: Locator): Promise<void> {
    await opener.click();
    await app.dialog.waitFor();
    await sweep(page, name, switchTo);
    await page.keyboard.press('Escape');
  }

  await app.options(() => sweep(page, 'Options', switchTo));
  await sweepDialog('New group', app.button('New group'));
  await sweepDialog('Details', app.button('Details'));
  await sweepRail(page, switchTo);
  await sweepDialog('Export', app.button('Export contacts'));
  await sweepDialog('Replace key', app.button('Replace my key'));
  await sweepDialog('Wipe', app.button('Wipe…'));
  await sweepDialog('Language', pickerButton(page));
  await me.call('setPassphrase', { passphrase: 'correct horse' });
  await app.unfold('Duress passphrase');
  await sweep(page, 'Settings with a passphrase', switchTo);
  await me.call('lock', { keepReceiving: true });
  await page.getByRole('heading', { name: 'The screen is locked' }).waitFor();
  await sweep(page, 'Screen lock', switchTo);
  await me.call('lock');
  await page.getByRole('heading', { name: 'FoSAM is locked' }).waitFor();
  await sweep(page, 'Locked', switchTo);
});

test('the screens of a relay and of the demo fit and are accessible', async ({ nodes, open }) => {
  const relay = await open(await nodes.run('relay'));
  await relay.button('Run as a relay').click();
  await relay.button('Leave relay mode').waitFor();
  await sweep(relay.page, 'Relay', (language) => pick(relay.page, OWN_NAMES[language]));

  const demo = await startNode(['demo', '--nodes', '1', '--ui', '0']);
  const visitor = await open({ url: demo.ui });
  await visitor.button('Add 10').waitFor();
  await sweep(visitor.page, 'Demo', (language) => demo.call('configure', { language }));
});
