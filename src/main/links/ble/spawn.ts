/** Starts a radio process. The desktop app has a way of its own on macOS and Windows. */
import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Order, Report } from './messages.ts';

export interface RadioProcess {
  pid(): number | undefined;
  order(order: Order): void;
  /** Ends it even if it is stuck. */
  kill(): void;
}

export interface RadioListener {
  onReport(report: Report): void;
  onExit(): void;
}

export type SpawnRadio = (listener: RadioListener) => RadioProcess;

/** Through these the libraries could be made to pick another driver, or to log what they carry. */
const LIBRARY_VARIABLE = /^(NOBLE_|BLENO_|HCI_|BLUETOOTH_HCI_|DEBUG$|FOSAM_PASSPHRASE$)/;

export function besideBundle(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

export function radioEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !LIBRARY_VARIABLE.test(name)));
}

export const forkRadio: SpawnRadio = ({ onReport, onExit }) => {
  const child = fork(besideBundle('radio.js'), {
    env: { ...radioEnvironment(), ELECTRON_RUN_AS_NODE: '1' },
    execArgv: [],
    serialization: 'advanced',
    // The libraries print advice that does not apply here, such as running as root.
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  child.on('message', (report) => onReport(report as Report));
  // A failure to start, or to deliver an order, ends in `close` too.
  child.on('error', () => undefined).once('close', onExit);
  return {
    pid: () => child.pid,
    order: (order) => child.connected && child.send(order),
    kill: () => child.kill('SIGKILL'),
  };
};
