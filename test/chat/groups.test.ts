/** What a member who does not play by the rules can and cannot do. */
import { expect, test } from 'vitest';
import { groupEncrypt } from '../../src/core/crypto/group-key.ts';
import { decodeBody } from '../../src/core/formats/body.ts';
import { invitationFromText, invitationToText } from '../../src/core/formats/card-text.ts';
import { groupIdOf } from '../../src/core/formats/invitation.ts';
import { HEADER_BYTES } from '../../src/core/formats/packet.ts';
import { readPost, writePost } from '../../src/core/formats/post.ts';
import { party } from '../support/party.ts';
import { LATE_EPOCH, person } from '../support/people.ts';
import { seededRandom } from '../support/seeded.ts';

const charterOf = (creator, more) => ({
  announcements: false,
  creator,
  nonce: '00'.repeat(16),
  name: 'Medics',
  ...more,
});

function group(more) {
  const members = ['creator', 'reader', 'rogue'].map((name) => party(name));
  const descriptor = charterOf(members[0].id, more);
  for (const { chat } of members) chat.views.groups.add(descriptor, true);
  return [{ id: groupIdOf(descriptor) }, ...members];
}

test("an announcement group takes its creator's posts alone, also from a client that ignores the rule", () => {
  const [news, creator, reader, rogue] = group({ announcements: true });
  const post = creator.write(news, 'official');
  expect(() => rogue.write(news, 'fake')).toThrow('creator');
  reader.chat.receive(
    { group: news.id, author: rogue.id },
    { ...decodeBody(post.body), text: 'fake' },
    reader.now(),
  );
  post.deliver(reader);
  expect(reader.view(news)).toEqual(['official']);
});

test("a member cannot use up another's ids, wreck the order, or pass unmarked under another's name", () => {
  const [medics, creator, reader, rogue] = group();
  const post = creator.write(medics, 'real');
  const copy = { ...decodeBody(post.body), text: 'shadow', stamp: 2 ** 48 - 1 };
  reader.chat.receive({ group: medics.id, author: rogue.id }, copy, reader.now());
  for (const _ of [1, 2]) post.deliver(reader);
  reader.write(medics, 'reply');
  expect(reader.view(medics)).toEqual(['real', 'shadow', 'reply']);
  const members = reader.chat.views.members(reader.chat.views.groups.get(medics.id));
  expect(
    members
      .filter(({ name }) => name === 'creator')
      .map(({ tag, isCreator }) => [tag, isCreator])
      .sort(),
  ).toEqual(
    [
      [creator.id.slice(0, 4), true],
      [rogue.id.slice(0, 4), false],
    ].sort(),
  );
});

test('a post cannot be signed as another member, or moved to another packet or group', async () => {
  const [alice, rogue] = [await person('Alice'), await person('Rogue')];
  const key = { group: 'aa'.repeat(16), epoch: LATE_EPOCH, key: new Uint8Array(32) };
  rogue.engine.setKeys({
    ...rogue,
    exchangeSecret: rogue.secrets.exchange,
    groups: { signingSecret: new Uint8Array(32), keys: [key] },
  });
  const random = seededRandom(1);
  const post = (header, secret) =>
    writePost(
      header,
      { group: key.group, body: Uint8Array.of(1) },
      { signingKey: alice.card.signingKey, secret },
    );
  const genuine = groupEncrypt(key, (header) => post(header, alice.secrets.signing), random);
  const header = genuine.subarray(0, HEADER_BYTES);
  expect(rogue.engine.open(genuine)).toMatchObject({ author: alice.card.fingerprint });

  for (const write of [
    (own) => post(own, rogue.secrets.signing),
    () => post(header, alice.secrets.signing),
  ]) {
    expect(() => rogue.engine.open(groupEncrypt(key, write, random))).toThrow('not written by the sender');
  }
  expect(() => readPost(header, 'bb'.repeat(16), post(header, alice.secrets.signing))).toThrow(
    'not written by the sender',
  );
});

test('an invitation reads as it arrives, says when it is damaged, and binds name, kind and creator', () => {
  const descriptor = charterOf('11'.repeat(20));
  const invitation = {
    descriptor,
    key: { group: groupIdOf(descriptor), epoch: 5, key: seededRandom(1)(32) },
  };
  const text = invitationToText(invitation);
  expect(invitationFromText(`join us\n${text.toLowerCase().replace(/.{40}/g, '$&\n> ')} now`)).toEqual(
    invitation,
  );
  expect(() => invitationFromText(text.slice(0, -8))).toThrow('cut off');
  expect(() =>
    invitationFromText(`${text.slice(0, 120)}${text[120] === 'A' ? 'B' : 'A'}${text.slice(121)}`),
  ).toThrow('altered');
  const changes = [{}, { name: 'Other' }, { announcements: true }, { creator: '22'.repeat(20) }];
  expect(new Set(changes.map((change) => groupIdOf({ ...descriptor, ...change }))).size).toBe(4);
  expect(() => party('A').write(party('B'), `use this: ${text}`)).toThrow('invite from the group');
});
