// The stack, and the interrupt sequence.
import type { Instruction } from "../../jit/architecture.ts";
import { expression, type Expression, type Operand } from "../../jit/expression.ts";
import { inMemory, type Place } from "./operands.ts";
import { AX, CALL, FLAGS, INTERRUPT_ENABLE, Segment, segmentBase, SP, TRAP, WORD_MAX } from "./registers.ts";

export const Interrupt = { divideError: 0, singleStep: 1, nmi: 2, overflow: 4, bounds: 5, undefinedOpcode: 6 } as const;

export const CODE_SEGMENT = segmentBase(Segment.cs).shiftRight(4);

export const movedBy = (pointer: Expression, bytes: Operand) => pointer.add(bytes).and(WORD_MAX);

export function onStack(cpu: Instruction, offset: Expression): Place {
  return inMemory(cpu, segmentBase(Segment.ss), offset, 2);
}

/** The values are evaluated as they are written, before SP moves. */
export function push(cpu: Instruction, ...values: Operand[]): void {
  const places = values.map((_, index) => onStack(cpu, movedBy(SP, -2 * (index + 1))));
  for (const place of places) place.prepare?.();
  places.forEach((place, index) => place.set(values[index]));
  cpu.set(SP, movedBy(SP, -2 * values.length));
}

/** The top words of the stack, which stay on it. */
export function peek(cpu: Instruction, count: number): Expression[] {
  return Array.from({ length: count }, (_, index) => onStack(cpu, movedBy(SP, 2 * index)).get());
}

export function drop(cpu: Instruction, bytes: Operand): void {
  cpu.set(SP, movedBy(SP, bytes));
}

export function jumpFar(cpu: Instruction, offset: Expression, segment: Expression): void {
  cpu.setSegment(segment.shiftLeft(4));
  cpu.jumpIndirect(offset);
}

export function interrupt(cpu: Instruction, number: Operand, returnTo = cpu.next, isCall = false): void {
  const vector = cpu.read(cpu.hold(expression(number).shiftLeft(2)), 4);
  push(cpu, FLAGS, CODE_SEGMENT, returnTo);
  if (isCall) cpu.set(CALL, AX.and(0xff00).or(number));
  cpu.set(INTERRUPT_ENABLE, 0);
  cpu.set(TRAP, 0);
  jumpFar(cpu, vector.and(WORD_MAX), vector.shiftRight(16));
}

const EXCEPTION_CYCLES = 45;

export function exceptionIf(cpu: Instruction, condition: Expression, number: number, returnTo?: Expression): void {
  cpu.rarely(condition, () => {
    cpu.spend(EXCEPTION_CYCLES);
    interrupt(cpu, number, returnTo);
  });
}
