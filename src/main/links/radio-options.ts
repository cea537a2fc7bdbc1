/** What one run asks of Bluetooth and discovery, over and above the settings. */
import { type ParseArgsConfig, parseArgs } from 'node:util';
import { MAX_BLE_LINKS, preferences, type RadioChoices } from '../../core/api/radio.ts';
import { Refusal } from '../../core/util/refusal.ts';
import type { SpawnRadio } from './ble/spawn.ts';

export interface RadioOptions extends Partial<RadioChoices> {
  /** Controllers that speak H4 on Unix sockets, used instead of the machine's own. */
  hciSockets?: string[] | undefined;
  spawn?: SpawnRadio | undefined;
}

/** The flags as typed. The command line and the desktop app take the same ones. */
export interface RadioFlags {
  ble?: boolean | undefined;
  bleStack?: unknown;
  bleAdapter?: unknown;
  bleLinks?: unknown;
  bleBoost?: boolean | undefined;
  takeAdapter?: boolean | undefined;
  hciSocket?: string[] | undefined;
  lan?: boolean | undefined;
}

const COMPLAINTS = {
  bleStack: '--ble-stack is stoprocent or abandonware.',
  bleAdapters: '--ble-adapter is a name such as hci0, or "all".',
  bleLinks: `--ble-links is a whole number from 1 to ${MAX_BLE_LINKS}.`,
};

/** A flag that was not given leaves the setting in force. */
export function optionsFromFlags(flags: RadioFlags): RadioOptions {
  const options: RadioOptions = { hciSockets: flags.hciSocket };
  function check<Key extends keyof typeof COMPLAINTS>(key: Key, value: unknown): void {
    if (value === undefined) return;
    if (!preferences[key].safeParse(value).success) throw new Refusal('badOption', COMPLAINTS[key]);
    options[key] = value as RadioOptions[Key];
  }
  check('bleStack', flags.bleStack);
  check('bleAdapters', flags.bleAdapter);
  check('bleLinks', typeof flags.bleLinks === 'string' ? Number(flags.bleLinks) : flags.bleLinks);
  if (flags.ble === false) options.ble = false;
  if (flags.bleBoost === false) options.bleBoost = false;
  if (flags.takeAdapter) options.bleTakeAdapter = true;
  if (flags.lan) options.lan = true;
  return options;
}

const VALUE_FLAGS: ParseArgsConfig['options'] = {
  'ble-stack': { type: 'string' },
  'ble-links': { type: 'string' },
  'ble-adapter': { type: 'string', multiple: true },
  'hci-socket': { type: 'string', multiple: true },
};

/** For a command line that also holds other programs' switches. */
export function optionsFromArguments(args: string[]): RadioOptions {
  const { values } = parseArgs({ args, options: VALUE_FLAGS, strict: false });
  return optionsFromFlags({
    ble: !values['no-ble'],
    bleStack: values['ble-stack'],
    bleAdapter: values['ble-adapter'],
    bleLinks: values['ble-links'],
    bleBoost: !values['no-ble-boost'],
    takeAdapter: Boolean(values['take-adapter']),
    hciSocket: [values['hci-socket'] ?? []].flat().map(String),
    lan: Boolean(values.lan),
  });
}
