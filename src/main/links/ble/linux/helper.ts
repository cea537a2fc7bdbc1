/** Finds and runs fosam-hci, the one program here that holds a capability. */
import { spawn } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import type { Problem } from '../../../../core/api/radio.ts';
import type { Transport } from '../hci/transport.ts';

export const LOCAL_HELPER = '/usr/local/libexec/fosam-hci';
const PACKAGED_HELPER = '/usr/libexec/fosam-hci';

/** The exit statuses of fosam-hci.c. */
const PROBLEMS: Record<number, Problem> = {
  10: 'noAdapter',
  11: 'switchedOff',
  12: 'noPermission',
  13: 'inUse',
  14: 'busy',
};

export function installedHelper(): string | undefined {
  return [LOCAL_HELPER, PACKAGED_HELPER].find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

/** `ended` gives null only for a `check` that found nothing wrong, or after we hung up. */
export function runHelper(adapter: string, mode: 'check' | 'open' | 'take'): Transport {
  const child = spawn(installedHelper() ?? LOCAL_HELPER, [mode, adapter.replace('hci', '')], {
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  child.stdin.on('error', () => undefined);
  const ended = new Promise<Problem | null>((resolve) => {
    child.on('error', () => resolve('noPermission'));
    child.on('close', (status) => resolve(status === 0 ? null : (PROBLEMS[status ?? 0] ?? 'failed')));
  });
  return { input: child.stdout, output: child.stdin, ended };
}
