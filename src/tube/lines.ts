/** The ULA's outputs to the parasite. Each is called with the new level, true for asserted, when that changes. */
export interface ParasiteLines {
  irq(asserted: boolean): void;
  nmi(asserted: boolean): void;
  reset(asserted: boolean): void;
}

/** The ULA as a parasite board sees it. Offsets are 0 to 7: status then data, for R1 to R4. */
export interface ParasitePort {
  connectParasite(lines: ParasiteLines): void;
  parasiteRead(offset: number): number;
  parasiteWrite(offset: number, value: number): void;
  /** What `parasiteRead` would give, with no side effects. */
  parasitePeek(offset: number): number;
  /** The same, for an offset that is known to be a status register's. */
  parasiteStatus(offset: number): number;
}
