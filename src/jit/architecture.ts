// What an instruction set tells the machinery in this folder, and the vocabulary that it does so in.
import type { Expression, Operand, Width } from "./expression.ts";

/**
 * One instruction in the making. A description calls these methods to say what the instruction does, and each tier
 * (stepper, interpreter, translator) turns the calls into its own kind of code.
 *
 * In the two fast tiers, an instruction that turns out to meet a device or translated code is abandoned and left to the
 * stepper, so every test for that must come before the instruction changes anything. Breaking that rule throws.
 */
export interface Instruction {
  /** The program counter, past what has been fetched so far. */
  readonly next: Expression;
  /** The bits of CPU state that code is specialised on. */
  readonly mode: Expression;

  /** One unit of the instruction: a byte, or for the ARM a word. */
  fetch(): Expression;
  /** A unit that decides the instruction's form. The translator always sees a constant, and checks it if it must. */
  fetchForm(): Expression;
  /** As many units as `count` says, least significant first. */
  fetchBytes(count: Operand): Expression;
  /** Fetches form bytes up to the first that is not a prefix. `note` adds each prefix to a summary that starts at 0. */
  fetchPrefixed(
    isPrefix: (byte: Expression, summary: Expression) => Expression,
    note: (byte: Expression, summary: Expression) => Expression,
  ): { summary: Expression; opcode: Expression };
  /** Describes the rest of the instruction once for each value of the latest fetch, or of a field of its form. */
  decode(byte: Expression, rest: (value: number) => void): void;

  /** An element of one of the architecture's `tables`. */
  lookUp(table: Table, index: Expression): Expression;

  /** Makes the tests for a later `read` or `write` of the same address expression now. */
  prepare(address: Expression, access: "read" | "write", width?: Width): void;
  /** Gives a sum as an address that wraps round at `size`, prepared for reading. */
  prepareWrapped(sum: Expression, size: number): Expression;
  /** Makes the tests for all the rest of this instruction's accesses, which must lie in a span of memory. */
  prepareSpan(address: Expression, length: number, access: "read" | "write"): void;
  read(address: Expression, width?: Width): Expression;
  write(address: Expression, value: Operand, width?: Width): void;
  /** Ports are devices, so these too must come before the instruction changes anything. */
  input(port: Expression): Expression;
  output(port: Expression, value: Operand): void;
  /** Leaves the instruction to the stepper, which alone runs `body`, when a rare condition holds. */
  rarely(condition: Expression, body: () => void): void;

  /** Evaluates now. An expression that is not held is evaluated wherever it is used, on the registers of that moment. */
  hold(value: Operand): Expression;
  /** A temporary that the arms of a `when` can `assign` to. */
  variable(initial: Operand, max?: number): Expression;
  assign(variable: Expression, value: Operand): void;
  /** The cached register that a field of the instruction's form names. The architecture must have `indexesRegisters`. */
  register(index: Expression, max?: number): Expression;
  set(register: Expression, value: Operand): void;
  /** Changes the segment that code runs in. An indirect jump must follow. */
  setSegment(base: Operand): void;
  setMode(mode: Operand): void;
  spend(cycles: Operand): void;
  /** Spending a varying count is a change like any other. This puts one off until the instruction ends. */
  spendAtEnd(cycles: Expression): void;
  /** Neither arm may fetch or set the mode, unless it ends in a jump. */
  when(condition: Expression, then: () => void, otherwise?: () => void): void;
  /** A `when` whose arms may fetch. */
  either(condition: Expression, then: () => void, otherwise: () => void): void;

  /** Ends the instruction with a jump to an address that its own bytes decide. A branch not taken jumps to `next`. */
  jump(address: Expression): void;
  /** Ends the instruction with a jump to an address that comes from data. */
  jumpIndirect(address: Expression): void;
}

/** Constant words, which an instruction can index. */
export type Table = Uint32Array;

export interface Architecture {
  /** The width of a location's address: the program counter, plus the segment's base if there is one. */
  readonly addressBits: number;
  readonly modeBits: number;
  /** The bytes in each unit that the program counter counts, if not 1. */
  readonly unit?: Width;
  /** For a program counter that is an offset: its width, and the stored register that holds the segment's base. */
  readonly segment?: { readonly offsetBits: number; readonly base: Expression };
  readonly longestInstructionBytes: number;
  /** Whether every instruction starts with the one `decode` of its first byte, prefixes aside. */
  readonly decodesOpcodeFirst?: boolean;
  /** How many times as long as one of the 6502's a cycle takes to interpret, if that is far from 1. */
  readonly cycleCost?: number;
  /** The same for translating an instruction. */
  readonly instructionCost?: number;
  /** Memory below this address is written so often that stores to it are never checked, and code in it never trusted. */
  readonly scratchEnd: number;
  /** How many words of state the registers take. */
  readonly registerCount: number;
  /** Registers 0 up to this number live in locals while code runs; see `cachedRegister`. */
  readonly cachedRegisterCount: number;
  /** Stored registers that are written much more often than they are read; see `DeferringFunction`. */
  readonly deferredRegisters?: readonly number[];
  /** Locals cannot be indexed, so with this only translated code keeps the cached registers in them. */
  readonly indexesRegisters?: boolean;
  /** Registers that count up even in an idle loop, and that nothing in one depends on. */
  readonly idleCounters?: readonly number[];
  readonly tables?: readonly Table[];
  /** Where the 16-bit address is kept that the CPU starts from, if a program has no business going there. */
  readonly resetVector?: number;
  describe(instruction: Instruction): void;
  /** What the CPU does between instructions, such as entering an interrupt. Each ends in a jump. */
  readonly routines: Readonly<Record<string, (instruction: Instruction) => void>>;
}

/** From `start` up to, but not including, `end`. */
export interface AddressRange {
  readonly start: number;
  readonly end: number;
}

/** An instruction set on a board: all that generated code depends on. */
export interface Target {
  readonly architecture: Architecture;
  /** Addresses that belong to the board rather than to RAM. */
  readonly devices: AddressRange;
  /** If less than the whole address space. Every address from here up must be a device, or ROM. */
  readonly ramSize?: number;
  /** From the end of RAM up to here is ROM. Every tier reads it and runs it as it does RAM, but stores go to the board. */
  readonly romEnd?: number;
}
