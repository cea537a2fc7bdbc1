/** Runs a node until it is told to stop, with its window on loopback, JSON lines, or a plain log. */
import type { Command } from 'commander';
import { Refusal } from '../../core/util/refusal.ts';
import { ask } from '../node/ask.ts';
import { keepHeapSmall } from '../node/frugal-heap.ts';
import type { RunningNode } from '../node/node.ts';
import { numberIn } from '../number-option.ts';
import { serveWindow } from '../web/server.ts';
import { carryJsonLines } from './json-lines.ts';
import { markPrintedAsRead } from './mark-read.ts';
import { printError } from './output.ts';
import { reportPlainly } from './plain.ts';

export interface Serving {
  json?: boolean;
  ui?: number;
}

export function addServingOptions(command: Command): Command {
  return command
    .option('--json', 'take commands on stdin and print events on stdout, one JSON object a line')
    .option(
      '--ui <port>',
      'serve the window on loopback (0 picks a free port)',
      numberIn(0, 65_535, 'whole number'),
    );
}

export async function serve(options: Serving, start: () => Promise<RunningNode>): Promise<void> {
  const signalled = new Promise<void>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
  keepHeapSmall();
  const service = await start();
  const front = options.json ? carryJsonLines(service) : reportPlainly(service, options.ui === undefined);
  let window: Awaited<ReturnType<typeof serveWindow>> | undefined;
  try {
    if (options.ui !== undefined) window = await serveWindow(service, options.ui);
    let profile = await ask(service, 'profile', {});
    if (profile.phase === 'locked' && !window) {
      throw new Refusal('needsPassphrase', 'This profile needs its passphrase: set FOSAM_PASSPHRASE.');
    }
    // A window asks for a name first; a program expects the card in `ready`.
    if (profile.phase === 'new' && (options.json || !window))
      profile = await ask(service, 'setName', { name: '' });
    const identity = profile.phase === 'open' ? profile : undefined;
    const simulated = (await ask(service, 'demo', {})).running;
    if (identity?.protection === 'none' && !window && !simulated) {
      printError(
        'This profile is unprotected: anyone who can read its folder can read it. See "fosam passphrase --help".',
      );
    }
    if (!window && (options.json || process.stdout.isTTY)) await markPrintedAsRead(service);
    front.ready(
      {
        card: identity?.card ?? null,
        fingerprint: identity?.fingerprint ?? null,
        listen: (await ask(service, 'tcp', {})).listen,
        ui: window?.url ?? null,
      },
      simulated ? 'demo' : profile.phase === 'relay' ? 'relay' : 'chat',
    );
    await signalled;
  } finally {
    await Promise.all([window?.close(), service.stop()]);
    front.close();
  }
}
