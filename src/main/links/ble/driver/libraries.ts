/** noble and bleno, of either family, behind one shape. Every difference between the families is here. */
import type { EventEmitter } from 'node:events';
import { createRequire, Module } from 'node:module';
import type { Controller } from '../hci/controller.ts';
import { socketClassFor } from '../hci/library-socket.ts';
import type { Role } from '../hci/packets.ts';
import { type RadioConfig, Unavailable } from '../messages.ts';

export interface RemoteCharacteristic extends EventEmitter {
  uuid: string;
  write(bytes: Buffer, withoutResponse: boolean): void;
  subscribeAsync(): Promise<void>;
}

export interface RemotePeripheral extends EventEmitter {
  id: string;
  state: string;
  rssi: number;
  mtu: number | null;
  connect(parameters: object, done: (error?: unknown) => void): void;
  cancelConnect(): void;
  disconnect(): void;
  updateRssi(): void;
  discoverSomeServicesAndCharacteristicsAsync(
    services: string[],
    characteristics: string[],
  ): Promise<{ characteristics: RemoteCharacteristic[] }>;
}

export interface Noble extends EventEmitter {
  startScanning(services: string[], allowDuplicates: boolean): void;
  stopScanning(): void;
}

export interface Bleno extends EventEmitter {
  state: string;
  PrimaryService: new (options: object) => object;
  Characteristic: new (options: object) => object;
  setServices(services: object[], done: (error?: unknown) => void): void;
  startAdvertising(name: string, services: string[]): void;
  disconnect(): void;
}

/** An HCI handle, or the operating system's name for a central. */
export type Caller = number | string;

export interface Libraries {
  noble: Noble;
  bleno: Bleno;
  /** @abandonware/bleno serves one central, and so never says which. */
  servesOne: boolean;
}

/** Not named `require`, which the bundler would declare a second time. */
const load = createRequire(import.meta.url);

/** Without a controller they use the operating system's Bluetooth. */
export function loadLibraries(stack: RadioConfig['stack'], controller: Controller | undefined): Libraries {
  // Any central may read the device's name, and bleno's default is the host's.
  process.env.BLENO_DEVICE_NAME = ' ';
  // Otherwise noble waits for a scan response, which would hold nothing.
  process.env.NOBLE_REPORT_ALL_HCI_EVENTS = '1';
  try {
    const { noble, bleno } = controller ? onController(stack, controller) : native(stack);
    return { noble, bleno, servesOne: stack === 'abandonware' };
  } catch {
    throw new Unavailable('noLibrary');
  }
}

function native(stack: RadioConfig['stack']): Omit<Libraries, 'servesOne'> {
  return { noble: load(`@${stack}/noble`), bleno: load(`@${stack}/bleno`) };
}

function onController(stack: RadioConfig['stack'], controller: Controller): Omit<Libraries, 'servesOne'> {
  /** Loads a library's HCI layer, which keeps whichever socket class it finds at that moment. */
  function wire(library: string, role: Role): void {
    const driver = createRequire(load.resolve(library)).resolve(`@${stack}/bluetooth-hci-socket`);
    const exports = socketClassFor(controller, role);
    load.cache[driver] = Object.assign(new Module(driver), { exports, loaded: true });
    load(`${library}/lib/hci-socket/bindings`);
  }
  wire(`@${stack}/noble`, 'central');
  wire(`@${stack}/bleno`, 'peripheral');
  // No pairing reaches it, but the fork's code for that mistakes handle 6 for its own channel, and throws.
  load(`@${stack}/bleno/lib/hci-socket/smp`).prototype.onAclStreamData = (): void => undefined;

  if (stack === 'abandonware') {
    const Noble = load('@abandonware/noble/lib/noble');
    const Bindings = load('@abandonware/noble/lib/hci-socket/bindings');
    return { noble: new Noble(new Bindings({ extended: false })), bleno: load('@abandonware/bleno') };
  }
  return {
    // The libraries give only legacy commands, whichever the controller gets.
    noble: load('@stoprocent/noble/lib/resolve-bindings')('hci', { extended: false, userChannel: true }),
    bleno: load('@stoprocent/bleno/lib/resolve-bindings')('hci'),
  };
}
