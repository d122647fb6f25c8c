import type { HostCpu } from "../../cpu/mos6502/host-cpu.ts";
import type { Board } from "./board.ts";

/** A host's own 6502, as a debugger needs it. */
export interface HostProcessor {
  readonly variant: HostCpu["variant"];
  /** The native host makes its board only when it is asked for, and may make another when a state is put back. */
  readonly board: Board;
  /** The same, without making one. */
  readonly boardIfMade: Board | undefined;
  /** True while it runs the parasite from inside its own instructions, and false while it sleeps. */
  readonly leads: boolean;
  readonly cycles: number;
  setMonitor(monitor: HostCpu["monitor"]): void;
}
