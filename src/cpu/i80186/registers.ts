// The 80186's registers as generated code holds them. Each arithmetic flag is kept as the value that it comes from, so
// setting one is a move, and V8 drops those that are never looked at.
import type { Instruction } from "../../jit/architecture.ts";
import { expression, type Expression, type Operand } from "../../jit/expression.ts";
import { cachedRegister, storedRegister } from "../../jit/layout.ts";

// prettier-ignore
export const REGISTER = {
  ax: 0, cx: 1, dx: 2, bx: 3, sp: 4, bp: 5, si: 6, di: 7,
  carry: 8, zero: 9, signAndParity: 10, overflow: 11, auxiliary: 12,
  es: 13, cs: 14, ss: 15, ds: 16,
  trap: 17, interruptEnable: 18, direction: 19,
  irq: 20, nmi: 21, halted: 22, shadow: 23, vector: 24, call: 25,
} as const;
export const CACHED_REGISTER_COUNT = REGISTER.es;

export const WORD_MAX = 0xffff;
export const [AX, CX, DX, BX, SP, BP, SI, DI] = [0, 1, 2, 3, 4, 5, 6, 7].map((index) =>
  cachedRegister(index, WORD_MAX),
);

export const CARRY = cachedRegister(REGISTER.carry, 1);
/** ZF is set if this is zero. */
export const ZERO = cachedRegister(REGISTER.zero);
/** SF is bit 15, and PF is set if the low byte has an even number of ones. */
export const SIGN_AND_PARITY = cachedRegister(REGISTER.signAndParity);
/** OF is bit 15. */
export const OVERFLOW = cachedRegister(REGISTER.overflow);
/** AF is bit 4. */
export const AUXILIARY = cachedRegister(REGISTER.auxiliary);

export const TRAP = storedRegister(REGISTER.trap, 1);
export const INTERRUPT_ENABLE = storedRegister(REGISTER.interruptEnable, 1);
export const DIRECTION = storedRegister(REGISTER.direction, 1);
export const IRQ_LINE = storedRegister(REGISTER.irq, 1);
export const HALTED = storedRegister(REGISTER.halted, 1);
/** One more than the IP of an instruction that must run before any interrupt: the one after STI or a load of SS. */
export const SHADOW = storedRegister(REGISTER.shadow);
/** The number of the interrupt that is about to be taken. */
export const VECTOR = storedRegister(REGISTER.vector, 0xff);
/** The latest INT instruction's number in the low byte, and AH as it was in the next. No program can see it. */
export const CALL = storedRegister(REGISTER.call, WORD_MAX);

/** Segment registers are numbered as in instructions, and hold their bases: sixteen times the visible value. */
export const Segment = { es: 0, cs: 1, ss: 2, ds: 3 } as const;
export const segmentBase = (index: Operand) => storedRegister(expression(index).add(REGISTER.es), WORD_MAX * 16);

export const FLAG = { c: 0, p: 2, a: 4, z: 6, s: 7, t: 8, i: 9, d: 10, o: 11 } as const;
/** Bit 1 and the top four always read as set. */
export const FIXED_FLAGS = 0xf002;

export const isZero = ZERO.equals(0);
export const isSign = SIGN_AND_PARITY.bit(15);
export const isParity = SIGN_AND_PARITY.and(0xff).countOnes().and(1).xor(1);
export const isOverflow = OVERFLOW.bit(15);
export const isAuxiliary = AUXILIARY.bit(4);

export const LOW_FLAGS = CARRY.or(isParity.shiftLeft(FLAG.p))
  .or(isAuxiliary.shiftLeft(FLAG.a))
  .or(isZero.shiftLeft(FLAG.z))
  .or(isSign.shiftLeft(FLAG.s))
  .or(FIXED_FLAGS & 0xff);

export const FLAGS = LOW_FLAGS.or(TRAP.shiftLeft(FLAG.t))
  .or(INTERRUPT_ENABLE.shiftLeft(FLAG.i))
  .or(DIRECTION.shiftLeft(FLAG.d))
  .or(isOverflow.shiftLeft(FLAG.o))
  .or(FIXED_FLAGS);

export function setLowFlags(cpu: Instruction, flags: Expression): void {
  cpu.set(CARRY, flags.bit(FLAG.c));
  cpu.set(AUXILIARY, flags);
  cpu.set(ZERO, flags.bit(FLAG.z).xor(1));
  cpu.set(SIGN_AND_PARITY, flags.bit(FLAG.s).shiftLeft(15).or(flags.bit(FLAG.p).xor(1)));
}

export function setFlags(cpu: Instruction, flags: Expression): void {
  setLowFlags(cpu, flags);
  cpu.set(TRAP, flags.bit(FLAG.t));
  cpu.set(INTERRUPT_ENABLE, flags.bit(FLAG.i));
  cpu.set(DIRECTION, flags.bit(FLAG.d));
  cpu.set(OVERFLOW, flags.shiftLeft(15 - FLAG.o));
}
