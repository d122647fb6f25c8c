// The 6502's arithmetic and logic unit. Decimal mode follows the real chips for every input, valid BCD or not.
import type { Instruction } from "../../jit/architecture.ts";
import type { Expression } from "../../jit/expression.ts";
import type { BusCycles } from "./bus-cycles.ts";
import { A, C, load, NZ, separateNZ, V } from "./registers.ts";

/** With no operand address to read again, decimal mode's extra cycle reads these. */
const DECIMAL_CYCLE_AFTER_IMMEDIATE = { add: 0x7f, subtract: 0x00 } as const;

/** Turns an operand into a result, setting flags on the way. */
export type Modifier = (cpu: Instruction, value: Expression) => Expression;

/** Gives the low byte. The mask is not held, because a store of the byte can do without it. */
function flagged(cpu: Instruction, value: Expression): Expression {
  const result = cpu.hold(value).and(0xff);
  cpu.set(NZ, result);
  return result;
}

function shifted(cpu: Instruction, value: Expression, carryOut: Expression): Expression {
  const result = flagged(cpu, value);
  cpu.set(C, carryOut);
  return result;
}

export const shiftLeft: Modifier = (cpu, value) => shifted(cpu, value.shiftLeft(1), value.bit(7));
export const shiftRight: Modifier = (cpu, value) => shifted(cpu, value.shiftRight(1), value.bit(0));
export const rotateLeft: Modifier = (cpu, value) => shifted(cpu, value.shiftLeft(1).add(C), value.bit(7));
export const rotateRight: Modifier = (cpu, value) => shifted(cpu, value.shiftRight(1).or(C.shiftLeft(7)), value.bit(0));
export const increment: Modifier = (cpu, value) => flagged(cpu, value.add(1));
export const decrement: Modifier = (cpu, value) => flagged(cpu, value.subtract(1));

export function compare(cpu: Instruction, register: Expression, value: Expression): void {
  cpu.set(C, register.atLeast(value));
  cpu.set(NZ, register.subtract(value).and(0xff));
}

/** Sets Z from a value and leaves N as it is. */
export function testZero(cpu: Instruction, value: Expression): void {
  cpu.set(NZ, separateNZ(NZ.or(NZ.shiftRight(1)), value));
}

/** A sum overflows when its sign differs from that of both its operands. */
function setOverflow(cpu: Instruction, value: Expression, sum: Expression): void {
  cpu.set(V, A.xor(sum).and(value.xor(sum)));
}

function addBinary(cpu: Instruction, value: Expression): void {
  const sum = cpu.hold(A.add(value).add(C));
  setOverflow(cpu, value, sum);
  cpu.set(C, sum.shiftRight(8));
  load(cpu, A, sum.and(0xff));
}

/** The CMOS parts take one more cycle in decimal mode, and use it to set N and Z from the corrected result. */
function finishCmosDecimal(bus: BusCycles, result: Expression, operation: "add" | "subtract"): void {
  load(bus.cpu, A, result.and(0xff));
  bus.waste(bus.lastRead ?? DECIMAL_CYCLE_AFTER_IMMEDIATE[operation]);
}

function addDecimal(bus: BusCycles, value: Expression): void {
  const { cpu } = bus;
  const units = cpu.hold(A.and(0x0f).add(value.and(0x0f)).add(C));
  const correctedUnits = units.atLeast(10).select(units.add(6).and(0x0f).add(0x10), units);
  const sum = cpu.hold(A.and(0xf0).add(value.and(0xf0)).add(correctedUnits));
  if (!bus.isCmos) cpu.set(NZ, separateNZ(sum, A.add(value).add(C).and(0xff)));
  setOverflow(cpu, value, sum);
  cpu.set(C, sum.atLeast(0xa0));
  const result = C.select(sum.add(0x60), sum);
  if (bus.isCmos) finishCmosDecimal(bus, result, "add");
  else cpu.set(A, result.and(0xff));
}

function subtractDecimal(bus: BusCycles, value: Expression): void {
  const { cpu } = bus;
  const borrow = C.xor(1);
  const units = cpu.hold(A.and(0x0f).subtract(value.and(0x0f)).subtract(borrow));
  const unitsBorrowed = units.bit(31);
  const correctTens = (difference: Expression) => difference.bit(31).select(difference.subtract(0x60), difference);
  const nmosUnits = unitsBorrowed.select(units.subtract(6).and(0x0f).subtract(0x10), units);
  const result = cpu.hold(
    bus.isCmos
      ? correctTens(cpu.hold(A.subtract(value).subtract(borrow))).subtract(unitsBorrowed.select(6, 0))
      : correctTens(cpu.hold(A.and(0xf0).subtract(value.and(0xf0)).add(nmosUnits))),
  );
  // The flags are those of the binary subtraction.
  addBinary(cpu, value.xor(0xff));
  if (bus.isCmos) finishCmosDecimal(bus, result, "subtract");
  else cpu.set(A, result.and(0xff));
}

export function add(bus: BusCycles, value: Expression): void {
  bus.cpu.when(
    bus.cpu.mode,
    () => addDecimal(bus, value),
    () => addBinary(bus.cpu, value),
  );
}

export function subtract(bus: BusCycles, value: Expression): void {
  bus.cpu.when(
    bus.cpu.mode,
    () => subtractDecimal(bus, value),
    () => addBinary(bus.cpu, value.xor(0xff)),
  );
}
