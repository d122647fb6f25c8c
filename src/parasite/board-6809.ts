// The 6809 second processor: 64K of RAM, the Tube ULA at &FEE0, and a 2K boot ROM that shows only at reset.
//
// The OS entry points are at the top of memory, so the board moves the CPU's vectors down a page. The ULA's IRQ goes to
// FIRQ, and its NMI to IRQ, which the client keeps masked and waits for with SYNC.
import { m6809 } from "../cpu/m6809/architecture.ts";
import { Cpu6809 } from "../cpu/m6809/cpu.ts";
import type { Target } from "../jit/architecture.ts";
import type { ParasitePort } from "../tube/lines.ts";
import { type BoardOptions, checkedRom } from "./board.ts";
import { BootRomBoard } from "./boot-rom-board.ts";
import { PollWatch } from "./poll-watch.ts";
import { prebuiltCore } from "./prebuilt-core.ts";

const CLOCK_HZ = 4_000_000;
/** The ULA's eight addresses show twice. */
const ULA = { start: 0xfee0, end: 0xfef0, mask: 7 };
const VECTORS = 0xfef0;
/** After reset the ROM answers reads here, while writes go to RAM. The first access to the ULA removes it. */
const BOOT_ROM = { start: 0xf800, end: 0x10000 };

export const target = (): Target => ({ architecture: m6809(VECTORS), devices: ULA });

const isUla = (address: number) => address >= ULA.start && address < ULA.end;

export class Board6809 extends BootRomBoard {
  readonly hz = CLOCK_HZ;
  readonly cpu: Cpu6809;
  readonly state;
  protected readonly overlay = BOOT_ROM;
  private readonly rom: Uint8Array;
  protected readonly polls: PollWatch;
  /** FLEX looks for a key as it prints, as CP/M does, and drops what it finds. */
  readonly alwaysLooks = "with INKEY";

  constructor(ula: ParasitePort, { rom, engine, policy }: BoardOptions) {
    super(ula);
    this.rom = checkedRom("a 6809", rom, BOOT_ROM.end - BOOT_ROM.start);
    const bus = { read: this.read.bind(this), write: this.write.bind(this) };
    this.cpu = new Cpu6809(target(), { bus, engine, policy, prebuiltCore });
    this.polls = new PollWatch(this.cpu);
    this.state = {
      cpu: this.cpu.state,
      polls: this.polls.state,
      resetLine: this.resetLine,
      romVisible: true,
    };
    this.connect({ irq: (asserted) => this.cpu.setFirq(asserted), nmi: (asserted) => this.cpu.setIrq(asserted) });
  }

  byteAt(unwrapped: number): number {
    const address = unwrapped & 0xffff;
    if (isUla(address)) return this.ula.parasitePeek(address & ULA.mask);
    const isRom = (this.state.romVisible || this.resetLine.due) && address >= BOOT_ROM.start;
    return isRom ? this.rom[address - BOOT_ROM.start] : this.cpu.state.ram[address];
  }

  private read(address: number): number {
    if (!isUla(address)) return this.byteAt(address);
    if (this.state.romVisible) this.showRom(false);
    return this.readUla(address & ULA.mask);
  }

  private write(address: number, value: number): void {
    this.polls.progress();
    if (!isUla(address)) return this.cpu.poke(address, value);
    if (this.state.romVisible) this.showRom(false);
    this.ula.parasiteWrite(address & ULA.mask, value);
  }
}
