// The 80186, described once for the stepper, the interpreter and the translator.
import type { Architecture } from "../../jit/architecture.ts";
import type { Decoded } from "./context.ts";
import { INSTRUCTIONS } from "./instructions.ts";
import { hasModRm, opcodeTable, UNDEFINED } from "./opcodes.ts";
import { fetchModRm, fetchOpcode, fetchOperand, MOST_PREFIXES } from "./operands.ts";
import { CACHED_REGISTER_COUNT, REGISTER, Segment, segmentBase, VECTOR } from "./registers.ts";
import { interrupt } from "./stack.ts";
import { STRINGS } from "./strings.ts";

const LONGEST_WITHOUT_PREFIXES = 6;
const INTERRUPT_CYCLES = 42;

function execute(decoded: Decoded): void {
  const { cpu, opcode, prefixes, modRm } = decoded;
  const places = opcode.operands.map((name) => fetchOperand(cpu, name, prefixes, modRm));
  const run = (isMemory: boolean) => {
    if (!(opcode.mnemonic in STRINGS)) cpu.spend(opcode.cycles[Number(isMemory)]);
    const needsMemory = opcode.operands.includes("Mw");
    INSTRUCTIONS[needsMemory && !isMemory ? UNDEFINED : opcode.mnemonic](
      decoded,
      ...places.map((place) => place(isMemory)),
    );
  };
  if (!modRm) return run(false);
  cpu.when(
    modRm.isMemory,
    () => run(true),
    () => run(false),
  );
}

export function i80186(): Architecture {
  const opcodes = opcodeTable();
  return {
    addressBits: 20,
    modeBits: 0,
    segment: { offsetBits: 16, base: segmentBase(Segment.cs) },
    longestInstructionBytes: MOST_PREFIXES + LONGEST_WITHOUT_PREFIXES,
    instructionCost: 4,
    decodesOpcodeFirst: true,
    scratchEnd: 0,
    registerCount: Object.keys(REGISTER).length,
    cachedRegisterCount: CACHED_REGISTER_COUNT,
    indexesRegisters: true,
    describe(cpu) {
      const start = cpu.next;
      const { prefixes, opcode: code } = fetchOpcode(cpu);
      cpu.spendAtEnd(prefixes.cycles);
      cpu.decode(code, (value) => {
        const opcode = opcodes[value];
        const modRm = hasModRm(opcode) ? fetchModRm(cpu, prefixes) : undefined;
        const decoded = { cpu, opcode, prefixes, modRm, start };
        const { group } = opcode;
        if (group && modRm) cpu.decode(modRm.middle, (choice) => execute({ ...decoded, opcode: group[choice] }));
        else execute(decoded);
      });
    },
    routines: {
      interrupt(cpu) {
        cpu.spend(INTERRUPT_CYCLES);
        interrupt(cpu, VECTOR);
      },
    },
  };
}
