// A 6502 as a BBC Micro needs it: paged memory, a clock that slow devices stretch, and interrupt lines that are looked
// at on the very cycle that the chip looks at them.
import { clamp } from "../../base/numbers.ts";
import type { Stateful } from "../../base/state.ts";
import type { AddressRange, Target } from "../../jit/architecture.ts";
import { RESULT } from "../../jit/frame.ts";
import { CONTROL, FIRST_REGISTER } from "../../jit/layout.ts";
import type { Monitor } from "../../base/engine.ts";
import { encodePagedCore, encodePagedStepper, PAGE_BITS, PAGED, PAGES, VIEWS } from "../../jit/paged-core.ts";
import { instantiate, type ModuleBytes, type WasmCall } from "../../jit/wasm-module.ts";
import { mos6502 } from "./architecture.ts";
import type { Variant } from "./opcodes.ts";
import { packRegisters, unpackRegisters, type Registers6502 } from "./register-file.ts";
import { MASK_IS_LATE, REGISTER } from "./registers.ts";

/** `cycle` is when the bus cycle begins. */
export interface TimedBus {
  read(address: number, cycle: number): number;
  write(address: number, value: number, cycle: number): void;
}

export interface HostCpuOptions {
  readonly variant: Variant;
  /** The addresses that go to the bus, whatever is paged in behind them. */
  readonly devices: AddressRange;
  readonly bus: TimedBus;
  readonly memory: PagedMemory;
  /** Gives what `encodeHostCore` would. */
  readonly prebuiltCore?: (variant: Variant) => ModuleBytes;
}

/** A CPU's WebAssembly memory, and the part of it that is the RAM and ROM that can be paged in. */
export interface PagedMemory {
  readonly store: WebAssembly.Memory;
  readonly bytes: Uint8Array;
}

const WASM_PAGE = 0x10000;
const [LIMIT, LAST_ADDRESS, LAST_BUDGET] = [PAGED.limit / 4, PAGED.lastAddress / 4, PAGED.lastBudget / 4];
const Watch = { nearDevices: 1, wanted: 2 } as const;
/** V8 never replaces a running function with its optimised version, so the loop has to return now and then. */
const LONGEST_RUN = 100_000;
const NOT_PENDING = -1;

const Opcode = { plp: 0x28, cli: 0x58, sei: 0x78 } as const;
const isBranch = (opcode: number) => (opcode & 0x1f) === 0x10;
const SHORT_BRANCH_CYCLES = 3;

export function newPagedMemory(size: number): PagedMemory {
  const pages = Math.ceil((PAGED.physical + size) / WASM_PAGE);
  const store = new WebAssembly.Memory({ initial: pages, maximum: pages });
  return { store, bytes: new Uint8Array(store.buffer, PAGED.physical, size) };
}

export const encodeHostCore = (variant: Variant, devices: AddressRange): ModuleBytes =>
  encodePagedCore({ architecture: mos6502(variant, true), devices });

export class HostCpu implements Stateful {
  readonly state;
  /** All that can be paged in. Page zero and the stack are always at the start of it. */
  readonly memory: Uint8Array;
  /** Is called just before the instruction at a watched address. It may change the registers. */
  onWatched = (_address: number): void => {};
  /** A debugger. While there is one, each run is of one instruction, and `reached` is asked before it. */
  monitor: Pick<Monitor, "reached" | "everyInstruction"> | undefined = undefined;
  readonly variant: Variant;

  private readonly target: Target;
  private readonly isNmos: boolean;
  private readonly imports: WebAssembly.ModuleImports;
  private readonly encode: () => ModuleBytes;
  private compiled: Record<string, WasmCall> | undefined;
  private stepper: WasmCall | undefined;
  private readonly words: Int32Array;
  private readonly watched: Uint8Array;
  /** The cycle that a budget of zero stands for. Stretching the clock moves it on. */
  private origin = 0;
  private stretchStart = 0;
  private stretchEnd = 0;

  constructor({ variant, devices, bus, memory: { store, bytes }, prebuiltCore }: HostCpuOptions) {
    const architecture = mos6502(variant, true);
    this.variant = variant;
    this.encode = () => prebuiltCore?.(variant) ?? encodeHostCore(variant, devices);
    this.isNmos = variant === "nmos";
    this.target = { architecture, devices };
    this.words = new Int32Array(store.buffer);
    this.memory = bytes;
    this.watched = new Uint8Array(store.buffer, PAGED.watched, PAGES << PAGE_BITS);
    this.watched.fill(Watch.nearDevices, devices.start - architecture.longestInstructionBytes, devices.end);
    this.imports = {
      memory: store,
      busRead: (address: number, budget: number) => bus.read(address, this.origin - budget),
      busWrite: (address: number, value: number, budget: number) => bus.write(address, value, this.origin - budget),
    };
    this.state = {
      cycles: 0,
      registers: this.words.subarray(CONTROL.location, FIRST_REGISTER + architecture.registerCount),
      /** When the latest instruction looked at the interrupt lines, and whether IRQ was masked then. */
      polledAt: -1,
      wasMasked: true,
      irq: false,
      irqRoseAt: 0,
      irqFellAt: 0,
      nmiAt: NOT_PENDING,
    };
    // IRQ may turn out to have been asserted during an instruction, so those that change the mask always say so.
    this.words[FIRST_REGISTER + REGISTER.irq] = 1;
  }

  get registers(): Registers6502 {
    return unpackRegisters(this.state.registers);
  }

  set registers(registers: Registers6502) {
    packRegisters(this.state.registers, registers);
  }

  /** Where the instruction that is running, or has just run, begins. */
  get instructionAddress(): number {
    return this.words[LAST_ADDRESS] & 0xffff;
  }

  /** Makes a range of whole 4K pages read from one place in `memory` and write to another, in one view or in all. */
  map({ start, end }: AddressRange, readFrom: number, writeTo: number, onlyView?: number): void {
    for (let view = onlyView ?? 0; view <= (onlyView ?? VIEWS - 1); view++) {
      for (let page = view * PAGES + (start >> PAGE_BITS); page < view * PAGES + (end >> PAGE_BITS); page++) {
        this.words[PAGED.readPages / 4 + page] = readFrom - start;
        this.words[PAGED.writePages / 4 + page] = writeTo - start;
      }
    }
  }

  /** Chooses the view that the instructions in a range of pages have of memory. */
  setView({ start, end }: AddressRange, view: number): void {
    this.words.fill(view * PAGES, PAGED.views / 4 + (start >> PAGE_BITS), PAGED.views / 4 + (end >> PAGE_BITS));
  }

  peek(address: number): number {
    return this.memory[this.words[PAGED.readPages / 4 + (address >> PAGE_BITS)] + address];
  }

  poke(address: number, value: number): void {
    this.memory[this.words[PAGED.writePages / 4 + (address >> PAGE_BITS)] + address] = value;
  }

  watch(address: number, wanted: boolean): void {
    this.watched[address] = (this.watched[address] & Watch.nearDevices) | (wanted ? Watch.wanted : 0);
  }

  /** The level that the IRQ line has had since a cycle, which may be in the recent past. */
  setIrq(asserted: boolean, since: number): void {
    const { state } = this;
    if (asserted === state.irq) return;
    state.irq = asserted;
    if (asserted) {
      state.irqRoseAt = since;
      this.endRunBy(0);
    } else state.irqFellAt = since;
  }

  /** An edge on the NMI line, which is remembered until it is served. */
  triggerNmi(at: number): void {
    if (this.state.nmiAt === NOT_PENDING) this.state.nmiAt = at;
    this.endRunBy(0);
  }

  /** From inside a bus access that began at `cycle`: holds the clock for some more cycles. */
  stretch(cycle: number, extra: number): void {
    this.origin += extra;
    this.words[LIMIT] += extra;
    this.stretchStart = cycle;
    this.stretchEnd = cycle + 1 + extra;
  }

  /** From inside a bus access: ends the run with the instruction that reaches a cycle, if that is sooner. */
  endRunBy(cycle: number): void {
    const limit = Math.min(0, this.origin - cycle);
    if (limit > this.words[LIMIT]) this.words[LIMIT] = limit;
  }

  reset(): void {
    this.state.nmiAt = NOT_PENDING;
    this.runRoutine(this.core.reset);
  }

  /** Enters an interrupt, or runs one or more instructions, going no further than the one that reaches a cycle. */
  run(untilCycle: number): void {
    const { state, words } = this;
    if (state.nmiAt !== NOT_PENDING && state.nmiAt < state.polledAt) {
      state.nmiAt = NOT_PENDING;
      return this.runRoutine(this.core.nmi);
    }
    if (this.sawIrq) return this.runRoutine(this.core.irq);

    if (this.monitor?.reached()) return;
    const address = words[CONTROL.location] & 0xffff;
    this.begin(this.interruptIsNear || this.monitor ? 0 : clamp(untilCycle - state.cycles, 0, LONGEST_RUN));
    if (this.watched[address] & Watch.wanted) this.onWatched(address);
    if (this.core.run() === RESULT.needsStepper) {
      (this.stepper ??= instantiate(encodePagedStepper(this.target), this.imports).step)();
    }
    state.cycles = this.origin - words[CONTROL.budget];
    this.notePoll();
  }

  /** True if an interrupt will be entered now or after the next instruction. */
  get interruptIsNear(): boolean {
    const { state } = this;
    return state.nmiAt !== NOT_PENDING || (state.irq && !this.words[FIRST_REGISTER + REGISTER.i]) || this.sawIrq;
  }

  /** Whether any store has changed memory since this was last asked. */
  takeMemoryChanged(): boolean {
    const changed = this.words[CONTROL.ramChanged] !== 0;
    this.words[CONTROL.ramChanged] = 0;
    return changed;
  }

  /** Counts whole turns of an idle loop without running them. */
  skip(cycles: number): void {
    this.state.cycles += cycles;
    this.state.polledAt += cycles;
  }

  /** As CLI would, before the next instruction. */
  unmaskIrq(): void {
    this.words[FIRST_REGISTER + REGISTER.i] = 0;
  }

  /** It is made when it is first run, since a board may only be wanted for its memory and chips. */
  private get core(): Record<string, WasmCall> {
    return (this.compiled ??= instantiate(this.encode(), this.imports));
  }

  private get sawIrq(): boolean {
    const { irq, irqRoseAt, irqFellAt, polledAt, wasMasked } = this.state;
    return !wasMasked && irqRoseAt < polledAt && (irq || polledAt < irqFellAt);
  }

  private begin(cycles: number): void {
    const { state, words } = this;
    this.origin = state.cycles;
    words[CONTROL.budget] = 0;
    words[LIMIT] = -cycles;
    words[CONTROL.attention] = Number(state.irq);
  }

  private runRoutine(routine: WasmCall): void {
    this.begin(0);
    routine();
    this.state.cycles = this.origin - this.words[CONTROL.budget];
    // A handler's first instruction always runs.
    this.state.polledAt = -1;
  }

  /**
   * The chip acts on the lines as they were just before an instruction's last cycle, or on the NMOS part a cycle sooner
   * for a branch that is taken within its page. CLI, SEI and PLP change the mask too late for that.
   */
  private notePoll(): void {
    const { state, words } = this;
    const opcode = this.peek(words[LAST_ADDRESS]);
    const cycles = words[LAST_BUDGET] - words[CONTROL.budget];
    const isShortBranch = this.isNmos && isBranch(opcode) && cycles === SHORT_BRANCH_CYCLES;
    state.polledAt = this.stretchEnd === state.cycles ? this.stretchStart : state.cycles - (isShortBranch ? 2 : 1);
    state.wasMasked =
      opcode === Opcode.cli || opcode === Opcode.sei || opcode === Opcode.plp
        ? words[FIRST_REGISTER + REGISTER.polledMask] !== MASK_IS_LATE
        : words[FIRST_REGISTER + REGISTER.i] !== 0;
  }
}
