// What has been typed at a machine, to be typed again at one that takes its place.
import { Key, keyCode } from "../../base/keys.ts";

/** Beyond this there has been a session, and not the answers to a loader's questions. */
const MOST_KEYS = 0x10000;

/** A key of the keyboard that was pressed, or some characters that were typed. */
export type Stroke = { readonly key: number } | { readonly codes: readonly number[] };

/** After more than these, the software is in use, and not just starting. */
const MOST_STROKES = 24;

export class KeyLog {
  /** The same, as it was done, since many a menu looks only at which keys are down. Null after the first few. */
  strokes: Stroke[] | null = [];
  /** Null once there has been more than can be done again. */
  codes: number[] | null = [];
  private shift = false;

  typed(codes: ArrayLike<number>): void {
    this.add(codes);
    this.note({ codes: Array.from(codes) });
  }

  private note(stroke: Stroke): void {
    const isStarting = (this.codes?.length ?? Infinity) <= MOST_STROKES;
    this.strokes = this.strokes && isStarting && this.strokes.length < MOST_STROKES ? [...this.strokes, stroke] : null;
  }

  private add(codes: ArrayLike<number>): void {
    if (this.codes && this.codes.length + codes.length > MOST_KEYS) this.codes = null;
    for (let index = 0; this.codes && index < codes.length; index++) this.codes.push(codes[index]);
  }

  /** A key that is pressed counts as what it types with CAPS LOCK on, as it is at power-on. */
  keyChanged(key: number, isDown: boolean): void {
    if (key === Key.shift) this.shift = isDown;
    const code = isDown ? keyCode(key, { shift: this.shift }) : undefined;
    if (code !== undefined) this.add([code < 0x80 ? String.fromCharCode(code).toUpperCase().charCodeAt(0) : code]);
    if (isDown) this.note({ key });
  }
}
