/** Limits that a user can run into. Each is enforced with a refusal that names it. */

export const MAX_TEXT_BYTES = 10_240;
export const MAX_NAME_BYTES = 64;
export const MAX_FRAME_BYTES = 32 * 1024;
export const DEFAULT_STORE_MIB = 64;
export const MAX_TCP_LINKS = 256;
export const MAX_GROUPS = 96;
export const MAX_CARD_TEXT_BYTES = 64 * 1024;
export const MAX_CARD_IMAGE_PIXELS = 50_000_000;

/** How long relays carry a message and its recipient can open it, in seconds. */
export const LIFETIMES = [60, 600, 3600] as const;
export type Lifetime = (typeof LIFETIMES)[number];

/** How long a message is resent unless it is confirmed, and how long a post is, which nobody confirms. */
export const RESEND_LETTER_MS = 24 * 3_600_000;
export const RESEND_POST_MS = 3_600_000;

/** Cover mode sends one packet of the smallest size this often. */
export const COVER_SLOT_SECONDS = 10;
