import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import persian from '../../src/renderer/locales/fa/node.json' with { type: 'json' };

const SOURCE = join(import.meta.dirname, '../../src');

/** The command line speaks English only. */
const COMMAND_LINE =
  /^main\/(cli|bench|doctor\/link-test|simulator\/(flags|outputs|batch|trace-file|trace-flags))/;
/** Raised by shared code, but for the command line, for a program, or for a packet that is dropped in silence. */
const NEVER_SHOWN = [
  'badChunk',
  'damagedImage',
  'forgedSender',
  'noQrCode',
  'packetDamaged',
  'packetTooLarge',
  'portInUse',
  'traceMissing',
  'unknownCommand',
  'unreadableFile',
  'windowNotBuilt',
];

test('every refusal that a window can meet is translated', () => {
  const codes = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts') && !COMMAND_LINE.test(path.replaceAll('\\', '/')))
    .flatMap((path) => [...readFileSync(join(SOURCE, path), 'utf8').matchAll(/new Refusal\(\s*'(\w+)'/g)])
    .map(([, code]) => code);
  expect(codes).toContain('wrongPassphrase');
  expect(
    [...new Set(codes)].filter((code) => !(code in persian.codes || NEVER_SHOWN.includes(code))),
  ).toEqual([]);
});
