// What the tests of a CPU with no board have in common.
import { encodeCore } from "../../src/jit/core.ts";
import { translateEach } from "../jit/support.js";

export const ENGINES = ["interpreter", "jit"];
export const TIERS = ["stepper", "interpreter", "translator"];

/** Gives a function that makes a CPU for a target. Unless it is given a bus, its devices act as RAM does. */
export function cpuMaker(Cpu, target) {
  const cores = {};
  return ({ bus, ...options } = {}) => {
    const cpu = new Cpu(target, {
      engine: "interpreter",
      bus: { read: (address) => cpu.state.ram[address], write: (address, value) => cpu.poke(address, value), ...bus },
      prebuiltCore: (engine) => (cores[engine] ??= encodeCore(target, engine)),
      ...options,
    });
    return cpu;
  };
}

export function change(cpu, registers) {
  cpu.registers = { ...cpu.registers, ...registers };
}

/** Runs one instruction, or enters an interrupt, and returns the cycles taken. */
export function runOne(cpu) {
  const before = cpu.cycles;
  cpu.run(before + 1);
  return cpu.cycles - before;
}

/**
 * Runs single-instruction cases on one tier. `setUp(cpu, item)` makes one ready, and `fault(cpu, item, cycles)` says what
 * is wrong afterwards, if anything. Gives the faults, and how many cases the translator handed to the stepper.
 */
export function runCases(newCpu, tier, cases, setUp, fault) {
  const cpu = newCpu({ engine: tier === "translator" ? "jit" : "interpreter" });
  if (tier === "stepper") cpu.intercept({ start: 0, end: cpu.state.ram.length });
  const translations = tier === "translator" ? translateEach(cpu, cases, setUp) : undefined;
  const faults = cases.flatMap((item) => {
    setUp(cpu, item);
    return fault(cpu, item, translations ? translations.get(item)() : runOne(cpu)) ?? [];
  });
  return { faults, leftToStepper: translations?.leftToStepper ?? 0 };
}

/**
 * For a test program, whose code is never hot. Runs it once, translating all that it reaches, and then again with those
 * translations. Gives the share of the second run's cycles that the interpreter had no part in.
 */
export function rerunTranslated(cpu, run) {
  const { translator } = cpu;
  let [interpreted, lastLook] = [0, cpu.cycles];
  translator.review = (cycles) => {
    if (cycles - lastLook < translator.policy.slice) return;
    lastLook = cycles;
    translator.profile.collect();
    translator.translate([]);
  };
  run();
  const start = cpu.cycles;
  translator.profile.collect();
  translator.review = () => {
    interpreted += translator.profile.interpretedCycles;
    translator.profile.collect();
  };
  run();
  return 1 - interpreted / (cpu.cycles - start);
}
