import { BUS_CALLBACKS, busImports } from "../../src/jit/bus.ts";
import { CodeMap } from "../../src/jit/code-map.ts";
import { RESULT } from "../../src/jit/frame.ts";
import { BUDGET_MARGIN, CONTROL, ENTRY_INDEX_BITS, Layout } from "../../src/jit/layout.ts";
import { compileRegion } from "../../src/jit/region-compiler.ts";
import { Trace } from "../../src/jit/trace.ts";
import { encodeModule, instantiate } from "../../src/jit/wasm-module.ts";

const SLOT = 1;
const FUNCTIONS_PER_MODULE = 1000;

/**
 * Translates the one instruction that `setUp(cpu, item)` leaves the CPU at, for each item. Gives, by item, a function
 * that runs that translation alone and returns the cycles taken. They share modules, which are slow to make.
 * `leftToStepper` counts the runs in which the translation handed its instruction over.
 */
export function translateEach(cpu, items, setUp, baseOf = () => 0) {
  const { target } = cpu;
  const { memory } = cpu.translator.regions.store;
  const layout = new Layout(target);
  const codeMap = new CodeMap(target, layout, memory.buffer);
  const entryTable = new Uint32Array(memory.buffer, layout.entryTable, layout.locations);
  const translations = Object.assign(new Map(), { leftToStepper: 0 });
  for (let first = 0; first < items.length; first += FUNCTIONS_PER_MODULE) {
    const batch = items.slice(first, first + FUNCTIONS_PER_MODULE);
    const functions = batch.map((item) => {
      setUp(cpu, item);
      const trace = new Trace(target, codeMap, { mostInstructions: 1, admits: () => true });
      trace.enterAt(cpu.location, baseOf(cpu));
      if (trace.size === 0) return undefined;
      return compileRegion(target, codeMap, trace, SLOT).code;
    });
    const named = Object.entries(functions).filter(([, code]) => code);
    const module = encodeModule(Object.fromEntries(named), { callbacks: BUS_CALLBACKS });
    const exports = instantiate(module, { memory, ...busImports(cpu.options.bus) });
    batch.forEach((item, index) =>
      translations.set(item, () => {
        const { location } = cpu;
        entryTable[location] = SLOT << ENTRY_INDEX_BITS;
        cpu.beginSlice(BUDGET_MARGIN);
        if ((exports[index]?.() ?? RESULT.needsStepper) === RESULT.needsStepper) {
          translations.leftToStepper++;
          cpu.core.step();
        }
        entryTable[location] = 0;
        return BUDGET_MARGIN - cpu.words[CONTROL.budget];
      }),
    );
  }
  return translations;
}
