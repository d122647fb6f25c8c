import type { Monitor } from "../base/engine.ts";
import type { Stateful } from "../base/state.ts";
import type { TubeWait } from "../tube/waiting.ts";

/** A jump that no working program makes, with its addresses as its programmers write them. */
export interface StrayJump {
  readonly kind: "empty memory" | "reset vector";
  readonly from: string;
  readonly to: string;
}

/** A second processor's board, as the machine sees it. Its only link to the host is the ULA that it was built on. */
export interface Parasite extends Stateful {
  /** Absent from an empty socket. */
  readonly cpu?: {
    /** Its `state` has been replaced. */
    restored(): void;
    setMonitor(monitor: Monitor | undefined): void;
    readonly masksInterrupts: boolean;
    /** Of its registers, and of those and all of RAM. */
    readonly registersChecksum: number;
    readonly checksum: number;
  };
  /** The board's true clock, in cycles a second. */
  readonly hz: number;
  /** Cycles since power-on. During a ULA access, the time of that access. */
  readonly cycles: number;
  /** True if the last run ended in a loop that only polls the ULA, which nothing but the host can end. */
  readonly idle: boolean;
  /** What it is polling, if it is `idle` in that way. */
  readonly tubeWait: TubeWait | null;
  /** The instruction that is making a ULA access, or else the next one, as its programmers write addresses. */
  readonly address: string;
  /** How much higher than Acorn's its 6502 client keeps its pointers in page zero. */
  readonly clientShift?: number;
  /** Set if its operating system looks for keys while it is busy, and says how. */
  readonly alwaysLooks?: "in the buffer" | "with INKEY";
  /**
   * Runs to the first instruction boundary at or after a cycle, the same one on either engine.
   * An idle loop, or a board held in reset, gets there at once.
   */
  run(untilCycle: number): void;
  /** From inside a ULA access: ends the current run once this instruction is done. */
  stop(): void;
  /** The latest, if there has been one since this was last called. */
  takeStrayJump?(): StrayJump | undefined;
  /** Memory, without side effects. */
  peek(address: number, length: number): Uint8Array;
  poke(address: number, bytes: ArrayLike<number>): void;
}
