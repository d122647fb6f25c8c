// The map of a processor's WebAssembly memory: control words, registers, guest RAM and ROM, then the tables.
//
// A location is an address with the CPU's mode bits above it. Code is profiled and translated by location.
import type { Table, Target } from "./architecture.ts";
import { expression, local, memory, type Expression, type Operand, type Width } from "./expression.ts";

/** The words through which generated code and TypeScript talk. */
export const CONTROL = {
  /** Cycles left in the current slice; it ends at zero or below. */
  budget: 0,
  /** Not zero while TypeScript wants control back after each instruction that the stepper runs. */
  attention: 1,
  /** The addresses that the stepper sends to the board. */
  busStart: 2,
  busSize: 3,
  /** The stepper makes this non-zero when it changes RAM. */
  ramChanged: 4,
  /** Cycles run by the interpreter since the translator last looked, and the worth of its trips to the stepper. */
  interpreted: 5,
  visitedCount: 6,
  /** The address, plus one, of the latest volatile opcode that translated code was not ready for, and its value. */
  strayAddress: 7,
  strayValue: 8,
  /** See stray-jumps.ts. */
  strayJumpKind: 9,
  strayJumpFrom: 10,
  strayJumpTo: 11,
  latestJumpFrom: 12,
  latestJumpTo: 13,
  /** A device's address, or `NO_ADDRESS`, and what the next read of it will give. See `Processor.foretell`. */
  foretoldAddress: 14,
  foretoldValue: 15,
  /** The registers follow this directly, so that one view covers them and it. */
  location: 16,
} as const;

export const NO_ADDRESS = -1;

const WORD = 4;
export const FIRST_REGISTER = CONTROL.location + 1;
export const RAM = 0x400;

export const MAX_REGIONS = 64;
/** An entry is its region's slot above this many bits of index. Slot 0 is unused, so that 0 means no entry. */
export const ENTRY_INDEX_BITS = 16;
/**
 * Translated code runs no more than this many cycles between looks at its budget, and hands over to the interpreter
 * for the last of it. That is how both engines stop on the same instruction.
 */
export const BUDGET_MARGIN = 256;

/** The size of the table in predictions.ts. */
export const JUMP_COUNTS = { indexBits: 12, words: 3 } as const;

export function control(word: keyof typeof CONTROL): Expression {
  return memory(WORD, CONTROL[word] * WORD);
}

/** A register that stays in memory: the choice for one that is seldom used. */
export function storedRegister(index: Operand, max?: number): Expression {
  return memory(WORD, FIRST_REGISTER * WORD, expression(index).shiftLeft(2), max);
}

/** A register that is a local while code runs, and is copied to and from its word of memory at each entry and exit. */
export function cachedRegister(index: number, max?: number): Expression {
  return local(index, max);
}

export class Layout {
  readonly ramSize: number;
  /** RAM, and any ROM that follows it. */
  readonly memorySize: number;
  /** Where the addresses start whose stores go to the board. */
  readonly firstUnwritable: number;
  readonly locations: number;
  /** The bits of a location that are not its mode. */
  readonly addressMask: number;
  readonly unit: Width;
  /** A byte per address: not zero where a store must be left to the stepper. */
  readonly watchedTable: number;
  /** A byte per location: not zero where an indirect jump has landed. */
  readonly landedTable: number;
  /** A byte per location: not zero at a breakpoint. */
  readonly breakpointTable: number;
  /** A word per location: the region entry there. */
  readonly entryTable: number;
  /** A word per location: the interpreter's arrivals since the translator last looked. */
  readonly heatTable: number;
  /** The locations whose heat is not zero, so that nobody has to search for them. */
  readonly visitedTable: number;
  /** For a segmented CPU, a word per location: the segment's base at the latest arrival. */
  readonly segmentTable: number;
  /** A word per region: the calls to it since the translator last looked. */
  readonly callsTable: number;
  /** How often the interpreter has made each indirect jump. */
  readonly jumpsTable: number;
  /** Where each of the architecture's own tables is. */
  readonly constants = new Map<Table, number>();
  readonly size: number;

  constructor({ architecture, devices, ramSize, romEnd }: Target) {
    const { addressBits, modeBits, unit = 1, segment, tables = [] } = architecture;
    this.unit = unit;
    this.addressMask = 2 ** addressBits - 1;
    this.ramSize = ramSize ?? 2 ** addressBits * unit;
    this.memorySize = romEnd ?? this.ramSize;
    this.firstUnwritable = romEnd ? this.ramSize : devices.start;
    this.locations = 2 ** (addressBits + modeBits);
    this.watchedTable = RAM + this.memorySize;
    this.landedTable = this.watchedTable + this.memorySize;
    this.breakpointTable = this.landedTable + this.locations;
    this.entryTable = this.breakpointTable + this.locations;
    this.heatTable = this.entryTable + this.locations * WORD;
    this.visitedTable = this.heatTable + this.locations * WORD;
    this.segmentTable = this.visitedTable + this.locations * WORD;
    this.callsTable = this.segmentTable + (segment ? this.locations * WORD : 0);
    this.jumpsTable = this.callsTable + MAX_REGIONS * WORD;
    this.size = this.jumpsTable + (JUMP_COUNTS.words << JUMP_COUNTS.indexBits) * WORD;
    for (const table of tables) {
      this.constants.set(table, this.size);
      this.size += table.byteLength;
    }
  }

  placeOf(table: Table): number {
    const place = this.constants.get(table);
    if (place === undefined) throw new Error("the architecture does not list this table");
    return place;
  }

  /** The locations, one for each mode, of the code at an address in memory. */
  locationsAt(address: number): number[] {
    const [first, stride] = [Math.floor(address / this.unit) & this.addressMask, this.addressMask + 1];
    return Array.from({ length: this.locations / stride }, (_, mode) => first + mode * stride);
  }
}

/** An element of one of the tables of words. */
export function wordAt(table: number, index: Expression): Expression {
  return memory(WORD, table, index.shiftLeft(2));
}

export function byteAt(table: number, index: Operand): Expression {
  return memory(1, table, index);
}
