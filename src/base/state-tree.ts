// Copies a machine's nested state, and puts a copy back. Parts hold on to their own pieces of it, so that is done in place.

export type Tree = Record<string, unknown>;

/** A host service's own state is whatever it likes. It lies in the host's, as `own` under "service NAME". */
export const isServicesOwn = (holder: string, name: string) => name === "own" && holder.startsWith("service ");

export const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
export const isTyped = (value: unknown): value is Uint8Array | Int32Array =>
  value instanceof Uint8Array || value instanceof Int32Array;

export function kindOf(value: unknown): string {
  if (isTyped(value)) return value instanceof Int32Array ? "words" : "bytes";
  return Array.isArray(value) ? "list" : typeof value;
}

export const isRecord = (value: unknown): value is Tree => Object.prototype.toString.call(value) === "[object Object]";

/** Anything that is not plain data, such as a Map in a service's state, is passed on as it is. */
export function copyOf<Value>(value: Value): Value {
  if (!isObject(value)) return value;
  if (isTyped(value)) return (value instanceof Int32Array ? new Int32Array(value) : new Uint8Array(value)) as Value;
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  if (!isRecord(value)) return value;
  const copy: Tree = {};
  for (const [name, field] of Object.entries(value)) copy[name] = copyOf(field);
  return copy as Value;
}

/** Roughly, in bytes. */
export function sizeOf(value: unknown): number {
  if (isTyped(value)) return value.byteLength;
  return isObject(value) ? Object.values(value).reduce((total: number, field) => total + sizeOf(field), 0) : 8;
}

const isWholeWords = ({ byteOffset, byteLength }: ArrayBufferView) => (byteOffset | byteLength) % 4 === 0;
const asWords = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  new Int32Array(buffer, byteOffset, byteLength / 4);

export function isSame(first: unknown, second: unknown): boolean {
  if (!isObject(first) || !isObject(second)) return Object.is(first, second);
  if (isTyped(first) && isTyped(second)) {
    if (first.length !== second.length) return false;
    const [mine, yours] = [first, second].every(isWholeWords) ? [first, second].map(asWords) : [first, second];
    let at = 0;
    while (at < mine.length && mine[at] === yours[at]) at++;
    return at === mine.length && mine.length === yours.length;
  }
  const fields = Object.entries(first);
  return (
    fields.length === Object.keys(second).length &&
    fields.every(([name, field]) => isSame(field, (second as Tree)[name]))
  );
}

/**
 * A field that the copy lacks was added after it was made, and keeps its value. Only in a service's state, which may
 * use an object as a dictionary, is such a field removed, and then only if the copy `isCurrent`.
 */
export function putBack(liveRoot: object, savedRoot: object, isCurrent = true): void {
  const met = new Set<object>();
  const merge = (live: unknown, saved: unknown, isExact: boolean, holder: string): unknown => {
    if (!isObject(live) || !isObject(saved) || kindOf(live) !== kindOf(saved)) return copyOf(saved);
    // A constant, or a value that two fields share, must not be written to.
    if (Object.isFrozen(live) || met.has(live)) return isSame(live, saved) ? live : copyOf(saved);
    met.add(live);
    if (isTyped(live) && isTyped(saved)) {
      if (live.length !== saved.length) return copyOf(saved);
      live.set(saved);
      return live;
    }
    const tree = live as Tree;
    if (Array.isArray(live) && Array.isArray(saved)) live.length = saved.length;
    else if (isExact) for (const name of Object.keys(live)) if (!(name in saved)) Reflect.deleteProperty(live, name);
    for (const [name, field] of Object.entries(saved)) {
      const existing = Object.hasOwn(tree, name) ? tree[name] : undefined;
      tree[name] = merge(existing, field, isExact || (isCurrent && isServicesOwn(holder, name)), name);
    }
    return live;
  };
  merge(liveRoot, savedRoot, false, "");
}
