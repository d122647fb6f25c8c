// Decides what to translate, and when.
//
// One big region runs twice as fast as several small ones, but rebuilding it sends it back to V8's baseline compiler
// for a while. So the translator adds up the time lost to the present arrangement, and acts when that loss is a fair
// share of what the cure would cost. Times here are in interpreted 6502 cycles, which take about half a nanosecond each.
import type { Target } from "./architecture.ts";
import type { Bus } from "./bus.ts";
import { CodeMap } from "./code-map.ts";
import { Layout } from "./layout.ts";
import { likelyJumps } from "./predictions.ts";
import { Profile } from "./profile.ts";
import { Regions, type Region } from "./regions.ts";
import { Trace } from "./trace.ts";
import { unoptimised } from "./unoptimised.ts";
import type { SharedStore } from "./wasm-module.ts";

export interface TranslationPolicy {
  /** Cycles between returns from generated code, and so between reviews. */
  readonly slice: number;
  /** Scales every cost that a translation has to earn. At 0, whatever has run is translated at the next review. */
  readonly caution: number;
  /** The memory that V8 takes to optimise a function grows with the square of its size: 3,000 instructions take 65 MB. */
  readonly mostInstructions: number;
}

export const DEFAULT_POLICY: TranslationPolicy = { slice: 500_000, caution: 1, mostInstructions: 3200 };

const CROSSING_LOSS = 12;
/** A loss below this share of the cycles run is not worth curing. */
const TOLERATED_LOSS = 0.004;
const LOSS_TO_ADD_INSTRUCTION = 90_000;
/** V8 has yet to compile the translator itself, so the first instructions that it translates cost three times as much. */
const COLD_START = { instructions: 1200, extraLoss: 200_000 };
/**
 * A program that has begun to repeat itself usually goes on far longer, so the translator bets on that. It does not bet
 * on a great deal of code, which is more often a compiler or an operating system at work, and costs much more to lose.
 */
const LOSS_TO_BET = { fixed: 25_000_000, perInstruction: 12_000, mostInstructions: 3600 };
const LOSS_TO_MERGE_INSTRUCTION = 100_000;
/** Regions this small are cheaper to take into a new one at once than to cross to until a merge is earned. */
const FEW_INSTRUCTIONS = 400;
const FIRST_LOSS_TO_START_AGAIN = 4_000_000_000;
/** While the program is still reaching new code, waiting this many times longer may save a rebuild. */
const PATIENCE_WHILE_UNSETTLED = 2;
const INSTRUCTIONS_PER_BLOCK = 4;
/** Code with less than this share of the jumps is left to the interpreter. */
const LEAST_SHARE = 1e-5;
/** Weighing up a translation takes time too, so it waits each time for the loss to grow by this factor. */
const LOSS_BETWEEN_LOOKS = 1.2;
/** Nor is a loss smaller than this worth a look. */
const LEAST_LOSS = 2_000_000;
/** Nor are the interpreter's counts worth taking in before a look is due, until this many slices have gone by. */
const SLICES_BETWEEN_REVIEWS = 32;

/** Translating is paid for from an allowance, so that code which defeats it runs hardly slower than interpreted. */
const ALLOWANCE = { most: 1_500_000_000, perCycle: 0.01 };
const TRANSLATION_COST = { fixed: 5_000_000, perInstruction: 60_000 };

/** Where a trace starts from, and where it may go. */
interface Starts {
  /** These all become entries. */
  readonly entries: readonly number[];
  /** These become entries only if nothing else leads to them. */
  readonly others: readonly number[];
  /** The targets of jumps that are worth taking in. */
  readonly followed: ReadonlySet<number>;
}

const sizeOf = (regions: Region[]) => regions.reduce((size, { instructions }) => size + instructions.size, 0);

export class Translator {
  readonly codeMap: CodeMap;
  readonly regions: Regions;
  private readonly profile: Profile;
  private readonly layout: Layout;
  private avoided = new Set<number>();
  private lastReview = 0;
  private lossAtLastLook = 0;
  private interpretingLoss = 0;
  private crossingLoss = 0;
  private knowsMoreOpcodes = false;
  private lossToStartAgain = FIRST_LOSS_TO_START_AGAIN;
  private allowance = ALLOWANCE.most;
  private coldInstructions = COLD_START.instructions;

  constructor(
    private readonly target: Target,
    private readonly store: SharedStore,
    bus: Bus,
    private readonly policy: TranslationPolicy,
  ) {
    this.layout = new Layout(target);
    this.codeMap = new CodeMap(target, this.layout, store.memory.buffer);
    this.profile = new Profile(this.layout, store.memory.buffer);
    this.regions = new Regions(target, this.layout, store, this.codeMap, bus);
  }

  /** To be called before a byte of RAM is changed by anything but a store that generated code has cleared. */
  readonly codeWritten = (address: number, value: number): void => {
    if (!this.codeMap.isCode(address)) return;
    this.codeMap.markPatched(address, value);
    this.regions.dropWhere(({ trusted }) => trusted.has(address));
  };

  /** Keeps translated code away from some locations. */
  avoid(locations: readonly number[]): void {
    this.avoided = new Set(locations);
    this.regions.dropWhere(({ instructions }) => locations.some((location) => instructions.has(location)));
  }

  review(cycles: number): void {
    const { slice, caution } = this.policy;
    const elapsed = Math.abs(cycles - this.lastReview);
    if (elapsed < slice) return;
    if (this.codeMap.collectStray()) this.knowsMoreOpcodes = true;
    const { cycleCost = 1 } = this.target.architecture;
    const lossToLook = Math.max(caution * LEAST_LOSS, this.lossAtLastLook * LOSS_BETWEEN_LOOKS);
    const newLoss = this.profile.interpretedCycles * cycleCost;
    if (this.loss + newLoss < lossToLook && elapsed < caution * SLICES_BETWEEN_REVIEWS * slice) return;
    this.lastReview = cycles;
    this.profile.collect();
    const tolerated = elapsed * cycleCost * TOLERATED_LOSS;
    this.interpretingLoss = Math.max(0, this.interpretingLoss + newLoss - tolerated);
    this.crossingLoss = Math.max(0, this.crossingLoss + this.regions.collectCalls() * CROSSING_LOSS - tolerated);
    this.allowance = Math.min(ALLOWANCE.most, this.allowance + elapsed * ALLOWANCE.perCycle);
    if (this.allowance === ALLOWANCE.most) this.codeMap.forgiveReloads();
    if (this.allowance >= 0 && this.loss > lossToLook) unoptimised(() => this.consider());
    else if (this.loss >= this.lossAtLastLook) return;
    this.lossAtLastLook = this.loss;
  }

  private get loss(): number {
    return this.interpretingLoss + this.crossingLoss;
  }

  private consider(): void {
    const warm = this.warmLocations();
    const freshSize = warm.length * INSTRUCTIONS_PER_BLOCK;
    const repeats = this.profile.repeats(warm);
    const caution = this.policy.caution * (repeats ? 1 : PATIENCE_WHILE_UNSETTLED);
    const coldCost = this.policy.caution * Math.min(freshSize, this.coldInstructions) * COLD_START.extraLoss;
    const stake = freshSize * (this.target.architecture.instructionCost ?? 1);
    const isFairBet = repeats && stake <= LOSS_TO_BET.mostInstructions;
    const bet = isFairBet ? LOSS_TO_BET.fixed + stake * LOSS_TO_BET.perInstruction : Infinity;
    const lossToAdd = Math.min(bet, caution * freshSize * LOSS_TO_ADD_INSTRUCTION + coldCost);
    const busy = this.regions.all.filter(({ calls, entries }) => calls > 0 && !this.isUnstable(entries[0]));
    const toMerge = this.mostCalledThatFit(busy, freshSize);
    const worthMerging = (regions: Region[]) =>
      this.loss >= caution * (freshSize + sizeOf(regions)) * LOSS_TO_MERGE_INSTRUCTION;
    if (toMerge.length < busy.length && this.crossingLoss > caution * this.lossToStartAgain) this.startAgain();
    else if (toMerge.length > (toMerge.length < busy.length ? 1 : 0) && worthMerging(toMerge)) this.translate(toMerge);
    else if (this.interpretingLoss > lossToAdd) this.translate(sizeOf(toMerge) <= FEW_INSTRUCTIONS ? toMerge : []);
  }

  private warmLocations(): number[] {
    this.profile.coolReplacedCode();
    return this.profile.warm(LEAST_SHARE * this.policy.caution);
  }

  private mostCalledThatFit(regions: Region[], freshSize: number): Region[] {
    const chosen: Region[] = [];
    for (const region of regions.toSorted((one, other) => other.calls - one.calls)) {
      if (freshSize + sizeOf([...chosen, region]) <= this.policy.mostInstructions) chosen.push(region);
    }
    return chosen;
  }

  /** Regions too big to merge may be carrying code that no longer runs, and only a new profile can say which. */
  private startAgain(): void {
    this.regions.dropWhere(() => true);
    this.profile.forgetAll();
    this.interpretingLoss = this.crossingLoss = 0;
    this.lossToStartAgain *= 2;
  }

  /** Translates the code that has been hot in the interpreter, in one function with some existing regions. */
  private translate(toMerge: Region[]): void {
    this.forgetReloadedCode();
    const warm = this.profile.hottestFirst(this.warmLocations());
    const hot = warm.filter((location) => !this.regions.isEntry(location));
    const translated = new Set(this.regions.all.flatMap(({ instructions }) => [...instructions]));
    const covered = (location: number) => translated.has(location);
    const followed = new Set([...warm, ...translated]);
    // Entries cost speed, so code inside a region gets one only if it must: where an indirect jump lands, or where a
    // long loop strands the interpreter at the start of each slice.
    const wanted = hot.filter((location, rank) => rank === 0 || this.profile.isLanding(location) || !covered(location));
    const needsEntry = (location: number) => this.profile.isLanding(location) || covered(location);
    const [entries, others] = [wanted.filter(needsEntry), wanted.filter((location) => !needsEntry(location))];

    this.translateRegion({ entries, others, followed }, [], true);
    this.translateRegion({ entries, others, followed }, toMerge, false);
    this.profile.restart();
    this.interpretingLoss = 0;
    if (toMerge.length === 0) return;
    this.crossingLoss = 0;
    this.knowsMoreOpcodes = false;
    for (const region of this.regions.all) region.calls = 0;
  }

  private translateRegion(starts: Starts, toMerge: Region[], unstable: boolean): void {
    const merging = new Set(toMerge.flatMap((region) => region.entries));
    const trace = this.trace({ ...starts, entries: [...merging, ...starts.entries] }, (location) => {
      return this.isUnstable(location) === unstable && (merging.has(location) || !this.regions.isEntry(location));
    });
    if (trace.size === 0) return;
    this.coldInstructions = Math.max(0, this.coldInstructions - trace.size);
    this.allowance -= this.policy.caution * (TRANSLATION_COST.fixed + TRANSLATION_COST.perInstruction * trace.size);
    const [only] = toMerge;
    const addsNothing =
      toMerge.length === 1 && trace.size <= only.instructions.size && trace.entries.size <= merging.size;
    if (addsNothing && !this.knowsMoreOpcodes) return;
    this.regions.dropWhere((region) => toMerge.includes(region));
    trace.predict(likelyJumps(this.layout, this.store.memory.buffer));
    this.regions.add(trace);
  }

  private trace({ entries, others, followed }: Starts, mayInclude: (location: number) => boolean): Trace {
    for (;;) {
      const trace = new Trace(this.target, this.codeMap, {
        mostInstructions: this.policy.mostInstructions,
        admits: (location, transfer) =>
          mayInclude(location) && !this.avoided.has(location) && (transfer === "onward" || followed.has(location)),
      });
      const enterAt = (location: number) => trace.enterAt(location, this.profile.baseAt(location));
      entries.forEach(enterAt);
      for (const location of others) if (!trace.successors.has(location)) enterAt(location);
      const patches = trace.selfPatches();
      if (patches.length === 0) return trace;
      for (const address of patches) {
        this.codeMap.watch(address);
        this.codeWritten(address, this.codeMap.ram[address]);
      }
    }
  }

  private forgetReloadedCode(): void {
    for (const location of this.codeMap.forgetReloads().flatMap((address) => this.layout.locationsAt(address))) {
      if (!this.profile.heat.has(location)) this.profile.forget(location);
    }
  }

  private isUnstable(location: number): boolean {
    return this.codeMap.isUnstable((location & this.layout.addressMask) * this.layout.unit);
  }
}
