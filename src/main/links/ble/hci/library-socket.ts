/** What noble and bleno get in place of bluetooth-hci-socket: their role's share of the controller. */
import { EventEmitter } from 'node:events';
import type { Controller } from './controller.ts';
import type { Role } from './packets.ts';

export function socketClassFor(controller: Controller, role: Role): unknown {
  class LibrarySocket extends EventEmitter {
    #bound = false;

    static loadDriver(): typeof LibrarySocket {
      return LibrarySocket;
    }

    bindRaw(): number {
      this.#bound = true;
      controller.listen(role, (packet) => this.emit('data', packet));
      return 0;
    }

    bindUser(): number {
      return this.bindRaw();
    }

    isDevUp(): boolean {
      return true;
    }

    write(packet: Buffer): void {
      if (this.#bound) controller.submit(role, packet);
    }

    /** bleno opens a second socket, to hand pairing keys to the kernel. That one leads nowhere. */
    bindControl(): void {}
    setFilter(): void {}
    start(): void {}
    stop(): void {}
  }
  return LibrarySocket;
}
