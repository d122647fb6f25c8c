// How software is doing, judged as someone at the screen would judge it: by its picture, and by whether it wants a key.
import type { Frame } from "../../chips/video/frame.ts";
import type { Runner } from "../runner.ts";
import { isAtPrompt } from "./watched.ts";

/** From worst to best. A still picture in some other mode than the first shows that the software has got somewhere. */
export const Condition = { blank: 0, atPrompt: 1, stillText: 2, stillPicture: 3, lively: 4 } as const;
export type Condition = (typeof Condition)[keyof typeof Condition];

/** The cursor and the flashing colours make this many pictures of one that is still. */
const PICTURES_OF_A_STILL = 4;
/** A plain background has one top left corner, and the cursor has another. */
const MOST_CORNERS_IN_A_BLANK = 2;
/** Every scanline is two rows, and few pixels are narrower than two. */
const STEP = 2;
const FIRST_MODE = 7;
const FNV_PRIME = 0x01000193;

function glanceAt({ width, height, rgba }: Frame): { checksum: number; isBlank: boolean } {
  const pixels = new Int32Array(rgba.buffer, rgba.byteOffset, width * height);
  let [checksum, corners] = [0, 0];
  for (let row = STEP; row < height; row += STEP) {
    for (let at = row * width + STEP; at < (row + 1) * width; at += STEP) {
      const pixel = pixels[at];
      checksum = Math.imul(checksum ^ pixel ^ (checksum >>> 15), FNV_PRIME);
      if (pixel !== pixels[at - STEP] && pixel !== pixels[at - STEP * width]) corners++;
    }
  }
  return { checksum, isBlank: corners <= MOST_CORNERS_IN_A_BLANK };
}

export class VitalSigns {
  /** For how many looks running it has been reading the keyboard. */
  looksWantingKey = 0;
  private recentPictures: number[] = [];
  private keyScans = 0;

  constructor(private readonly runner: Runner) {}

  /** How it has been since the last look. */
  look(): Condition {
    const { runner } = this;
    const { console, host } = runner;
    const { checksum, isBlank } = glanceAt(host.screenshot());
    const isNew = !this.recentPictures.includes(checksum);
    if (isNew) this.recentPictures = [checksum, ...this.recentPictures].slice(0, PICTURES_OF_A_STILL);
    // Games often go straight to the keyboard's hardware.
    const keyScans = (console.keyScans ?? 0) + (host.processor.boardIfMade?.system.keyReads ?? 0);
    const wantsKey = console.waitingForInput || console.inputRequest === "timed key" || keyScans > this.keyScans;
    this.keyScans = keyScans;
    this.looksWantingKey = wantsKey ? this.looksWantingKey + 1 : 0;
    if (isAtPrompt(runner)) return Condition.atPrompt;
    if (host.isLoadingTape) return Condition.lively;
    if (isBlank) return Condition.blank;
    return isNew || wantsKey
      ? Condition.lively
      : host.pen.mode === FIRST_MODE
        ? Condition.stillText
        : Condition.stillPicture;
  }
}

/** Over a spell of looks. The first sight of each picture of a still one passes for life, so it takes more than those. */
export function overall(looks: readonly Condition[]): Condition {
  const others = looks.filter((look) => look !== Condition.lively);
  const changes = looks.length - others.length;
  if (changes > PICTURES_OF_A_STILL) return Condition.lively;
  // Pictures with blanks between them are more than a crash leaves.
  const hasBlanks = others.includes(Condition.blank);
  return hasBlanks && changes > 1 ? Condition.stillPicture : (Math.max(Condition.blank, ...others) as Condition);
}
