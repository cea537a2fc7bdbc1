/** The people whose cards we hold, and the ways in which a card arrives. */
import { z } from 'zod';

/** A name is never shown without its tag. */
export const label = {
  name: z.string(),
  /** The start of the fingerprint, when the name is empty or someone else's looks like it; otherwise null. */
  tag: z.string().nullable(),
};

export const person = z.object({
  fingerprint: z.string(),
  ...label,
  /** A stranger's name is only what they call themselves. */
  relation: z.enum(['self', 'contact', 'stranger']),
  verified: z.boolean(),
  blocked: z.boolean(),
  isCreator: z.boolean(),
});
export type Person = z.infer<typeof person>;

const fingerprint = z.string();

export const commands = {
  addContact: {
    input: z.object({ card: z.string() }),
    output: z.object({ fingerprint, name: z.string(), outcome: z.enum(['added', 'updated', 'known']) }),
  },
  /** Says what a scanned or pasted text is, and changes nothing. */
  inspect: {
    input: z.object({ text: z.string() }),
    output: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('card'), fingerprint, name: z.string(), known: z.boolean() }),
      z.object({
        kind: z.literal('invitation'),
        group: z.string(),
        name: z.string(),
        announcements: z.boolean(),
        /** It opens everything that the group has posted from this time on. */
        since: z.number(),
        known: z.boolean(),
      }),
    ]),
  },
  /** The text of a text file, in whatever encoding it was saved. */
  readTextFile: { input: z.object({ base64: z.base64() }), output: z.string() },
  /** The operating system has opened a `fosam:` link. It waits for a window to `takeLink` and ask the user. */
  openLink: { input: z.object({ link: z.string() }), output: z.null() },
  takeLink: { input: z.object({}), output: z.string().nullable() },
  contact: {
    input: z.object({ fingerprint }),
    output: z.object({
      nameOnCard: z.string(),
      nickname: z.string(),
      /** Twelve groups of five digits, the same on both sides. */
      safetyNumber: z.string(),
    }),
  },
  /** Changes what is given. An empty nickname goes back to the name on the card. */
  updateContact: {
    input: z.object({
      fingerprint,
      /** Makes a request a contact. */
      accept: z.literal(true).optional(),
      nickname: z.string().optional(),
      verified: z.boolean().optional(),
      /**
       * Their messages and posts are dropped. They can still write anonymously, like anyone with our card.
       * This alone can also be set for a group member who is no contact.
       */
      blocked: z.boolean().optional(),
      /** Confirm their messages in our slots. With enough radios, they could trace a receipt back to us. */
      receipts: z.boolean().optional(),
      /** Answer each of their messages at once, which shows an observer that we received it. */
      fastReceipts: z.boolean().optional(),
    }),
    output: z.null(),
  },
  /** Deletes the card and the conversation. */
  deleteContact: { input: z.object({ fingerprint }), output: z.null() },
};

export const events = {
  linkOpened: z.object({ waiting: z.literal(true) }),
};
