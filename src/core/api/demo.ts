/** The demo and its virtual neighbours. */

export const commands = {};

export const events = {};

export const PERIODIC_EVENTS = [] as const;
