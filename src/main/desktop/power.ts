/** Sleep, wake and the screen lock. */
import { powerMonitor } from 'electron';
import type { RunningNode } from '../node/node.ts';

export function setupPower(service: RunningNode): void {
  // A profile without a passphrase refuses, and so does a relay. Neither is news to its user.
  const lock = (): void => void service.call({ command: 'lock' });
  powerMonitor.on('lock-screen', lock);
  powerMonitor.on('suspend', lock);
  // Timers stand still during sleep, so keys that expired meanwhile would outlive the wake.
  powerMonitor.on('resume', () => service.wake());
}
