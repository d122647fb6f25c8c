// The module that a processor starts with: stepper, interpreter, and the loop that chooses a tier for each stretch.
import type { Engine } from "../base/engine.ts";
import type { Target } from "./architecture.ts";
import { type Bus, BUS_CALLBACKS, BUS_FUNCTION, busImports } from "./bus.ts";
import { local } from "./expression.ts";
import { RESULT } from "./frame.ts";
import { buildInterpreter } from "./interpreter.ts";
import { BUDGET_MARGIN, byteAt, control, ENTRY_INDEX_BITS, Layout, wordAt } from "./layout.ts";
import { buildReadByte, buildStepper, buildWriteByte } from "./stepper.ts";
import { WasmFunction } from "./wasm-function.ts";
import { encodeModule, instantiate, type ModuleBytes, type SharedStore, type WasmCall } from "./wasm-module.ts";

export interface Core {
  /** Runs until fewer than `leastBudget` cycles are left, or attention is wanted. */
  run(leastBudget: number): void;
  step(): void;
  readonly routines: Readonly<Record<string, WasmCall>>;
}

/** A core that is never optimised, for a run that may be over before that would pay. */
export interface Draft {
  readonly core: Core;
  /** The one to go on with, once it is time. */
  successor(): Core | undefined;
}
export type Drafter = (bytes: ModuleBytes, link: (bytes: ModuleBytes) => Core) => Draft | undefined;

const CALLBACKS = { ...BUS_CALLBACKS, codeWritten: { parameters: 2, results: 0 } } as const;
/** The callbacks, then the functions in the order that `encodeCore` lists them. */
const FUNCTION = {
  ...BUS_FUNCTION,
  codeWritten: 4,
  readByte: 5,
  writeByte: 6,
  step: 7,
  interpret: 8,
  run: 9,
  firstRoutine: 10,
};

/** A trip to the stepper, which translated code can often save, takes as long as interpreting this many 6502 cycles. */
const STEP_COST = 40;

function buildRunLoop(target: Target, translating: boolean, monitored: boolean): WasmFunction {
  const layout = new Layout(target);
  const stepCycles = Math.ceil(STEP_COST / (target.architecture.cycleCost ?? 1));
  const code = new WasmFunction({ parameters: 1, results: 0 });
  const leastBudget = local(0);
  const [budget, slot, result] = [code.newLocal(), code.newLocal(), code.newLocal()];
  const interpret = () => code.call(FUNCTION.interpret, [], result);
  code.loop((again) => {
    code.set(budget, control("budget"));
    code.if(budget.signedBelow(leastBudget), () => code.return());
    if (translating) {
      code.set(slot, wordAt(layout.entryTable, control("location")).shiftRight(ENTRY_INDEX_BITS));
      code.if(
        slot.differsFrom(0).and(budget.signedAtLeast(BUDGET_MARGIN)),
        () => {
          code.set(wordAt(layout.callsTable, slot), wordAt(layout.callsTable, slot).add(1));
          code.callIndirect(slot, FUNCTION.interpret, result);
        },
        () => {
          interpret();
          const cycles = budget.subtract(control("budget")).add(result.select(stepCycles, 0));
          code.set(control("interpreted"), control("interpreted").add(cycles));
        },
      );
    } else interpret();
    code.if(result, () => {
      if (translating) code.if(result.equals(RESULT.wantsAttention), () => code.return());
      if (monitored) code.if(byteAt(layout.breakpointTable, control("location")), () => code.return());
      code.call(FUNCTION.step, [], result);
      code.if(control("attention"), () => code.return());
    });
    code.branch(again);
  });
  return code;
}

/**
 * The translator's core profiles and calls translated code. The interpreter's only interprets.
 * A monitored core returns at each breakpoint.
 */
export function encodeCore(target: Target, engine: Engine, monitored = false): ModuleBytes {
  const { architecture } = target;
  const layout = new Layout(target);
  const parts: WasmFunction[] = [];
  const firstPart = FUNCTION.firstRoutine + Object.keys(architecture.routines).length;
  const links = { ...FUNCTION, addPart: (part: WasmFunction) => firstPart + parts.push(part) - 1 };
  const routines = Object.entries(architecture.routines).map(
    ([name, describe]) => [name, buildStepper(target, describe, links)] as const,
  );
  const functions = {
    readByte: buildReadByte(links),
    writeByte: buildWriteByte(layout, links),
    step: buildStepper(target, architecture.describe, links),
    interpret: buildInterpreter(target, engine === "jit", monitored),
    run: buildRunLoop(target, engine === "jit", monitored),
    ...Object.fromEntries(routines),
  };
  return encodeModule(functions, { table: true, callbacks: CALLBACKS, parts });
}

export function linkCore(
  bytes: ModuleBytes,
  store: SharedStore,
  bus: Bus,
  codeWritten: (address: number, value: number) => void = () => {},
): Core {
  const exports = instantiate(bytes, { ...store, ...busImports(bus), codeWritten });
  return { run: exports.run, step: exports.step, routines: exports };
}
