import { expect, test } from 'vitest';
import { tableRows } from '../../src/main/bench/report.ts';

test("the benchmark's table holds the native back end to its targets, in decryptions where they are relative", () => {
  const figures = {
    decryptMs: 2,
    bareDecryptMs: 1.9,
    encryptMs: 1.6,
    keygenMs: 162,
    twoWorkersPerSecond: 1000,
  };
  const notes = (backend) => tableRows(figures, backend).map((row) => row.slice(70));
  expect(notes('native')).toEqual([
    'the paper: 1.76 ms',
    'at least 1: MISSED',
    'the paper: 3.93 ms; at most 0.8: met',
    'the paper: 160 ms; at most 80: MISSED',
    'at least 1000: met',
  ]);
  expect(notes('wasm').join()).not.toMatch(/at (least|most)/);
});
