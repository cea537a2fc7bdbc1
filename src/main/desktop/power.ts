/** Sleep, wake and the screen lock. */
import { powerMonitor } from 'electron';
import type { RunningNode } from '../node/node.ts';

export function setupPower(service: RunningNode): void {
  // A profile without a passphrase refuses, and so does a relay. Neither is news to its user.
  const lock = (keepReceiving: boolean): void => void service.call({ command: 'lock', keepReceiving });
  powerMonitor.on('lock-screen', () => lock(true));
  // Asleep it could neither receive nor erase, so nothing is gained by keeping the keys in memory.
  powerMonitor.on('suspend', () => lock(false));
  // Timers stand still during sleep, so keys that expired meanwhile would outlive the wake.
  powerMonitor.on('resume', () => service.wake());
}
