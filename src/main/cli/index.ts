#!/usr/bin/env node
/** The `fosam` command. */
import { Command } from 'commander';
import { description, version } from '../../../package.json';
import { messageOf } from '../../core/util/refusal.ts';
import { addBenchCommand } from './bench.ts';
import { addCardCommands } from './cards.ts';
import { addDemoCommand } from './demo.ts';
import { addDoctorCommand } from './doctor.ts';
import { addNodeCommands } from './node.ts';
import { addCommonOptions } from './options.ts';
import { printError } from './output.ts';
import { addPacketCommands } from './packets.ts';
import { addSimCommand } from './sim.ts';
import { addVaultCommands } from './vault.ts';

const program = new Command('fosam').description(`${description}.`).version(version);
addCommonOptions(program);
addNodeCommands(program);
addCardCommands(program);
addPacketCommands(program);
addVaultCommands(program);
addDemoCommand(program);
addDoctorCommand(program);
addSimCommand(program);
addBenchCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  printError(messageOf(error));
  process.exitCode = 1;
}
