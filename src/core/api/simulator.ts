/** The simulator, as the window drives it. */

export const commands = {};

export const events = {};

export const PERIODIC_EVENTS = [] as const;
