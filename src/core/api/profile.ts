/** The user's own identity, and the vault that holds it. */
import { z } from 'zod';

export const profile = z.discriminatedUnion('phase', [
  /** No identity yet: `setName` makes one. */
  z.object({ phase: z.literal('new') }),
  z.object({ phase: z.literal('creating'), progress: z.number().min(0).max(1) }),
  z.object({ phase: z.literal('locked') }),
  z.object({
    phase: z.literal('open'),
    /** Empty until the user has picked one. */
    name: z.string(),
    fingerprint: z.string(),
    card: z.string(),
    protection: z.enum(['passphrase', 'keychain', 'none']),
  }),
  /** This node only relays and votes. */
  z.object({ phase: z.literal('relay') }),
]);
export type Profile = z.infer<typeof profile>;

export const commands = {
  profile: { input: z.object({}), output: profile },
  /** Makes the identity if there is none; otherwise issues a new card under the new name. */
  setName: { input: z.object({ name: z.string() }), output: profile },
  unlock: { input: z.object({ passphrase: z.string() }), output: profile },
};

export const events = {
  profile: z.object({ profile }),
};
