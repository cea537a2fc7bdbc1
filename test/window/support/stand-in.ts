import type { Conversation, Message } from '../../../src/core/api/chat.ts';
import type { Status } from '../../../src/core/api/mesh.ts';
import type { Snapshot } from '../../../src/core/api/monitor.ts';
import type { Profile } from '../../../src/core/api/profile.ts';
import { DEFAULT_SETTINGS } from '../../../src/core/api/settings.ts';
import type { ApiEvent, Arguments, CommandName, Endpoint, Output, Result } from '../../../src/core/api.ts';
import { MeshNode } from '../../../src/core/mesh/node.ts';
import { Monitor } from '../../../src/core/monitor/monitor.ts';
import { messageOf } from '../../../src/core/util/refusal.ts';
import { systemClock, systemDigest } from '../../../src/main/node/system.ts';

type Handlers = { [Name in CommandName]?: (input: Arguments<Name>) => Output<Name> | Promise<Output<Name>> };

export const OPEN: Profile = {
  phase: 'open',
  name: 'Mina',
  fingerprint: 'aaaa',
  card: 'FOSAM:AAAA',
  protection: 'passphrase',
  dateInDoubt: null,
};

export const ALONE: Status = {
  meshTime: 0,
  clockOffsetMs: 0,
  epoch: 7,
  oldestEpoch: 6,
  keysAhead: false,
  keysAheadMs: 0,
  sync: 'alone',
  ownClockSuspect: false,
  clocksDifferMs: null,
  packetsHeld: 0,
  drops: {},
  neighbours: [],
};

/** What the monitor says of a node that has only just started. */
export function idleSnapshot(): Snapshot {
  const now = { ...systemClock()(), mesh: Date.now() };
  const options = { ...DEFAULT_SETTINGS, storeBytes: 2 ** 20, uniform: Math.random, digest: systemDigest };
  const monitor = new Monitor(new MeshNode(options, now), now);
  return monitor.snapshot({ now, sync: 'alone', neighbours: [], keys: null, backlog: null, battery: null });
}

export function contact(name: string): Conversation {
  return { id: name, kind: 'contact', name, unread: 0, last: null, retention: 3600 };
}

export function message(conversation: string, order: number, state: Message['state'] = 'received'): Message {
  return {
    id: `m${order}`,
    conversation,
    from: conversation,
    text: `text ${order}`,
    time: 0,
    order,
    state,
    lifetime: null,
    untilConfirmed: state !== 'received',
  };
}

/** A node that does as the test says, for what a real one does too rarely or too briefly to be watched. */
export class StandIn implements Endpoint {
  readonly #listeners = new Set<(event: ApiEvent) => void>();
  history: Message[] = [];

  /** A handler refuses by throwing. */
  readonly handlers: Handlers = {
    profile: () => OPEN,
    status: () => ALONE,
    settings: () => DEFAULT_SETTINGS,
    tcp: () => ({ listen: null, listenError: null, reachableAt: [], peers: [] }),
    conversations: () => [contact('Dariush'), contact('Roya')],
    monitor: idleSnapshot,
    series: () => [],
    demo: () => ({ running: false }),
    simulation: () => ({ state: 'idle', failure: null, seconds: 0, duration: 0, toScale: true, views: [] }),
    activity: () => null,
    markRead: () => null,
    messages: ({ conversation, before, limit }) => {
      const all = this.history.filter((each) => each.conversation === conversation);
      const end = before === undefined ? all.length : all.findIndex(({ id }) => id === before);
      return all.slice(0, end).slice(-limit);
    },
  };

  async call(request: unknown): Promise<Result> {
    const { command, ...input } = request as { command: CommandName };
    try {
      const handler = this.handlers[command];
      if (!handler) throw new Error(`The stand-in has no "${command}".`);
      return { ok: true, value: await handler(input as never) };
    } catch (error) {
      return { ok: false, error: messageOf(error), code: 'standIn' };
    }
  }

  subscribe(listener: (event: ApiEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(event: ApiEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}
