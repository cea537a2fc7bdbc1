/** Conversations and messages. Times are milliseconds since 1970 on this machine's clock. */
import { z } from 'zod';
import { LIFETIMES } from '../limits.ts';
import { label } from './contacts.ts';

/** The conversation of everyone who stayed anonymous. */
export const ANONYMOUS = 'anonymous';

/** Seconds from when a message is read or sent until it disappears. `never` keeps it off the disk. */
export const RETENTIONS = ['never', 300, 3600, 86_400, 604_800, 'keep'] as const;
export const DEFAULT_RETENTION = 3600;
export const retention = z.literal(RETENTIONS);
export type Retention = z.infer<typeof retention>;

export const invitationNote = z.object({ group: z.string(), name: z.string(), announcements: z.boolean() });

export const message = z.object({
  /** Unique within its conversation. */
  id: z.string(),
  conversation: z.string(),
  /** The author's fingerprint; null if the author stayed anonymous. */
  from: z.string().nullable(),
  text: z.string(),
  /** The message that this one answers. Its `text` is an excerpt, or null if we do not have that message. */
  quote: z.object({ id: z.string(), from: z.string().nullable(), text: z.string().nullable() }).nullable(),
  /** Set if this is an invitation, which has no text. It is `open` until accepted, declined or erased. */
  invitation: invitationNote.extend({ status: z.enum(['open', 'joined', 'closed']) }).nullable(),
  /** When it was written or received here. */
  time: z.number(),
  /** A conversation reads in the order of `order`, then `id`. A reply always follows its question. */
  order: z.number(),
  /**
   * Someone else's message is `received`. Ours is `waiting` until a neighbour takes it, then `onMesh`,
   * then `delivered` if the recipient acknowledges it, or else `expired`: it may or may not have arrived.
   * Nobody acknowledges a post or an anonymous message, so those are never `delivered`.
   * One that is `untilConfirmed` stays `onMesh` for as long as it is being resent.
   */
  state: z.enum(['received', 'waiting', 'onMesh', 'delivered', 'expired']),
  /** Of our own messages, in seconds. */
  lifetime: z.literal(LIFETIMES).nullable(),
  /** Ours, and resent in slots: for a day unless it is confirmed, or for an hour if it is a post. */
  untilConfirmed: z.boolean(),
});
export type Message = z.infer<typeof message>;

export const conversation = z.object({
  /** The other person's fingerprint, a group's id, or `ANONYMOUS`. */
  id: z.string(),
  /** A `request` is a stranger who sent their card with a message; answering makes them a contact. */
  kind: z.enum(['contact', 'request', 'anonymous', 'group', 'announcements']),
  ...label,
  verified: z.boolean(),
  blocked: z.boolean(),
  receipts: z.boolean(),
  fastReceipts: z.boolean(),
  muted: z.boolean(),
  canWrite: z.boolean(),
  draft: z.string(),
  draftAnonymous: z.boolean(),
  unread: z.number(),
  last: message.nullable(),
  retention,
});
export type Conversation = z.infer<typeof conversation>;

/** How a message is to travel. */
export const carriage = {
  /** Left out, it is the `lifetime` setting if `untilConfirmed`, and otherwise the command's own default. */
  lifetime: z.literal(LIFETIMES).optional(),
  /** Resend it in slots. An anonymous message is sent once all the same. */
  untilConfirmed: z.boolean().default(false),
};

export const commands = {
  conversations: { input: z.object({}), output: z.array(conversation) },
  /**
   * The newest `limit` messages, oldest first. With `before`, those that precede that message; with `since`,
   * as many more as it takes to reach that one.
   */
  messages: {
    input: z.object({
      conversation: z.string(),
      before: z.string().optional(),
      since: z.string().optional(),
      limit: z.int().min(1).max(10_000).default(100),
    }),
    output: z.array(message),
  },
  /** Messages that hold every word of the query, newest first. */
  search: {
    input: z.object({ query: z.string().max(1024), limit: z.int().min(1).max(1000).default(50) }),
    output: z.array(message),
  },
  /** Answers once the message is safely in the outbox. The default lifetime is 60. */
  send: {
    input: z.object({
      to: z.string(),
      text: z.string(),
      ...carriage,
      anonymous: z.boolean().default(false),
      /** The id of the message that this answers. */
      quote: z.string().optional(),
    }),
    output: message,
  },
  /** Sends an expired message again. If it did arrive the first time, it does not show twice. */
  resend: {
    input: z.object({ conversation: z.string(), message: z.string(), ...carriage }),
    output: z.null(),
  },
  /** No further copy is made. The message expires with its last packet, unless a receipt comes. */
  stopResending: { input: z.object({ conversation: z.string(), message: z.string() }), output: z.null() },
  /** From this machine only. A waiting message is not sent, unless a neighbour has been offered it already. */
  deleteMessage: { input: z.object({ conversation: z.string(), message: z.string() }), output: z.null() },
  setDraft: {
    input: z.object({
      conversation: z.string(),
      text: z.string().max(65_536),
      anonymous: z.boolean().default(false),
      /** For every keystroke: answer at once, and leave the disk to the next second's save, or to a lock. */
      defer: z.boolean().default(false),
    }),
    output: z.null(),
  },
  markRead: { input: z.object({ conversation: z.string() }), output: z.null() },
  /** A muted conversation raises no notification. Its messages arrive, and count as unread, as before. */
  setMuted: { input: z.object({ conversation: z.string(), muted: z.boolean() }), output: z.null() },
  /** Applies to this machine's copy of the conversation only. */
  setRetention: { input: z.object({ conversation: z.string(), retention }), output: z.null() },
};

export const events = {
  /** Someone wrote to us. Sent once a message, after it is stored, in the order its author wrote them. */
  // On a line of JSON, `id` marks the answer to a request, so no event has one.
  message: message.omit({ id: true }).extend({ messageId: z.string() }),
  /** Under the screen lock: something has arrived in a conversation that is not muted. */
  messageWaiting: z.object({ waiting: z.literal(true) }),
  /** A message was added to a conversation, or its state changed. */
  messageChanged: z.object({ message }),
  messagesRemoved: z.object({ conversation: z.string(), ids: z.array(z.string()) }),
  conversationChanged: z.object({ conversation }),
  conversationRemoved: z.object({ conversation: z.string() }),
};
