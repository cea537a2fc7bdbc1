/** What a node's groups of commands share, and what each of them contributes. */
import type { Radio } from '../../core/api/radio.ts';
import type { Arguments, CommandName, Output } from '../../core/api.ts';
import type { Uniform } from '../../core/util/random.ts';
import type { RadioOptions } from '../links/radio-options.ts';
import type { Keychain } from '../vault/protection.ts';
import type { NodeDriver } from './driver.ts';
import type { EventBus } from './event-bus.ts';
import type { OpenSettingsFile, SettingsStore } from './settings.ts';
import type { Clock } from './system.ts';
import type { PoolOptions } from './workers/pool.ts';

export interface NodeOptions extends PoolOptions {
  profile: string;
  /** A relay never opens the vault, and may share a profile's settings with other processes. */
  role: 'chat' | 'relay';
  settingsFile: OpenSettingsFile;
  keychain?: Keychain | undefined;
  passphrase?: string | undefined;
  clockSkewMs?: number | undefined;
  /** Replaces the machine's clocks, for a virtual neighbour. */
  clock?: Clock | undefined;
  /** Replaces the randomness of timers and votes, so that a run can be repeated. */
  uniform?: Uniform | undefined;
  /** For this run only, beside what the settings hold. */
  listen?: string | undefined;
  peers?: string[] | undefined;
  /** Without these, the node touches neither Bluetooth nor discovery, whatever the settings say. */
  radio?: RadioOptions | undefined;
}

export interface Context extends EventBus {
  options: Omit<NodeOptions, 'passphrase'>;
  settings: SettingsStore;
  mesh: NodeDriver;
  /** Reports a failure that no command is waiting for. */
  warn(error: unknown): void;
  /** Set by the radio's commands, for `status`. */
  radio?: () => Radio;
}

export type Handlers<Names extends CommandName = CommandName> = {
  [Name in Names]: (input: Arguments<Name>) => Output<Name> | Promise<Output<Name>>;
};

/** The handlers of one file in `core/api`. */
export type HandlersOf<Commands> = Handlers<Extract<keyof Commands, CommandName>>;

export interface CommandGroup<Commands> {
  handlers: HandlersOf<Commands>;
  /** Called about once a second, and on waking. */
  tick?(): void;
  stop?(): void | Promise<void>;
}
