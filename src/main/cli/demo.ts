/** `demo`. */
import type { Command } from 'commander';
import Conf from 'conf';
import { DEFAULT_DEMO_NODES, MAX_DEMO_NODES } from '../../core/api/demo.ts';
import { startDemo } from '../demo/demo.ts';
import { numberIn } from '../number-option.ts';
import { examples } from './options.ts';
import { addServingOptions, type Serving, serve } from './serve.ts';

export function addDemoCommand(program: Command): void {
  addServingOptions(program.command('demo'))
    .description('a throwaway node among simulated neighbours; touches no radio and no profile')
    .option(
      '--nodes <count>',
      'how many simulated neighbours to start with',
      numberIn(0, MAX_DEMO_NODES, 'whole number'),
      DEFAULT_DEMO_NODES,
    )
    .addHelpText('after', examples('fosam demo', 'fosam demo --nodes 100 --ui 8080'))
    .action(({ nodes, ...serving }: Serving & { nodes: number }) =>
      // A demo is there to be looked at, so a person gets the window without asking.
      serve(serving.json ? serving : { ui: 0, ...serving }, () =>
        startDemo({ nodes, canLeave: false }, { settingsFile: (file) => new Conf(file) }),
      ),
    );
}
