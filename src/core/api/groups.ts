/** Groups. A group is a conversation, so `send` posts to it and `messages` reads it. */
import { z } from 'zod';
import { carriage, conversation } from './chat.ts';
import { person } from './contacts.ts';

const group = z.string();

export const commands = {
  createGroup: {
    input: z.object({ name: z.string(), announcements: z.boolean().default(false) }),
    output: conversation,
  },
  /** For a QR code. Whoever has it can read all that is posted from `since` on, for ever. It is not stored. */
  invitation: { input: z.object({ group }), output: z.object({ text: z.string(), since: z.number() }) },
  /** Sends each contact an invitation in a private message. The default lifetime is 3600. */
  invite: { input: z.object({ group, to: z.array(z.string()), ...carriage }), output: z.null() },
  /** Joins by an invitation's text. If we are in the group under another key, this one takes its place. */
  joinGroup: { input: z.object({ invitation: z.string() }), output: conversation },
  /** Joins by an invitation that came in a message: the one named, or else a contact's before a stranger's. */
  acceptInvitation: { input: z.object({ group, message: z.string().optional() }), output: conversation },
  /** Erases the group's key and history. It also declines an invitation. */
  leaveGroup: { input: z.object({ group }), output: z.null() },
  /** Those known to be in it: us, the creator, whoever posted, invited us or was invited by us. Others may read. */
  members: { input: z.object({ group }), output: z.array(person) },
  /** Makes a new group of the same name and kind, and invites every known member who is a contact, but for these. */
  restartGroup: {
    input: z.object({ group, without: z.array(z.string()), ...carriage }),
    output: z.object({
      conversation,
      invited: z.array(z.string()),
      /** Members who are not contacts, and need the new QR code. */
      unreached: z.array(z.string()),
    }),
  },
};

export const events = {
  /** Ask for `members` again. */
  membersChanged: z.object({ group }),
};
