// A program that writes straight to the screen's memory draws nothing from a second processor. But there that memory is
// as good as any other, so this is only a likely sign.
import { hex } from "../../base/hex.ts";
import { RAM_END } from "../../chips/video/addressing.ts";
import { Client, peekWord } from "../client-6502.ts";
import type { WatchedMachine } from "../system.ts";

/** By mode. */
const SCREEN_STARTS = [0x3000, 0x3000, 0x3000, 0x4000, 0x5800, 0x5800, 0x6000, 0x7c00];
const TELETEXT_MODE = 7;
const PAGE = 0x100;
const LANGUAGE_END = 0xc000;
/** Where BASIC keeps the top of its variables, and the top of its stack. */
const Basic = { heapEnd: 0x02, himem: 0x06 } as const;
/** A run of zeros as long as this is below anything that has been on BASIC's stack. */
const STACK_GAP = 32;
/** Reading the whole screen's memory takes about a third as long as a stretch. */
const STRETCHES_BETWEEN_LOOKS = 64;

/** A disc draws its first pictures within this many seconds, and is looked at once in each. */
const DISC_START = 60;

/** Fewer bytes than this are what an earlier program has left behind. */
const LEAST_FROM_A_DISC = 32;

export interface ScreenPokes {
  readonly problem: string;
  /** True if a machine with no second processor has most of the same bytes on its screen. */
  areShownBy(other: WatchedMachine): boolean;
}

export function watchForScreenPokes(machine: WatchedMachine): () => ScreenPokes | undefined {
  let [stretches, lastSecond] = [0, 0];
  let [wasRunning, wasStarved] = [machine.programRunning, false];
  return () => {
    const { programRunning, isStarved } = machine;
    const second = Math.floor(machine.seconds);
    const isStarting = machine.file === "disc" && second < DISC_START;
    const isDue = isStarting && (second !== lastSecond || (isStarved && !wasStarved));
    const hasEnded = wasRunning && !programRunning;
    [wasRunning, wasStarved, lastSecond] = [programRunning, isStarved, second];
    return ++stretches % STRETCHES_BETWEEN_LOOKS === 0 || hasEnded || isDue ? look(machine) : undefined;
  };
}

function isBlank(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 0) return false;
  return true;
}

function look({ parasite, parasitePc, mode, file }: WatchedMachine): ScreenPokes | undefined {
  const start = SCREEN_STARTS[mode % SCREEN_STARTS.length];
  if (parasitePc >= start && parasitePc < RAM_END) return undefined;
  // Software that was written for the Tube soon uses the memory that a BBC Micro lacks.
  if (!isBlank(parasite.peek(LANGUAGE_END, Client.start - LANGUAGE_END))) return undefined;
  const screen = parasite.peek(start, RAM_END - start);
  const [heapEnd, himem] = [peekWord(parasite, Basic.heapEnd), peekWord(parasite, Basic.himem)];
  if (heapEnd <= himem && himem <= RAM_END) {
    screen.fill(0, 0, Math.max(0, heapEnd - start));
    for (let at = himem - start - 1, gap = 0; at >= 0 && gap < STACK_GAP; screen[at--] = 0)
      gap = screen[at] ? 0 : gap + 1;
  }
  const pages = Array.from({ length: screen.length / PAGE }, (_, page) =>
    screen.subarray(page * PAGE, (page + 1) * PAGE),
  );
  const poked = pages.filter((page) => !isBlank(page)).length;
  if (poked < (mode === TELETEXT_MODE ? 1 : pages.length / 4)) return undefined;
  const count = screen.filter(Boolean).length;
  if (file === "disc" && count < LEAST_FROM_A_DISC) return undefined;
  const address = hex(start + screen.findIndex(Boolean), 4);
  return {
    problem: `This program writes to ${address}, which without a second processor is the screen, so its picture may be missing.`,
    areShownBy(other) {
      const shown = other.host.peek(start, screen.length);
      const same = screen.filter((byte, offset) => byte !== 0 && byte === shown[offset]);
      return other.mode === mode && same.length > count / 2;
    },
  };
}
