// An indirect jump, such as a return, usually goes to one of a few places. Translated code that tests for those can
// branch straight there, which costs a fraction of a trip through the dispatcher.
import { memory, type Expression } from "./expression.ts";
import type { Frame } from "./frame.ts";
import { JUMP_COUNTS, type Layout } from "./layout.ts";

/** The words of an entry in the table of jumps. */
const FIELD = { from: 0, to: 1, count: 2 } as const;
const WORD = 4;
const HASH_MULTIPLIER = 0x9e3779b1;
/** A test is worth making if it takes these shares of all indirect jumps, and of its own instruction's that are left. */
const LEAST_SHARE = { ofAll: 0.001, ofOwn: 0.25 };

export interface IndirectJump {
  /** A location, less its mode. */
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

/** Writes the interpreter's counting of a jump. Those that share an entry cancel out, so the commonest keeps it. */
export function countIndirectJump({ code, layout }: Frame, from: Expression, to: Expression): void {
  const hash = from.rotateRight(16).add(to).multiply(HASH_MULTIPLIER);
  const entry = hash.shiftRight(32 - JUMP_COUNTS.indexBits).multiply(JUMP_COUNTS.words * WORD);
  const field = (name: keyof typeof FIELD) => memory(WORD, layout.jumpsTable + FIELD[name] * WORD, entry);
  const count = field("count");
  code.if(count.equals(0), () => {
    code.set(field("from"), from);
    code.set(field("to"), to);
  });
  const differs = field("from").xor(from).or(field("to").xor(to));
  code.set(count, count.add(differs.select(-1, 1)));
}

/** The jumps that are worth a test, commonest first. */
export function likelyJumps(layout: Layout, buffer: ArrayBuffer): IndirectJump[] {
  const table = new Uint32Array(buffer, layout.jumpsTable, JUMP_COUNTS.words << JUMP_COUNTS.indexBits);
  const jumps: IndirectJump[] = [];
  const leftFrom = new Map<number, number>();
  let total = 0;
  for (let at = 0; at < table.length; at += JUMP_COUNTS.words) {
    const count = table[at + FIELD.count];
    if (count === 0) continue;
    const from = table[at + FIELD.from];
    jumps.push({ from, to: table[at + FIELD.to], count });
    leftFrom.set(from, (leftFrom.get(from) ?? 0) + count);
    total += count;
  }
  const likely: IndirectJump[] = [];
  for (const jump of jumps.sort((one, other) => other.count - one.count)) {
    const left = leftFrom.get(jump.from) ?? 0;
    if (jump.count < LEAST_SHARE.ofAll * total || jump.count < LEAST_SHARE.ofOwn * left) continue;
    likely.push(jump);
    leftFrom.set(jump.from, left - jump.count);
  }
  return likely;
}
