import type { AddressRange } from "../jit/architecture.ts";
import type { Processor } from "../jit/processor.ts";
import { Board } from "./board.ts";
import type { Parasite } from "./parasite.ts";

/** A board that is RAM throughout, but for a boot ROM that lies over some of it after a reset. */
export abstract class BootRomBoard extends Board {
  abstract override readonly cpu: Processor & { reset(): void };
  abstract override readonly state: Parasite["state"] & { romVisible: boolean };
  /** The addresses whose accesses the board must see while the ROM shows. */
  protected abstract readonly overlay: AddressRange;

  protected restart(): void {
    this.showRom(true);
    this.cpu.reset();
  }

  protected store(address: number, value: number): void {
    this.cpu.poke(address & (this.cpu.state.ram.length - 1), value);
  }

  protected showRom(visible: boolean): void {
    this.state.romVisible = visible;
    this.cpu.intercept(visible ? this.overlay : undefined);
  }
}
