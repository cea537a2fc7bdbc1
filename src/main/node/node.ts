/** A running node behind the one API. It wires the core to links, vault and workers, and knows no carrier. */
import type { Endpoint } from '../../core/api.ts';
import { messageOf } from '../../core/util/refusal.ts';
import { TcpLinks } from '../links/tcp.ts';
import { chatCommands } from './commands/chat.ts';
import { contactFileCommands } from './commands/contact-file.ts';
import { contactsCommands } from './commands/contacts.ts';
import { demoCommands } from './commands/demo.ts';
import { groupsCommands } from './commands/groups.ts';
import { monitorCommands } from './commands/monitor.ts';
import { profileCommands } from './commands/profile.ts';
import { radioCommands } from './commands/radio.ts';
import { settingsCommands } from './commands/settings.ts';
import { simulatorCommands } from './commands/simulator.ts';
import { statusCommands } from './commands/status.ts';
import { tcpCommands } from './commands/tcp.ts';
import type { CommandGroup, Context, Handlers, NodeOptions } from './context.ts';
import { codeOf, dispatch } from './dispatch.ts';
import { NodeDriver } from './driver.ts';
import { createEventBus } from './event-bus.ts';
import { ProfileState } from './profile-state.ts';
import { SettingsStore } from './settings.ts';
import { systemClock } from './system.ts';

export type { NodeOptions };

const TICK_MS = 1_000;
/** A failure that lasts, such as a full disk, is reported again this often. */
const REPEAT_WARNING_MS = 60_000;

export interface RunningNode extends Endpoint {
  /** The machine has slept: erase now, without waiting for the next tick. */
  wake(): void;
  stop(): Promise<void>;
}

export async function startNode({
  passphrase,
  ...options
}: NodeOptions): Promise<RunningNode & { mesh: NodeDriver }> {
  const context = createContext(options);
  context.mesh.on('warning', ({ error }) => context.warn(error));
  const profileState = new ProfileState(context, passphrase);
  const commandGroups: CommandGroup<unknown>[] = [];
  const use = <Commands>(group: CommandGroup<Commands>): CommandGroup<Commands>['handlers'] => {
    commandGroups.push(group);
    return group.handlers;
  };
  const tick = (): void => {
    for (const group of commandGroups) group.tick?.();
  };
  let timer: NodeJS.Timeout | undefined;
  const stop = async (): Promise<void> => {
    clearInterval(timer);
    context.mesh.stop();
    await Promise.all(commandGroups.splice(0).map((group) => group.stop?.()));
  };

  try {
    const profile = use(profileCommands(context, profileState));
    await profileState.start();
    const tcpLinks = new TcpLinks(context.mesh.attach);
    const handlers: Handlers = {
      ...profile,
      ...use(chatCommands(context, profileState)),
      ...use(contactsCommands(context, profileState)),
      ...use(contactFileCommands(profileState)),
      ...use(groupsCommands(context, profileState)),
      ...use(statusCommands(context, profileState)),
      ...use(settingsCommands(context)),
      ...use(await tcpCommands(context, tcpLinks)),
      ...use(await radioCommands(context, tcpLinks)),
      ...use(monitorCommands(context, profileState)),
      ...use(demoCommands(context)),
      ...use(simulatorCommands(context)),
    };
    timer = setInterval(tick, TICK_MS);
    return {
      call: (request) => dispatch(handlers, request),
      subscribe: context.subscribe,
      wake: () => {
        context.mesh.handle({ type: 'erase', dateConfirmed: false });
        tick();
      },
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
  const { emit, subscribe } = createEventBus();
  const warnedAt = new Map<string, number>();
  return {
    options,
    settings,
    mesh: new NodeDriver(clock, { voteRule, storeBytes: storeMiB * 2 ** 20, uniform: options.uniform }),
    emit,
    subscribe,
    warn: (error) => {
      const code = codeOf(error);
      if (clock().monotonic - (warnedAt.get(code) ?? Number.NEGATIVE_INFINITY) < REPEAT_WARNING_MS) return;
      warnedAt.set(code, clock().monotonic);
      emit({ event: 'warning', code, text: messageOf(error) });
    },
  };
}
