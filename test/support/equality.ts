/** Vitest compares byte arrays an element at a time, which takes seconds for a vault. The verdict is the same. */
import { expect } from 'vitest';

expect.addEqualityTesters([
  (a, b) =>
    a instanceof Uint8Array && b instanceof Uint8Array && a.constructor === b.constructor
      ? Buffer.compare(a, b) === 0
      : undefined,
]);
