/**
 * The one API: every command and every event. IPC, the loopback WebSocket and `--json` all carry it.
 *
 *   request  { command, ...input }
 *   result   { ok: true, value } | { ok: false, error, code }
 *   event    { event, ...fields }
 *
 * Where results could be confused, the carrier adds an `id` to the request and echoes it in the result.
 */
import type { z } from 'zod';
import * as chat from './api/chat.ts';
import * as contactFile from './api/contact-file.ts';
import * as contacts from './api/contacts.ts';
import * as demo from './api/demo.ts';
import * as groups from './api/groups.ts';
import * as mesh from './api/mesh.ts';
import * as monitor from './api/monitor.ts';
import * as profile from './api/profile.ts';
import * as radio from './api/radio.ts';
import * as settings from './api/settings.ts';
import * as simulator from './api/simulator.ts';
import * as tcp from './api/tcp.ts';

export const commands = {
  ...profile.commands,
  ...chat.commands,
  ...contacts.commands,
  ...contactFile.commands,
  ...groups.commands,
  ...mesh.commands,
  ...tcp.commands,
  ...settings.commands,
  ...radio.commands,
  ...monitor.commands,
  ...demo.commands,
  ...simulator.commands,
};

export const events = {
  ...profile.events,
  ...chat.events,
  ...contacts.events,
  ...groups.events,
  ...mesh.events,
  ...tcp.events,
  ...settings.events,
  ...radio.events,
  ...monitor.events,
  ...demo.events,
  ...simulator.events,
};

export type CommandName = keyof typeof commands;
/** What a caller passes. */
export type Input<Name extends CommandName> = z.input<(typeof commands)[Name]['input']>;
/** What a handler receives: checked, with defaults filled in. */
export type Arguments<Name extends CommandName> = z.output<(typeof commands)[Name]['input']>;
export type Output<Name extends CommandName> = z.output<(typeof commands)[Name]['output']>;
export type Result<Value = unknown> = { ok: true; value: Value } | { ok: false; error: string; code: string };

export type EventName = keyof typeof events;
export type EventOf<Name extends EventName> = { event: Name } & z.output<(typeof events)[Name]>;
export type ApiEvent = { [Name in EventName]: EventOf<Name> }[EventName];

/** Events that repeat for the sake of a display. `--json` leaves them out; a program asks instead. */
export const PERIODIC_EVENTS: readonly EventName[] = ['status', 'monitor', 'demo', 'simulation'];

/** A running node, as a carrier or a window sees it. */
export interface Endpoint {
  /** Never rejects: a malformed or refused request gives `{ ok: false }`. */
  call(request: unknown): Promise<Result>;
  /** Returns the function that unsubscribes. */
  subscribe(listener: (event: ApiEvent) => void): () => void;
}
