/** `doctor`. */
import type { Command } from 'commander';
import type { Finding } from '../../core/api/radio.ts';
import { Refusal } from '../../core/util/refusal.ts';
import { diagnose } from '../doctor/diagnose.ts';
import { testLink } from '../doctor/link-test/link-test.ts';
import { linkTestLines } from '../doctor/link-test/text.ts';
import { type PairingFinding, pairingFinding } from '../doctor/pairing.ts';
import { grantBluetooth } from '../links/ble/linux/grant.ts';
import { probe } from '../links/ble/probe.ts';
import { forkRadio } from '../links/ble/spawn.ts';
import { systemRandom } from '../node/system.ts';
import { type Common, commonOptions, examples } from './options.ts';
import { print, printError, printJson } from './output.ts';
import { addAdapterOptions, askToTakeAdapters, plannedRadios } from './radio-options.ts';

interface Flags {
  grant?: boolean;
  json?: boolean;
  linkTest?: boolean;
  longRange?: boolean;
}

export function addDoctorCommand(program: Command): void {
  addAdapterOptions(program.command('doctor'))
    .description(
      'check Bluetooth and the clock, and say how to mend what is wrong; exits with 1 if anything is',
    )
    .option('--grant', 'Linux: first install the helper that opens adapters, through sudo')
    .option('--link-test', 'measure the Bluetooth link to a second computer that runs this too; it transmits')
    .option('--long-range', "with --link-test, on Linux: use a relay's Coded PHY where the signal is weak")
    .option('--json', 'print one JSON object')
    .addHelpText(
      'after',
      examples(
        'fosam doctor',
        'fosam doctor --grant',
        'fosam doctor --ble-adapter all',
        'fosam doctor --link-test',
      ),
    )
    .action(async (flags: Flags, command: Command) => {
      if (flags.longRange && !flags.linkTest)
        throw new Refusal('badOption', '--long-range goes with --link-test.');
      const common = commonOptions(command);
      if (flags.grant) await grantBluetooth('sudo');
      const ok = await (flags.linkTest ? runLinkTest(flags, command) : examine(flags, command, common));
      if (!ok) process.exitCode = 1;
    });
}

async function examine(
  { json }: Flags,
  command: Command,
  { profile, clockSkewMs }: Common,
): Promise<boolean> {
  const { choices, configs } = plannedRadios(command);
  const adapters = await Promise.all(
    configs.map(async (config) => ({ name: config.source.name, ...(await probe(config, forkRadio)) })),
  );
  const diagnosis = diagnose(choices.ble, adapters, {
    now: Date.now() + clockSkewMs,
    profile,
    neighboursDisagree: false,
  });
  const pairing = pairingFinding();
  const ok = diagnosis.ok && !pairing.problem;
  if (json) printJson({ ...diagnosis, ok, pairing });
  else [...diagnosis.findings, pairing].forEach(printFinding);
  return ok;
}

async function runLinkTest({ json, longRange = false }: Flags, command: Command): Promise<boolean> {
  await askToTakeAdapters(command);
  const { choices, hciSockets } = plannedRadios(command);
  if (!choices.ble)
    throw new Refusal(
      'turnedOff',
      'Bluetooth is turned off in this profile, and a link test transmits. Turn it on under Connections.',
    );
  const tell = (sentence: string): void => void (json || printError(sentence));
  tell('Looking for a second computer that runs "fosam doctor --link-test"…');
  const report = await testLink(
    choices,
    { spawn: forkRadio, random: systemRandom, hciSockets, isRelay: () => longRange },
    () => tell('Found one. Measuring takes about 10 seconds…'),
  );
  if (json) printJson(report);
  else linkTestLines(report).forEach(print);
  return report.ok;
}

function printFinding(finding: Finding | PairingFinding): void {
  const { adapter, problem, text, remedy } = finding;
  print(`${(problem ? 'PROBLEM' : 'ok').padEnd(9)}${text}${adapter ? ` (${adapter})` : ''}`);
  for (const line of [remedy, ...('notes' in finding ? finding.notes : [])])
    if (line) print(`${''.padEnd(9)}${line}`);
}
