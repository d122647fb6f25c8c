// V8 starts to optimise a CPU's interpreter after a few dozen instructions, and Node does not exit until that is done. For
// a large one it takes longer than the whole of a short run. So the command starts on a copy that is never optimised.
import { expectLongRun, forShortRun } from "./v8-flags.ts";

/** The 6502's core is half this size, and soon repays its optimising. */
const LARGE_CORE_BYTES = 128 * 1024;
/** Optimising a large one takes about a third of this much CPU time. */
const DRAFT_MILLISECONDS = 1000;
/** Beside a BBC host, a run is over sooner than the time can be read. */
const RUNS_BETWEEN_CHECKS = 16;
/** V8 shares compiled code between modules that have the same bytes. This is a custom section with no name. */
const EMPTY_SECTION = [0, 1, 0];

/** The `Drafter` that the command's bundle gives to each board's prebuilt core. */
export function draft<Core>(bytes: Uint8Array, link: (bytes: Uint8Array) => Core) {
  if (bytes.length < LARGE_CORE_BYTES) return undefined;
  const core = forShortRun(() => link(Buffer.concat([bytes, Uint8Array.from(EMPTY_SECTION)])));
  const makeSuccessor = () => {
    expectLongRun();
    return link(bytes);
  };
  return { core, successor: outgrown(makeSuccessor) };
}

/** CPU time is slow to ask for, so that is done only when enough real time has gone by. */
function outgrown<Core>(make: () => Core): () => Core | undefined {
  let [runs, due] = [0, 0];
  return () => {
    if (++runs % RUNS_BETWEEN_CHECKS !== 0 || Date.now() < due) return undefined;
    const left = DRAFT_MILLISECONDS - process.cpuUsage().user / 1000;
    due = Date.now() + left;
    return left > 0 ? undefined : make();
  };
}
