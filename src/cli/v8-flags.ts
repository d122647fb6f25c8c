// V8's settings belong to the whole process, so only the command changes them, never the library.
import { setFlagsFromString } from "node:v8";

/** V8 complains on standard error of a flag that it does not know, and later versions have dropped this one. */
const LAST_V8_WITH_MID_TIER_ALLOCATOR = 11;
const LAST_V8_WITH_INTERRUPT_BUDGET = 11;
/** The bytes of bytecode that a function runs before V8 thinks of optimising it. */
const INTERRUPT_BUDGET = { usual: 132 * 1024, shortJob: 800_000, translating: 3_000_000 };
const INLINED_BYTES = { usual: 920, most: 2500 };
const STARTING_MILLISECONDS = 30;
let runningBudget = INTERRUPT_BUDGET.usual;

function setInterruptBudget(bytes: number): void {
  if (parseInt(process.versions.v8) <= LAST_V8_WITH_INTERRUPT_BUDGET) setFlagsFromString(`--interrupt-budget=${bytes}`);
}

export function tuneV8(): void {
  // Optimising a large function takes tens of megabytes, so do one at a time.
  setFlagsFromString("--wasm-num-compilation-tasks=1");
  if (parseInt(process.versions.v8) <= LAST_V8_WITH_MID_TIER_ALLOCATOR) {
    // Otherwise a large translated function gets a cheaper register allocator, and runs at half speed.
    setFlagsFromString("--no-turbo-use-mid-tier-regalloc-for-huge-functions");
    // Unrolling the guest's loops takes time and memory, and makes them no faster.
    setFlagsFromString("--no-wasm-loop-unrolling");
    // Unoptimised code calls V8 each time that it has run this many bytes, and counts a loop's whole length each turn.
    setFlagsFromString("--wasm-tiering-budget=100000000");
  }
}

/**
 * A byte that crosses to the native host passes through more small methods than V8 would otherwise make into one. A BBC
 * host has so much code to optimise that a short run would lose by this.
 */
export function tuneV8ForHost(host: string, hasStarted: boolean): void {
  const bytes = INLINED_BYTES[host === "native" ? "most" : "usual"];
  const widen = () => setFlagsFromString(`--max-inlined-bytecode-size-cumulative=${bytes}`);
  // Copying a language across is enough to start V8 optimising, and Node does not exit until that is done.
  if (hasStarted) widen();
  else setTimeout(widen, STARTING_MILLISECONDS).unref();
}

/**
 * An assembly is usually over before optimised code could repay its making, which took as much CPU as all the rest.
 * These make the optimiser cheaper, and keep it for the hottest functions.
 */
export function tuneV8ForAssembly(): void {
  setFlagsFromString("--no-turbo-inlining");
  setInterruptBudget(INTERRUPT_BUDGET.shortJob);
  // Most of what an assembly makes lives to its end, so a small nursery only has it copied more often.
  setFlagsFromString("--semi-space-growth-factor=16");
}

/** Takes the place of src/jit/unoptimised.ts. Optimising the translator takes twice the CPU that a translation does. */
export function unoptimised(work: () => void): void {
  setInterruptBudget(INTERRUPT_BUDGET.translating);
  work();
  setInterruptBudget(runningBudget);
}

/** The WebAssembly that is made here is never optimised. Until `expectLongRun`, JavaScript is optimised less readily. */
export function forShortRun<Made>(make: () => Made): Made {
  setInterruptBudget((runningBudget = INTERRUPT_BUDGET.shortJob));
  // A function is optimised as it gets hot or, failing that, at once. Which it will be is settled when it is first compiled.
  setFlagsFromString("--no-wasm-tier-up --no-wasm-dynamic-tiering --no-wasm-lazy-compilation");
  const made = make();
  setFlagsFromString("--wasm-dynamic-tiering --wasm-lazy-compilation");
  return made;
}

export function expectLongRun(): void {
  setInterruptBudget((runningBudget = INTERRUPT_BUDGET.usual));
}
