/**
 * The link layer of the modelled controllers, after Bluetooth Core, Vol 6, Part B. Each has one radio. A
 * connection event goes on while either end has said that it has more, and yields to the next event of another
 * connection, to an advertisement and to a scan window. Within range no packet is ever lost.
 */

export const PHY = { '1M': 1, '2M': 2, coded: 3 };
const SENSITIVITY_DBM = { 1: -94, 2: -90, 3: -103 };
const GAP_MS = 0.15;
/** Three channels, with a pause on each for a request. Coded adds a packet on a fourth. */
const ADVERTISING_MS = { 1: 1.5, 3: 8 };

function airtimeMs(phy: number, bytes: number): number {
  const microseconds = { 1: 8 * (bytes + 10), 2: 4 * (bytes + 11), 3: 720 + 64 * bytes }[phy];
  return microseconds / 1000;
}

export class Air {
  readonly chips = [];
  /** In dB. */
  pathLoss = (_one, _other): number => 60;
  readonly time;
  readonly uniform;

  constructor(time, uniform) {
    this.time = time;
    this.uniform = uniform;
  }

  /** Null if it is too faint. */
  strength(from, to, phy: number, dBm = 0): number | null {
    const heard = dBm - this.pathLoss(from, to);
    return heard >= SENSITIVITY_DBM[phy] ? heard : null;
  }

  /** Until the set is switched off, or switched on anew. */
  advertise(chip, set): void {
    const run = { due: this.time.now + 10 * this.uniform() };
    set.run = run;
    const emit = (): void => {
      if (set.run !== run) return;
      const { now } = this.time;
      if (chip.busyUntil > now) return void this.time.after(chip.busyUntil - now, emit);
      chip.busyUntil = now + ADVERTISING_MS[set.phy];
      run.due = now + set.intervalMs + 10 * this.uniform();
      this.time.after(run.due - now, emit);
      for (const other of this.chips) if (other !== chip && set.run) this.#reach(chip, set, other);
    };
    this.time.after(run.due - this.time.now, emit);
  }

  #reach(chip, set, other): void {
    const { now } = this.time;
    const dBm = this.strength(chip, other, set.phy, set.dBm);
    if (dBm === null || other.busyUntil > now || other.traits.deaf) return;
    const { dial, scan } = other;
    const isCalled = dial?.device.equals(set.device) && listensOn(dial, now) === set.phy;
    if (isCalled && this.strength(other, chip, set.phy, other.dBm.scanner) !== null) {
      other.dial = null;
      set.run = null;
      new Connection(this, other, chip, { ...dial, phy: set.phy, advertiser: set.device });
    } else if (scan && listensOn(scan, now) === set.phy) other.report(set, dBm);
  }
}

/** With two PHYs, the second window follows the first. */
function listensOn({ since, intervalMs, windowMs, phys }, now: number): number | undefined {
  return phys[Math.floor(((now - since) % intervalMs) / windowMs)];
}

export class Connection {
  readonly ends;
  timing;
  phy: number;
  due: number;
  /** How many packets on the air had each length, by the role of their sender. */
  readonly lengths = [new Set<number>(), new Set<number>()];
  readonly #air: Air;
  #heardAt: number;
  #closed = false;

  constructor(air: Air, central, peripheral, { timing, phy, advertiser, own }) {
    this.#air = air;
    this.timing = timing;
    this.phy = phy;
    this.#heardAt = air.time.now;
    this.due = air.time.now + 1.25 + timing.intervalMs * air.uniform();
    this.ends = [central, peripheral].map((chip, role) => ({
      chip,
      role,
      connection: this,
      queue: [],
      sent: 0,
      dataLength: 27,
      wantedLength: chip.defaultLength,
      phys: chip.defaultPhys,
      dBm: 0,
    }));
    for (const end of this.ends) end.chip.connected(end, end.role === 0 ? advertiser : own);
    air.time.after(this.due - air.time.now, () => this.#begin());
  }

  other(end) {
    return this.ends[1 - end.role];
  }

  /** A procedure of the link layer takes a few events. */
  negotiate(events: number, conclude: () => void): void {
    this.#air.time.after(events * this.timing.intervalMs, () => this.#closed || conclude());
  }

  close(reasons: (end) => number): void {
    if (this.#closed) return;
    this.#closed = true;
    for (const end of this.ends) end.chip.disconnected(end, reasons(end));
  }

  #begin(): void {
    if (this.#closed) return;
    const { time } = this.#air;
    const freeAt = Math.max(...this.ends.map(({ chip }) => chip.busyUntil));
    if (freeAt > time.now) return void time.after(freeAt - time.now, () => this.#begin());
    while (this.due <= time.now + 1e-6) this.due += this.timing.intervalMs;
    time.after(this.due - time.now, () => this.#begin());
    const inTouch = this.ends.every(
      (end) => this.#air.strength(end.chip, this.other(end).chip, this.phy, end.dBm) !== null,
    );
    if (inTouch) {
      this.#heardAt = time.now;
      this.#exchange(time.now + (this.timing.longestEventMs || Number.POSITIVE_INFINITY));
    } else if (time.now - this.#heardAt > this.timing.timeoutMs) this.close(() => 0x08);
  }

  /** One packet each way. */
  #exchange(latest: number): void {
    const { time } = this.#air;
    const sizes = this.#nextSizes();
    const hasMore = this.ends.some(
      ({ queue, sent }, role) => queue.length > 1 || queue[0]?.bytes.length > sent + sizes[role],
    );
    const ms = this.#exchangeMs(sizes);
    for (const { chip } of this.ends) chip.busyUntil = time.now + ms;
    time.after(ms, () => {
      if (this.#closed) return;
      for (const end of this.ends) this.#carry(end, sizes[end.role]);
      if (hasMore && this.#fits(time.now + this.#exchangeMs(this.#nextSizes()), latest))
        this.#exchange(latest);
      else for (const end of this.ends) end.chip.eventEnded(end);
    });
  }

  #nextSizes(): number[] {
    return this.ends.map((end) =>
      this.other(end).chip.refusesData
        ? 0
        : Math.min((end.queue[0]?.bytes.length ?? 0) - end.sent, end.dataLength),
    );
  }

  #exchangeMs(sizes: number[]): number {
    return sizes.reduce((ms, bytes) => ms + airtimeMs(this.phy, bytes) + GAP_MS, 0);
  }

  #fits(end: number, latest: number): boolean {
    const { now } = this.#air.time;
    const isFree = ({ chip }): boolean =>
      chip.busyUntil <= now + 1e-6 &&
      [...chip.ends.values()].every(({ connection }) => connection.due >= end) &&
      [...chip.sets.values()].every(({ run }) => !run || run.due >= end) &&
      [chip.scan, chip.dial].every(
        (listener) => !listener || !(listensOn(listener, now) || listensOn(listener, end)),
      );
    return end <= latest && this.ends.every(isFree);
  }

  #carry(end, size: number): void {
    if (size === 0) return;
    const [{ bytes, continues }] = end.queue;
    const other = this.other(end);
    this.lengths[end.role].add(size);
    other.chip.received(other, bytes.subarray(end.sent, end.sent + size), continues || end.sent > 0);
    end.sent += size;
    if (end.sent < bytes.length) return;
    end.queue.shift();
    end.sent = 0;
    end.chip.completed(end);
  }
}
