/** Finds another computer that is running a link test, and measures the link to it. The report names neither. */
import type { Abilities, Adapter, Problem, RadioChoices, System } from '../../../core/api/radio.ts';
import { Bluetooth, type BluetoothOptions } from '../../links/ble/bluetooth.ts';
import type { Terms } from '../../links/ble/messages.ts';
import { SYSTEM } from '../../links/ble/sources.ts';
import type { Pipe } from '../../links/pipe.ts';
import { type Measurement, Session } from './session.ts';

export const SEARCH_MS = 120_000;
const LOOK_MS = 250;

export interface LinkFigures {
  role: 'central' | 'peripheral';
  secondsToLink: number;
  sentKbitPerSecond: number;
  receivedKbitPerSecond: number;
  roundTripMs: { least: number; median: number; most: number };
  /** As heard by this computer, and by the other. Null where the system does not tell. */
  dBm: { here: number | null; there: number | null };
  terms: Terms | null;
  chunkBytes: number;
  resentChunks: number;
}

export interface LinkTestReport {
  version: 1;
  ok: boolean;
  system: System;
  /** Why there are no figures. `nobody`: no other link test answered. `broke`: each link to one ended early. */
  problem: Problem | 'nobody' | 'broke' | null;
  abilities: Abilities | null;
  power: Adapter['power'];
  advertising: Adapter['advertising'];
  failures: Adapter['failures'];
  /** Links to another link test that ended before it was done. */
  brokenLinks: number;
  link: LinkFigures | null;
}

export async function testLink(
  choices: RadioChoices,
  options: Omit<BluetoothOptions, 'attach'>,
  onFound: () => void = () => undefined,
): Promise<LinkTestReport> {
  const begunAt = performance.now();
  let link: LinkFigures | null = null;
  let brokenLinks = 0;
  let current: Pipe | undefined;

  async function measure(pipe: Pipe): Promise<void> {
    const secondsToLink = Math.round((performance.now() - begunAt) / 100) / 10;
    const session = new Session(pipe);
    let isTest = false;
    try {
      await session.greet();
      isTest = true;
      onFound();
      link = figures(await session.run(pipe.details?.().dialled ?? false), pipe, secondsToLink);
    } catch {
      if (isTest) brokenLinks++;
    }
    pipe.stream.destroy();
    current = undefined;
  }

  function attach(pipe: Pipe): void {
    if (current || link) pipe.stream.destroy();
    else {
      current = pipe;
      void measure(pipe);
    }
  }

  // With one slot, no other link takes the air from the one that is measured.
  const bluetooth = new Bluetooth({ ...choices, ble: true, bleLinks: 1 }, { ...options, attach });
  const isOver = (): boolean =>
    link !== null ||
    bluetooth.view().state === 'unavailable' ||
    performance.now() - begunAt > (current ? 2 : 1) * SEARCH_MS;
  while (!isOver()) await new Promise((resolve) => setTimeout(resolve, LOOK_MS));

  const { adapters, problem } = bluetooth.view();
  const {
    abilities = null,
    power = null,
    advertising = null,
    failures = [],
  } = adapters.find(({ state }) => state === 'on') ?? {};
  await bluetooth.stop();
  return {
    version: 1,
    ok: link !== null,
    system: SYSTEM,
    problem: link ? null : (problem ?? (brokenLinks > 0 ? 'broke' : 'nobody')),
    abilities,
    power,
    advertising,
    failures,
    brokenLinks,
    link,
  };
}

function figures(measured: Measurement, pipe: Pipe, secondsToLink: number): LinkFigures {
  const { dialled = false, terms = null, chunkBytes = 0, resentChunks = 0 } = pipe.details?.() ?? {};
  const trips = measured.roundTripsMs.map(Math.round).sort((a, b) => a - b);
  return {
    role: dialled ? 'central' : 'peripheral',
    secondsToLink,
    sentKbitPerSecond: Math.round(measured.sentBitsPerSecond / 1000),
    receivedKbitPerSecond: Math.round(measured.receivedBitsPerSecond / 1000),
    roundTripMs: { least: trips[0] ?? 0, median: trips[trips.length >> 1] ?? 0, most: trips.at(-1) ?? 0 },
    dBm: { here: measured.dBmHere, there: measured.dBmThere },
    terms,
    chunkBytes,
    resentChunks,
  };
}
