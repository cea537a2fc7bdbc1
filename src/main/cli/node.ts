/** `run` and `relay`. */
import type { Command } from 'commander';
import Conf from 'conf';
import { withDemo } from '../demo/with-demo.ts';
import { type NodeOptions, startNode } from '../node/node.ts';
import { collect, commonOptions, examples } from './options.ts';
import { addRadioOptions, radioOptions } from './radio-options.ts';
import { addServingOptions, type Serving, serve } from './serve.ts';

interface NodeFlags extends Serving {
  listen?: string;
  peer?: string[];
}

export function addNodeCommands(program: Command): void {
  nodeCommand(program, 'run', 'chat')
    .description('a chat node without a desktop window')
    .addHelpText('after', examples('fosam run --ui 0', 'fosam run --json --peer 192.168.1.20:7470'));
  nodeCommand(program, 'relay', 'relay')
    .description('relay packets and vote on the time, with no identity')
    .addHelpText('after', examples('fosam relay --listen 0.0.0.0:7470', 'fosam relay --ui 8080'));
}

function nodeCommand(program: Command, name: string, role: 'chat' | 'relay'): Command {
  return addRadioOptions(addServingOptions(program.command(name)))
    .option('--listen <host:port>', 'accept TCP links here (port 0 picks a free one)')
    .option('--peer <host:port>', 'keep a TCP link to this node; repeatable', collect)
    .action((flags: NodeFlags, command: Command) => {
      const options: NodeOptions = {
        ...commonOptions(command),
        role,
        settingsFile: (file) => new Conf(file),
        listen: flags.listen,
        peers: flags.peer,
        radio: radioOptions(command),
      };
      return serve(flags, async () =>
        withDemo(await startNode(options), { settingsFile: options.settingsFile }),
      );
    });
}
