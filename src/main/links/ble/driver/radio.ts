/** One adapter at work: opens it, starts both roles, and carries out the node's orders. */
import { randomBytes } from 'node:crypto';
import type { EventEmitter } from 'node:events';
import type { Problem } from '../../../../core/api/radio.ts';
import { Controller } from '../hci/controller.ts';
import { connectSocket } from '../hci/transport.ts';
import { runHelper } from '../linux/helper.ts';
import { type Order, type RadioConfig, type Report, Unavailable } from '../messages.ts';
import { Central } from './central.ts';
import { Connections } from './connections.ts';
import { loadLibraries } from './libraries.ts';
import { Peripheral } from './peripheral.ts';

const UPKEEP_MS = 3_000;

const STATE_PROBLEMS: Record<string, Problem> = {
  poweredOff: 'switchedOff',
  unauthorized: 'noPermission',
  unsupported: 'noAdapter',
};

export interface Host {
  report(report: Report): void;
  /** Reports the problem and ends the process. */
  fail(problem: Problem): void;
  /** Registers what has to happen before an orderly end. */
  beforeExit(work: () => Promise<unknown>): void;
}

/** Returns the function that takes orders. */
export async function startRadio(config: RadioConfig, host: Host): Promise<(order: Order) => Promise<void>> {
  const controller = await openController(config, host);
  const libraries = loadLibraries(config.stack, controller);
  await Promise.all([libraries.noble, libraries.bleno].map((library) => poweredOn(library, host)));

  const connections = new Connections(host.report);
  const central = new Central(libraries.noble, connections);
  const peripheral = new Peripheral(libraries, connections, controller);
  const announce = (): void => {
    const power = controller?.power ?? { dBm: null, control: 'fixed' };
    host.report({ type: 'ready', address: controller?.address ?? null, power });
  };
  announce();
  void peripheral.start();
  void central.run();
  setInterval(() => {
    peripheral.keepAdvertising();
    connections.measureAll();
  }, UPKEEP_MS);

  return async (order) => {
    if (order.type === 'dial') central.dial(order.peer);
    else if (order.type === 'send') connections.send(order.link, order.chunk);
    else if (order.type === 'close') connections.close(order.link);
    else if (order.type === 'renew') {
      connections.closeAll();
      await controller?.renewAddress();
      announce();
    }
  };
}

/** Goes as far as it can without taking the adapter or transmitting. */
export async function probeRadio(config: RadioConfig, host: Host): Promise<void> {
  const { source, stack } = config;
  if (source.kind === 'kernel') {
    const problem = await runHelper(source.name, 'check').ended;
    if (problem && !(problem === 'inUse' && source.take)) throw new Unavailable(problem);
    loadLibraries(
      stack,
      new Controller({ write: () => undefined, random: randomBytes, onFailure: () => undefined }),
    );
  } else {
    const controller = await openController(config, host);
    await poweredOn(loadLibraries(stack, controller).noble, host);
  }
  host.report({ type: 'ready', address: null, power: null });
}

async function openController({ source, boost }: RadioConfig, host: Host): Promise<Controller | undefined> {
  if (source.kind === 'native') return undefined;
  const { input, output, ended } =
    source.kind === 'socket'
      ? connectSocket(source.name)
      : runHelper(source.name, source.take ? 'take' : 'open');
  const controller = new Controller({
    write: (packet) => output.writable && output.write(packet),
    random: randomBytes,
    onFailure: () => host.fail('failed'),
  });
  input.on('data', controller.receive);
  void ended.then((problem) => host.fail(problem ?? 'failed'));
  // The helper ends once it has handed the adapter back.
  host.beforeExit(() => {
    output.end();
    return ended;
  });
  await controller.start(boost);
  return controller;
}

/** Waits for as long as it takes, as for a user to answer the system's prompt. Losing power later is the end. */
function poweredOn(library: EventEmitter, host: Host): Promise<void> {
  let wasOn = false;
  return new Promise((resolve) => {
    library.on('stateChange', (state: string) => {
      const problem = STATE_PROBLEMS[state];
      if (state === 'poweredOn') {
        wasOn = true;
        resolve();
      } else if (wasOn) host.fail(problem ?? 'failed');
      else if (problem) host.report({ type: 'problem', problem });
    });
  });
}
