// A ROM of more than 16K was sold on a carrier board, whose logic chip watches the address lines. Any access to one of a
// few zones switches a bank of the ROM into view. An image does not say which board it came from, but its code shows.
import { readRomHeader, ROM_ADDRESS, ROM_BYTES } from "./rom-header.ts";

export interface Zone {
  readonly start: number;
  readonly bytes: number;
  readonly bank: number;
  /** It is ignored unless the first bank is in view. */
  readonly onlyFromFirst?: boolean;
}

/** For a bank: the 8K pieces of the ROM that appear at &8000 and at &A000. */
type Layout = (bank: number) => readonly [low: number, high: number];

export interface Carrier {
  readonly layout: Layout;
  readonly zones: readonly Zone[];
}

export const HALF_BYTES = ROM_BYTES / 2;
const WHOLE: Layout = (bank) => [2 * bank, 2 * bank + 1];
const TOP_HALF: Layout = (bank) => [0, bank];
const OVERLAPPING: Layout = (bank) => [bank, bank | 1];

/** Most boards leave the lowest five address lines out. */
const ZONE = 0x20;

/** A zone for each bank in turn. */
const zonesAt = (starts: readonly number[], bytes = ZONE): Zone[] =>
  starts.map((start, bank) => ({ start, bytes, bank }));
const row = (first: number, count: number, step = ZONE) => Array.from({ length: count }, (_, at) => first + at * step);
const whole = (...zones: Zone[][]): Carrier => ({ layout: WHOLE, zones: zones.flat() });
const halves = (zones: Zone[]): Carrier => ({ layout: TOP_HALF, zones });

const CARRIERS: readonly Carrier[] = [
  // Computer Concepts: two boards of 32K, one of 64K and one of 128K.
  whole(zonesAt([0x8060, 0x8040]), zonesAt([0xbfc0, 0xbfa0]), [{ start: 0xbfe0, bytes: ZONE, bank: 1 }]),
  whole(zonesAt(row(0xbf80, 2))),
  whole(zonesAt(row(0xbf80, 4))),
  whole(
    zonesAt(row(0xbfe0, 8, -ZONE)).map((zone) =>
      zone.bank ? { ...zone, onlyFromFirst: true } : { ...zone, bytes: 1 },
    ),
  ),
  // PRES: 32K, either way round.
  whole(zonesAt([0xbff8, 0xbffc], 4)),
  whole(zonesAt([0xbffc, 0xbff8], 4)),
  // Acornsoft's four View ROMs in one.
  whole(zonesAt(row(0xbff8, 4, 1), 1), zonesAt(row(0xbffc, 4, 1), 1)),
  // Watford Electronics: two boards of 32K, and one of 64K.
  halves(zonesAt([0x9340, 0x91e0, 0x8820, 0x92c0])),
  halves(zonesAt(row(0x9f80, 4))),
  halves(zonesAt(row(0x9f00, 8))),
  // Database Software: 128K.
  { layout: OVERLAPPING, zones: zonesAt(row(0xa000, 16, 1), 1) },
];

export const zoneAt = ({ zones }: Carrier, address: number): Zone | undefined =>
  zones.find(({ start, bytes }) => address >= start && address < start + bytes);

/** JSR, JMP, BIT, LDA, LDX, LDY, CMP and STA, each with a whole address. */
const REACHING_OPCODES = [0x20, 0x4c, 0x2c, 0xad, 0xbd, 0xb9, 0xae, 0xac, 0xcd, 0x8d];

/** Code that goes on in another bank is at least this long. */
const SHARED_RUN = 4;

const banksOf = ({ zones }: Carrier): number[] => [...new Set(zones.map(({ bank }) => bank))];

/** How thickly the other banks' code aims at the zones of the least wanted one. */
function demandFor(carrier: Carrier, image: Uint8Array): number {
  const uses = banksOf(carrier).fill(0);
  for (let at = 0; at + 2 < image.length; at++) {
    const zone = REACHING_OPCODES.includes(image[at]) && zoneAt(carrier, image[at + 1] | (image[at + 2] << 8));
    if (zone && zone.bank !== Math.floor(at / ROM_BYTES)) uses[zone.bank]++;
  }
  const bytesFor = (bank: number) =>
    carrier.zones.reduce((sum, zone) => sum + (zone.bank === bank ? zone.bytes : 0), 0);
  return Math.min(...uses.map((count, bank) => count / bytesFor(bank)));
}

/** Zones in the half that stays put each hold much the same routine, for reaching their own bank. */
function likenessOf({ zones }: Carrier, image: Uint8Array): number {
  const runs = zones.flatMap(({ start, bytes }) => {
    const starts = row(start - ROM_ADDRESS, bytes - SHARED_RUN, 1);
    return [...new Set(starts.map((at) => image.subarray(at, at + SHARED_RUN).join()))];
  });
  return runs.length - new Set(runs).size;
}

/** The board that a ROM of more than 16K was made for, if it is one of those known. */
export function carrierOf(image: Uint8Array): Carrier | undefined {
  if (image.length <= ROM_BYTES || !readRomHeader(image)) return undefined;
  // BREAK leaves any bank in view, so each that covers the header has one of its own.
  const hasHeaderAt = (offset: number) => readRomHeader(image.subarray(offset)) !== undefined;
  const layout = hasHeaderAt(HALF_BYTES) ? OVERLAPPING : hasHeaderAt(ROM_BYTES) ? WHOLE : TOP_HALF;
  const sizeOf = (carrier: Carrier) => (1 + Math.max(...banksOf(carrier).flatMap(layout))) * HALF_BYTES;
  const boards = CARRIERS.filter((carrier) => carrier.layout === layout && sizeOf(carrier) === image.length);
  if (boards.length === 1) return boards[0];
  const fits = boards.map((carrier) => (layout === WHOLE ? demandFor : likenessOf)(carrier, image));
  const best = Math.max(...fits);
  return best > 0 ? boards[fits.indexOf(best)] : undefined;
}
