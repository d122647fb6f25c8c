// The 6502 family, described once for the stepper, the interpreter and the translator.
import type { Architecture, Instruction } from "../../jit/architecture.ts";
import { BusCycles, type BankRule } from "./bus-cycles.ts";
import { hardwareInterrupt, reset, VECTOR } from "./control-flow.ts";
import { INSTRUCTIONS } from "./instructions.ts";
import { opcodeTable, type Variant } from "./opcodes.ts";
import { CACHED_REGISTER_COUNT, REGISTER } from "./registers.ts";
import { UNDOCUMENTED } from "./undocumented.ts";

const END_OF_STACK = 0x200;

/** With `wasteIsVisible`, every cycle is a real bus access, in the chip's order. */
export function mos6502(variant: Variant, wasteIsVisible = false, bankOf?: BankRule): Architecture {
  const opcodes = opcodeTable(variant);
  const busOf = (instruction: Instruction) => new BusCycles(instruction, variant !== "nmos", wasteIsVisible, bankOf);
  return {
    addressBits: 16,
    modeBits: 1,
    longestInstructionBytes: 3,
    decodesOpcodeFirst: true,
    scratchEnd: END_OF_STACK,
    registerCount: Object.keys(REGISTER).length,
    deferredRegisters: [REGISTER.v],
    cachedRegisterCount: CACHED_REGISTER_COUNT,
    resetVector: VECTOR.reset,
    describe(instruction) {
      instruction.decode(busOf(instruction).fetch(), (code) => {
        const opcode = opcodes[code];
        (INSTRUCTIONS[opcode.mnemonic] ?? UNDOCUMENTED[opcode.mnemonic])(busOf(instruction), opcode);
      });
    },
    routines: {
      irq: (instruction) => hardwareInterrupt(busOf(instruction), VECTOR.irq),
      nmi: (instruction) => hardwareInterrupt(busOf(instruction), VECTOR.nmi),
      reset: (instruction) => reset(busOf(instruction)),
    },
  };
}
