// The WDC 65C816, described once for the stepper, the interpreter and the translator. The program's bank is a segment.
import type { Architecture, Instruction } from "../../jit/architecture.ts";
import { constant } from "../../jit/expression.ts";
import { BusCycles, inBankZero } from "./bus-cycles.ts";
import { interrupt, takeVector, VECTOR } from "./control-flow.ts";
import { INSTRUCTIONS } from "./instructions.ts";
import { OPCODES } from "./opcodes.ts";
import { ADDRESS_BITS, BANK_SHIFT, CACHED_REGISTER_COUNT, CODE_BASE, D, DATA_BANK, enterMode } from "./registers.ts";
import { inStackPage, MODE_BIT, REGISTER, S, setBase } from "./registers.ts";

const END_OF_STACK_PAGE = 0x200;
const RESET = { vector: 0xfffc, idleCycles: 5 };

const hardwareInterrupt = (line: "irq" | "nmi") => (cpu: Instruction) => {
  cpu.spend(2);
  interrupt(new BusCycles(cpu), VECTOR[line], false);
};

function reset(cpu: Instruction): void {
  const bus = new BusCycles(cpu);
  bus.idle(RESET.idleCycles);
  for (const register of [D, DATA_BANK]) setBase(cpu, register, 0);
  cpu.set(S, inStackPage(S));
  enterMode(cpu);
  takeVector(bus, bus.reserve(inBankZero(constant(RESET.vector)), 2, "read"));
}

export function wdc65816(): Architecture {
  return {
    addressBits: ADDRESS_BITS,
    modeBits: Object.keys(MODE_BIT).length,
    segment: { offsetBits: BANK_SHIFT, base: CODE_BASE },
    longestInstructionBytes: 4,
    cycleCost: 2,
    instructionCost: 2,
    decodesOpcodeFirst: true,
    scratchEnd: END_OF_STACK_PAGE,
    registerCount: Object.keys(REGISTER).length,
    cachedRegisterCount: CACHED_REGISTER_COUNT,
    deferredRegisters: [REGISTER.v],
    describe(cpu) {
      cpu.spend(1);
      cpu.decode(cpu.fetch(), (code) => INSTRUCTIONS[OPCODES[code].mnemonic](new BusCycles(cpu), OPCODES[code].mode));
    },
    routines: { irq: hardwareInterrupt("irq"), nmi: hardwareInterrupt("nmi"), reset },
  };
}
