// Jumps, calls, returns and software interrupts.
import type { Instruction } from "../../jit/architecture.ts";
import { constant, type Expression } from "../../jit/expression.ts";
import { control } from "../../jit/layout.ts";
import type { Behaviour, Decoded } from "./context.ts";
import { inMemory, type Place } from "./operands.ts";
import { CARRY, CX, FLAG, IRQ_LINE, isOverflow, isParity, isSign, isZero, setFlags, WORD_MAX } from "./registers.ts";
import { CODE_SEGMENT, drop, exceptionIf, interrupt, Interrupt, jumpFar, movedBy, peek, push } from "./stack.ts";

function branchesIf(condition: Expression, counts = false): Behaviour {
  return ({ cpu, opcode }, displacement) => {
    const [notTaken, taken] = opcode.cycles;
    if (counts) cpu.set(CX, movedBy(CX, -1));
    cpu.when(
      counts ? CX.differsFrom(0).and(condition) : condition,
      () => {
        cpu.spend(taken - notTaken);
        cpu.jump(movedBy(cpu.next, displacement.get()));
      },
      () => cpu.jump(cpu.next),
    );
  };
}

const isLess = isSign.xor(isOverflow);
const CONDITIONS: [name: string, opposite: string, condition: Expression][] = [
  ["JO", "JNO", isOverflow],
  ["JB", "JNB", CARRY],
  ["JZ", "JNZ", isZero],
  ["JBE", "JA", CARRY.or(isZero)],
  ["JS", "JNS", isSign],
  ["JP", "JNP", isParity],
  ["JL", "JGE", isLess],
  ["JLE", "JG", isLess.or(isZero)],
];

function goesNear(isCall: boolean): Behaviour {
  return ({ cpu, modRm }, operand) => {
    const target = cpu.hold(modRm ? operand.get() : movedBy(cpu.next, operand.get()));
    if (isCall) push(cpu, cpu.next);
    if (modRm) cpu.jumpIndirect(target);
    else cpu.jump(target);
  };
}

/** The two words of a far pointer or a pair of bounds: in memory, or in the instruction. */
export function wordPair({ cpu, modRm }: Decoded, operand: Place): [first: Expression, second: Expression] {
  const first = operand.get();
  if (!modRm) return [first.and(WORD_MAX), first.shiftRight(16)];
  return [first, inMemory(cpu, modRm.base, movedBy(modRm.offset, 2), 2).get()];
}

function goesFar(isCall: boolean): Behaviour {
  return (decoded, operand) => {
    const { cpu } = decoded;
    const pointer = wordPair(decoded, operand);
    if (isCall) push(cpu, CODE_SEGMENT, cpu.next);
    jumpFar(cpu, ...pointer);
  };
}

/** Loads the flags from a word on the stack. If that lets an interrupt or a trap in, the stepper must stop for it. */
export function restoreFlags(cpu: Instruction, flags: Expression): void {
  cpu.rarely(IRQ_LINE.or(flags.bit(FLAG.t)), () => cpu.set(control("attention"), 1));
  setFlags(cpu, flags);
}

export const CONTROL_FLOW: Readonly<Record<string, Behaviour>> = {
  ...Object.fromEntries(
    CONDITIONS.flatMap(([name, opposite, condition]) => [
      [name, branchesIf(condition)],
      [opposite, branchesIf(condition.equals(0))],
    ]),
  ),
  JCXZ: branchesIf(CX.equals(0)),
  LOOP: branchesIf(constant(1), true),
  LOOPZ: branchesIf(isZero, true),
  LOOPNZ: branchesIf(isZero.equals(0), true),

  JMP: goesNear(false),
  CALL: goesNear(true),
  JMPF: goesFar(false),
  CALLF: goesFar(true),
  RET: ({ cpu }, extra?: Place) => {
    const [offset] = peek(cpu, 1);
    drop(cpu, extra?.get().add(2) ?? 2);
    cpu.jumpIndirect(offset);
  },
  RETF: ({ cpu }, extra?: Place) => {
    const [offset, segment] = peek(cpu, 2);
    drop(cpu, extra?.get().add(4) ?? 4);
    jumpFar(cpu, offset, segment);
  },

  INT: ({ cpu }, number) => interrupt(cpu, number.get(), cpu.next, true),
  INTO: ({ cpu }) => exceptionIf(cpu, isOverflow, Interrupt.overflow),
  IRET: ({ cpu }) => {
    const [offset, segment, flags] = peek(cpu, 3);
    restoreFlags(cpu, flags);
    drop(cpu, 6);
    jumpFar(cpu, offset, segment);
  },
  BOUND: (decoded, register, bounds) => {
    const [lowest, highest] = wordPair(decoded, bounds).map((bound) => bound.signExtend(16));
    const index = register.get().signExtend(16);
    exceptionIf(decoded.cpu, index.signedBelow(lowest).or(highest.signedBelow(index)), Interrupt.bounds, decoded.start);
  },
};
