// The Motorola 6809, described once for the stepper, the interpreter and the translator.
import type { Architecture, Instruction } from "../../jit/architecture.ts";
import { constant } from "../../jit/expression.ts";
import { indexed, placeOf, POSTBYTES } from "./addressing.ts";
import { BusCycles } from "./bus-cycles.ts";
import { fastInterrupt, interrupt, reset, takeVector, VECTOR } from "./control-flow.ts";
import { INSTRUCTIONS } from "./instructions.ts";
import { INDEXED_ROWS, isPrefix, type Opcode, OPCODES, prefixedOpcode } from "./opcodes.ts";
import { CACHED_REGISTER_COUNT, REGISTER } from "./registers.ts";
import { MOST_STACKED_BYTES } from "./stack.ts";

function execute(bus: BusCycles, opcode: Opcode, place = placeOf(bus, opcode)): void {
  INSTRUCTIONS[opcode.mnemonic]({ bus, opcode, place });
}

function describePrefixed(bus: BusCycles, prefix: number): void {
  const { cpu } = bus;
  const afterPrefix = cpu.next;
  cpu.decode(cpu.fetchForm(), (code) => {
    const opcode = prefixedOpcode(prefix, code);
    // A run of prefixes can be any length, so each that has no effect counts as an instruction of its own.
    if (!opcode) return cpu.jump(afterPrefix);
    bus.idle(1);
    execute(bus, opcode);
  });
}

function describe(bus: BusCycles): void {
  const { cpu } = bus;
  const code = bus.fetchForm();
  const inIndexedRow = (value: number) => (INDEXED_ROWS >> (value >> 4)) & 1;
  // Indexed addressing is long, so it is described once for the three rows that use nothing else.
  cpu.when(constant(INDEXED_ROWS).bit(code.shiftRight(4)), () => {
    const place = indexed(bus);
    cpu.decode(code, (value) => inIndexedRow(value) && execute(bus, OPCODES[value], place));
  });
  cpu.decode(code, (value) => {
    if (isPrefix(value)) describePrefixed(bus, value);
    else if (!inIndexedRow(value)) execute(bus, OPCODES[value]);
  });
}

/** @param vectors Where the board answers when the CPU fetches a vector. */
export function m6809(vectors = 0xfff0): Architecture {
  const onBus = (routine: (bus: BusCycles) => void) => (cpu: Instruction) => routine(new BusCycles(cpu, vectors));
  return {
    addressBits: 16,
    modeBits: 0,
    longestInstructionBytes: 5,
    instructionCost: 2,
    // A store is tested as one span, so the part of it that wraps round the top of memory must need no test.
    scratchEnd: MOST_STACKED_BYTES,
    registerCount: Object.keys(REGISTER).length,
    cachedRegisterCount: CACHED_REGISTER_COUNT,
    deferredRegisters: [REGISTER.v, REGISTER.h],
    tables: [POSTBYTES],
    describe: onBus(describe),
    routines: {
      irq: onBus(interrupt),
      firq: onBus(fastInterrupt),
      irqAfterWait: onBus((bus) => takeVector(bus, VECTOR.irq)),
      firqAfterWait: onBus((bus) => takeVector(bus, VECTOR.firq)),
      reset: onBus(reset),
    },
  };
}
