/** The user's own identity, and the vault that holds it. */
import { z } from 'zod';

export const profile = z.discriminatedUnion('phase', [
  /** No identity yet: `setName` makes one. */
  z.object({ phase: z.literal('new') }),
  z.object({ phase: z.literal('creating'), progress: z.number().min(0).max(1) }),
  z.object({
    phase: z.literal('locked'),
    /** Marks the screen lock, and is absent under the full lock. */
    keepReceiving: z.literal(true).optional(),
    /** There is no passphrase: the system's keychain has yet to give up the key. `unlock` with "" asks it again. */
    keychain: z.literal(true).optional(),
  }),
  z.object({
    phase: z.literal('open'),
    /** Empty until the user has picked one. */
    name: z.string(),
    fingerprint: z.string(),
    card: z.string(),
    protection: z.enum(['passphrase', 'keychain', 'none']),
    /** A contact holds a newer card of ours, so this profile is an older copy. `replaceKey` mends that. */
    cardSuperseded: z.literal(true).optional(),
    /** Set when the system clock is over 48 hours past `lastSeen`. Erasure then waits for `confirmDate`. */
    dateInDoubt: z.object({ lastSeen: z.number() }).nullable(),
  }),
  /** This node only relays and votes. */
  z.object({ phase: z.literal('relay') }),
]);
export type Profile = z.infer<typeof profile>;

export const commands = {
  profile: { input: z.object({}), output: profile },
  /** Makes the identity if there is none; otherwise issues a renamed card. It can set a first passphrase too. */
  setName: { input: z.object({ name: z.string(), passphrase: z.string().optional() }), output: profile },
  /** Sets, changes or with null removes the passphrase. `current` is needed if there is one. */
  setPassphrase: {
    input: z.object({ current: z.string().optional(), passphrase: z.string().min(1).nullable() }),
    output: profile,
  },
  /**
   * Entered at either lock, this one destroys the profile and opens an empty one. Null removes it.
   * Nothing tells whether one is set.
   */
  setDuressPassphrase: {
    input: z.object({ current: z.string(), passphrase: z.string().min(1).nullable() }),
    output: profile,
  },
  /**
   * The full lock forgets all keys and texts until `unlock`, and goes on relaying. The screen lock, with
   * `keepReceiving`, answers as little, but goes on receiving, resending and erasing. Both need a passphrase.
   */
  lock: { input: z.object({ keepReceiving: z.boolean().default(false) }), output: profile },
  unlock: { input: z.object({ passphrase: z.string() }), output: profile },
  /** A window says that someone is using it. From the first of these on, idleness gives the screen lock. */
  activity: { input: z.object({}), output: z.null() },
  confirmDate: { input: z.object({}), output: profile },
  /** Issues a card with a new key and a higher serial. Contacts pick it up from our next message. */
  replaceKey: { input: z.object({}), output: profile },
  /** Destroys the profile, locked or not. */
  wipe: { input: z.object({ confirm: z.literal(true) }), output: profile },
  /** Turns a profile that has no identity into a relay, or back. Remembered across restarts. */
  setRelayMode: { input: z.object({ on: z.boolean() }), output: profile },
};

export const events = {
  profile: z.object({ profile }),
  /** The profile was destroyed, by this node or by another process. */
  wiped: z.object({ by: z.enum(['self', 'other']) }),
};
