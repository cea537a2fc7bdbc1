import { Chat } from '../../src/core/chat/chat.ts';
import { decodeBody } from '../../src/core/formats/body.ts';
import { issueCard } from '../../src/core/formats/card.ts';
import { Outbox } from '../../src/core/messenger/outbox.ts';
import { digest, START } from './network.ts';
import { seededRandom } from './seeded.ts';

/** A chat whose letters are carried by the test, with no cryptography between. */
export function party(name, skew = 0, seed = name) {
  const random = seededRandom(seed);
  const card = issueCard(
    { signing: random(32), exchange: random(32) },
    { serial: 1, hibeKey: random(720), name },
  );
  const [stored, events] = [new Map(), []];
  const records = {
    put: (key, value) => stored.set(key, structuredClone(value)),
    delete: (key) => stored.delete(key),
  };
  const groupKey = (group) => ({ group, epoch: 1, key: new Uint8Array(32) });
  const open = () => {
    const chat = new Chat({ stored, records, random, own: () => card, groupKey });
    return { chat, outbox: new Outbox(chat, digest) };
  };
  const self = {
    card,
    id: card.fingerprint,
    stored,
    elapsed: 0,
    ...open(),
    now: () => ({
      system: START + skew + self.elapsed,
      mesh: START + skew + self.elapsed,
      monotonic: self.elapsed,
    }),
    restart: () => Object.assign(self, open()),
    /** The next thing that it would seal, with the means to hand that to a reader. */
    next(to) {
      const plaintext = self.outbox.next()?.plaintext;
      const origin = plaintext?.group
        ? { group: plaintext.group, author: self.id }
        : { card: plaintext?.byline === 'anonymous' ? null : card, lifetime: 60 };
      const deliver = (reader = to) => reader.chat.receive(origin, decodeBody(plaintext.body), reader.now());
      return plaintext && { ...plaintext, deliver };
    },
    write(to, text, more = {}) {
      if (to.card) self.chat.addContact(to.card);
      self.chat.sending.enqueue(
        self.chat.write(
          { to: to.id, text, lifetime: 60, anonymous: false, untilConfirmed: false, ...more },
          self.now(),
        ),
      );
      return self.next(to);
    },
    wait(ms) {
      self.elapsed += ms;
      self.chat.tick(self.now(), { believed: self.now().system, resending: true });
    },
    events() {
      events.push(...self.chat.views.drainEvents());
      return events;
    },
    announced: () => self.events().flatMap(({ event, text }) => (event === 'message' ? text : [])),
    view: (other, field = 'text') =>
      self.chat.messages({ conversation: other.id, limit: 1000 }).map((each) => each[field]),
  };
  return self;
}
