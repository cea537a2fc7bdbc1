/** Sleep and wake. */
import { powerMonitor } from 'electron';
import type { Service } from '../service/service.ts';

export function setupPower(service: Service): void {
  // Timers stand still during sleep, so keys that expired meanwhile would outlive the wake.
  powerMonitor.on('resume', () => service.wake());
}
