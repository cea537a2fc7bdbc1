/** `bench`. */
import type { Command } from 'commander';
import { examples } from './options.ts';
import { print, printJson } from './output.ts';

export function addBenchCommand(program: Command): void {
  program
    .command('bench')
    .description("measure this machine on the product's own code")
    .option('--json', 'print one JSON object')
    .addHelpText('after', examples('fosam bench --json'))
    .action(async (options: { json?: boolean }) => {
      const { measureCrypto } = await import('../bench/crypto.ts');
      const figures = await measureCrypto();
      if (options.json) printJson(figures);
      else
        for (const [name, value] of Object.entries(figures)) print(`${name.padEnd(24)}${value.toFixed(2)}`);
    });
}
