/** Preferences. They are stored in clear, so nothing secret belongs here. */
import { z } from 'zod';
import { VOTE_RULES } from '../clock/vote.ts';
import { DEFAULT_STORE_MIB, LIFETIMES } from '../limits.ts';
import * as monitor from './monitor.ts';
import * as radio from './radio.ts';

export const LANGUAGES = ['en', 'fa', 'ar', 'ru', 'uk', 'es', 'zh-Hant'] as const;

export const settings = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  language: z.enum(['system', ...LANGUAGES]),
  /** What a notification shows. */
  notifications: z.enum(['off', 'nothing', 'name', 'nameAndText']),
  /** Sends a 512-byte packet about once a minute: a receipt, a resend or a dummy. */
  slots: z.boolean(),
  /** Of slots, and of messages that are sent until confirmed. */
  lifetime: z.literal(LIFETIMES),
  /** Has a slot every ten seconds, and sends nothing outside them. */
  coverMode: z.boolean(),
  /** The lifetime of every packet sent in cover mode, whatever the message asked for. */
  coverLifetime: z.literal(LIFETIMES),
  voteRule: z.enum(VOTE_RULES),
  storeMiB: z.int().min(1).max(4096),
  /** 0 is never. */
  lockAfterMinutes: z.int().min(0).max(1440),
  /** Makes every lock a full one. */
  alwaysFullLock: z.boolean(),
  relayMode: z.boolean(),
  listen: z.string().nullable(),
  peers: z.array(z.string()),
  ...radio.preferences,
  ...monitor.preferences,
});
export type Settings = z.infer<typeof settings>;

export const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  language: 'system',
  notifications: 'nothing',
  slots: true,
  lifetime: 600,
  coverMode: false,
  coverLifetime: 60,
  voteRule: 'median',
  storeMiB: DEFAULT_STORE_MIB,
  lockAfterMinutes: 5,
  alwaysFullLock: false,
  relayMode: false,
  listen: null,
  peers: [],
  ...radio.DEFAULT_PREFERENCES,
  ...monitor.DEFAULT_PREFERENCES,
};

export const commands = {
  settings: { input: z.object({}), output: settings },
  /** Changes the settings that are given. */
  configure: {
    input: settings.omit({ relayMode: true, listen: true, peers: true }).partial(),
    output: settings,
  },
};

export const events = {
  settings: z.object({ settings }),
};
