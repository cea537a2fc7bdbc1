import { join } from 'node:path';
import { type Browser, type BrowserContext, test as base, expect, type Page } from '@playwright/test';
import { serveWindow } from '../../../src/main/web/server.ts';
import { ChatStandIn } from './chat-stand-in.ts';
import { Nodes } from './nodes.ts';
import type { StandIn } from './stand-in.ts';
import { AppWindow } from './window.ts';

export const BUILT_WINDOW = join(import.meta.dirname, '../../../out/renderer');

/** Chromium logs each attempt to reach a node that a test has stopped. */
const FAILED_REDIAL = /^WebSocket connection to 'ws:\/\/127\.0\.0\.1:\d+\/api' failed/;

interface Opening {
  browser?: Browser;
  permissions?: string[];
  /** Runs in the page before the window's own code. */
  script?: string;
}

interface Fixtures {
  nodes: Nodes;
  standIn: StandIn & { url: string };
  /** Fails the test if the window logs an error, breaks its CSP or asks another origin for anything. */
  open(node: { url: string }, options?: Opening): Promise<AppWindow>;
}

function watch(page: Page, host: string, faults: string[]): void {
  function checkHost(target: { url(): string }): void {
    if (new URL(target.url().replace(/^blob:/, '')).host !== host) faults.push(`Request to ${target.url()}`);
  }
  page.on('request', checkHost);
  page.on('websocket', checkHost);
  page.on('pageerror', (error) => faults.push(error.message));
  // Chromium reports a violation of the CSP as a console error.
  page.on('console', (entry) => {
    if (entry.type() === 'error' && !FAILED_REDIAL.test(entry.text())) faults.push(entry.text());
  });
}

export const test = base.extend<Fixtures>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's dependencies from it
  async nodes({}, use) {
    const nodes = new Nodes();
    await use(nodes);
    await nodes.close();
  },

  // biome-ignore lint/correctness/noEmptyPattern: as above
  async standIn({}, use) {
    const standIn = new ChatStandIn();
    const served = await serveWindow(standIn, 0, BUILT_WINDOW);
    await use(Object.assign(standIn, { url: served.url }));
    await served.close();
  },

  async open({ browser: usual }, use) {
    const contexts: BrowserContext[] = [];
    const faults: string[] = [];
    await use(async ({ url }, { browser = usual, permissions = [], script } = {}) => {
      const context = await browser.newContext({
        permissions: ['clipboard-read', 'clipboard-write', ...permissions],
      });
      if (script) await context.addInitScript(script);
      contexts.push(context);
      const page = await context.newPage();
      watch(page, new URL(url).host, faults);
      await page.goto(url);
      return new AppWindow(page);
    });
    await Promise.all(contexts.map((context) => context.close()));
    expect(faults).toEqual([]);
  },
});

export { expect };
