/** What the monitor shows. */

export const preferences = {};
export const DEFAULT_PREFERENCES = {};

export const commands = {};

export const events = {};

export const PERIODIC_EVENTS = [] as const;
