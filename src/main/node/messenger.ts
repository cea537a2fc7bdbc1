/** Joins an open profile to the mesh, in both directions, and erases on time. */
import type { Entry } from '../../core/chat/history.ts';
import type { NodeDriver } from './driver.ts';
import { Inbound } from './inbound.ts';
import type { OpenProfile } from './open-profile.ts';
import { type Cover, Outbound } from './outbound.ts';

export class Messenger {
  readonly session: OpenProfile;
  readonly inbound: Inbound;
  readonly #outbound: Outbound;
  readonly #mesh: NodeDriver;
  readonly #warn: (error: unknown) => void;
  #ticking = false;
  #tickDue = false;
  #stopped = false;

  constructor(session: OpenProfile, mesh: NodeDriver, cover: () => Cover, warn: (error: unknown) => void) {
    this.session = session;
    this.inbound = new Inbound(session, mesh, warn);
    this.#outbound = new Outbound(session, mesh, cover, warn);
    this.#mesh = mesh;
    this.#warn = warn;
  }

  start(): void {
    this.inbound.start();
    this.#outbound.start();
  }

  stop(): void {
    this.#stopped = true;
    this.inbound.stop();
    this.#outbound.stop();
  }

  /** Stops, and announces the messages that were being held back for order. */
  async flush(): Promise<void> {
    this.stop();
    this.session.chat.close();
    await this.session.save().catch(this.#warn);
  }

  /** Stores new messages, and then starts them on their way. */
  async send(entries: Entry[]): Promise<void> {
    await this.session.enqueue(entries);
    this.#outbound.flush();
  }

  /** Call about once a second, and on waking. A call that comes during another is made up for after it. */
  async tick(): Promise<void> {
    this.#tickDue = true;
    if (this.#ticking) return;
    this.#ticking = true;
    while (this.#tickDue && !this.#stopped) {
      this.#tickDue = false;
      await this.#tickOnce().catch(this.#warn);
    }
    this.#ticking = false;
  }

  erase(dateConfirmed: boolean): Promise<void> {
    const now = this.#mesh.now();
    const times = { system: now.system, erasure: this.#mesh.node.clock.erasureTime(now) };
    return this.session.keys.erase(times, dateConfirmed);
  }

  async #tickOnce(): Promise<void> {
    await this.erase(this.#mesh.node.clock.systemClock === 'confirmed').catch(this.#warn);
    if (this.#stopped) return;
    const now = this.#mesh.now();
    this.session.chat.tick(now);
    this.inbound.opener.fragments.expire(now.monotonic);
    this.#outbound.flush();
    await this.session.save();
  }
}
