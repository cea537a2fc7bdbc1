import type { RadioOptions } from '../links/radio-options.ts';

export function desktopRadioOptions(): RadioOptions {
  return { ble: !process.argv.includes('--no-ble') };
}
