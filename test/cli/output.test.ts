/** Other people's text in `--json` output. */
import { expect, test, vi } from 'vitest';
import { printJson } from '../../src/main/cli/output.ts';

const EVERY_UNIT = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).join('');

function printed(value) {
  const write = vi.spyOn(process.stdout, 'write').mockImplementation(() => true);
  printJson(value);
  const [[line]] = write.mock.calls;
  write.mockRestore();
  return line;
}

test('no text ends a JSON line for any reader or drives a terminal, and all of it reads back', () => {
  const line = printed({ text: EVERY_UNIT });
  expect(line.match(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu)).toEqual(['\n']);
  expect(JSON.parse(line)).toEqual({ text: EVERY_UNIT });
});

test('ordinary text stays legible in it', () => {
  const text = 'می‌آیم 👩🏽‍🚒 é';
  expect(printed({ text })).toBe(`{"text":"${text}"}\n`);
});
