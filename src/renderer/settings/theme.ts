import { settings } from '../state/settings.ts';

/** theme.css picks its colours by this attribute. */
export function setupTheme(): void {
  settings.subscribe(() => {
    document.documentElement.dataset.theme = settings.get()?.theme ?? 'system';
  });
}
