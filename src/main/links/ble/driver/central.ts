/** The central role, on noble: scans, and dials when told to. Few controllers can do both at once. */
import { once } from 'node:events';
import type { LinkFailure } from '../../../../core/api/radio.ts';
import { INBOX_UUID, MAX_CHUNK_BYTES, OUTBOX_UUID, SERVICE_UUID } from '../chunks.ts';
import type { Controller } from '../hci/controller.ts';
import { type Connection, type Connections, peerName, strength } from './connections.ts';
import type { Noble, RemotePeripheral } from './libraries.ts';

/** A scan reports each advertiser once, so it is started afresh to learn who is still there. */
const SCAN_MS = 3_000;
const SCAN_STOP_MS = 1_000;
const CONNECT_MS = 5_000;
const DISCOVER_MS = 10_000;
const MAX_REMEMBERED = 1_024;
const ATT_HEADER_BYTES = 3;

export class Central {
  readonly #noble: Noble;
  readonly #connections: Connections;
  readonly #controller: Controller | undefined;
  readonly #heard = new Map<string, RemotePeripheral>();
  #wanted: string | undefined;
  #endScan: () => void = () => undefined;

  constructor(noble: Noble, connections: Connections, controller?: Controller) {
    this.#noble = noble;
    this.#controller = controller;
    this.#connections = connections;
    noble.on('discover', (remote: RemotePeripheral) => this.#hear(remote));
  }

  dial(peer: string): void {
    this.#wanted = peer;
    this.#endScan();
  }

  async run(): Promise<never> {
    for (;;) {
      const peer = this.#wanted;
      this.#wanted = undefined;
      if (peer === undefined) {
        await this.#scan();
        continue;
      }
      const cause = await this.#call(peer);
      if (cause) this.#connections.report({ type: 'dialFailed', peer, cause });
    }
  }

  async #scan(): Promise<void> {
    this.#noble.startScanning([SERVICE_UUID], false);
    await new Promise<void>((resolve) => {
      this.#endScan = resolve;
      setTimeout(resolve, SCAN_MS);
    });
    const patience = new AbortController();
    setTimeout(() => patience.abort(), SCAN_STOP_MS);
    const stopped = once(this.#noble, 'scanStop', { signal: patience.signal });
    this.#noble.stopScanning();
    await stopped.catch(() => undefined);
  }

  #hear(remote: RemotePeripheral): void {
    const peer = peerName(remote.id);
    this.#heard.delete(peer);
    this.#heard.set(peer, remote);
    const [stalest = ''] = this.#heard.keys();
    if (this.#heard.size > MAX_REMEMBERED) this.#heard.delete(stalest);
    const longRange = this.#controller?.isFar(peer) ?? false;
    this.#connections.report({ type: 'heard', peer, dBm: strength(remote.rssi), longRange });
  }

  /** Resolves with the cause if it fails. */
  async #call(peer: string): Promise<LinkFailure | null> {
    const remote = this.#heard.get(peer);
    if (!remote || remote.state === 'connected' || remote.state === 'disconnecting') return 'noAnswer';
    // Listeners of an earlier connection, or of a call that was given up.
    remote.removeAllListeners();
    let answered = false;
    try {
      await within(CONNECT_MS, connect(remote));
      answered = true;
      const lost = once(remote, 'disconnect').then(() => Promise.reject(new Error('Hung up.')));
      await within(DISCOVER_MS, Promise.race([this.#subscribe(peer, remote), lost]));
      return null;
    } catch {
      abandon(remote);
      return answered ? 'noHandshake' : (this.#controller?.dialFailure ?? 'noAnswer');
    }
  }

  async #subscribe(peer: string, remote: RemotePeripheral): Promise<void> {
    const { characteristics } = await remote.discoverSomeServicesAndCharacteristicsAsync(
      [SERVICE_UUID],
      [INBOX_UUID, OUTBOX_UUID],
    );
    const inbox = characteristics.find(({ uuid }) => uuid === INBOX_UUID);
    const outbox = characteristics.find(({ uuid }) => uuid === OUTBOX_UUID);
    if (!inbox || !outbox) throw new Error('Not FoSAM.');
    await outbox.subscribeAsync();
    if (remote.state !== 'connected') throw new Error('Given up.');

    // Where noble does not know the MTU, the peripheral's welcome sets the size.
    const chunkBytes = remote.mtu ? remote.mtu - ATT_HEADER_BYTES : MAX_CHUNK_BYTES;
    const measure = (): void => {
      if (!this.#controller) remote.updateRssi();
      else
        void this.#controller.links
          .measure('central', peer)
          .then((seen) => seen && connection.signal(seen.dBm, seen.terms));
    };
    let hungUp = false;
    const connection: Connection = this.#connections.add(
      { peer, dialled: true, chunkBytes },
      {
        send: (chunk) => inbox.write(chunk, true),
        hangUp: () => {
          hungUp = true;
          abandon(remote);
        },
        measure,
      },
    );
    outbox.on('data', connection.received);
    remote.on('rssiUpdate', (dBm: number) => connection.signal(dBm));
    remote.once('disconnect', () => {
      // A controller tells why. Elsewhere, a peripheral that meant to leave would have said goodbye.
      if (!this.#controller && !hungUp) this.#connections.report({ type: 'failure', cause: 'lost' });
      connection.closed();
    });
    measure();
  }
}

function connect(remote: RemotePeripheral): Promise<void> {
  return new Promise((resolve, reject) => remote.connect({}, (error) => (error ? reject(error) : resolve())));
}

function abandon(remote: RemotePeripheral): void {
  if (remote.state === 'connected') remote.disconnect();
  if (remote.state !== 'connecting') return;
  remote.cancelConnect();
  // noble leaves it `connecting`, and would then ignore every later call to it.
  remote.state = 'disconnected';
  // The connection may have been made just before the cancellation arrived.
  remote.once('connect', (error) => error || remote.disconnect());
}

/** Neither library has a time limit on anything. */
function within(ms: number, work: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('No answer.')), ms);
    work.then(resolve, reject);
  });
}
