// What every second processor's board has: a CPU, a ULA whose polls are watched, and a reset line from that ULA.
import { InputError } from "../base/errors.ts";
import { hex } from "../base/hex.ts";
import { KILOBYTE } from "../base/limits.ts";
import type { Processor, ProcessorOptions } from "../jit/processor.ts";
import type { ParasiteLines, ParasitePort } from "../tube/lines.ts";
import type { TubeWait } from "../tube/waiting.ts";
import type { Parasite, StrayJump } from "./parasite.ts";
import type { PollWatch } from "./poll-watch.ts";

export interface BoardOptions extends Pick<ProcessorOptions, "engine" | "policy"> {
  /** The client. */
  readonly rom: Uint8Array;
}

/** @param board As a message names it, such as "a Z80". */
export function checkedRom(board: string, rom: Uint8Array, size: number): Uint8Array {
  if (rom.length === size) return rom;
  throw new InputError(`${board} client ROM holds ${size / KILOBYTE}K, but this one has ${rom.length} bytes`);
}

export abstract class Board implements Parasite {
  abstract readonly hz: number;
  abstract readonly cpu: Processor;
  abstract readonly state: Parasite["state"];
  protected abstract readonly polls: PollWatch;
  /** Belongs in `state`. A reset is due from when the line is asserted until the CPU next runs. */
  protected readonly resetLine = { asserted: false, due: true };

  constructor(protected readonly ula: ParasitePort) {}

  /** Comes out of reset. */
  protected abstract restart(): void;

  /** A byte of memory as the CPU would see it, without side effects. */
  abstract byteAt(address: number): number;

  /** Changes a byte of RAM, if there is any at the address. */
  protected abstract store(address: number, value: number): void;

  get cycles(): number {
    return this.cpu.cycles;
  }

  get idle(): boolean {
    return this.cpu.idle;
  }

  get tubeWait(): TubeWait | null {
    const { wait } = this.polls;
    return (
      wait && { registers: wait.registers, address: this.addressOf(wait.location), seconds: wait.cycles / this.hz }
    );
  }

  get address(): string {
    return this.addressOf(this.cpu.state.registers[0]);
  }

  takeStrayJump(): StrayJump | undefined {
    const jump = this.cpu.takeStrayJump();
    return jump && { kind: jump.kind, from: this.addressOf(jump.from), to: this.addressOf(jump.to) };
  }

  /** Writes one of the CPU's locations as an address. */
  protected addressOf(location: number): string {
    return hex(location & 0xffff, 4);
  }

  run(untilCycle: number): void {
    if (this.resetLine.asserted) return this.cpu.sleep(untilCycle);
    if (this.resetLine.due) {
      this.resetLine.due = false;
      this.restart();
    }
    this.runCpu(untilCycle);
  }

  protected runCpu(untilCycle: number): void {
    this.cpu.run(untilCycle);
  }

  stop(): void {
    this.cpu.stop();
  }

  peek(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let offset = 0; offset < length; offset++) bytes[offset] = this.byteAt(address + offset);
    return bytes;
  }

  poke(address: number, bytes: ArrayLike<number>): void {
    for (let offset = 0; offset < bytes.length; offset++) this.store(address + offset, bytes[offset]);
  }

  /** Wires the ULA's two interrupt lines as given, and its reset line. */
  protected connect(lines: Omit<ParasiteLines, "reset">): void {
    this.ula.connectParasite({ ...lines, reset: (asserted) => this.setReset(asserted) });
  }

  protected readUla(offset: number): number {
    this.polls.read(offset);
    return this.ula.parasiteRead(offset);
  }

  private setReset(asserted: boolean): void {
    this.resetLine.asserted = asserted;
    if (!asserted) return;
    this.resetLine.due = true;
    this.stop();
  }
}
