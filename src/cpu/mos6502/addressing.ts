// The addressing modes, cycle by cycle, up to the point where the operand itself is accessed.
import { constant, type Expression } from "../../jit/expression.ts";
import type { BusCycles } from "./bus-cycles.ts";
import type { Mode } from "./opcodes.ts";
import { X, Y } from "./registers.ts";

/** A read, and a CMOS shift, spend a cycle on the carry into the high byte only if there is one. The rest always do. */
export type Access = "read" | "write" | "shift";

export function nextInPage(address: Expression): Expression {
  return address.and(0xff00).or(address.add(1).and(0xff));
}

export function nextAddress(address: Expression): Expression {
  return address.add(1).and(0xffff);
}

function prepared({ cpu }: BusCycles, address: Expression, access: Access): Expression {
  const held = cpu.hold(address);
  cpu.prepare(held, access === "read" ? "read" : "write");
  return held;
}

function indexInZeroPage(bus: BusCycles, index: Expression): Expression {
  const base = bus.fetch();
  bus.waste(base);
  return bus.cpu.hold(base.add(index).and(0xff));
}

function readPointer(bus: BusCycles, zeroPageAddress: Expression): Expression {
  return bus.readWord(zeroPageAddress, nextInPage(zeroPageAddress));
}

export function indexAcrossPages(
  bus: BusCycles,
  base: Expression,
  index: Expression,
  access: Access,
  bank = constant(0),
): Expression {
  const lowSum = base.and(0xff).add(index);
  const sum = base.and(0xff00).add(lowSum);
  const address =
    access === "read" && bank.max === 0
      ? bus.cpu.prepareWrapped(sum, 0x10000)
      : prepared(bus, sum.and(0xffff).add(bank), access);
  const carry = lowSum.shiftRight(8);
  const onlyOnCarry = access === "read" || (access === "shift" && bus.isCmos);
  // The NMOS part reads before the carry has reached the high byte. The CMOS parts keep away from that wrong address.
  const wasted = bus.isCmos ? bus.lastFetch : base.and(0xff00).or(address.and(0xff));
  bus.waste(wasted, onlyOnCarry ? carry : constant(1));
  return address;
}

/** The unindexed address and the index register of a mode that can cross a page. */
export function baseAndIndex(bus: BusCycles, mode: Mode): [base: Expression, index: Expression] {
  if (mode === "indirectY") return [readPointer(bus, bus.fetch()), Y];
  return [bus.fetchWord(), mode === "absoluteX" ? X : Y];
}

export function operandAddress(bus: BusCycles, mode: Mode, access: Access): Expression {
  switch (mode) {
    case "zeroPage":
      return bus.fetch();
    case "zeroPageX":
      return indexInZeroPage(bus, X);
    case "zeroPageY":
      return indexInZeroPage(bus, Y);
    case "absolute":
      return prepared(bus, bus.fetchWord(), access);
    case "indirectX":
      return prepared(bus, readPointer(bus, indexInZeroPage(bus, X)), access);
    case "zeroPageIndirect":
    case "indirectY": {
      const at = bus.fetch();
      const [pointer, bank] = [readPointer(bus, at), bus.bankOf(nextInPage(at))];
      return mode === "indirectY"
        ? indexAcrossPages(bus, pointer, Y, access, bank)
        : prepared(bus, pointer.add(bank), access);
    }
    case "absoluteX":
    case "absoluteY":
      return indexAcrossPages(bus, ...baseAndIndex(bus, mode), access);
    default:
      throw new Error(`${mode} addressing names no operand in memory`);
  }
}

export function readOperand(bus: BusCycles, mode: Mode): Expression {
  return mode === "immediate" ? bus.fetch() : bus.read(operandAddress(bus, mode, "read"));
}
