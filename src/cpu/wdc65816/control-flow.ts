// The instructions that change the program counter or the mode, and the interrupt sequences.
import type { Instruction } from "../../jit/architecture.ts";
import { constant, type Expression } from "../../jit/expression.ts";
import { control } from "../../jit/layout.ts";
import { relativeBranches } from "../mos6502/branches.ts";
import { anywhere } from "./addressing.ts";
import { inBank, inBankZero, type BusCycles } from "./bus-cycles.ts";
import type { Mode } from "./opcodes.ts";
import { ADDRESS_MASK, BANK_SHIFT, C, CODE_BASE, CONTROL, enterMode, FLAG, FLAGS, inStackPage } from "./registers.ts";
import { IRQ_LINE, IRQ_MASK, isNegative, isOverflow, isZero, modeOf, NARROW, NATIVE_VECTOR_BANK } from "./registers.ts";
import { packStatus, PLAIN, PROGRAM_BANK, S, setFlags, Wait, WAIT, X } from "./registers.ts";

/** Describes an instruction from the cycle after its opcode is fetched. */
export type Behaviour = (bus: BusCycles, mode: Mode) => void;

export const VECTOR = {
  cop: { native: 0xffe4, emulation: 0xfff4 },
  brk: { native: 0xffe6, emulation: 0xfffe },
  nmi: { native: 0xffea, emulation: 0xfffa },
  irq: { native: 0xffee, emulation: 0xfffe },
} as const;
type Vector = (typeof VECTOR)[keyof typeof VECTOR];

const withProgramBank = (address: Expression) => PROGRAM_BANK.shiftLeft(BANK_SHIFT).or(address);

function jumpLong(cpu: Instruction, address: Expression): void {
  cpu.set(PROGRAM_BANK, address.shiftRight(BANK_SHIFT));
  cpu.setSegment(address.and(0xff << BANK_SHIFT).and(ADDRESS_MASK));
  cpu.jumpIndirect(inBank(address));
}

export function relativeTarget(bus: BusCycles, mode: Mode): Expression {
  const offset = mode === "relative" ? bus.fetch().signExtend(8) : bus.fetch(2);
  return bus.cpu.hold(inBank(bus.cpu.next.add(offset)));
}

/** A cycle more if taken, and in emulation mode another for a short branch into a different page. */
function branches(condition: Expression): Behaviour {
  return (bus, mode) => {
    const { cpu } = bus;
    const target = relativeTarget(bus, mode);
    const taken = () => {
      bus.idle();
      if (mode === "relative") cpu.spend(bus.isEmulation.and(cpu.next.xor(target).atLeast(0x100)));
      cpu.jump(target);
    };
    cpu.when(condition, taken, () => cpu.jump(cpu.next));
  };
}

/** Reserves the pointer of an indexed jump, which is in the program's bank. */
function jumpTableEntry(bus: BusCycles): Expression[] {
  const table = bus.fetch(2);
  bus.idle();
  return bus.reserveEach((offset) => CODE_BASE.add(inBank(table.add(X).add(offset))), 2);
}

const readAbsolute = (bus: BusCycles, count: number) => bus.read(bus.reserve(inBankZero(bus.fetch(2)), count, "read"));

/** A call stacks the address of its own last byte. */
const lastByte = ({ cpu }: BusCycles) => inBank(cpu.next.subtract(1));

/** A waiting interrupt is taken as soon as it is unmasked, and only the stepper stops to let that happen. */
export const mayUnmask = (cpu: Instruction): void => cpu.rarely(IRQ_LINE, () => {});

export const statusOf = (cpu: Instruction): Expression => packStatus(FLAGS, cpu.mode);

export function setStatus(bus: BusCycles, status: Expression): void {
  setFlags(bus.cpu, status);
  enterMode(bus.cpu, modeOf(status, bus.isEmulation));
}

/** REP and SEP. The mode is worked out apart from the other flags, so that the translator knows it. */
function changesStatus(change: (bits: Expression, mask: Expression) => Expression): Behaviour {
  return (bus) => {
    const { cpu } = bus;
    const mask = cpu.fetchForm();
    bus.idle(2);
    if (mask.and(IRQ_MASK).max > 0) mayUnmask(cpu);
    if (mask.and(~(NARROW << FLAG.x)).max > 0) setFlags(cpu, change(statusOf(cpu), mask));
    enterMode(cpu, modeOf(change(cpu.mode.shiftLeft(FLAG.x), mask), bus.isEmulation));
  };
}

export function takeVector(bus: BusCycles, reserved: readonly Expression[]): void {
  bus.cpu.set(CONTROL, IRQ_MASK);
  jumpLong(bus.cpu, bus.read(reserved));
}

/** Native mode stacks the program's bank too. Emulation mode tells BRK from IRQ by the B flag. */
export function interrupt(bus: BusCycles, vector: Vector, isSoftware: boolean): void {
  const { cpu } = bus;
  cpu.decode(bus.isEmulation, (isEmulation) => {
    const address = isEmulation ? constant(vector.emulation) : NATIVE_VECTOR_BANK.add(vector.native);
    const reserved = bus.reserve(anywhere(bus, address), 2, "read");
    const status = isEmulation && !isSoftware ? statusOf(cpu).and(~(1 << FLAG.x)) : statusOf(cpu);
    bus.push(withProgramBank(cpu.next).shiftLeft(8).or(status), isEmulation ? 3 : 4, "old");
    takeVector(bus, reserved);
  });
}

/** The byte after the opcode is skipped. */
function traps(vector: Vector): Behaviour {
  return (bus) => {
    bus.fetch();
    interrupt(bus, vector, true);
  };
}

function waits(wait: number): Behaviour {
  return (bus) =>
    bus.cpu.rarely(constant(1), () => {
      bus.idle(2);
      bus.cpu.set(WAIT, wait);
      bus.cpu.set(control("attention"), 1);
    });
}

export const CONTROL_FLOW: Readonly<Record<string, Behaviour>> = {
  ...relativeBranches({ isZero, isNegative, isOverflow, C }, branches),
  BRL: branches(constant(1)),

  JMP(bus, mode) {
    if (mode === "absolute") return bus.cpu.jump(bus.fetch(2));
    bus.cpu.jumpIndirect(mode === "absoluteIndirect" ? readAbsolute(bus, 2) : bus.read(jumpTableEntry(bus)));
  },
  JML: (bus, mode) => jumpLong(bus.cpu, mode === "long" ? bus.fetch(3) : readAbsolute(bus, 3)),
  JSR(bus, mode) {
    if (mode === "absoluteIndirectX") {
      const entry = jumpTableEntry(bus);
      bus.push(lastByte(bus), 2, "new");
      return bus.cpu.jumpIndirect(bus.read(entry));
    }
    const target = bus.fetch(2);
    bus.idle();
    bus.push(lastByte(bus), 2, "old");
    bus.cpu.jump(target);
  },
  JSL(bus) {
    const target = bus.fetch(3);
    bus.idle();
    bus.push(withProgramBank(lastByte(bus)), 3, "new");
    jumpLong(bus.cpu, target);
  },
  RTS(bus) {
    bus.idle();
    bus.cpu.jumpIndirect(inBank(bus.pull(2, "old").add(1)));
  },
  RTL(bus) {
    const address = bus.pull(3, "new");
    jumpLong(bus.cpu, address.and(0xff << BANK_SHIFT).or(inBank(address.add(1))));
  },

  BRK: traps(VECTOR.brk),
  COP: traps(VECTOR.cop),
  RTI(bus) {
    const { cpu } = bus;
    mayUnmask(cpu);
    cpu.decode(bus.isEmulation, (isEmulation) => {
      const frame = bus.pull(isEmulation ? 3 : 4, "old");
      setStatus(bus, frame.and(0xff));
      if (isEmulation) cpu.jumpIndirect(frame.shiftRight(8));
      else jumpLong(cpu, frame.shiftRight(8));
    });
  },
  WAI: waits(Wait.interrupt),
  STP: waits(Wait.reset),

  REP: changesStatus((bits, mask) => bits.and(mask.xor(0xff))),
  SEP: changesStatus((bits, mask) => bits.or(mask)),
  XCE(bus) {
    const { cpu, isEmulation } = bus;
    const toEmulation = cpu.hold(C);
    bus.idle();
    cpu.set(C, isEmulation);
    cpu.when(toEmulation, () => {
      cpu.set(S, inStackPage(S));
      enterMode(cpu);
      cpu.jump(cpu.next);
    });
    cpu.setMode(cpu.mode.and(NARROW | PLAIN));
  },
};
