/** `doctor`. */
import type { Command } from 'commander';
import type { Finding } from '../../core/api/radio.ts';
import { diagnose } from '../doctor/diagnose.ts';
import { type PairingFinding, pairingFinding } from '../doctor/pairing.ts';
import { grantBluetooth } from '../links/ble/linux/grant.ts';
import { probe } from '../links/ble/probe.ts';
import { forkRadio } from '../links/ble/spawn.ts';
import { commonOptions, examples } from './options.ts';
import { print, printJson } from './output.ts';
import { addAdapterOptions, plannedRadios } from './radio-options.ts';

export function addDoctorCommand(program: Command): void {
  addAdapterOptions(program.command('doctor'))
    .description(
      'check Bluetooth and the clock, and say how to mend what is wrong; exits with 1 if anything is',
    )
    .option('--grant', 'Linux: first install the helper that opens adapters, through sudo')
    .option('--json', 'print one JSON object')
    .addHelpText('after', examples('fosam doctor', 'fosam doctor --grant', 'fosam doctor --ble-adapter all'))
    .action(async (flags: { grant?: boolean; json?: boolean }, command: Command) => {
      const { profile, clockSkewMs } = commonOptions(command);
      const { enabled, configs } = plannedRadios(command);
      if (flags.grant) await grantBluetooth('sudo');
      const adapters = await Promise.all(
        configs.map(async (config) => ({
          name: config.source.name,
          problem: await probe(config, forkRadio),
        })),
      );
      const diagnosis = diagnose(enabled, adapters, {
        now: Date.now() + clockSkewMs,
        profile,
        neighboursDisagree: false,
      });
      const pairing = pairingFinding();
      const ok = diagnosis.ok && !pairing.problem;
      if (flags.json) printJson({ ...diagnosis, ok, pairing });
      else [...diagnosis.findings, pairing].forEach(printFinding);
      if (!ok) process.exitCode = 1;
    });
}

function printFinding({ adapter, problem, text, remedy }: Finding | PairingFinding): void {
  print(`${(problem ? 'PROBLEM' : 'ok').padEnd(9)}${text}${adapter ? ` (${adapter})` : ''}`);
  if (remedy) print(`${''.padEnd(9)}${remedy}`);
}
