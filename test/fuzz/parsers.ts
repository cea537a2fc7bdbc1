/** Every parser of untrusted input, with valid samples to mutate. Each may refuse; none may crash or hang. */

import { decodeG1 } from '../../src/core/crypto/bls12-381.ts';
import { decodeSecretState, encodeSecretState } from '../../src/core/crypto/secret-state.ts';
import { decodeBody, encodeBody } from '../../src/core/formats/body.ts';
import { decodeCard, issueCard } from '../../src/core/formats/card.ts';
import { cardToText, invitationFromText, invitationToText } from '../../src/core/formats/card-text.ts';
import { Reassembler, split } from '../../src/core/formats/fragments.ts';
import { decodeInvitation, encodeInvitation, groupIdOf } from '../../src/core/formats/invitation.ts';
import { readLetter, writeLetter } from '../../src/core/formats/letter.ts';
import { findInText } from '../../src/core/formats/loose-text.ts';
import { readPost, writePost } from '../../src/core/formats/post.ts';
import { encodeFrame } from '../../src/core/mesh/frames.ts';
import { concat, utf8 } from '../../src/core/util/bytes.ts';
import { textFileText } from '../../src/main/cards/card-file.ts';
import { imageType } from '../../src/main/cards/file-type.ts';
import { imageSize } from '../../src/main/cards/image-size.ts';
import { parseAddress } from '../../src/main/links/address.ts';
import { dispatch } from '../../src/main/node/dispatch.ts';
import { decodeEntry, encodeEntry, scanJournal } from '../../src/main/vault/journal.ts';
import { decodeKeyFile, encodeSlot } from '../../src/main/vault/key-file.ts';
import { answerJson } from '../../src/main/web/json-carrier.ts';
import { id, Network } from '../support/network.ts';
import { seededRandom } from '../support/seeded.ts';
import { CHAT } from './chat.ts';
import { FILES } from './files.ts';
import { RADIO } from './radio.ts';
import { RECONCILIATION } from './reconciliation.ts';
import { hex } from './support.ts';

const random = seededRandom('samples');
const text = (bytes) => Buffer.from(bytes).toString();
const GENERATOR = hex(
  '97f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bb',
);
const secrets = { signing: random(32), exchange: random(32) };
const card = issueCard(secrets, { serial: 1, hibeKey: random(720), name: 'مینا' });
const descriptor = {
  announcements: false,
  creator: card.fingerprint,
  nonce: '00'.repeat(16),
  name: 'Medics',
};
const invitation = { descriptor, key: { group: groupIdOf(descriptor), epoch: 7, key: random(32) } };
const header = random(197);
const fields = {
  id: '0102030405060001',
  follows: true,
  stamp: 5,
  knownSerial: 1,
  acknowledged: [{ first: '0'.repeat(16), length: 2 }],
};
const bodies = [
  { kind: 'text', text: 'سلام', quote: 'ab'.repeat(28), name: 'Mina' },
  { kind: 'receipt' },
  { kind: 'invitation', invitation },
].map((payload) => encodeBody({ ...fields, ...payload }));
const key = random(32);
const extent = { side: 0, length: 9, key };
const slot = encodeSlot(
  1,
  { protection: { kind: 'keychain', sealed: 'AAAA' }, key },
  { secrets: extent, journal: extent, duressKey: key },
);
const entry = encodeEntry(key, 0, '["a",1]');
const mail = `Content-Transfer-Encoding: quoted-printable\r\n\r\n${cardToText(card).slice(0, 300).replace(/.{70}/g, '$&=\r\n')}=3D`;

/** One node hears all the streams, each on a new link, so that state builds up as it would. */
function meshNode() {
  const network = new Network();
  const node = network.add({ storeBytes: 2 ** 18 });
  const packet = network.packet({ ahead: 100 });
  const ids = [id(packet), id(network.packet())];
  const frames = [
    { type: 'clock', time: node.meshTime() },
    { type: 'announce', lane: 0, ids },
    { type: 'packet', packet },
    { type: 'request', settled: 1, ids },
    { type: 'gone', ids },
  ].map(encodeFrame);
  const parse = (bytes) => {
    const puppet = network.puppet(node, { hello: bytes.length % 8 !== 0 });
    for (const part of [bytes.subarray(0, 7), bytes.subarray(7)]) puppet.write(part);
    network.run(5);
    node.handle({ type: 'linkDown', link: puppet.link });
    node.ends.delete(puppet.link);
    for (const log of [node.packets, node.votes, node.closed]) log.length = 0;
  };
  return [[concat(...frames), ...frames], parse];
}

async function request(bytes) {
  const handlers = new Proxy({}, { get: () => () => null });
  const answer = await answerJson({ call: (fields) => dispatch(handlers, fields) }, text(bytes));
  if (answer.code === 'internal') throw new Error(answer.error);
}

const fragments = new Reassembler();

export const PARSERS = {
  'frames and packets': meshNode(),
  'curve point': [[GENERATOR], decodeG1],
  card: [[card.bytes], decodeCard],
  'card as text': [
    [utf8(`> ${cardToText(card)} and more`)],
    (bytes) => findInText('FOSAM:', text(bytes)).map(decodeCard),
  ],
  invitation: [[encodeInvitation(invitation)], decodeInvitation],
  'invitation as text': [[utf8(invitationToText(invitation))], (bytes) => invitationFromText(text(bytes))],
  letter: [
    ['anonymous', 'fingerprint', 'card'].map((byline) =>
      writeLetter(header, bodies[0], { byline, card, key }),
    ),
    (bytes) => readLetter(header, bytes),
  ],
  post: [
    [
      writePost(
        header,
        { ...invitation.key, body: bodies[0] },
        { signingKey: card.signingKey, secret: secrets.signing },
      ),
    ],
    (bytes) => readPost(header, invitation.key.group, bytes),
  ],
  body: [bodies, decodeBody],
  fragment: [
    [card, null].flatMap((each) => split('00'.repeat(8), bodies[0], each, 400).map(({ body }) => body)),
    (bytes) => fragments.push({ source: '', share: '' }, bytes, null, 0),
  ],
  identity: [
    [
      encodeSecretState({
        card,
        secrets,
        groupKeys: [invitation.key],
        lastSeen: 1,
        ratchet: { oldest: 1, keys: random(96) },
      }),
    ],
    decodeSecretState,
  ],
  'key file': [[concat(slot, slot)], decodeKeyFile],
  journal: [
    [entry, concat(entry, encodeEntry(key, entry.length, null, { offset: 0 }))],
    (bytes) => scanJournal(key, bytes).live.map((place) => decodeEntry(key, bytes, place)),
  ],
  'text file': [
    [
      utf8(mail),
      Buffer.from(`\ufeff${mail}`, 'utf16le'),
      utf8('Content-Transfer-Encoding: base64\n\nRk9TQU06QUVBQQ==\n'),
      hex('fffe0000 46000000 4f000000'),
    ],
    (bytes) => textFileText(Buffer.from(bytes)),
  ],
  'image header': [
    [
      hex('89504e470d0a1a0a 0000000d 49484452 00000100 00000100 0802000000'),
      hex('ffd8 ffe00004 0000 ffc0000b 08 0100 0100 01011100'),
      hex('474946383961 0001 0001 000000'),
      hex('424d 46000000 00000000 36000000 28000000 02000000 02000000 0100 1800'),
    ],
    (bytes) => imageType(Buffer.from(bytes)) && imageSize(Buffer.from(bytes), imageType(Buffer.from(bytes))),
  ],
  address: [['192.0.2.1:7470', '[fe80::1%en0]:1'].map(utf8), (bytes) => parseAddress(text(bytes), 'dial')],
  request: [[utf8('{"id":1,"command":"send","to":"ab","text":"hi","lifetime":60}')], request],
  ...RECONCILIATION,
  ...RADIO,
  ...CHAT,
  ...FILES,
};
