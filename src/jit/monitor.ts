// A monitored CPU runs on a core of its own, so the usual one pays nothing for this.
import type { Bus } from "./bus.ts";

export interface MonitoredMemory {
  /** Whether the board, rather than plain RAM, answers at an address. */
  isOnBus(address: number): boolean;
  read(address: number): number;
  write(address: number, value: number): void;
  report(address: number, value: number, isWrite: boolean): void;
}

/** A bus that can be given every address, and reports each access on its way to the board or to RAM. */
export function monitoredBus(board: Bus, memory: MonitoredMemory): Bus {
  return {
    input: board.input,
    output: board.output,
    read(address) {
      const value = memory.isOnBus(address) ? board.read(address) : memory.read(address);
      memory.report(address, value, false);
      return value;
    },
    write(address, value) {
      if (memory.isOnBus(address)) board.write(address, value);
      else memory.write(address, value);
      memory.report(address, value, true);
    },
  };
}
