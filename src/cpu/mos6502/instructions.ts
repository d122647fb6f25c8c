// What each documented mnemonic of the 6502 family does.
import type { Instruction } from "../../jit/architecture.ts";
import type { Expression } from "../../jit/expression.ts";
import { readOperand } from "./addressing.ts";
import * as alu from "./arithmetic.ts";
import { relativeBranches } from "./branches.ts";
import * as flow from "./control-flow.ts";
import { A, C, I, IRQ_LINE, isNegative, isOverflow, isZero, load, MASK_IS_LATE, NZ, POLLED_MASK } from "./registers.ts";
import { S, setStatusByte, statusByte, V, X, Y } from "./registers.ts";
import { implied, modifies, pulls, pushes, reads, writes, type Behaviour } from "./shapes.ts";

/** The CMOS parts' oddest undefined opcode: three bytes and eight cycles. */
const SLOW_NOP = 0x5c;
const SLOW_NOP_WASTED_CYCLES = 5;

const loads = (register: Expression) => reads((cpu, value) => load(cpu, register, value));
const compares = (register: Expression) => reads((cpu, value) => alu.compare(cpu, register, value));
const transfers = (from: Expression, to: Expression) => implied((cpu) => load(cpu, to, from));
const steps = (register: Expression, by: alu.Modifier) => implied((cpu) => cpu.set(register, by(cpu, register)));
const pullsInto = (register: Expression) => pulls((cpu, value) => load(cpu, register, value));
const branchesIf =
  (condition: Expression): Behaviour =>
  (bus) =>
    flow.branch(bus, condition);

function changesMask(behaviour: Behaviour): Behaviour {
  return (bus, opcode) => {
    bus.cpu.rarely(IRQ_LINE, () => bus.cpu.set(POLLED_MASK, I.or(MASK_IS_LATE)));
    behaviour(bus, opcode);
  };
}

function testsThen(combine: (value: Expression) => Expression): Behaviour {
  return modifies((cpu: Instruction, value) => {
    alu.testZero(cpu, value.and(A));
    return combine(value);
  });
}

const testBits: Behaviour = (bus, { mode }) => {
  const { cpu } = bus;
  const value = readOperand(bus, mode);
  if (mode === "immediate") return alu.testZero(cpu, value.and(A));
  cpu.set(NZ, value.and(0x80).shiftLeft(1).or(value.and(A)));
  cpu.set(V, value.shiftLeft(1));
};

const noOperation: Behaviour = (bus, { code, mode, documented }) => {
  if (mode === "implied") {
    if (documented || !bus.isCmos) bus.wasteFetch();
  } else if (bus.isCmos && mode === "absolute") {
    bus.fetchWord();
    for (let count = code === SLOW_NOP ? SLOW_NOP_WASTED_CYCLES : 1; count > 0; count--) bus.waste(bus.lastFetch);
  } else readOperand(bus, mode);
};

function branchesOnBit(bit: number, wanted: 0 | 1): Behaviour {
  return (bus) => {
    const address = bus.fetch();
    const value = bus.read(address);
    bus.waste(address);
    flow.branch(bus, value.bit(bit).equals(wanted), true);
  };
}

const ROCKWELL_BIT_INSTRUCTIONS = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bit): [string, Behaviour][] => [
  [`RMB${bit}`, modifies((_, value) => value.and(0xff ^ (1 << bit)))],
  [`SMB${bit}`, modifies((_, value) => value.or(1 << bit))],
  [`BBR${bit}`, branchesOnBit(bit, 0)],
  [`BBS${bit}`, branchesOnBit(bit, 1)],
]);

export const INSTRUCTIONS: Readonly<Record<string, Behaviour>> = {
  LDA: loads(A),
  LDX: loads(X),
  LDY: loads(Y),
  STA: writes(A),
  STX: writes(X),
  STY: writes(Y),
  STZ: writes(0),

  TAX: transfers(A, X),
  TAY: transfers(A, Y),
  TXA: transfers(X, A),
  TYA: transfers(Y, A),
  TSX: transfers(S, X),
  TXS: implied((cpu) => cpu.set(S, X)),

  PHA: pushes(() => A),
  PHX: pushes(() => X),
  PHY: pushes(() => Y),
  PHP: pushes((cpu) => statusByte(cpu, 1)),
  PLA: pullsInto(A),
  PLX: pullsInto(X),
  PLY: pullsInto(Y),
  PLP: changesMask(pulls(setStatusByte)),

  AND: reads((cpu, value) => load(cpu, A, A.and(value))),
  ORA: reads((cpu, value) => load(cpu, A, A.or(value))),
  EOR: reads((cpu, value) => load(cpu, A, A.xor(value))),
  ADC: reads((_, value, bus) => alu.add(bus, value)),
  SBC: reads((_, value, bus) => alu.subtract(bus, value)),
  CMP: compares(A),
  CPX: compares(X),
  CPY: compares(Y),
  BIT: testBits,

  ASL: modifies(alu.shiftLeft, "shift"),
  LSR: modifies(alu.shiftRight, "shift"),
  ROL: modifies(alu.rotateLeft, "shift"),
  ROR: modifies(alu.rotateRight, "shift"),
  INC: modifies(alu.increment),
  DEC: modifies(alu.decrement),
  INX: steps(X, alu.increment),
  INY: steps(Y, alu.increment),
  DEX: steps(X, alu.decrement),
  DEY: steps(Y, alu.decrement),
  TSB: testsThen((value) => value.or(A)),
  TRB: testsThen((value) => value.and(A.xor(0xff))),

  CLC: implied((cpu) => cpu.set(C, 0)),
  SEC: implied((cpu) => cpu.set(C, 1)),
  CLV: implied((cpu) => cpu.set(V, 0)),
  CLD: implied((cpu) => cpu.setMode(0)),
  SED: implied((cpu) => cpu.setMode(1)),
  CLI: changesMask(implied((cpu) => cpu.set(I, 0))),
  SEI: changesMask(implied((cpu) => cpu.set(I, 1))),

  ...relativeBranches({ isZero, isNegative, isOverflow, C }, branchesIf),
  JMP: flow.jump,
  JSR: flow.jumpToSubroutine,
  RTS: flow.returnFromSubroutine,
  RTI: flow.returnFromInterrupt,
  BRK: flow.softwareInterrupt,

  NOP: noOperation,
  ...Object.fromEntries(ROCKWELL_BIT_INSTRUCTIONS),
};
