// The Zilog Z80 (NMOS), described once for the stepper, the interpreter and the translator.
import type { Architecture, Instruction } from "../../jit/architecture.ts";
import { bitInstruction, indexedBitInstruction } from "./bits.ts";
import { maskableInterrupt, nonMaskableInterrupt } from "./control-flow.ts";
import { INSTRUCTIONS } from "./instructions.ts";
import { MachineCycles } from "./machine-cycles.ts";
import { bitOpcode, cancelsIndex, extendedOpcode, indexed, indexedBitOpcode, indexRegisterOf } from "./opcodes.ts";
import { mainOpcode, PREFIX, type IndexRegister, type Opcode } from "./opcodes.ts";
import {
  CACHED_REGISTER_COUNT,
  DEFERRED_REGISTERS,
  PREVIOUS,
  PREVIOUS_BITS,
  REGISTER,
  REGISTER_COUNT,
} from "./registers.ts";

function execute(bus: MachineCycles, opcode: Opcode, behaviour = INSTRUCTIONS[opcode.mnemonic]): void {
  behaviour(bus, opcode);
  bus.finish();
}

/** The opcode comes after the displacement, and is read as plain data: R does not count it. */
function describeIndexedBits(cpu: Instruction, index: IndexRegister): void {
  const displacement = cpu.fetch();
  const code = cpu.fetchForm();
  cpu.decode(code.shiftRight(3), (operation) => {
    execute(new MachineCycles(cpu, 2), indexedBitOpcode(operation << 3, index), (bus, opcode) =>
      indexedBitInstruction(bus, opcode, displacement, code.and(7)),
    );
  });
}

function describeIndexed(cpu: Instruction, index: IndexRegister): void {
  const afterPrefix = cpu.next;
  cpu.decode(cpu.fetch(), (code) => {
    if (code === PREFIX.bits) return describeIndexedBits(cpu, index);
    if (!cancelsIndex(code)) return execute(new MachineCycles(cpu, 2), indexed(mainOpcode(code), index));
    // A run of prefixes can be any length, so each that has no effect counts as an instruction of its own.
    const bus = new MachineCycles(cpu, 1);
    bus.leaves = PREVIOUS.prefix;
    bus.jump(afterPrefix);
  });
}

function describe(cpu: Instruction): void {
  cpu.decode(cpu.fetch(), (first) => {
    const index = indexRegisterOf(first);
    if (index) describeIndexed(cpu, index);
    else if (first === PREFIX.bits) {
      cpu.decode(cpu.fetch(), (code) => execute(new MachineCycles(cpu, 2), bitOpcode(code), bitInstruction));
    } else if (first === PREFIX.extended) {
      cpu.decode(cpu.fetch(), (code) => execute(new MachineCycles(cpu, 2), extendedOpcode(code)));
    } else execute(new MachineCycles(cpu, 1), mainOpcode(first));
  });
}

export function z80(): Architecture {
  return {
    addressBits: 16,
    modeBits: PREVIOUS_BITS,
    longestInstructionBytes: 4,
    decodesOpcodeFirst: true,
    cycleCost: 0.4,
    instructionCost: 2,
    scratchEnd: 0,
    registerCount: REGISTER_COUNT,
    cachedRegisterCount: CACHED_REGISTER_COUNT,
    deferredRegisters: DEFERRED_REGISTERS,
    idleCounters: [REGISTER.refreshes],
    describe,
    routines: {
      irq: (cpu) => maskableInterrupt(cpu, (bus, code) => execute(bus, mainOpcode(code))),
      nmi: nonMaskableInterrupt,
    },
  };
}
