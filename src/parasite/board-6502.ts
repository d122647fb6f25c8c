// The 6502 second processors: a CMOS 6502, 64K of RAM, the Tube ULA at &FEF8, and a boot ROM that shows only at reset.
import { InputError } from "../base/errors.ts";
import { mos6502 } from "../cpu/mos6502/architecture.ts";
import { Cpu6502 } from "../cpu/mos6502/cpu.ts";
import type { Target } from "../jit/architecture.ts";
import type { Bus } from "../jit/bus.ts";
import type { ParasitePort } from "../tube/lines.ts";
import type { BoardOptions } from "./board.ts";
import { BootRomBoard } from "./boot-rom-board.ts";
import { PollWatch } from "./poll-watch.ts";
import { prebuiltCore } from "./prebuilt-core.ts";

/** The external box has a 65C02. The Master Turbo's internal board has a 65C102. */
const CLOCK_HZ = { external: 3_000_000, internal: 4_000_000 } as const;

const ULA = { start: 0xfef8, end: 0xff00 };
/** After reset the ROM answers reads here, while writes go to RAM. The first access to the ULA removes it. */
const BOOT_ROM = { start: 0xf000, end: 0x10000 };
/** The client sits at the top of the device. */
const ROM_DEVICE_SIZE = BOOT_ROM.end - BOOT_ROM.start;
const UNPROGRAMMED = 0xff;

interface Board6502Options extends BoardOptions {
  readonly model: keyof typeof CLOCK_HZ;
}

export const target = (): Target => ({ architecture: mos6502("r65c02"), devices: ULA });

const isUla = (address: number) => address >= ULA.start && address < ULA.end;

export class Board6502 extends BootRomBoard {
  readonly hz: number;
  readonly cpu: Cpu6502;
  readonly state;
  protected readonly overlay = BOOT_ROM;
  private readonly rom = new Uint8Array(ROM_DEVICE_SIZE).fill(UNPROGRAMMED);
  protected readonly polls: PollWatch;

  /** A board that builds on this one brings its own target, and the core for that. */
  constructor(
    ula: ParasitePort,
    { model, rom, engine, policy }: Board6502Options,
    ownTarget = target(),
    core = prebuiltCore,
  ) {
    super(ula);
    if (rom.length === 0 || rom.length > ROM_DEVICE_SIZE) {
      throw new InputError(`a 6502 client ROM holds 2K or 4K, but this one has ${rom.length} bytes`);
    }
    this.hz = CLOCK_HZ[model];
    this.rom.set(rom, ROM_DEVICE_SIZE - rom.length);
    const bus: Bus = { read: (address) => this.read(address), write: (address, value) => this.write(address, value) };
    this.cpu = new Cpu6502(ownTarget, { bus, engine, policy, prebuiltCore: core });
    this.polls = new PollWatch(this.cpu);
    this.state = { cpu: this.cpu.state, polls: this.polls.state, resetLine: this.resetLine, romVisible: true };
    this.connect({
      irq: (asserted) => this.cpu.setIrq(asserted),
      nmi: (asserted) => asserted && this.cpu.triggerNmi(),
    });
  }

  byteAt(unwrapped: number): number {
    const address = unwrapped & (this.cpu.state.ram.length - 1);
    if (isUla(address)) return this.ula.parasitePeek(address - ULA.start);
    const isRom = (this.state.romVisible || this.resetLine.due) && address >= BOOT_ROM.start && address < BOOT_ROM.end;
    return isRom ? this.rom[address - BOOT_ROM.start] : this.cpu.state.ram[address];
  }

  override peek(address: number, length: number): Uint8Array {
    const end = this.state.romVisible || this.resetLine.due ? BOOT_ROM.start : ULA.start;
    const isAllRam = address >= 0 && length >= 0 && address + length <= end;
    return isAllRam ? this.cpu.state.ram.slice(address, address + length) : super.peek(address, length);
  }

  private read(address: number): number {
    if (!isUla(address)) return this.rom[address - BOOT_ROM.start];
    if (this.state.romVisible) this.showRom(false);
    const value = this.readUla(address - ULA.start);
    if (address & 1) this.foretellStatus(address - 1);
    return value;
  }

  private write(address: number, value: number): void {
    this.polls.progress();
    if (!isUla(address)) return this.cpu.poke(address, value);
    if (this.state.romVisible) this.showRom(false);
    this.ula.parasiteWrite(address - ULA.start, value);
    if (address & 1) this.foretellStatus(address - 1);
  }

  /** A client reads a register's status before each byte, and only an access to data can have changed it. */
  private foretellStatus(address: number): void {
    this.cpu.foretell(address, this.ula.parasiteStatus(address - ULA.start));
  }
}
