/**
 * The second processor as a host sees it: only a clock to run. All data goes through the ULA. An empty socket is a
 * clock with nothing behind it.
 */
export interface ParasiteClock {
  /** Cycles in each of the host's seconds. It is above the board's true clock if the parasite is to run faster. */
  readonly hz: number;
  readonly cycles: number;
  readonly idle: boolean;
  /** These two only tell whether a program is waiting for a key. See `Parasite`. */
  readonly cpu?: { readonly checksum: number };
  readonly alwaysLooks?: "in the buffer" | "with INKEY";
  run(untilCycle: number): void;
  stop(): void;
}
