// The memory map, and the two latches that page it.
//
//   &0000-&7FFF  Main RAM. On a Master, shadow RAM can take the place of &3000-&7FFF
//   &8000-&BFFF  The sideways slot that ROMSEL chooses. On a Master, 4K of private RAM can cover the start of it
//   &C000-&FFFF  The MOS. On a Master, 8K of filing system RAM can cover the VDU driver at the start of it
import type { Stateful } from "../../base/state.ts";
import { type HostCpu, newPagedMemory, type PagedMemory } from "../../cpu/mos6502/host-cpu.ts";
import { carrierOf } from "../../media/rom-carriers.ts";
import { ROM_BYTES } from "../../media/rom-header.ts";
import { RomCarrier } from "./rom-carrier.ts";

/** These hold RAM, unless a ROM is fitted. */
const RAM_SLOTS = { first: 4, end: 8 };

const MAIN = { start: 0x0000, end: 0x8000 };
const SCREEN = { start: 0x3000, end: 0x8000 };
const SIDEWAYS = { start: 0x8000, end: 0xc000 };
const PRIVATE = { start: 0x8000, end: 0x9000 };
const MOS = { start: 0xc000, end: 0x10000 };
const VDU_DRIVER = { start: 0xc000, end: 0xe000 };

/** Where each chip's bytes are kept, after main RAM. Writes to ROM go `nowhere`. */
const layOut = (mainBytes: number) => ({
  main: 0,
  private: mainBytes,
  filing: mainBytes + 0x1000,
  shadow: mainBytes + 0x3000,
  sidewaysRam: mainBytes + 0x8000,
  roms: mainBytes + 0x18000,
  mos: mainBytes + 0x58000,
  nowhere: mainBytes + 0x5c000,
});

/** The memory chips. They can be made and used before the rest of the board. */
export class Ram {
  readonly layout: ReturnType<typeof layOut>;
  readonly paged: PagedMemory;
  readonly main: Uint8Array;
  /** The 32K that is private RAM, the filing system's RAM and, at its own addresses, shadow RAM. */
  readonly behindMain: Uint8Array;
  readonly sideways: Uint8Array;

  constructor(mainBytes = MAIN.end) {
    const layout = (this.layout = layOut(mainBytes));
    const { bytes } = (this.paged = newPagedMemory(layout.nowhere + ROM_BYTES));
    this.main = bytes.subarray(layout.main, layout.private);
    this.behindMain = bytes.subarray(layout.private, layout.sidewaysRam);
    this.sideways = bytes.subarray(layout.sidewaysRam, layout.roms);
  }

  /** Undefined for a slot that cannot be RAM. */
  bank(slot: number): Uint8Array | undefined {
    const start = (slot - RAM_SLOTS.first) * ROM_BYTES;
    return slot >= RAM_SLOTS.first && slot < RAM_SLOTS.end
      ? this.sideways.subarray(start, start + ROM_BYTES)
      : undefined;
  }
}

const RomSelect = { slot: 0x0f, privateRam: 0x80 } as const;
/** ACCCON's bits, which Acorn calls D, E, X, Y, ITU, TST and IRR. */
export const Access = {
  displayShadow: 0x01,
  vduUsesShadow: 0x02,
  cpuUsesShadow: 0x04,
  filingRam: 0x08,
  internalTube: 0x10,
  romOverDevices: 0x40,
  irq: 0x80,
} as const;
/** The VDU driver has its own view of the screen's addresses. */
const View = { programs: 0, vduDriver: 1 } as const;
const UNPROGRAMMED = 0xff;

export class Memory implements Stateful {
  readonly state;
  readonly main: Uint8Array;
  readonly shadow: Uint8Array;
  readonly mos: Uint8Array;

  private readonly layout: Ram["layout"];
  private readonly carriers = new Map<number, RomCarrier>();

  /** @param ownsRam False if all but the sideways RAM is in some other part's state. */
  constructor(
    private readonly cpu: HostCpu,
    ram: Ram,
    ownsRam: boolean,
    private readonly isMaster: boolean,
    mos: Uint8Array,
    private readonly roms: readonly (Uint8Array | undefined)[],
  ) {
    const { memory } = cpu;
    const layout = (this.layout = ram.layout);
    this.mos = memory.subarray(layout.mos, layout.nowhere);
    this.main = memory.subarray(layout.main, MAIN.end);
    this.shadow = memory.subarray(layout.shadow, layout.sidewaysRam);
    memory.fill(UNPROGRAMMED, layout.roms).set(mos, layout.mos);
    roms.forEach((rom, slot) => {
      if (!rom) return;
      const socket = memory.subarray(layout.roms + slot * ROM_BYTES).subarray(0, ROM_BYTES);
      const carrier = carrierOf(rom);
      if (carrier) return void this.carriers.set(slot, new RomCarrier(carrier, rom, socket));
      // An 8K chip has one address line fewer, and so appears twice.
      if (rom.length === ROM_BYTES / 2) socket.set(rom, rom.length);
      socket.set(rom);
    });
    this.state = {
      ram: ownsRam ? memory.subarray(0, layout.roms) : ram.sideways,
      romSelect: 0,
      accessControl: 0,
      ...(this.carriers.size > 0 && { carriers: [...this.carriers.values()].map(({ state }) => state) }),
    };
    cpu.map(MAIN, layout.main, layout.main);
    cpu.map(MOS, layout.mos, layout.nowhere);
  }

  selectRom(value: number): void {
    const { layout } = this;
    this.state.romSelect = value;
    const slot = value & RomSelect.slot;
    this.carriers.get(slot)?.show();
    if (slot >= RAM_SLOTS.first && slot < RAM_SLOTS.end && !this.roms[slot]) {
      const bank = layout.sidewaysRam + (slot - RAM_SLOTS.first) * ROM_BYTES;
      this.cpu.map(SIDEWAYS, bank, bank);
    } else this.cpu.map(SIDEWAYS, layout.roms + slot * ROM_BYTES, layout.nowhere);
    if (this.isMaster && value & RomSelect.privateRam) this.cpu.map(PRIVATE, layout.private, layout.private);
  }

  /** Lets a ROM's carrier see an address. */
  touch(address: number): void {
    if (address < SIDEWAYS.end) this.carriers.get(this.state.romSelect & RomSelect.slot)?.touch(address);
  }

  controlAccess(value: number): void {
    const { cpu, layout } = this;
    this.state.accessControl = value;
    const screen = (bit: number) => (value & bit ? layout.shadow : layout.main + SCREEN.start);
    cpu.map(SCREEN, screen(Access.cpuUsesShadow), screen(Access.cpuUsesShadow), View.programs);
    cpu.map(SCREEN, screen(Access.vduUsesShadow), screen(Access.vduUsesShadow), View.vduDriver);
    if (value & Access.filingRam) cpu.map(VDU_DRIVER, layout.filing, layout.filing);
    else cpu.map(VDU_DRIVER, layout.mos, layout.nowhere);
    cpu.setView(VDU_DRIVER, value & Access.filingRam ? View.programs : View.vduDriver);
  }
}
