// The Z80 second processor: a Z80B, 64K of RAM, the Tube ULA in the port space, and a 4K boot ROM.
//
// CP/M owns low memory, where the Z80 insists on going after a reset (&0000) or an NMI (&0066). So on both the ROM is
// paged in over it, for reads only, and stays until the CPU fetches an opcode from the top half of memory.
import { z80 } from "../cpu/z80/architecture.ts";
import { CpuZ80 } from "../cpu/z80/cpu.ts";
import type { Target } from "../jit/architecture.ts";
import type { ParasitePort } from "../tube/lines.ts";
import { type BoardOptions, checkedRom } from "./board.ts";
import { BootRomBoard } from "./boot-rom-board.ts";
import { PollWatch } from "./poll-watch.ts";
import { prebuiltCore } from "./prebuilt-core.ts";

const CLOCK_HZ = 6_000_000;
const ROM_SIZE = 0x1000;
const TOP_HALF = 0x8000;
const ALL_MEMORY = { start: 0, end: 0x10000 };
/** The ULA is the only device, and sees only the low three bits of a port's address. */
const ULA_PORT_MASK = 7;
/** What the board puts on the data bus for an IRQ. In mode 2 with I=&FF, the vector is at &FFFE. */
const IRQ_VECTOR_BYTE = 0xfe;

export const target = (): Target => ({ architecture: z80(), devices: { start: 0, end: 0 } });

export class BoardZ80 extends BootRomBoard {
  readonly hz = CLOCK_HZ;
  readonly cpu: CpuZ80;
  /** CP/M looks after every character that it prints, and its BASICs after every statement. */
  readonly alwaysLooks = "in the buffer";
  readonly state;
  protected readonly overlay = ALL_MEMORY;
  private readonly rom: Uint8Array;
  protected readonly polls: PollWatch;

  constructor(ula: ParasitePort, { rom, engine, policy }: BoardOptions) {
    super(ula);
    this.rom = checkedRom("a Z80", rom, ROM_SIZE);
    const bus = {
      read: this.read.bind(this),
      write: this.write.bind(this),
      input: this.input.bind(this),
      output: this.output.bind(this),
    };
    this.cpu = new CpuZ80(target(), { bus, engine, policy, prebuiltCore, onNmi: () => this.showRom(true) });
    this.polls = new PollWatch(this.cpu);
    this.state = {
      cpu: this.cpu.state,
      polls: this.polls.state,
      resetLine: this.resetLine,
      romVisible: true,
    };
    this.connect({
      irq: (asserted) => this.cpu.setIrq(asserted, IRQ_VECTOR_BYTE),
      nmi: (asserted) => asserted && this.cpu.triggerNmi(),
    });
  }

  byteAt(address: number): number {
    const at = address & 0xffff;
    return this.state.romVisible && at < ROM_SIZE ? this.rom[at] : this.cpu.state.ram[at];
  }

  private read(address: number): number {
    if (address >= TOP_HALF && address === this.cpu.pc) this.showRom(false);
    return this.byteAt(address);
  }

  private write(address: number, value: number): void {
    this.polls.progress();
    this.cpu.poke(address, value);
  }

  private input(port: number): number {
    return this.readUla(port & ULA_PORT_MASK);
  }

  private output(port: number, value: number): void {
    this.polls.progress();
    this.ula.parasiteWrite(port & ULA_PORT_MASK, value);
  }
}
