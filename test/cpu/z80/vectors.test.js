// The SingleStepTests vectors, on every tier.
import { describe, expect, test } from "vitest";
import { PREVIOUS } from "../../../src/cpu/z80/registers.ts";
import { translateEach } from "../../jit/support.js";
import { haveVectors, readVectors } from "../../support/corpus.js";
import { newCpu, runOne } from "./support.js";

const VECTORS = "z80/z80.jsonl.gz";
/** Compiling is what takes the time, so the translator gets one case in this many unless a long run is asked for. */
const TRANSLATED_SHARE = process.env.TUBE_PROPERTY_RUNS ? 1 : 6;
const opcodeOf = ({ name }) => name.slice(0, -5);

function registersOf({ pc, sp, a, f, b, c, d, e, h, l, ix, iy, i, r, im, iff1, iff2, wz, af_, bc_, de_, hl_ }) {
  const pairs = { af: (a << 8) | f, bc: (b << 8) | c, de: (d << 8) | e, hl: (h << 8) | l };
  return { pc, sp, ...pairs, ix, iy, i, r, im, iff1, iff2, memptr: wz, "af'": af_, "bc'": bc_, "de'": de_, "hl'": hl_ };
}

function latchesOf({ af, previous }) {
  const q = previous & PREVIOUS.changedFlags ? af & 0xff : 0;
  return [q, Number(previous === PREVIOUS.enabledInterrupts), Number(previous === PREVIOUS.readIff2)];
}

function setUp(cpu, { initial }) {
  for (const [address, value] of initial.ram) cpu.state.ram[address] = value;
  cpu.registers = { ...registersOf(initial), previous: initial.q ? PREVIOUS.changedFlags : PREVIOUS.ordinary };
}

/** A CPU, and a function that gives the first failing case of each opcode. */
function rig(options) {
  let ports, current;
  const bus = {
    read: (address) => cpu.state.ram[address],
    write: (address, value) => (cpu.state.ram[address] = value),
    input: (port) => (ports.push([port, current.ports[0][1], "r"]), current.ports[0][1]),
    output: (port, value) => ports.push([port, value, "w"]),
  };
  const cpu = newCpu({ bus, ...options });
  const failures = (cases, run) => {
    const failed = new Map();
    for (current of cases) {
      const { final, cycles } = current;
      ports = [];
      setUp(cpu, current);
      const time = run(cpu, current);
      const [registers, wanted] = [cpu.registers, registersOf(final)];
      const wrong = Object.keys(wanted).filter((name) => registers[name] !== wanted[name]);
      const ram = final.ram.map(([address]) => [address, cpu.state.ram[address]]);
      const actual = JSON.stringify([wrong, latchesOf(registers), ram, ports, time]);
      const expected = JSON.stringify([
        [],
        [final.q, final.ei, final.p],
        final.ram,
        current.ports ?? [],
        cycles.length,
      ]);
      if (actual !== expected && !failed.has(opcodeOf(current))) {
        failed.set(opcodeOf(current), `${current.name}: ${actual} should be ${expected}`);
      }
    }
    expect(new Set(cases.map(opcodeOf)).size).toBe(1604);
    return [...failed.values()];
  };
  return { cpu, failures };
}

describe.skipIf(!haveVectors(VECTORS))("Z80 vectors", { timeout: 300_000 }, () => {
  const cases = haveVectors(VECTORS) ? readVectors(VECTORS) : [];

  test("pass on the interpreter", () => {
    expect(rig().failures(cases, runOne)).toEqual([]);
  });

  test("pass on the stepper", () => {
    const { cpu, failures } = rig();
    cpu.intercept({ start: 0, end: 0x10000 });
    expect(failures(cases, runOne)).toEqual([]);
  });

  test("pass on the translator, which hands over only HALT and the block inputs", () => {
    const { cpu, failures } = rig({ engine: "jit" });
    const chosen = cases.filter((_, index) => index % TRANSLATED_SHARE === 0);
    const translations = translateEach(cpu, chosen, setUp);
    expect(failures(chosen, (_, vector) => translations.get(vector)())).toEqual([]);
    const forStepper = chosen.filter(({ name }) => /^((DD |FD )?76|ED [AB][2A]) /.test(name));
    expect(translations.leftToStepper).toBe(forStepper.length);
  });
});
