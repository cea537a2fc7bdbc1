import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

/** In light and in dark: no serious finding by axe, and nothing that must be scrolled sideways. */
export async function auditScreen(page: Page): Promise<void> {
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([]);
  }
  const overflows = await page.evaluate(() => [
    ...[...document.querySelectorAll('.board, .scroller')].map((box) => box.scrollWidth - box.clientWidth),
    ...[...document.querySelectorAll('nav')].map((rail) => rail.scrollHeight - rail.clientHeight),
  ]);
  expect(overflows.filter((pixels) => pixels > 0)).toEqual([]);
}
