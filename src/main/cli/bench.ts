/** `bench`. */
import { type Command, Option } from 'commander';
import { choosePairing } from '../crypto/pairing.ts';
import { examples } from './options.ts';
import { print, printJson } from './output.ts';

const QUICK = ['crypto', 'relay'] as const;
const ALL = [...QUICK, 'chat', 'endurance', 'scaling', 'junk'] as const;
/** `load` is the one row of `chat` that the pairings decide. */
const PARTS = [...ALL, 'load'] as const;

export function addBenchCommand(program: Command): void {
  program
    .command('bench')
    .description("measure this machine on the product's own code; it uses loopback and no real profile")
    .option('--json', 'print one JSON object')
    .option('--long', 'add the loads that take minutes')
    .addOption(new Option('--only <parts...>', 'run just these').choices(PARTS))
    .addHelpText(
      'after',
      examples('fosam bench', 'fosam bench --long --json', 'fosam bench --only crypto load'),
    )
    .action(async (options: { json?: boolean; long?: boolean; only?: (typeof PARTS)[number][] }) => {
      const { MEASUREMENTS, pairingRow, tableRows } = await import('../bench/report.ts');
      const all = { pairing: choosePairing().backend };
      if (!options.json) print(pairingRow(all.pairing));
      for (const part of options.only ?? (options.long ? ALL : QUICK)) {
        const figures = await MEASUREMENTS[part]();
        Object.assign(all, figures);
        if (!options.json) tableRows(figures, all.pairing).forEach(print);
      }
      if (options.json) printJson(all);
    });
}
