// The ARM2, described once for the stepper, the interpreter and the translator. Every kind of cycle counts as one.
import type { Architecture } from "../../jit/architecture.ts";
import { constant } from "../../jit/expression.ts";
import { dataOperation, multiply } from "./arithmetic.ts";
import { Decoded, fieldOf } from "./context.ts";
import { branch, conditionFails, enterException, trapIf, Vector } from "./control-flow.ts";
import { ALWAYS, classOf, EXTENSION_BITS, MULTIPLY, OPTION, type InstructionClass } from "./opcodes.ts";
import { CACHED_REGISTER_COUNT, REGISTER_COUNT, VECTOR } from "./registers.ts";
import { blockTransfer, singleTransfer } from "./transfers.ts";

const [FIRST_BLOCK_FORM, FIRST_BRANCH_FORM] = [0x80, 0xa0];

const CLASSES: Readonly<Record<InstructionClass, (decoded: Decoded) => void>> = {
  data(decoded) {
    const { cpu, word, form } = decoded;
    if (!decoded.has("otherOperand")) {
      cpu.when(form <= MULTIPLY.lastForm ? word.and(MULTIPLY.mask).equals(MULTIPLY.bits) : constant(0), () => {
        multiply(decoded);
        cpu.jump(cpu.next);
      });
      trapIf(cpu, word.and(EXTENSION_BITS).equals(EXTENSION_BITS), Vector.undefinedInstruction);
    }
    dataOperation(decoded);
  },
  transfer(decoded) {
    if (decoded.has("otherOperand")) trapIf(decoded.cpu, decoded.field("shiftByRegister"), Vector.undefinedInstruction);
    singleTransfer(decoded);
  },
  // Described already, below.
  block: () => {},
  branch,
  // With no coprocessor to answer, these are undefined, which is how floating point is emulated.
  coprocessor: ({ cpu }) => trapIf(cpu, constant(1), Vector.undefinedInstruction),
  "software interrupt": ({ cpu }) => trapIf(cpu, constant(1), Vector.softwareInterrupt),
};

export function arm2(): Architecture {
  return {
    addressBits: 24,
    modeBits: 0,
    unit: 4,
    longestInstructionBytes: 4,
    cycleCost: 5,
    instructionCost: 3,
    scratchEnd: 0,
    registerCount: REGISTER_COUNT,
    cachedRegisterCount: CACHED_REGISTER_COUNT,
    indexesRegisters: true,
    describe(cpu) {
      const word = cpu.fetchForm();
      const condition = fieldOf(word, "condition");
      cpu.when(condition.differsFrom(ALWAYS), () =>
        cpu.when(conditionFails(condition), () => {
          cpu.spend(1);
          cpu.jump(cpu.next);
        }),
      );
      // A block transfer is long, so it is described for fewer of its options.
      const form = fieldOf(word, "form");
      cpu.when(form.within(FIRST_BLOCK_FORM, FIRST_BRANCH_FORM), () =>
        cpu.decode(form.bit(0).or(form.bit(2).shiftLeft(1)), (options) => {
          blockTransfer(new Decoded(cpu, word, (options & 1 ? OPTION.load : 0) | (options & 2 ? OPTION.status : 0)));
        }),
      );
      cpu.decode(form, (form) => CLASSES[classOf(form)](new Decoded(cpu, word, form)));
    },
    routines: {
      // The pipeline has moved R15 on: by two words for a data access that failed, and by one for the rest.
      exception: (cpu) => enterException(cpu, VECTOR, cpu.next.add(VECTOR.within(Vector.dataAbort, Vector.irq).add(1))),
    },
  };
}
