// A PDP-11/34 with no memory management or floating point, described once for the stepper, interpreter and translator.
import type { Architecture, Instruction } from "../../jit/architecture.ts";
import type { Expression } from "../../jit/expression.ts";
import { INSTRUCTIONS } from "./instructions.ts";
import { FORMATS, matching, OPCODES } from "./opcodes.ts";
import { Operands } from "./operands.ts";
import { CACHED_REGISTER_COUNT, REGISTER, REGISTER_COUNT, VECTOR } from "./registers.ts";
import { enter, trap, Vector } from "./traps.ts";

/** The word is decoded a field at a time, from the top, until only one opcode fits. These are their lowest bits. */
const FIELDS = [12, 8, 6, 4, 0];

/** `bits` is what is known of the word so far, which is all of it from bit `top` up. */
function decode(cpu: Instruction, word: Expression, bits = 0, top = 16, among = OPCODES): void {
  const known = 0x10000 - 2 ** top;
  const candidates = matching(bits, known, among);
  if (candidates.length === 0) return trap(cpu, Vector.reserved);
  const [opcode] = candidates;
  if ((known | FORMATS[opcode.format]) === 0xffff) {
    const operands = new Operands(cpu, word, opcode);
    INSTRUCTIONS[opcode.name](operands);
    return operands.finish();
  }
  const low = FIELDS.find((bit) => bit < top) ?? 0;
  const field = word.shiftRight(low).and(2 ** (top - low) - 1);
  cpu.decode(field, (value) => decode(cpu, word, bits | (value << low), low, candidates));
}

export function pdp11(): Architecture {
  return {
    addressBits: 15,
    modeBits: 0,
    unit: 2,
    longestInstructionBytes: 6,
    cycleCost: 8,
    instructionCost: 3,
    scratchEnd: 0,
    registerCount: REGISTER_COUNT,
    cachedRegisterCount: CACHED_REGISTER_COUNT,
    deferredRegisters: [REGISTER.v],
    indexesRegisters: true,
    describe(cpu) {
      const word = cpu.fetchForm();
      cpu.spend(1);
      decode(cpu, word);
    },
    routines: { interrupt: (cpu) => enter(cpu, VECTOR) },
  };
}
