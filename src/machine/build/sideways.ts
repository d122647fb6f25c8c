// Which ROM goes in which of the host's sixteen sideways slots, and which language is entered.
import { use } from "../../base/advice.ts";
import { InputError } from "../../base/errors.ts";
import { SLOTS } from "../../host/host.ts";
import { carrierOf } from "../../media/rom-carriers.ts";
import { readRomHeader, ROM_BYTES, type RomHeader } from "../../media/rom-header.ts";
import { isRelocatable } from "../../media/rom-relocation.ts";
import type { HostKind } from "./hosts.ts";

export interface RomImage {
  /** For messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** It is ours, so a snapshot may hold it. */
  readonly isBuiltin?: boolean;
}

/** A Master's 128K ROM is the MOS itself, then slots 9 to 15. */
const MASTER_IMAGE = { size: 8 * ROM_BYTES, slotOfBank0: 8 };
/** Slot 15 has the header of a language, Terminal, but it is mostly more of the MOS and runs only on the host. */
const MASTER_LANGUAGE_SLOTS = [9, 10, 11, 12, 13, 14];

export const isRomImage = (bytes: Uint8Array): boolean =>
  bytes.length <= ROM_BYTES ? readRomHeader(bytes) !== undefined : carrierOf(bytes) !== undefined;

/** Where a ROM of more than 16K runs. A second processor would be sent only one of its banks. */
export const FOR_A_CARRIER = { host: "master", cpu: "none" } as const;

export const isLanguage = ({ bytes }: RomImage): boolean => readRomHeader(bytes)?.isLanguage ?? false;

/** For a ROM that is not a language. One that holds a program is, as a rule, started by its own name. */
export function howToStart({ name, bytes }: RomImage): string {
  const [word] = /^[A-Z]+/i.exec(readRomHeader(bytes)?.title ?? "") ?? [];
  const guess = word ? `, or *${word.toUpperCase()} may start it` : "";
  return `${name} is not a language, so it is fitted but not entered. *HELP may list its commands${guess}.`;
}

export const isBasic = (rom: Uint8Array | undefined): boolean =>
  /BASIC/i.test((rom && readRomHeader(rom)?.title) ?? "");

/** The languages in an operating system image, by slot. The Model B's has none. */
export function languagesIn({ name, bytes }: RomImage): Map<number, Uint8Array> {
  if (bytes.length === ROM_BYTES && !isRomImage(bytes)) return new Map();
  if (bytes.length !== MASTER_IMAGE.size) {
    throw new InputError(`${name} is not an operating system: that is a Model B's 16K ROM, or a Master's 128K one.`);
  }
  const banks = MASTER_LANGUAGE_SLOTS.map((slot): [number, Uint8Array] => {
    const start = (slot - MASTER_IMAGE.slotOfBank0) * ROM_BYTES;
    return [slot, bytes.subarray(start, start + ROM_BYTES)];
  });
  return new Map(banks.filter(([, rom]) => readRomHeader(rom)?.isLanguage));
}

function checkedHeader({ name, bytes }: RomImage, host: HostKind): RomHeader {
  const header = isRomImage(bytes) ? readRomHeader(bytes) : undefined;
  if (header && bytes.length > ROM_BYTES && !host.firmware) {
    throw new InputError(`${name} is a ROM of more than 16K, which only a BBC host can switch.`, use(FOR_A_CARRIER));
  }
  if (header) return header;
  if (bytes.length === MASTER_IMAGE.size) throw new InputError(`${name} is a set of ROMs.`, use({ mos: name }));
  throw new InputError(`${name} is not a sideways ROM: those have a header, and hold 16K unless their board is known.`);
}

/** The operating system's languages keep their slots. Other ROMs fill the free ones, the last given first. */
export function fillSlots(
  images: readonly RomImage[],
  mos: RomImage | undefined,
  host: HostKind,
): { roms: (Uint8Array | undefined)[]; language: number | null } {
  const fitted = mos && languagesIn(mos);
  const roms = Array.from({ length: SLOTS }, (_, slot) => fitted?.get(slot));
  const fittedBasic = roms.findLastIndex(isBasic);

  let language: number | undefined;
  for (const image of images.toReversed()) {
    const header = checkedHeader(image, host);
    // The MOS would ignore a second copy of a ROM.
    const copy = roms.findIndex((rom) => rom?.every((byte, offset) => byte === image.bytes[offset]));
    // The built-in BASIC takes the place of a Master's own, which would otherwise answer to `*HIBASIC` first.
    const taken = image.isBuiltin && fittedBasic >= 0 ? fittedBasic : copy;
    const slot = taken >= 0 ? taken : host.freeSlots.find((slot) => !roms[slot]);
    if (slot === undefined) throw new InputError(`There is no slot left for ${image.name}. Give fewer ROMs.`);
    roms[slot] = image.bytes;
    if (header.isLanguage) language ??= slot;
  }
  return { roms, language: language ?? (fittedBasic < 0 ? null : fittedBasic) };
}

/**
 * For a BBC host with a 6502 second processor. An older MOS copies a relocatable language to its high address unchanged,
 * where it crashes. One that can relocate is known by having such languages of its own.
 */
export function checkRelocation(language: Uint8Array | undefined, mos: RomImage | undefined): void {
  if (!isRelocatable(language) || (mos && [...languagesIn(mos).values()].some(isRelocatable))) return;
  throw new InputError(
    "This language must be relocated, which only MOS 3.50 and the native host do.",
    use({ host: "master", mos: "mos350" }),
  );
}
