import type { Command } from 'commander';
import type { RadioOptions } from '../links/radio-options.ts';

export function addRadioOptions(command: Command): Command {
  return command.option('--no-ble', 'do not use Bluetooth');
}

export function radioOptions(command: Command): RadioOptions {
  return command.opts<{ ble: boolean }>();
}
