// The live translations: their slots in the function table, their entries, and what makes each one stale.
import type { Target } from "./architecture.ts";
import { type Bus, BUS_CALLBACKS, busImports } from "./bus.ts";
import type { CodeMap } from "./code-map.ts";
import { ENTRY_INDEX_BITS, MAX_REGIONS, type Layout } from "./layout.ts";
import { compileRegion, type CompiledRegion } from "./region-compiler.ts";
import type { Trace } from "./trace.ts";
import { encodeModule, instantiate, type SharedStore } from "./wasm-module.ts";

export interface Region extends Omit<CompiledRegion, "code"> {
  readonly slot: number;
  readonly instructions: ReadonlySet<number>;
  readonly trusted: ReadonlySet<number>;
  /** What the trusted bytes held, in the same order. */
  readonly trustedValues: Uint8Array;
  /** Calls since the last translation. Each one past the first in a slice is a costly trip out and back in. */
  calls: number;
}

export class Regions {
  /** Least recently called first. */
  private readonly live = new Set<Region>();
  private readonly entryTable: Uint32Array;
  private readonly callCounts: Uint32Array;

  constructor(
    private readonly target: Target,
    layout: Layout,
    private readonly store: SharedStore,
    private readonly codeMap: CodeMap,
    private readonly bus: Bus,
  ) {
    this.entryTable = new Uint32Array(store.memory.buffer, layout.entryTable, layout.locations);
    this.callCounts = new Uint32Array(store.memory.buffer, layout.callsTable, MAX_REGIONS);
  }

  get all(): Region[] {
    return [...this.live];
  }

  isEntry(location: number): boolean {
    return this.entryTable[location] !== 0;
  }

  /** Takes in the call counts since the last call, and returns their total. */
  collectCalls(): number {
    let total = 0;
    for (const region of this.all) {
      const calls = this.callCounts[region.slot];
      if (calls === 0) continue;
      region.calls += calls;
      total += calls;
      this.live.delete(region);
      this.live.add(region);
    }
    this.callCounts.fill(0);
    return total;
  }

  add(trace: Trace): Region {
    for (const address of trace.trusted) this.codeMap.watch(address);
    this.dropWhere(({ unwatchedStores }) => [...unwatchedStores].some((address) => trace.trusted.has(address)));
    const slot = this.freeSlot();
    const { code, entries, unwatchedStores } = compileRegion(this.target, this.codeMap, trace, slot);
    const module = encodeModule({ region: code }, { callbacks: BUS_CALLBACKS });
    this.store.table.set(slot, instantiate(module, { memory: this.store.memory, ...busImports(this.bus) }).region);
    // Laying out the region can add entries, and a location is an entry to one region at most.
    this.dropWhere((other) => entries.some((entry) => this.entryTable[entry] >>> ENTRY_INDEX_BITS === other.slot));
    entries.forEach((entry, index) => (this.entryTable[entry] = (slot << ENTRY_INDEX_BITS) | index));
    const instructions = new Set(trace.successors.keys());
    const trustedValues = this.valuesOf(trace.trusted);
    const region = { slot, entries, unwatchedStores, instructions, trusted: trace.trusted, trustedValues, calls: 0 };
    this.live.add(region);
    return region;
  }

  /** For when RAM has been changed with nobody watching. */
  dropChanged(): void {
    this.dropWhere(({ trusted, trustedValues }) =>
      this.valuesOf(trusted).some((value, at) => value !== trustedValues[at]),
    );
  }

  private valuesOf(addresses: ReadonlySet<number>): Uint8Array {
    const values = new Uint8Array(addresses.size);
    let count = 0;
    for (const address of addresses) values[count++] = this.codeMap.ram[address];
    return values;
  }

  dropWhere(isStale: (region: Region) => boolean): void {
    for (const region of this.live) {
      if (!isStale(region)) continue;
      this.live.delete(region);
      this.store.table.set(region.slot, null);
      for (const entry of region.entries) this.entryTable[entry] = 0;
    }
  }

  private freeSlot(): number {
    const used = new Set(this.all.map(({ slot }) => slot));
    for (let slot = 1; slot < MAX_REGIONS; slot++) if (!used.has(slot)) return slot;
    const [oldest] = this.live;
    this.dropWhere((region) => region === oldest);
    return oldest.slot;
  }
}
