/** The flags for Bluetooth and discovery, and the question before an adapter is taken. */
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import Conf from 'conf';
import { DEFAULT_PREFERENCES, type RadioChoices } from '../../core/api/radio.ts';
import { runHelper } from '../links/ble/linux/helper.ts';
import type { RadioConfig } from '../links/ble/messages.ts';
import { obstacleTo, presentAdapters, radioConfigs } from '../links/ble/sources.ts';
import { optionsFromFlags, type RadioFlags, type RadioOptions } from '../links/radio-options.ts';
import { SettingsStore } from '../node/settings.ts';
import { collect } from './options.ts';

export function addAdapterOptions(command: Command): Command {
  return command
    .option('--ble-adapter <name>', 'Linux: use this adapter, such as hci1, or "all"; repeatable', collect)
    .option('--take-adapter', 'Linux: borrow an adapter that the system is using, without asking')
    .option('--ble-stack <name>', 'the Bluetooth libraries: stoprocent (the default) or abandonware')
    .option(
      '--hci-socket <path>',
      'use a controller that speaks H4 on this Unix socket; repeatable',
      collect,
    );
}

export function addRadioOptions(command: Command): Command {
  return addAdapterOptions(command.option('--no-ble', 'do not use Bluetooth'))
    .option(
      '--ble-links <count>',
      `Bluetooth links for each adapter (${DEFAULT_PREFERENCES.bleLinks} by default)`,
    )
    .option('--no-ble-boost', 'do not raise the transmit power')
    .option('--lan', 'find other nodes on the local network, and let them find this one')
    .hook('preAction', askToTakeAdapters);
}

export function radioOptions(command: Command): RadioOptions {
  return optionsFromFlags(command.opts<RadioFlags>());
}

/** The radios that a node started with this command line would run. It makes no profile. */
export function plannedRadios(command: Command): {
  choices: RadioChoices;
  hciSockets: string[];
  configs: RadioConfig[];
} {
  const { profile } = command.optsWithGlobals<{ profile: string }>();
  const saved = existsSync(profile)
    ? new SettingsStore(profile, (file) => new Conf(file)).current
    : undefined;
  const { hciSockets = [], ...flags } = radioOptions(command);
  const choices: RadioChoices = { ...DEFAULT_PREFERENCES, ...saved, ...flags };
  const configs = choices.ble ? radioConfigs(choices, hciSockets, presentAdapters(hciSockets)) : [];
  return { choices, hciSockets, configs };
}

/** Only where a person is at the terminal and there is no window to ask in. */
export async function askToTakeAdapters(command: Command): Promise<void> {
  const { json, ui } = command.opts<{ json?: boolean; ui?: number }>();
  if (json || ui !== undefined || !process.stdin.isTTY || !process.stderr.isTTY) return;
  const inUse: string[] = [];
  for (const { source } of plannedRadios(command).configs) {
    if (source.kind !== 'kernel' || source.take || obstacleTo(source)) continue;
    if ((await runHelper(source.name, 'check').ended) === 'inUse') inUse.push(source.name);
  }
  if (inUse.length === 0) return;
  const terminal = createInterface({ input: process.stdin, output: process.stderr, terminal: false });
  const answer = await terminal.question(
    `The system is using ${inUse.join(' and ')}. Bluetooth mice, keyboards and headphones stop while FoSAM has it.\nTake it until FoSAM stops? [y/N] `,
  );
  terminal.close();
  command.setOptionValue('takeAdapter', /^y(es)?$/i.test(answer.trim()));
}
