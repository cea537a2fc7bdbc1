/** The central role, on noble: scans, and dials when told to. Few controllers can do both at once. */
import { once } from 'node:events';
import { INBOX_UUID, MAX_CHUNK_BYTES, OUTBOX_UUID, SERVICE_UUID } from '../chunks.ts';
import { type Connection, type Connections, peerName, strength } from './connections.ts';
import type { Noble, RemotePeripheral } from './libraries.ts';

/** A scan reports each advertiser once, so it is started afresh to learn who is still there. */
const SCAN_MS = 3_000;
const SCAN_STOP_MS = 1_000;
const CONNECT_MS = 5_000;
const DISCOVER_MS = 10_000;
const MAX_REMEMBERED = 1_024;
const ATT_HEADER_BYTES = 3;
/** An interval of 15 to 30 ms, and 4 s of silence to lose the link. noble's 0.42 s would not survive a crowd. */
const CONNECTION = { minInterval: 12, maxInterval: 24, latency: 0, timeout: 400 };

export class Central {
  readonly #noble: Noble;
  readonly #connections: Connections;
  readonly #heard = new Map<string, RemotePeripheral>();
  #wanted: string | undefined;
  #endScan: () => void = () => undefined;

  constructor(noble: Noble, connections: Connections) {
    this.#noble = noble;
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
      if (peer === undefined) await this.#scan();
      else await this.#call(peer).catch(() => this.#connections.report({ type: 'dialFailed', peer }));
    }
  }

  async #scan(): Promise<void> {
    this.#noble.startScanning([SERVICE_UUID], false);
    await new Promise<void>((resolve) => {
      this.#endScan = resolve;
      setTimeout(resolve, SCAN_MS);
    });
    const stopped = once(this.#noble, 'scanStop', { signal: AbortSignal.timeout(SCAN_STOP_MS) });
    this.#noble.stopScanning();
    await stopped.catch(() => undefined);
  }

  #hear(remote: RemotePeripheral): void {
    const peer = peerName(remote.id);
    this.#heard.delete(peer);
    this.#heard.set(peer, remote);
    const [stalest = ''] = this.#heard.keys();
    if (this.#heard.size > MAX_REMEMBERED) this.#heard.delete(stalest);
    this.#connections.report({ type: 'heard', peer, dBm: strength(remote.rssi) });
  }

  async #call(peer: string): Promise<void> {
    const remote = this.#heard.get(peer);
    if (!remote || remote.state === 'connected' || remote.state === 'disconnecting')
      throw new Error('Not free.');
    // Listeners of an earlier connection, or of a call that was given up.
    remote.removeAllListeners();
    try {
      await within(CONNECT_MS, connect(remote));
      const lost = once(remote, 'disconnect').then(() => Promise.reject(new Error('Hung up.')));
      await within(DISCOVER_MS, Promise.race([this.#subscribe(peer, remote), lost]));
    } catch (error) {
      abandon(remote);
      throw error;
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
    const connection: Connection = this.#connections.add(
      { peer, dialled: true, chunkBytes },
      {
        send: (chunk) => inbox.write(chunk, true),
        hangUp: () => abandon(remote),
        measure: () => remote.updateRssi(),
      },
    );
    outbox.on('data', connection.received);
    remote.on('rssiUpdate', connection.signal).once('disconnect', connection.closed);
  }
}

function connect(remote: RemotePeripheral): Promise<void> {
  return new Promise((resolve, reject) =>
    remote.connect(CONNECTION, (error) => (error ? reject(error) : resolve())),
  );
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
