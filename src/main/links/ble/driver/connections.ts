/** The radio's open connections, of both roles, under numbers that are never used twice. */
import type { LinkReport, Terms } from '../messages.ts';

export interface Ends {
  send(chunk: Buffer): void;
  hangUp(): void;
  /** Leads to a call of `signal`, if the strength can be read. */
  measure(): void;
}

export interface Connection {
  received(chunk: Uint8Array): void;
  signal(dBm: number | undefined, terms?: Terms): void;
  closed(): void;
}

export type Opening = Omit<Extract<LinkReport, { type: 'opened' }>, 'type' | 'link'>;

export class Connections {
  readonly report: (report: LinkReport) => void;
  readonly #open = new Map<number, Ends>();
  #next = 1;

  constructor(report: (report: LinkReport) => void) {
    this.report = report;
  }

  add(opening: Opening, ends: Ends): Connection {
    const link = this.#next++;
    const whileOpen = (report: LinkReport): void => {
      if (this.#open.has(link)) this.report(report);
    };
    this.#open.set(link, ends);
    this.report({ type: 'opened', link, ...opening });
    return {
      received: (chunk) => whileOpen({ type: 'received', link, chunk: Uint8Array.from(chunk) }),
      signal: (dBm, terms) => whileOpen({ type: 'signal', link, dBm: strength(dBm), terms: terms ?? null }),
      closed: () => {
        whileOpen({ type: 'closed', link });
        this.#open.delete(link);
      },
    };
  }

  /** Orders cross reports on their way, so one for a connection that has gone is no error. */
  send(link: number, chunk: Uint8Array): void {
    this.#open.get(link)?.send(Buffer.from(chunk));
  }

  close(link: number): void {
    const ends = this.#open.get(link);
    this.#open.delete(link);
    ends?.hangUp();
  }

  closeAll(): void {
    for (const link of this.#open.keys()) {
      this.close(link);
      this.report({ type: 'closed', link });
    }
  }

  measureAll(): void {
    for (const ends of this.#open.values()) ends.measure();
  }
}

/** Controllers say 127, and some systems 0, for "not known". */
export function strength(dBm: number | undefined): number | null {
  return dBm !== undefined && dBm < 0 ? dBm : null;
}

/**
 * Windows names a caller `BluetoothLE#BluetoothLE<ours>-<theirs>`, where ours is the permanent address. Only
 * theirs is kept, which is how a scan names them. A name of any unknown form might hold ours, and is dropped.
 */
export function callerName(id: string): string {
  const [name = 'unknown'] = id.match(/(?<=^|-)(\w\w:){5}\w\w$|^[\da-f-]+$/i) ?? [];
  return peerName(name);
}

/** One spelling for a device, whichever library names it. */
export function peerName(id: string): string {
  const digits = id.toLowerCase().replace(/[:-]/g, '');
  return digits.length === 12 ? digits.replace(/..(?!$)/g, '$&:') : digits;
}
