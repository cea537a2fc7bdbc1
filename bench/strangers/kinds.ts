/** What the benchmark's two processes agree on. */

export const KINDS = [
  'oldInvitations',
  'contactsInvitations',
  'newCards',
  'longTexts',
  'fragments',
  'newMembers',
  'manyRuns',
] as const;
export type Kind = (typeof KINDS)[number];

/** Long enough for an erasure and three slots. */
export const SIEGE_MS = 33_000;
/** Five a second for 30 s. Every tenth is an invitation. */
export const HONEST_COUNT = 150;

export interface Order {
  kind: Kind;
  /** Of the node under measurement. */
  card: string;
  invitation: string;
  address: string;
}
