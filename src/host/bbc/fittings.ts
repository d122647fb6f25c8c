// What a machine has in it when it is switched on: its ROMs and, on a Master, the settings in its CMOS RAM.
import { InputError } from "../../base/errors.ts";
import { FIRST_RAM_BYTE, Rtc146818 } from "../../chips/rtc146818.ts";
import type { Disc } from "../../media/disc/disc.ts";
import { isAdfsShape } from "../../media/disc/geometry.ts";
import { adfsStartsHard, inSlots, startingDisc } from "../../media/disc/slots.ts";
import { carrierOf } from "../../media/rom-carriers.ts";
import { readRomHeader, ROM_BYTES } from "../../media/rom-header.ts";
import { SLOTS } from "../host.ts";
import type { BbcHostOptions } from "./options.ts";

type Slots = (Uint8Array | undefined)[];

/** A Master's one ROM chip holds the MOS, then slots 9 to 15. */
const MASTER_CHIP = { banks: 8, firstSlot: 9, basicSlot: 12 } as const;
/** Those that would otherwise be sideways RAM come last. */
const SPARE_SLOTS = [8, 3, 2, 1, 0, 9, 10, 11, 7, 6, 5, 4];
/** The calendar of a machine that does not follow the wall clock. */
const DEFAULT_DATE = Date.UTC(1986, 0, 1);

/** Offsets in the CMOS RAM, and the `*CONFIGURE` settings that they hold. */
const Setting = { fileAndLang: 5, inserted: 6, screen: 10, drives: 11, delay: 12, repeat: 13, ports: 15, misc: 16 };
const Configured = {
  allInserted: [0xff, 0xff],
  mode7: 0x07,
  capsDir: 0x20,
  floppy: 0x80,
  delay: 50,
  repeat: 8,
  tubeNoIgnoreBaud7Print1: 0x3b,
  loudData4: 0x82,
  externalTube: 0x04,
} as const;

const slotTitled = (roms: Slots, title: RegExp) =>
  roms.findLastIndex((rom) => rom !== undefined && title.test(readRomHeader(rom)?.title ?? ""));

export const suitsAdfs = (disc: Disc | undefined): boolean => disc !== undefined && isAdfsShape(disc.geometry);

/** The slots of the filing system to start with, and of one that might start instead. Either may be -1. */
function filingSystems(roms: Slots, { discs = [], filingRom }: BbcHostOptions): [wanted: number, other: number] {
  const [dfs, adfs] = [slotTitled(roms, /(?<!A)DFS/), slotTitled(roms, /ADFS/)];
  if (filingRom?.startsFirst) return [roms.indexOf(filingRom.image), Math.max(dfs, adfs)];
  return suitsAdfs(startingDisc(inSlots(discs))) && adfs >= 0 ? [adfs, dfs] : [dfs, adfs];
}

export function fitRoms(options: BbcHostOptions): { mos: Uint8Array; roms: Slots } {
  const { model, mos } = options;
  const [name, size] = model === "b" ? ["Model B", ROM_BYTES] : ["Master", MASTER_CHIP.banks * ROM_BYTES];
  if (mos.length !== size) {
    throw new InputError(`A ${name}'s operating system is ${size / 1024}K, but this one has ${mos.length} bytes.`);
  }
  const roms = Array.from({ length: SLOTS }, (_, slot) => {
    const bank = 1 + slot - MASTER_CHIP.firstSlot;
    const builtIn = model === "master" && bank > 0 ? mos.subarray(bank * ROM_BYTES, (bank + 1) * ROM_BYTES) : undefined;
    const rom = options.roms?.[slot] ?? builtIn;
    if (rom && rom.length > ROM_BYTES && !carrierOf(rom))
      throw new InputError(`The ROM for slot ${slot} is larger than its 16K socket.`);
    return rom;
  });
  if (options.filingRom) {
    const slot = SPARE_SLOTS.find((slot) => !roms[slot]);
    if (slot === undefined) throw new InputError("There is no slot left for the folder's ROM. Give fewer ROMs.");
    roms[slot] = options.filingRom.image;
  }
  // A Model B starts the filing system in the highest slot.
  const [wanted, other] = filingSystems(roms, options);
  if (model === "b" && wanted >= 0 && wanted < other) [roms[wanted], roms[other]] = [roms[other], roms[wanted]];
  return { mos: mos.subarray(0, ROM_BYTES), roms };
}

export function configureClock(roms: Slots, options: BbcHostOptions): Rtc146818 {
  const clock = new Rtc146818();
  clock.setDate(new Date(options.wallClock?.() ?? DEFAULT_DATE));
  const ram = clock.state.bytes.subarray(FIRST_RAM_BYTE);
  const [filingSystem] = filingSystems(roms, options);
  ram[Setting.fileAndLang] = ((options.language ?? MASTER_CHIP.basicSlot) << 4) | (filingSystem & 0x0f);
  ram.set(Configured.allInserted, Setting.inserted);
  ram[Setting.screen] = Configured.mode7;
  ram[Setting.drives] = Configured.capsDir | (adfsStartsHard(inSlots(options.discs ?? [])) ? 0 : Configured.floppy);
  ram[Setting.delay] = Configured.delay;
  ram[Setting.repeat] = Configured.repeat;
  ram[Setting.ports] = Configured.tubeNoIgnoreBaud7Print1;
  ram[Setting.misc] = Configured.loudData4 | (options.socket === "internal" ? 0 : Configured.externalTube);
  return clock;
}
