/** Files that people bring, and files of the profile that nothing authenticates. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { deflateSync } from 'node:zlib';
import { DEFAULT_SETTINGS } from '../../src/core/api/settings.ts';
import { concat, uint, utf8 } from '../../src/core/util/bytes.ts';
import { imageType } from '../../src/main/cards/file-type.ts';
import { imageSize } from '../../src/main/cards/image-size.ts';
import { alphaChannel } from '../../src/main/cards/png-alpha.ts';
import { parseContactFile } from '../../src/main/node/contact-file.ts';
import { SettingsStore } from '../../src/main/node/settings.ts';
import { decodeKeyFile, isDuressKey, unwrapRoot } from '../../src/main/vault/key-file.ts';
import { hex } from './support.ts';
import { TRACES } from './traces.ts';

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const json = (value) => utf8(JSON.stringify(value));

/** With short values, so that the changes fall on the structure. */
const contactFiles = ['plain', 'sealed'].map((name) =>
  utf8(String(fixture(`contacts-v1/${name}.json`)).replace(/"([^"\n]{24})[^"\n]{40,}"/g, '"$1"')),
);

const pixels = deflateSync(hex('00 01020304 05060708 00 01020304 05060708'));
const png = concat(
  hex('89504e470d0a1a0a 0000000d 49484452 00000002 00000002 0806000000 00000000'),
  ...[uint(4, pixels.length), utf8('IDAT'), pixels, uint(4, 0)],
);

function transparentImage(bytes) {
  const file = Buffer.from(bytes);
  if (imageType(file) !== 'png') return;
  const { width, height } = imageSize(file, 'png');
  // The product's own limit is far higher, and would only make this slow.
  if (width * height <= 10_000) alphaChannel(file);
}

const slotOf = (file) => file.subarray(12, 12 + file.readUInt16BE(10));

/** Anyone can make the checksum fit, so here it is made to. */
function keyFileAround(bytes) {
  const checked = new Uint8Array(4096 - 32);
  checked.set(concat(utf8('FoSAMvlt'), uint(2, 2), uint(2, bytes.length), bytes));
  const copy = concat(checked, createHash('sha256').update(checked).digest());
  const { slot } = decodeKeyFile(concat(copy, copy));
  return unwrapRoot(slot, new Uint8Array(32)) ?? isDuressKey(slot, new Uint8Array(32));
}

export const FILES = {
  'file of contacts': [contactFiles, (bytes) => parseContactFile(Buffer.from(bytes))],
  'transparent image': [[png], transparentImage],
  'key file, with its checksum': [
    ['v1/profile/vault.key', 'v2/vault.key'].map((name) => slotOf(fixture(name))),
    keyFileAround,
  ],
  settings: [
    [json({ ...DEFAULT_SETTINGS, version: 1 }), fixture('v1/profile/settings.json'), json({})],
    (bytes) =>
      new SettingsStore(tmpdir(), ({ deserialize }) => ({ store: deserialize(`${Buffer.from(bytes)}`) })),
  ],
  ...TRACES,
};
