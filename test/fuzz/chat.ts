/**
 * Bodies from an author who holds the right keys, all the way into a chat. Whatever one says, the chat's events
 * must fit the API, an answer must still be possible, and the records must open again.
 */
import { ANONYMOUS, events } from '../../src/core/api/chat.ts';
import { epochAt } from '../../src/core/clock/epoch.ts';
import { encodeBody } from '../../src/core/formats/body.ts';
import { split } from '../../src/core/formats/fragments.ts';
import { groupIdOf } from '../../src/core/formats/invitation.ts';
import { Opener } from '../../src/core/messenger/opening.ts';
import { concat } from '../../src/core/util/bytes.ts';
import { START } from '../support/network.ts';
import { party } from '../support/party.ts';
import { renewedEvery } from './support.ts';

const [friend, stranger] = [party('Omid'), party('Օmid')];
const descriptor = { announcements: false, creator: friend.id, nonce: '00'.repeat(16), name: 'Medics' };
const group = groupIdOf(descriptor);
const invitation = { descriptor, key: { group, epoch: epochAt(START), key: new Uint8Array(32).fill(7) } };
const id = '0102030405060001';
const fields = { id, follows: true, stamp: START, knownSerial: 1, acknowledged: [{ first: id, length: 2 }] };
const bodies = [
  { kind: 'text', text: 'سلام', quote: 'ab'.repeat(28), name: 'Mina' },
  { kind: 'receipt' },
  { kind: 'invitation', invitation },
].map((payload) => encodeBody({ ...fields, ...payload }));
const fragments = [400, 50].flatMap((room) => split(id, bodies[0], null, room).map(({ body }) => body));

const claimOf = ({ id: fingerprint, card }) => ({
  fingerprint,
  card,
  covered: new Uint8Array(),
  tag: new Uint8Array(16),
});
const AUTHORS = [
  { claim: claimOf(friend) },
  { claim: claimOf(stranger) },
  { claim: null },
  { group, author: stranger.id },
];

/** Our own doing, so that even a refusal is a fault. */
function must(work) {
  try {
    work();
  } catch (cause) {
    throw new Error('The chat was harmed.', { cause });
  }
}

function reader() {
  const me = party('Mina');
  me.chat.addContact(friend.card);
  me.chat.join(descriptor);
  const opener = new Opener(me.chat.views.contacts);
  let count = 0;
  return (bytes) => {
    const author = AUTHORS[(bytes[0] ?? 0) % AUTHORS.length];
    const task = opener.verify({ ...author, body: bytes.slice(1) }, epochAt(START), me.now());
    let step = task.next();
    while (!step.done) step = task.next(true);
    const entry = step.value && me.chat.receive(step.value.origin, step.value.body, me.now());
    must(() => {
      if (entry && entry.conversation !== ANONYMOUS) me.write({ id: entry.conversation }, 'answer');
      me.wait(500);
      for (const { event, ...rest } of me.chat.views.drainEvents()) events[event]?.parse(rest);
      if (++count % 40 === 0) me.restart();
    });
  };
}

export const CHAT = {
  'body into a chat': [
    [...bodies, ...fragments].flatMap((body) =>
      AUTHORS.map((_, author) => concat(Uint8Array.of(author), body)),
    ),
    renewedEvery(100, reader),
  ],
};
