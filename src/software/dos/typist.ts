// Turns typed text into key presses, which are all that DOS Plus sees. Each key is held until DOS has noticed it, and
// the next waits until DOS wants one, so that a program which empties its buffer or looks for CTRL-S loses none.
import type { Stateful } from "../../base/state.ts";
import type { Host } from "../../host/host.ts";
import { Key, keyFor, PRESSED_NOW } from "../../base/keys.ts";
import { type DosWatch, KEY_BUFFER } from "./watch.ts";

const RETURN = 13;
/** In vertical syncs. */
const Ticks = {
  /** For a key that puts nothing in the buffer. DOS starts to repeat a key after 25. */
  longestHold: 10,
  /** A real MOS takes two looks at the keyboard to see that a key is up. */
  between: 3,
  /** A key that comes this long after the last is from a person. */
  pause: 50,
} as const;
const BYTES_PER_KEY = 2;

export class Typist implements Stateful {
  readonly state = {
    codes: [] as number[],
    /** How many of those have been pressed. */
    pressed: 0,
    /** Those before this were typed one by one, as to a game, and do not wait for DOS to want them. */
    urgentUntil: 0,
    lastTyped: RETURN,
    /** Ticks. */
    typedAt: 0,
    changedAt: 0,
    hasBeenWanted: false,
    held: [] as number[],
    /** The end of DOS's buffer when the key went down. */
    tail: 0,
  };

  constructor(
    private readonly keyboard: Pick<Host, "keyDown" | "keyUp">,
    private readonly watch: DosWatch,
    private readonly ram: Uint8Array,
  ) {}

  get typedAhead(): number {
    return this.queued + Math.sign(this.state.held.length);
  }

  get queued(): number {
    return this.state.codes.length - this.state.pressed;
  }

  type(codes: ArrayLike<number>): void {
    const { state } = this;
    const { ticks } = this.watch.state;
    if (this.queued === 0) state.codes.length = state.pressed = state.urgentUntil = 0;
    const followsUrgent = state.urgentUntil === state.codes.length && state.lastTyped !== RETURN;
    const isUrgent =
      codes.length === 1 && state.hasBeenWanted && (followsUrgent || ticks - state.typedAt >= Ticks.pause);
    for (let index = 0; index < codes.length; index++)
      state.codes.push((state.lastTyped = codes[index] & ~PRESSED_NOW));
    if (isUrgent) state.urgentUntil = state.codes.length;
    state.typedAt = ticks;
  }

  /** Puts a key ahead of all that is waiting. */
  typeAtOnce(code: number): void {
    const { state } = this;
    state.codes.splice(state.pressed, 0, code);
    state.urgentUntil = Math.max(state.urgentUntil, state.pressed) + 1;
  }

  /** Takes the next code without pressing its key. */
  take(): number {
    return this.state.codes[this.state.pressed++];
  }

  /** To be called at least once in each tick, while there is anything to type. */
  advance(): void {
    const { state, ram } = this;
    const { ticks, wanted } = this.watch.state;
    state.hasBeenWanted ||= wanted !== null;
    const tail = ram[KEY_BUFFER.tail];
    if (state.held.length > 0) {
      if (tail !== state.tail || ticks - state.changedAt >= Ticks.longestHold) this.release();
    } else if (this.queued > 0 && ticks - state.changedAt >= Ticks.between) {
      const used = (tail - ram[KEY_BUFFER.head]) & (KEY_BUFFER.size - 1);
      const isUrgent = state.pressed < state.urgentUntil;
      if (isUrgent ? used + BYTES_PER_KEY < KEY_BUFFER.size : this.watch.wantsKey && used === 0)
        this.press(this.take(), tail);
    }
  }

  /** At a Break. What has been typed is kept for when DOS is running again. */
  reset(): void {
    this.release();
    Object.assign(this.state, { urgentUntil: 0, typedAt: 0, changedAt: 0, hasBeenWanted: false });
  }

  private press(code: number, tail: number): void {
    const stroke = keyFor(code);
    if (!stroke) return;
    const held = [...(stroke.shift ? [Key.shift] : []), ...(stroke.ctrl ? [Key.ctrl] : []), stroke.key];
    Object.assign(this.state, { held, tail, changedAt: this.watch.state.ticks });
    for (const key of held) this.keyboard.keyDown?.(key);
    this.watch.disturb();
  }

  private release(): void {
    for (const key of this.state.held) this.keyboard.keyUp?.(key);
    Object.assign(this.state, { held: [], changedAt: this.watch.state.ticks });
    this.watch.disturb();
  }
}
