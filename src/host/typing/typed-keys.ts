// What has been typed waits outside the machine, on every host, and a key is pressed only when the program wants one. So
// any amount can be typed ahead, and a program that empties the buffer loses none of it.
//
// Software for the MOS looks for a key only when it could use one, so a look is shown one at once. That is only a loan: if
// it takes every key in silence and stops at the first empty look, it was emptying the buffer, and has them again when it
// next wants one. An operating system such as CP/M looks all the time and drops what it finds, so its looks see nothing
// until `WaitWatch` says so.
import { checksumOf } from "../../base/bytes.ts";
import { AS_CHARACTER, PRESSED_NOW } from "../../base/keys.ts";
import type { Stateful } from "../../base/state.ts";
import { Code } from "../../base/vdu-codes.ts";
import type { ParasiteClock } from "../parasite-clock.ts";
import { WaitWatch } from "./wait-watch.ts";

/** Under the MOS, a loop that changes nothing may be asking OSBYTE whether a tune is over. A system has only a tick. */
const SteadySeconds = { mos: 8, system: 0.03 } as const;
/** Asking the front end at every empty look would slow down a program that looks as it works. */
const ASKS_PER_SECOND = 10;
/** The MOS's own timers and stack lie between these, and never stand still. */
const MOS_WORKSPACE = { start: 0xa0, end: 0x400 } as const;

/**
 * The keys from a place in `typed` have gone to looks. An empty look may have followed, and then other work. There is no
 * place if the program was already looking when they came, since they were then meant for those looks.
 */
type Loan = { from: number | null; stage: "taking" | "emptied" | "owed" };

/** INKEY(0), OSBYTE 152, or any other call that does not wait. */
export type Look = "inkey" | "examine" | "other";

interface HostView {
  /** From address 0. */
  readonly ram: Uint8Array;
  column(): number;
}

export class TypedKeys implements Stateful {
  readonly state;
  readonly watch: WaitWatch;

  constructor(
    private readonly parasite: ParasiteClock,
    { ram, column }: HostView,
  ) {
    const inHost = () => checksumOf(ram.subarray(MOS_WORKSPACE.end), checksumOf(ram.subarray(0, MOS_WORKSPACE.start)));
    this.watch = new WaitWatch({
      clock: parasite,
      steadySeconds: () => (this.isSystem ? SteadySeconds.system : SteadySeconds.mos),
      // The code that a system puts in the host counts vertical syncs.
      checksum: () => (parasite.cpu?.checksum ?? 0) ^ (this.isSystem ? 0 : inHost()),
      isAtPrompt: () => column() > 0,
    });
    this.state = {
      typed: [] as number[],
      /** How many of `typed` have been pressed. */
      pressed: 0,
      /** The latest look may be shown a key that was typed ahead. */
      isWanted: false,
      /** The software has read a line, or waited for a key, since the latest Break. */
      hasAsked: false,
      /** The latest look was an operating system's. */
      isSystem: false,
      /** Since the latest key or wait. */
      looks: 0,
      loan: null as Loan | null,
      nextAsk: 0,
      watch: this.watch.state,
    };
  }

  get count(): number {
    return this.state.typed.length - this.state.pressed;
  }

  /** The latest look is to have the next key. One that someone has just pressed is never kept back. */
  get isDue(): boolean {
    const { typed, pressed, isWanted } = this.state;
    return this.count > 0 && (isWanted || (typed[pressed] & PRESSED_NOW) !== 0);
  }

  /** The front end should have its chance to type, before the latest look is answered. */
  get shouldAsk(): boolean {
    return this.count === 0 && this.state.isWanted && this.parasite.cycles >= this.state.nextAsk;
  }

  asked(): void {
    if (this.count === 0) this.state.nextAsk = this.parasite.cycles + this.parasite.hz / ASKS_PER_SECOND;
  }

  type(codes: ArrayLike<number>): void {
    const { state } = this;
    if (this.count === 0 && !state.loan) state.typed.length = state.pressed = 0;
    for (let index = 0; index < codes.length; index++) {
      state.typed.push(codes[index] & (AS_CHARACTER | PRESSED_NOW | 0xff));
    }
    state.nextAsk = 0;
  }

  takeBack(): number[] {
    return this.state.typed.splice(this.state.pressed);
  }

  /** A call that does not wait has found the buffer empty. */
  look(kind: Look): void {
    const { state, watch } = this;
    const { alwaysLooks } = this.parasite;
    // A system that is booted in a 6502, as the p-System is, examines the buffer from the start and never waits.
    state.isSystem = alwaysLooks
      ? kind !== "inkey" || alwaysLooks === "with INKEY"
      : kind === "examine" && !state.hasAsked;
    const { hasWorked } = watch.state;
    watch.look();
    state.looks++;
    state.isWanted = !state.isSystem || watch.wantsKey;
    const { loan } = state;
    if (!loan) return;
    if (loan.stage === "taking") {
      if (hasWorked) state.loan = null;
      else if (this.count === 0) loan.stage = "emptied";
    } else if (this.count > 0 || (loan.stage === "emptied" && !hasWorked)) state.loan = null;
    else if (watch.wantsKey) this.repay();
    else loan.stage = "owed";
  }

  /** A call that waits has found the buffer empty. */
  wait(): void {
    const { state } = this;
    if (this.count === 0 && state.loan?.stage !== "taking") this.repay();
    state.loan = null;
    state.looks = 0;
    state.hasAsked = true;
    this.watch.restart();
  }

  /** OSWORD 0 has been called, which need not come to the keyboard at all. */
  noteLineRead(): void {
    this.state.hasAsked = true;
  }

  /** The next key, for the latest look or wait. It may have `AS_CHARACTER` in it. */
  take(isForLook: boolean): number {
    const { state } = this;
    const from = state.looks > 1 ? null : state.loan ? state.loan.from : state.pressed;
    state.looks = 0;
    const code = state.typed[state.pressed++];
    const isLent = isForLook && !state.isSystem && !(code & PRESSED_NOW);
    state.loan = isLent ? { from, stage: "taking" } : null;
    this.watch.given((code & 0xff) === Code.return);
    return code & ~PRESSED_NOW;
  }

  /** At a Break. */
  reset(): void {
    Object.assign(this.state, { loan: null, looks: 0, hasAsked: false });
    this.watch.disturb();
  }

  private get isSystem(): boolean {
    return this.state.isSystem || this.parasite.alwaysLooks !== undefined;
  }

  private repay(): void {
    const { state } = this;
    state.pressed = state.loan?.from ?? state.pressed;
    state.loan = null;
  }
}
