/** A running node behind the one API. It wires the core to links, vault and workers, and knows no carrier. */
import type { Endpoint } from '../../core/api.ts';
import { messageOf } from '../../core/refusal.ts';
import { TcpLinks } from '../links/tcp.ts';
import { Account } from './account.ts';
import type { Context, Handlers, Part, ServiceOptions } from './context.ts';
import { codeOf, dispatch } from './dispatch.ts';
import { Mesh } from './mesh.ts';
import { createNews } from './news.ts';
import { chatPart } from './parts/chat.ts';
import { contactsPart } from './parts/contacts.ts';
import { demoPart } from './parts/demo.ts';
import { groupsPart } from './parts/groups.ts';
import { monitorPart } from './parts/monitor.ts';
import { profilePart } from './parts/profile.ts';
import { radioPart } from './parts/radio.ts';
import { settingsPart } from './parts/settings.ts';
import { simulatorPart } from './parts/simulator.ts';
import { statusPart } from './parts/status.ts';
import { tcpPart } from './parts/tcp.ts';
import { SettingsStore } from './settings.ts';
import { systemClock } from './system.ts';

export type { ServiceOptions };

const TICK_MS = 1_000;
/** A failure that lasts, such as a full disk, is reported again this often. */
const REPEAT_WARNING_MS = 60_000;

export interface Service extends Endpoint {
  /** The machine has slept: erase now, without waiting for the next tick. */
  wake(): void;
  stop(): Promise<void>;
}

export async function startService({
  passphrase,
  ...options
}: ServiceOptions): Promise<Service & { mesh: Mesh }> {
  const context = createContext(options);
  const account = new Account(context, passphrase);
  const parts: Part<unknown>[] = [];
  const use = <Commands>(part: Part<Commands>): Part<Commands>['handlers'] => {
    parts.push(part);
    return part.handlers;
  };
  const tick = (): void => {
    for (const part of parts) part.tick?.();
  };
  let timer: NodeJS.Timeout | undefined;
  const stop = async (): Promise<void> => {
    clearInterval(timer);
    context.mesh.stop();
    await Promise.all(parts.splice(0).map((part) => part.stop?.()));
  };

  try {
    const profile = use(profilePart(context, account));
    await account.start();
    const tcpLinks = new TcpLinks(context.mesh.attach);
    const handlers: Handlers = {
      ...profile,
      ...use(chatPart(context, account)),
      ...use(contactsPart(context, account)),
      ...use(groupsPart(context, account)),
      ...use(statusPart(context, account)),
      ...use(settingsPart(context)),
      ...use(await tcpPart(context, tcpLinks)),
      ...use(await radioPart(context, tcpLinks)),
      ...use(monitorPart(context, account)),
      ...use(demoPart(context)),
      ...use(simulatorPart(context)),
    };
    timer = setInterval(tick, TICK_MS);
    return {
      call: (request) => dispatch(handlers, request),
      subscribe: context.subscribe,
      wake: tick,
      stop,
      mesh: context.mesh,
    };
  } catch (error) {
    await stop();
    throw error;
  }
}

function createContext(options: Context['options']): Context {
  const settings = new SettingsStore(options.profile, options.settingsFile);
  const clock = options.clock ?? systemClock(options.clockSkewMs);
  const { voteRule, storeMiB } = settings.current;
  const { emit, subscribe } = createNews();
  const warnedAt = new Map<string, number>();
  return {
    options,
    settings,
    mesh: new Mesh(clock, { voteRule, storeBytes: storeMiB * 2 ** 20 }),
    emit,
    subscribe,
    warn: (error) => {
      const code = codeOf(error);
      if (clock().steady - (warnedAt.get(code) ?? Number.NEGATIVE_INFINITY) < REPEAT_WARNING_MS) return;
      warnedAt.set(code, clock().steady);
      emit({ event: 'warning', code, text: messageOf(error) });
    },
  };
}
