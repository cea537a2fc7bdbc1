import { setFlagsFromString } from 'node:v8';

/**
 * Under a flood, evicted packets are garbage, and V8 lets a heap grow to four times what is alive before it
 * collects. For Node.js only: Electron takes V8's flags on its own command line.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=20');
  setFlagsFromString('--semi-space-growth-factor=1');
}
