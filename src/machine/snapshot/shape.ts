// Checks a snapshot's state before any of it is used. Each part declares its state only by giving it a first value, so
// the machine as it was switched on is the pattern. Tables fill in what that cannot show.
import { isObject, isServicesOwn, isTyped, kindOf, type Tree } from "../../base/state-tree.ts";

const BYTES = new Uint8Array(0);
const PATH = [""];
/** A run would never reach a time that is not a number. */
const TIMES = [
  "clock.alarm",
  "clock.reminder",
  "clock.awaitedFrame",
  "clock.beamFrames",
  "watch.since",
  "rule.since",
  "pace.until",
];

/**
 * The fields that must be in what starts out as null or as an empty list, by the end of its path. Anything that is not
 * here is taken on trust.
 */
const SAMPLES: Readonly<Tree> = {
  "state.program": { kind: "" },
  "state.afterProgram": "",
  ...Object.fromEntries(TIMES.map((place) => [place, 0])),
  "cpu.intercepted": { start: 0, end: 0 },
  "current.path": PATH,
  "previous.path": PATH,
  "channels.open": [{ handle: 0, filer: "", drive: 0, path: PATH, bytes: BYTES, length: 0, room: 0, pointer: 0 }],
};

/** The most that a number can be, where it counts or indexes something. The least is 0. */
const LIMITS: Readonly<Record<string, number | undefined>> = {
  "ula.flags": 0xff,
  "r1.count": 24,
  "r1.head": 24,
  "r3.count": 2,
  "r3.head": 2,
  "buffer.mode": 7,
};

/** The lists that may have gaps. */
const SPARSE = ["discs", "open"];
/** Longer lists are all of a kind. */
const ITEMS_IN_A_PATTERN = 16;

const isAbsent = (value: unknown): value is null | undefined => value === null || value === undefined;

/** A state's fields and their kinds, without its bulk. */
export function patternOf(state: unknown): unknown {
  if (!isObject(state) || isTyped(state)) return state;
  if (Array.isArray(state)) return state.slice(0, ITEMS_IN_A_PATTERN).map(patternOf);
  return Object.fromEntries(Object.entries(state).map(([name, field]) => [name, patternOf(field)]));
}

/** The path of the first thing in a saved state that could not belong there, if any. */
export function findMisfit(pattern: unknown, saved: unknown): string | undefined {
  const check = (first: unknown, value: unknown, path: readonly string[], isSample: boolean): string | undefined => {
    const [place, name] = [path.slice(-2).join("."), path[path.length - 1]];
    const model = Object.hasOwn(SAMPLES, place) ? SAMPLES[place] : first;
    if (isAbsent(model)) return undefined;
    // A sum with null is still a number, but one with undefined is not.
    if (value === undefined && typeof model === "number") return path.join(".");
    // Numbers and the like come and go. Whatever holds other things stays, if it was there at the start.
    if (isAbsent(value))
      return isSample || isObject(first) || (place in LIMITS && model === first) ? path.join(".") : undefined;
    if (!isOfKind(model, value, LIMITS[place])) return path.join(".");
    if (!isObject(model) || !isObject(value) || isTyped(model)) return undefined;

    const inSample = isSample || model !== first;
    const isList = Array.isArray(model);
    for (const key of Object.keys(inSample && !isList ? model : value)) {
      const field = (value as Tree)[key];
      if (isServicesOwn(name, key) || (isList && isAbsent(field) && SPARSE.includes(name))) continue;
      const misfit = check((model as Tree)[isList && inSample ? 0 : key], field, [...path, key], inSample);
      if (misfit) return misfit;
    }
    return undefined;
  };
  return check(pattern, saved, ["state"], false);
}

function isOfKind(model: unknown, value: unknown, limit: number | undefined): boolean {
  if (kindOf(model) !== kindOf(value)) return false;
  if (typeof value === "number") {
    return limit === undefined ? !Number.isNaN(value) : Number.isInteger(value) && value >= 0 && value <= limit;
  }
  // A window on a CPU's memory cannot be swapped for an array of another size.
  const isWindow = isTyped(model) && model.byteLength < model.buffer.byteLength;
  return !isWindow || (isTyped(value) && model.length === value.length);
}
