// A running CPU of any instruction set: its memory, its clock, and the loop that hands out slices of time.
import { checksumOf } from "../base/bytes.ts";
import type { Engine, Monitor } from "../base/engine.ts";
import type { Stateful } from "../base/state.ts";
import type { AddressRange, Target } from "./architecture.ts";
import type { Bus } from "./bus.ts";
import { encodeCore, linkCore, type Core, type Draft, type Drafter } from "./core.ts";
import { BUDGET_MARGIN, CONTROL, FIRST_REGISTER, Layout, MAX_REGIONS, NO_ADDRESS, RAM } from "./layout.ts";
import { monitoredBus } from "./monitor.ts";
import { type StrayJump, takeStrayJump } from "./stray-jumps.ts";
import { DEFAULT_POLICY, Translator, type TranslationPolicy } from "./translator.ts";
import type { ModuleBytes, SharedStore } from "./wasm-module.ts";

export interface ProcessorOptions {
  readonly engine: Engine;
  readonly bus: Bus;
  /** When to translate. Tests set this to translate everything at once. */
  readonly policy?: TranslationPolicy;
  /** What `encodeCore` gave for this target when the package was built, which saves time at start-up. */
  readonly prebuiltCore?: ((engine: Engine) => ModuleBytes) & { readonly draft?: Drafter };
}

const WASM_PAGE = 0x10000;
/** The longest polling loop that is recognised, in instructions. */
const LONGEST_IDLE_LOOP = 24;

const EVERY_ADDRESS = { start: 0, end: 2 ** 32 - 1 };

export abstract class Processor implements Stateful {
  readonly state;
  readonly translator: Translator | undefined;
  /** RAM, and then the target's ROM, for the board to fill before anything runs. */
  readonly memory: Uint8Array;

  protected core: Core;
  private plainCore: Core;
  private draft: Draft | undefined;
  private monitoredCore: Core | undefined;
  private monitor: Monitor | undefined;
  /** When the monitor was last asked about an instruction, so that it is not asked twice. */
  private monitorAskedAt = -1;
  private breakpointLocations: number[] = [];
  private readonly layout: Layout;
  private readonly store: SharedStore;
  /** The control words, then the registers. */
  private readonly words: Int32Array;
  private readonly breakpoints: Uint8Array;
  /** V8 never replaces a running function with its optimised version, so generated code has to return now and then. */
  private readonly slice: number;
  private sliceEnd = 0;
  private stopping = false;
  private onlyStepping = false;

  constructor(
    private readonly target: Target,
    private readonly options: ProcessorOptions,
  ) {
    const { engine, bus, policy = DEFAULT_POLICY, prebuiltCore } = options;
    const layout = (this.layout = new Layout(target));
    const pages = Math.ceil(layout.size / WASM_PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.store = { memory, table: new WebAssembly.Table({ element: "anyfunc", initial: MAX_REGIONS }) };
    this.words = new Int32Array(memory.buffer, 0, FIRST_REGISTER + target.architecture.registerCount);
    this.breakpoints = new Uint8Array(memory.buffer, layout.breakpointTable, layout.locations);
    this.memory = new Uint8Array(memory.buffer, RAM, layout.memorySize);
    for (const [table, place] of layout.constants) new Uint32Array(memory.buffer, place).set(table);
    this.state = {
      cycles: 0,
      registers: this.words.subarray(CONTROL.location),
      ram: new Uint8Array(memory.buffer, RAM, layout.ramSize),
      intercepted: null as { readonly start: number; readonly end: number } | null,
      idle: false,
      idleSuspected: false,
      /** The outcome of the latest look for an idle loop. */
      wasIdle: false,
    };
    this.slice = policy.slice;
    this.translator = engine === "jit" ? new Translator(target, this.store, bus, policy) : undefined;
    const bytes = prebuiltCore?.(engine) ?? encodeCore(target, engine);
    const link = (module: ModuleBytes) => this.link(module, bus);
    this.draft = this.translator && prebuiltCore?.draft?.(bytes, link);
    this.core = this.plainCore = this.draft?.core ?? link(bytes);
    this.routeAccesses();
  }

  /** True if the last run ended in a loop that only a device can end. */
  get idle(): boolean {
    return this.state.idle;
  }

  /** True if the CPU is known to be deaf to ordinary interrupts, and so to Escape and events. */
  get masksInterrupts(): boolean {
    return false;
  }

  /** Of the location and the registers, less those that count even in an idle loop. */
  get registersChecksum(): number {
    const counters = this.target.architecture.idleCounters ?? [];
    return checksumOf(this.state.registers.filter((_, index) => !counters.includes(index - 1)));
  }

  /** Of those and all of RAM. A program that comes back to the same one has done nothing meanwhile. */
  get checksum(): number {
    return checksumOf(this.state.ram, this.registersChecksum);
  }

  /** The latest jump that no working program would make, if there has been one since this was last called. */
  takeStrayJump(): StrayJump | undefined {
    return takeStrayJump(this.words);
  }

  /** Between instructions: enters an interrupt, or does whatever else is due first. Returns whether it did. */
  protected abstract attend(untilCycle: number): boolean;

  /** Whether `attend` should be asked again after each instruction that reaches the stepper. */
  protected abstract get interruptWaiting(): boolean;

  /** Cycles since power-on. Inside a bus access, the time of that access. */
  get cycles(): number {
    return this.sliceEnd - this.words[CONTROL.budget];
  }

  /** Runs to the first instruction boundary at or after a cycle. */
  run(untilCycle: number): void {
    const until = Math.ceil(untilCycle);
    if (this.draft) this.reviewDraft(this.draft);
    this.stopping = this.state.idle = false;
    this.words[CONTROL.foretoldAddress] = NO_ADDRESS;
    while (this.state.cycles < until && !this.stopping) {
      const left = until - this.state.cycles;
      const budget = Math.min(left, this.slice + BUDGET_MARGIN);
      this.beginSlice(budget);
      if (this.monitor && this.monitorStopsHere(this.monitor)) return;
      if (!this.attend(until)) {
        if (this.state.idleSuspected) this.skipIdleLoop(until);
        else if (this.onlyStepping || (this.monitor && this.atBreakpoint)) this.core.step();
        else this.core.run(budget === left ? 1 : BUDGET_MARGIN);
      }
      this.state.cycles = this.cycles;
      this.translator?.review(this.state.cycles);
    }
  }

  /** From inside a bus access: ends the run after this instruction. */
  stop(): void {
    this.stopping = true;
    this.callAttention();
  }

  /** Lets time pass with nothing running. */
  sleep(untilCycle: number): void {
    this.state.cycles = Math.max(this.state.cycles, Math.ceil(untilCycle));
    this.beginSlice(0);
  }

  /**
   * From inside a bus read with no side effects: the board thinks that the program is only polling.
   * Returns whether it was right last time.
   */
  suspectIdle(): boolean {
    this.state.idleSuspected = true;
    this.callAttention();
    return this.state.wasIdle;
  }

  /** From inside a bus access that changes something: the program is not only polling. */
  noteProgress(): void {
    this.state.idleSuspected = this.state.idle = false;
  }

  /**
   * From inside a bus access: the next read of a device's address in this run will give a value and change nothing, so
   * the board need not be called for it. This holds until something else is foretold.
   */
  foretell(address: number, value: number): void {
    if (this.onlyStepping) return;
    this.words[CONTROL.foretoldAddress] = address;
    this.words[CONTROL.foretoldValue] = value;
  }

  /** Sends more addresses than the devices' to the bus, as a boot ROM overlay needs. Meanwhile only the stepper runs. */
  intercept(range: AddressRange | undefined): void {
    this.state.intercepted = range ? { start: range.start, end: range.end } : null;
    this.routeAccesses();
  }

  /** Attaches a monitor, or detaches it. Attach it again when its breakpoints change. */
  setMonitor(monitor: Monitor | undefined): void {
    for (const location of this.breakpointLocations) this.breakpoints[location] = 0;
    this.monitor = monitor;
    this.breakpointLocations = monitor?.breakpoints.flatMap((address) => this.layout.locationsAt(address)) ?? [];
    for (const location of this.breakpointLocations) this.breakpoints[location] = 1;
    this.translator?.avoid(this.breakpointLocations);
    this.core = monitor ? (this.monitoredCore ??= this.buildMonitoredCore()) : this.plainCore;
    this.routeAccesses();
  }

  /** To be called when `state` has been overwritten in place. */
  restored(): void {
    this.translator?.regions.dropChanged();
    this.monitorAskedAt = -1;
    this.beginSlice(0);
    this.routeAccesses();
  }

  /** Writes RAM from outside, dropping any translation of it. */
  poke(address: number, value: number): void {
    this.translator?.codeWritten(address, value);
    this.state.ram[address] = value;
    // The translation may be the one that has called the board.
    this.callAttention();
  }

  /** For `attend`: lets cycles pass with nothing to run, as a halted CPU does. */
  protected idleFor(cycles: number): void {
    this.sliceEnd += cycles;
    this.state.idle = true;
  }

  /** Runs one of the architecture's routines, outside `run`. */
  protected runRoutine(name: string): void {
    this.beginSlice(0);
    this.core.routines[name]();
    this.state.cycles = this.cycles;
  }

  protected callAttention(): void {
    this.words[CONTROL.attention] = 1;
  }

  protected get location(): number {
    return this.words[CONTROL.location];
  }

  protected set location(value: number) {
    this.words[CONTROL.location] = value;
  }

  protected register(index: number): number {
    return this.words[FIRST_REGISTER + index];
  }

  protected setRegister(index: number, value: number): void {
    this.words[FIRST_REGISTER + index] = value;
  }

  private link(bytes: ModuleBytes, bus: Bus): Core {
    return linkCore(bytes, this.store, bus, this.translator?.codeWritten);
  }

  private reviewDraft(draft: Draft): void {
    const successor = draft.successor();
    if (!successor) return;
    if (this.core === this.plainCore) this.core = successor;
    this.plainCore = successor;
    this.draft = undefined;
  }

  private buildMonitoredCore(): Core {
    const bus = monitoredBus(this.options.bus, {
      isOnBus: (address) => {
        const { start, end } = this.state.intercepted ?? this.target.devices;
        return address >>> 0 >= start && address >>> 0 < end;
      },
      read: (address) => this.memory[address],
      write: (address, value) => {
        if (address >= this.layout.ramSize) return this.options.bus.write(address, value);
        this.words[CONTROL.ramChanged] |= this.state.ram[address] ^ value;
        this.poke(address, value);
      },
      report: (...access) => this.monitor?.accessed?.(...access) && this.stop(),
    });
    return this.link(encodeCore(this.target, this.options.engine, true), bus);
  }

  private routeAccesses(): void {
    const wider = this.monitor?.accessed ? EVERY_ADDRESS : this.state.intercepted;
    const { start, end } = wider ?? this.target.devices;
    this.onlyStepping = wider !== null || this.monitor?.everyInstruction === true;
    this.words[CONTROL.foretoldAddress] = NO_ADDRESS;
    this.words[CONTROL.busStart] = start;
    this.words[CONTROL.busSize] = end - start;
    this.callAttention();
  }

  private get atBreakpoint(): boolean {
    return this.monitor?.everyInstruction === true || this.breakpoints[this.location] !== 0;
  }

  private monitorStopsHere(monitor: Monitor): boolean {
    if (!this.atBreakpoint || this.monitorAskedAt === this.cycles) return false;
    this.monitorAskedAt = this.cycles;
    return monitor.reached();
  }

  private beginSlice(budget: number): void {
    this.sliceEnd = this.state.cycles + budget;
    this.words[CONTROL.budget] = budget;
    this.words[CONTROL.attention] = Number(this.interruptWaiting);
  }

  /**
   * Steps once round a suspected polling loop. If that leaves every register and all of RAM as they were, so would any
   * number of further turns, and all the whole turns that fit are counted without being run.
   */
  private skipIdleLoop(until: number): void {
    const { registers } = this.state;
    const [before, start] = [registers.slice(), this.cycles];
    // The location comes first, then the registers.
    const counters = this.target.architecture.idleCounters?.map((index) => index + 1) ?? [];
    this.words[CONTROL.ramChanged] = 0;
    for (let count = 0; count < LONGEST_IDLE_LOOP && this.cycles < until; count++) {
      this.core.step();
      if (this.monitor && this.atBreakpoint) break;
      if (!this.state.idleSuspected || this.stopping || this.words[CONTROL.ramChanged]) break;
      // An interrupt that is masked leaves the loop as idle as ever.
      if (this.interruptWaiting && (this.cycles >= until || this.attend(until))) break;
      const unchanged = (value: number, index: number) => value === before[index] || counters.includes(index);
      if (registers[0] === before[0] && registers.every(unchanged)) {
        const period = this.cycles - start;
        const turns = Math.max(0, Math.floor((until - this.cycles) / period));
        for (const index of counters) registers[index] += Math.imul(turns, registers[index] - before[index]);
        this.idleFor(turns * period);
        break;
      }
    }
    this.state.idleSuspected = false;
    this.state.wasIdle = this.idle;
  }
}
