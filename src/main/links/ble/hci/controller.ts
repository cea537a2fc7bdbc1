/** One controller, shared by noble and bleno. Each hears only its own answers and its own connections. */
import type { LinkFailure } from '../../../../core/api/radio.ts';
import { type Random, uniformFrom } from '../../../../core/util/random.ts';
import type { Readiness } from '../messages.ts';
import { Activities } from './activities.ts';
import { CommandQueue } from './commands.ts';
import { SERVICE_ON_AIR } from './dialects.ts';
import { type Advertisement, type Device, decodeEvent, type HciEvent } from './events.ts';
import { CHANNEL, Reassembler, wholePacket } from './l2cap.ts';
import * as forLibrary from './library-events.ts';
import { Links } from './links.ts';
import {
  type Ask,
  addressText,
  command,
  H4,
  handleAt,
  type Role,
  resultOf,
  STATUS,
  splitPackets,
} from './packets.ts';
import { distanceAt } from './phy.ts';
import { type Boost, setUpPower } from './power.ts';
import { type Equipment, setUp } from './set-up.ts';
import { BRISK_TIMING, OUR_TIMING } from './timing.ts';
import { vet, type Wish } from './vetting.ts';

const NO_ROOM: readonly number[] = [STATUS.outOfMemory, STATUS.tooManyConnections, STATUS.limitedResources];
const MAX_FAR_RELAYS = 256;
/** More than these would not leave each other time for a few packets. */
const BRISK_LINKS = 2;

export interface Wiring {
  write(packet: Buffer): void;
  /** Is given the function that takes the controller's bytes. */
  read(receive: (bytes: Buffer) => void): void;
  random: Random;
  onFailure(): void;
  /** The `readiness` has changed. */
  onChange(): void;
  onTrouble(cause: LinkFailure): void;
}

export class Controller {
  readonly links: Links;
  readonly activities: Activities;
  /** Why the last dial came to nothing, if it did. */
  dialFailure: LinkFailure = 'noAnswer';
  readonly #wiring: Wiring;
  readonly #equipment: Equipment;
  readonly #boost: Boost;
  readonly #listeners = new Map<Role, (packet: Buffer) => void>();
  /** Those last heard faintly on the Coded PHY, the stalest first. */
  readonly #farRelays = new Set<string>();
  #address: Uint8Array = new Uint8Array(6);

  static async start(wiring: Wiring, options: { boost: boolean; longRange: boolean }): Promise<Controller> {
    const commands = new CommandQueue(wiring.write, wiring.onFailure);
    const ask: Ask = (opcode, parameters) =>
      new Promise((resolve) =>
        commands.submit(command(opcode, parameters), (answer) => resolve(resultOf(answer))),
      );
    let controller: Controller | undefined;
    wiring.read(
      splitPackets((packet) => {
        const event = packet[0] === H4.event ? decodeEvent(packet) : null;
        if (event?.type === 'answer') commands.answer(packet);
        else if (event && controller) controller.#hear(event, packet);
        else if (packet[0] === H4.acl) controller?.links.receive(handleAt(packet, 1), packet);
      }),
    );
    const equipment = await setUp(ask, options.longRange);
    const boost = await setUpPower(ask, equipment.dialect, equipment.maker, options.boost);
    controller = new Controller(wiring, ask, equipment, boost);
    await controller.renewAddress();
    return controller;
  }

  private constructor(wiring: Wiring, ask: Ask, equipment: Equipment, boost: Boost) {
    const { write, onTrouble } = wiring;
    this.#wiring = wiring;
    this.#equipment = equipment;
    this.#boost = boost;
    this.links = new Links(equipment, {
      ask,
      write,
      onTrouble,
      deliver: (role, handle, frame) => this.#deliver(role, wholePacket(handle, frame)),
    });
    this.activities = new Activities({
      ask,
      dialect: equipment.dialect,
      uniform: uniformFrom(wiring.random),
      isConnected: () => this.links.count > 0,
      onAmnesia: wiring.onFailure,
      onChange: () => {
        if (this.activities.outcomes.scanning === 'refused') onTrouble('dialRefused');
        wiring.onChange();
      },
    });
  }

  get readiness(): Readiness {
    const { abilities } = this.#equipment;
    return {
      address: addressText(this.#address),
      power: this.#boost.power,
      abilities: { ...abilities, takesTurns: abilities.takesTurns || this.activities.takesTurns },
      advertising: this.activities.outcomes.advertising,
    };
  }

  /** The new address has the form of a phone's resolvable private one, under a key that nobody holds. */
  renewAddress(): Promise<void> {
    return this.activities.inSilence(async () => {
      this.links.hangUpAll();
      const address = Buffer.from(this.#wiring.random(6));
      address[5] = (address.readUInt8(5) & 0x3f) | 0x40;
      await this.#equipment.dialect.setAddress(address);
      this.#address = address;
    });
  }

  /** Whether a call to it would go out on the Coded PHY. */
  isFar(peer: string): boolean {
    return this.#farRelays.has(peer);
  }

  listen(role: Role, listener: (packet: Buffer) => void): void {
    this.#listeners.set(role, listener);
  }

  /** Takes a packet from a library. */
  submit(role: Role, packet: Buffer): void {
    if (packet[0] === H4.acl) {
      this.#transmit(role, packet);
      return;
    }
    const { answer, wish } = vet(packet, this.#address);
    if (wish) this.#fulfil(role, wish);
    if (answer) this.#deliverSoon(role, answer);
  }

  #transmit(role: Role, packet: Buffer): void {
    const handle = handleAt(packet, 1);
    if (this.links.roleOf(handle) !== role) return;
    const frame = new Reassembler().push(packet);
    // noble would start to pair with any peripheral that asks it to.
    if (frame && frame !== 'malformed' && frame.channel === CHANNEL.att) this.links.send(handle, frame);
    // The library's own count knows nothing of the other's packets. Told at once, it never holds any back.
    this.#deliverSoon(role, forLibrary.packetCompleted(handle));
  }

  #fulfil(role: Role, wish: Wish): void {
    if (wish.type === 'dial') void this.#dial(wish.device);
    else if (wish.type === 'cancelDial') this.activities.cancelDial();
    else if (wish.type !== 'hangUp') this.activities.want(wish.type, wish.on);
    else if (this.links.roleOf(wish.handle) === role) this.links.hangUp(wish.handle);
  }

  async #dial(device: Device): Promise<void> {
    this.dialFailure = 'noAnswer';
    // One packet on the Coded PHY can outlast the brisk interval.
    const isBrisk = this.links.count < BRISK_LINKS && !this.#equipment.abilities.longRange;
    const status = await this.activities.dial({
      device,
      timing: isBrisk ? BRISK_TIMING : OUR_TIMING,
      coded: this.isFar(addressText(device.subarray(1))),
    });
    if (status === STATUS.success) return;
    this.dialFailure = NO_ROOM.includes(status) ? 'adapterFull' : 'dialRefused';
    this.#deliver('central', forLibrary.dialFailed(status));
  }

  #hear(event: HciEvent, packet: Buffer): void {
    switch (event.type) {
      case 'answer':
        return;
      case 'hardwareError':
        this.#wiring.onFailure();
        return;
      case 'completed':
        for (const { handle, count } of event.counts) this.links.completed(handle, count);
        return;
      case 'advertisements':
        for (const advertisement of event.heard) this.#advertised(advertisement);
        return;
      case 'connected':
        this.#connected(event);
        return;
      case 'dialFailed':
        if (NO_ROOM.includes(event.status)) this.dialFailure = 'adapterFull';
        this.activities.dialEnded();
        this.#deliver('central', forLibrary.dialFailed(event.status));
        return;
      case 'disconnected': {
        const role = this.links.roleOf(event.handle);
        this.links.close(event.handle, event.reason);
        // There is room again, for whatever was refused for lack of it.
        this.activities.retry();
        if (role) this.#deliver(role, packet);
        return;
      }
      default:
        this.links.update(event);
    }
  }

  #advertised(advertisement: Advertisement): void {
    const { data, device, coded, dBm } = advertisement;
    // noble remembers every device that it is shown, for ever, and a crowd carries thousands.
    if (!data.includes(SERVICE_ON_AIR)) return;
    const peer = addressText(device.subarray(1));
    const isFaint = distanceAt(dBm, 'far') === 'far';
    if (coded || !isFaint) this.#farRelays.delete(peer);
    if (coded && isFaint) this.#farRelays.add(peer);
    const [stalest = ''] = this.#farRelays;
    if (this.#farRelays.size > MAX_FAR_RELAYS) this.#farRelays.delete(stalest);
    this.#deliver('central', forLibrary.advertised(advertisement));
  }

  #connected(event: Extract<HciEvent, { type: 'connected' }>): void {
    // A caller ends the advertising. bleno asks for it again if it can serve another.
    if (event.role === 'peripheral') this.activities.want('advertising', false);
    else this.activities.dialEnded();
    this.links.open(event);
    this.#boost.raiseConnection(event.handle);
    this.#deliver(event.role, forLibrary.connected(event));
  }

  #deliver(role: Role, packet: Buffer): void {
    this.#listeners.get(role)?.(packet);
  }

  /** A library expects no answer before its write has returned. */
  #deliverSoon(role: Role, packet: Buffer): void {
    queueMicrotask(() => this.#deliver(role, packet));
  }
}
