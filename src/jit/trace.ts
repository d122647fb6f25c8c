// Finds the instructions of a region, by describing each one and noting where it can go and what it depends on.
import type { Target } from "./architecture.ts";
import type { CodeMap } from "./code-map.ts";
import type { Transfer } from "./emitter.ts";
import type { Expression } from "./expression.ts";
import { Frame } from "./frame.ts";
import { KnownEmitter } from "./known-emitter.ts";
import type { IndirectJump } from "./predictions.ts";

export interface TraceLimits {
  readonly mostInstructions: number;
  /** Whether the region may take in a location. The rule for a jump's target can be stricter. */
  admits(location: number, transfer: Transfer): boolean;
}

class Tracer extends KnownEmitter {
  readonly exits: { location: number; transfer: Transfer }[] = [];
  readonly trusted: number[] = [];
  readonly fixedStores: number[] = [];
  /** False if every path is left to the stepper. */
  continues = false;
  needsStepper = false;

  protected goTo(location: number, transfer: Transfer): void {
    this.continues = true;
    this.exits.push({ location, transfer });
  }

  protected dispatch(): void {
    this.continues = true;
  }

  protected override trust(address: number): void {
    this.trusted.push(address);
  }

  protected abandonIf(): void {}

  protected callBoard(): void {}

  protected outlastsCall(): void {
    this.needsStepper = this.path.ended = true;
  }

  protected mustWatch(address: Expression, length: number): boolean {
    if (address.isConstant) for (let index = 0; index < length; index++) this.fixedStores.push(address.value + index);
    return false;
  }
}

export class Trace {
  /** Each instruction's location, with the locations that it can go straight to, whether in the region or not. */
  readonly successors = new Map<number, number[]>();
  /** The segment base that each instruction is translated for. */
  readonly bases = new Map<number, number>();
  /** Where the region can be entered. */
  readonly entries = new Set<number>();
  /** The addresses of the bytes whose values the translation depends on. */
  readonly trusted = new Set<number>();
  /** Instructions that only the stepper can run. */
  readonly stepperOnly = new Set<number>();
  /** The successors that an indirect jump is to test for. */
  readonly predictions = new Map<number, number[]>();
  private readonly fixedStores = new Set<number>();
  private readonly scratch: Frame;

  constructor(
    target: Target,
    private readonly codeMap: CodeMap,
    private readonly limits: TraceLimits,
  ) {
    this.scratch = new Frame(target, "trace");
  }

  get size(): number {
    return this.successors.size;
  }

  /** Takes in a location as an entry, and all that can be reached from it. */
  enterAt(entry: number, base = 0): void {
    const pending = this.limits.admits(entry, "direct") ? [entry] : [];
    for (let location; (location = pending.pop()) !== undefined && this.size < this.limits.mostInstructions;) {
      if (this.successors.has(location) || this.stepperOnly.has(location)) continue;
      const tracer = new Tracer(this.scratch, this.codeMap, location, base, 0);
      tracer.emit(this.scratch.target.architecture.describe);
      if (!tracer.continues || tracer.needsStepper) {
        this.stepperOnly.add(location);
        continue;
      }
      this.bases.set(location, base);
      this.successors.set(
        location,
        tracer.exits.map((exit) => exit.location),
      );
      for (const address of tracer.trusted) this.trusted.add(address);
      for (const address of tracer.fixedStores) this.fixedStores.add(address);
      for (const exit of tracer.exits)
        if (this.limits.admits(exit.location, exit.transfer)) pending.push(exit.location);
    }
    if (this.successors.has(entry)) this.entries.add(entry);
  }

  /** Gives jumps their likely targets as successors, unless that makes a loop: it would have many ways in. */
  predict(jumps: readonly IndirectJump[]): void {
    const { layout } = this.scratch;
    for (const { from: address, to } of jumps.filter(({ to }) => this.entries.has(to))) {
      for (const from of layout.locationsAt(address * layout.unit)) {
        const successors = this.successors.get(from);
        if (!successors || this.leads(to, from)) continue;
        successors.push(to);
        this.predictions.set(from, [...(this.predictions.get(from) ?? []), to]);
      }
    }
  }

  private leads(from: number, to: number): boolean {
    const reached = new Set([from]);
    for (const location of reached) for (const next of this.successors.get(location) ?? []) reached.add(next);
    return reached.has(to);
  }

  /** `successors`, less any that were translated for another segment: those must go by an entry, which checks it. */
  successorsInSegment(): Map<number, number[]> {
    if (!this.scratch.target.architecture.segment) return this.successors;
    const sharing = (from: number, exits: number[]) =>
      exits.filter((to) => this.bases.get(to) === this.bases.get(from));
    return new Map([...this.successors].map(([from, exits]) => [from, sharing(from, exits)]));
  }

  /** The bytes of its own code that the region plainly stores to. */
  selfPatches(): number[] {
    return [...this.fixedStores].filter((address) => this.trusted.has(address));
  }
}
