/** One adapter at work: opens it, starts both roles, and carries out the node's orders. */
import { randomBytes } from 'node:crypto';
import type { EventEmitter } from 'node:events';
import type { Problem } from '../../../../core/api/radio.ts';
import { Controller } from '../hci/controller.ts';
import { connectSocket } from '../hci/transport.ts';
import { runHelper } from '../linux/helper.ts';
import type { Order, RadioConfig, Readiness, Report } from '../messages.ts';
import { Central } from './central.ts';
import { Connections } from './connections.ts';
import { type Libraries, loadLibraries } from './libraries.ts';
import { Peripheral } from './peripheral.ts';

const UPKEEP_MS = 3_000;
/** How long bleno may take to say anything, once noble works. */
const PERIPHERAL_MS = 5_000;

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
  let announce = (): void => undefined;
  const controller = await openController(config, host, () => announce());
  const libraries = loadLibraries(config.stack, controller);
  const { peripheralOn } = await powerUp(libraries, host);

  const connections = new Connections(host.report);
  const central = new Central(libraries.noble, connections, controller);
  const peripheral = new Peripheral(libraries, connections, controller, () => announce());
  announce = () =>
    host.report({
      type: 'ready',
      ...(controller?.readiness ?? nativeReadiness(libraries, peripheral.advertisingRefused)),
    });
  announce();
  void peripheralOn.then(() => {
    announce();
    peripheral.start();
  });
  void central.run();
  setInterval(() => {
    peripheral.keepAdvertising();
    connections.measureAll();
    controller?.links.upkeep();
  }, UPKEEP_MS);

  return async (order) => {
    if (order.type === 'dial') central.dial(order.peer);
    else if (order.type === 'send') connections.send(order.link, order.chunk);
    else if (order.type === 'close') connections.close(order.link);
    else if (order.type === 'full' && controller) controller.activities.full = order.full;
    else if (order.type === 'renew') {
      connections.closeAll();
      await controller?.renewAddress();
      announce();
    }
  };
}

/** Goes as far as it can without transmitting. It takes an adapter from the system only with consent. */
export async function probeRadio(config: RadioConfig, host: Host): Promise<void> {
  const controller = await openController(config, host, () => undefined);
  const libraries = loadLibraries(config.stack, controller);
  await powerUp(libraries, host);
  host.report({ type: 'ready', ...(controller?.readiness ?? nativeReadiness(libraries, false)) });
}

/** macOS and Windows tell only whether there is a peripheral role. */
function nativeReadiness({ bleno }: Libraries, advertisingRefused: boolean): Readiness {
  const isPeripheral = bleno.state === 'poweredOn';
  return {
    address: null,
    power: { dBm: null, control: 'fixed' },
    abilities: {
      version: null,
      roles: isPeripheral ? ['central', 'peripheral'] : ['central'],
      phys: null,
      dataLength: null,
      takesTurns: false,
      longRange: false,
    },
    advertising: isPeripheral ? (advertisingRefused ? 'refused' : 'on') : null,
  };
}

async function openController(
  config: RadioConfig,
  host: Host,
  onChange: () => void,
): Promise<Controller | undefined> {
  const { source } = config;
  if (source.kind === 'native') return undefined;
  const { input, output, ended } =
    source.kind === 'socket'
      ? connectSocket(source.name)
      : runHelper(source.name, source.take ? 'take' : 'open');
  void ended.then((problem) => host.fail(problem ?? 'failed'));
  // The helper ends once it has handed the adapter back.
  host.beforeExit(() => {
    output.end();
    return ended;
  });
  return Controller.start(
    {
      write: (packet) => output.writable && output.write(packet),
      read: (receive) => input.on('data', receive),
      random: randomBytes,
      onFailure: () => host.fail('failed'),
      onChange,
      onTrouble: (cause) => host.report({ type: 'failure', cause }),
    },
    config,
  );
}

/**
 * Waits for noble for as long as it takes, as for a user to answer the system's prompt. bleno is optional: on
 * Windows it says `unsupported` of an adapter that has no peripheral role, and such a one can still dial.
 */
async function powerUp({ noble, bleno }: Libraries, host: Host): Promise<{ peripheralOn: Promise<void> }> {
  let giveUp = (): void => undefined;
  const hopeless = new Promise<void>((resolve) => {
    giveUp = resolve;
  });
  const peripheralOn = poweredOn(bleno, host, (problem) => problem === 'noAdapter' && giveUp());
  await poweredOn(noble, host, (problem) => host.report({ type: 'problem', problem }));
  await Promise.race([peripheralOn, hopeless, new Promise((resolve) => setTimeout(resolve, PERIPHERAL_MS))]);
  return { peripheralOn };
}

/** Losing power later is the end. */
function poweredOn(library: EventEmitter, host: Host, meanwhile: (problem: Problem) => void): Promise<void> {
  let wasOn = false;
  return new Promise((resolve) => {
    library.on('stateChange', (state: string) => {
      const problem = STATE_PROBLEMS[state];
      if (state === 'poweredOn') {
        wasOn = true;
        resolve();
      } else if (wasOn) host.fail(problem ?? 'failed');
      else if (problem) meanwhile(problem);
    });
  });
}
