// A program that has crashed runs on, and by the time that anyone can tell, where it went wrong is lost. So the
// interpreter notes the jumps that no working program makes. Crashes are rare, so they are seldom in translated code.
import { type Expression, memory } from "./expression.ts";
import type { Frame } from "./frame.ts";
import { CONTROL, control, RAM } from "./layout.ts";

/** A few zeros may be code. This many are not. */
const EMPTY_BYTES = 64;
const WORD = 4;

export interface StrayJump {
  readonly kind: "empty memory" | "reset vector";
  /** Locations, less their mode. */
  readonly from: number;
  readonly to: number;
}

const KINDS = [undefined, "empty memory", "reset vector"] as const;

function note({ code, layout }: Frame, kind: StrayJump["kind"], from: Expression, to: Expression): void {
  code.set(control("strayJumpKind"), KINDS.indexOf(kind));
  code.set(control("strayJumpFrom"), from.and(layout.addressMask));
  code.set(control("strayJumpTo"), to);
}

/** Writes what follows every jump. Two stores cost less than a look at the target. */
export function rememberJump({ code }: Frame, from: Expression, to: Expression): void {
  code.set(control("latestJumpFrom"), from);
  code.set(control("latestJumpTo"), to);
}

/** Writes the test of whether the latest jump led here, and here is empty. */
export function checkForEmptyMemory(frame: Frame, here: Expression): void {
  const { code, layout, target } = frame;
  const address = here.shiftLeft(Math.log2(layout.unit));
  code.block((isFine) => {
    // The tables that follow RAM reach past any address, so the words can be read before theirs is checked. Each has
    // its own test, or V8 would load them all at once, and put the interpreter's registers on the stack to make room.
    for (let at = 0; at < EMPTY_BYTES; at += WORD) code.branchIf(memory(WORD, RAM + at, address), isFine);
    const { start, end } = target.devices;
    const isInRam = address.below(layout.ramSize - EMPTY_BYTES);
    const isPlain = start < end ? isInRam.and(address.within(start - EMPTY_BYTES, end).equals(0)) : isInRam;
    const isTarget = here.equals(control("latestJumpTo"));
    code.if(isPlain.and(isTarget), () => note(frame, "empty memory", control("latestJumpFrom"), here));
  });
}

/** Writes the test for an indirect jump that has just been made. */
export function checkForReset(frame: Frame, from: Expression, to: Expression): void {
  const { resetVector } = frame.target.architecture;
  if (resetVector === undefined) return;
  frame.code.if(to.equals(memory(2, RAM + resetVector)), () => note(frame, "reset vector", from, to));
}

/** The latest, which is then forgotten. */
export function takeStrayJump(words: Int32Array): StrayJump | undefined {
  const kind = KINDS[words[CONTROL.strayJumpKind]];
  words[CONTROL.strayJumpKind] = 0;
  return kind && { kind, from: words[CONTROL.strayJumpFrom], to: words[CONTROL.strayJumpTo] };
}
