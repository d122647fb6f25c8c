// The 32016 and its 32081, described once for the stepper, the interpreter and the translator.
import type { Architecture } from "../../jit/architecture.ts";
import type { Expression } from "../../jit/expression.ts";
import { ARITHMETIC } from "./arithmetic.ts";
import { BITS } from "./bits.ts";
import { Context, Vector } from "./context.ts";
import { CONTROL_FLOW, ONE_BYTE } from "./control-flow.ts";
import { lookUpForm, TABLES } from "./forms.ts";
import { FLOATING } from "./fpu.ts";
import { FIRST_BYTE, formOf, OPERATIONS, UNDEFINED } from "./opcodes.ts";
import { Decoded, type Behaviours } from "./operands.ts";
import { CACHED_REGISTER_COUNT, hasFpu, REGISTER_COUNT, STATUS, VECTOR } from "./registers.ts";
import { STRINGS } from "./strings.ts";

/** An opcode, two index bytes, two displacements for each operand, and one more. */
const LONGEST_INSTRUCTION = 3 + 2 + 16 + 4;

const BEHAVIOURS: Behaviours = {
  ...ARITHMETIC,
  ...BITS,
  ...STRINGS,
  ...CONTROL_FLOW,
  ...FLOATING,
  [UNDEFINED]: (decoded) => decoded.trapIf(1, Vector.undefined),
};

const is = (kind: keyof typeof FIRST_BYTE, first: Expression) =>
  first.and(FIRST_BYTE[kind].mask).equals(FIRST_BYTE[kind].bits);

function describeOneByte(context: Context, opcode: Expression): void {
  const { cpu } = context;
  // Only the top five bits differ.
  cpu.decode(opcode.shiftRight(3), (top) => {
    const value = (top << 3) | FIRST_BYTE.oneByte.bits;
    const { name, cycles } = formOf(value, 0).operation;
    cpu.spend(cycles);
    ONE_BYTE[name](context, value);
  });
}

function describeWithOperands(context: Context, first: Expression, group: "integer" | "floating"): void {
  const { cpu } = context;
  const operations = OPERATIONS[group];
  const second = cpu.fetchForm();
  const word = context.pick(
    is("threeBytes", first),
    () => cpu.fetchForm().shiftLeft(8).or(second),
    () => second.shiftLeft(8).or(first),
  );
  const form = lookUpForm(cpu, first, second);
  const decoded = new Decoded(context, word, form, group === "floating");
  const number = cpu.variable(form.operation, operations.length - 1);
  cpu.decode(form.operation.isConstant ? form.operation : number, (value) => {
    const { name, cycles } = operations[value];
    cpu.spend(cycles);
    BEHAVIOURS[name](decoded, decoded.operands[0], decoded.operands[1]);
    decoded.settleStack();
  });
}

/**
 * @param addressBits How many of the 24 address lines to decode. The top one of them stands for those above it too, so
 * that there can be RAM at the bottom of the address space and a ROM at the top, with no tables for the gap between.
 */
export function ns32016(addressBits: number): Architecture {
  return {
    addressBits,
    modeBits: 0,
    longestInstructionBytes: LONGEST_INSTRUCTION,
    cycleCost: 2,
    instructionCost: 4,
    scratchEnd: 0,
    registerCount: REGISTER_COUNT,
    cachedRegisterCount: CACHED_REGISTER_COUNT,
    indexesRegisters: true,
    tables: TABLES,
    describe(cpu) {
      const context = new Context(cpu, addressBits);
      const first = cpu.fetchForm();
      const floating = () => {
        context.trapIf(hasFpu.xor(1), Vector.undefined);
        describeWithOperands(context, first, "floating");
      };
      cpu.when(
        is("oneByte", first),
        () => describeOneByte(context, first),
        () => cpu.when(is("floating", first), floating, () => describeWithOperands(context, first, "integer")),
      );
    },
    routines: {
      exception: (cpu) => new Context(cpu, addressBits).enterException(VECTOR, STATUS),
    },
  };
}
