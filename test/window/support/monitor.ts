/** The parts of the monitor's screens, by their labels. */
import type { Locator } from '@playwright/test';
import type { AppWindow } from './window.ts';

export function card({ page }: AppWindow, name: string): Locator {
  return page.getByRole('region', { name });
}

export function figure({ page }: AppWindow, name: string): Locator {
  return page.locator('.figures > div').filter({ hasText: name }).locator('.figure');
}
