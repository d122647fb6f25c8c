// What the interpreter has seen of the program: where jumps land, and how often.
import { CONTROL, RAM, type Layout } from "./layout.ts";

/** No byte has this value. */
const FORGOTTEN = -1;

/** Code that has not run in this last part of the time profiled, such as what ran only at start-up, is not warm. */
const RECENT_PART = 0.5;
/** A program is repeating itself if no more than this share of its warm code was new in that part. */
const MOST_NEW_CODE = 0.05;

interface Heat {
  arrivals: number;
  /** Repeats `seen`, which saves looking there. */
  firstByte: number;
  /** The `duration` when it was first and last arrived at. */
  readonly first: number;
  latest: number;
}

export class Profile {
  /** For each location that has been arrived at since the last `restart`. */
  readonly heat = new Map<number, Heat>();
  /** The cycles interpreted since then. */
  private duration = 0;
  /** Every location that has been arrived at, with the first byte of the code that was there at the time. */
  private readonly seen = new Map<number, number>();
  private readonly ram: Uint8Array;
  private readonly words: Int32Array;
  private readonly landed: Uint8Array;
  private readonly counts: Uint32Array;
  private readonly visited: Uint32Array;
  private readonly segments: Uint32Array;

  constructor(
    private readonly layout: Layout,
    memory: ArrayBuffer,
  ) {
    this.ram = new Uint8Array(memory, RAM, layout.memorySize);
    this.words = new Int32Array(memory, 0, CONTROL.location);
    this.landed = new Uint8Array(memory, layout.landedTable, layout.locations);
    this.counts = new Uint32Array(memory, layout.heatTable, layout.locations);
    this.visited = new Uint32Array(memory, layout.visitedTable, layout.locations);
    this.segments = new Uint32Array(memory, layout.segmentTable, (layout.callsTable - layout.segmentTable) / 4);
  }

  /** Since the last `collect`. */
  get interpretedCycles(): number {
    return this.words[CONTROL.interpreted];
  }

  /** Takes in the interpreter's counts since the last call. */
  collect(): void {
    const latest = (this.duration += this.interpretedCycles);
    for (const location of this.visited.subarray(0, this.words[CONTROL.visitedCount])) {
      const firstByte = this.firstByteAt(location);
      const heat = this.heat.get(location);
      if (heat && heat.firstByte === firstByte) {
        heat.arrivals += this.counts[location];
        heat.latest = latest;
      } else {
        const wasReplaced = firstByte !== (this.seen.get(location) ?? firstByte);
        const arrivals = wasReplaced ? 0 : this.heatAt(location) + this.counts[location];
        this.heat.set(location, { arrivals, firstByte, first: latest, latest });
        this.seen.set(location, firstByte);
      }
      this.counts[location] = 0;
    }
    this.words[CONTROL.visitedCount] = this.words[CONTROL.interpreted] = 0;
  }

  restart(): void {
    this.heat.clear();
    this.duration = 0;
  }

  /** Forgets the heat of code that has since been loaded over. Tracing what is there now could run on through data. */
  coolReplacedCode(): void {
    for (const [location, { firstByte }] of this.heat) {
      if (firstByte !== this.firstByteAt(location)) this.heat.delete(location);
    }
  }

  private firstByteAt(location: number): number {
    return this.ram[(location & this.layout.addressMask) * this.layout.unit];
  }

  /** The locations that are still in use, and have had at least some share of all arrivals. */
  warm(leastShare: number): number[] {
    let total = 0;
    this.heat.forEach(({ arrivals }) => (total += arrivals));
    const warm: number[] = [];
    this.heat.forEach(({ arrivals, latest }, location) => {
      if (arrivals >= leastShare * total && this.isRecent(latest)) warm.push(location);
    });
    return warm;
  }

  repeats(warm: readonly number[]): boolean {
    const isNew = (location: number) => this.isRecent(this.heat.get(location)?.first ?? 0);
    return warm.filter(isNew).length <= MOST_NEW_CODE * warm.length;
  }

  private isRecent(time: number): boolean {
    return time >= (1 - RECENT_PART) * this.duration;
  }

  hottestFirst(locations: readonly number[]): number[] {
    return locations.toSorted((one, other) => this.heatAt(other) - this.heatAt(one));
  }

  private heatAt(location: number): number {
    return this.heat.get(location)?.arrivals ?? 0;
  }

  /** The base of the segment in which the interpreter last arrived here, or 0 for a CPU with none. */
  baseAt(location: number): number {
    return this.segments.at(location) ?? 0;
  }

  /** Whether an indirect jump has landed here, which only an entry can receive. */
  isLanding(location: number): boolean {
    return this.landed[location] !== 0;
  }

  forget(location: number): void {
    this.seen.delete(location);
    const heat = this.heat.get(location);
    if (heat) heat.firstByte = FORGOTTEN;
    this.landed[location] = 0;
  }

  forgetAll(): void {
    for (const location of this.seen.keys()) this.forget(location);
  }
}
