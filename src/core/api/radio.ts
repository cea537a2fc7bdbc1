/** Bluetooth, discovery on the local network, and what may be wrong with either. */

export const preferences = {};
export const DEFAULT_PREFERENCES = {};

export const commands = {};

export const events = {};

export const PERIODIC_EVENTS = [] as const;
