/** Moving contacts to another laptop, in a file that holds no secret key. */
import { z } from 'zod';

/** Stands at the start of every such file. */
export const CONTACT_FILE_MARK = 'FOSAM:CONTACTS';
/** Well over a thousand contacts, and in base64 it still fits in one request of a window. */
export const MAX_CONTACT_FILE_BYTES = 3_000_000;

export const commands = {
  /** The file's text. Requests, blocked people and groups are left out. */
  exportContacts: {
    input: z.object({ passphrase: z.string().min(1).optional() }),
    output: z.object({ text: z.string(), count: z.number() }),
  },
  /** Adds every contact of the file, or none. A nickname, mark or block that we already have stays. */
  importContacts: {
    input: z.object({
      base64: z.base64(),
      passphrase: z.string().optional(),
      /** False for a file that someone else made: their word is not a comparison of safety numbers. */
      keepVerified: z.boolean().default(true),
    }),
    output: z.object({ added: z.number(), known: z.number() }),
  },
};
