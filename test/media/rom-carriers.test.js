// An image of more than 16K does not say which board it was sold on, so that is worked out from its code.
import { expect, test } from "vitest";
import { carrierOf, zoneAt } from "../../src/media/rom-carriers.ts";
import { latin1 } from "../support/bytes.js";

const HEADER = latin1("\0\0\0\x60\0\0\x82\x0a\0A\0(C)\0");
const bit = (address) => [0x2c, address & 0xff, address >> 8];

function image(kilobytes, pieces) {
  const bytes = new Uint8Array(kilobytes * 1024);
  for (const [offset, piece] of Object.entries({ 0: HEADER, ...pieces })) bytes.set(piece, Number(offset));
  return bytes;
}

const twoBanks = (fromFirst, fromSecond) =>
  image(32, { 0x100: bit(fromFirst), 0x4000: HEADER, 0x4100: bit(fromSecond) });
const ROUTINE = [0x20, 0x01, 0xa0, 0x68, 0xaa, 0x60];
const FILLED = Array.from({ length: 0x1f00 }, (_, at) => (at * at) >> 5);
const eightKBanks = (...zones) => image(32, { 0x100: FILLED, ...Object.fromEntries(zones.map((at) => [at, ROUTINE])) });

test.each(
  [
    [twoBanks(0x8040, 0x8060), 0x8040, [2, 3]],
    [twoBanks(0xbffc, 0xbff8), 0xbffc, [2, 3]],
    [twoBanks(0xbff8, 0xbffc), 0xbffc, [0, 1]],
    [eightKBanks(0x11e0, 0x820, 0x12c0), 0x8820, [0, 2]],
    [eightKBanks(0x1fa0, 0x1fc0, 0x1fe0), 0x9fe0, [0, 3]],
    [image(64, {}), 0x9fa0, [0, 5]],
    [image(128, { 0x2000: HEADER }), 0xa004, [4, 5]],
  ].map(([bytes, ...rest]) => [...rest, bytes]),
)("an access to %i brings in the pieces %j", (address, pieces, bytes) => {
  const carrier = carrierOf(bytes);
  expect(carrier.layout(zoneAt(carrier, address).bank)).toEqual(pieces);
});

test("two ROMs that never switch are on no board", () => {
  expect(carrierOf(image(32, { 0x4000: HEADER }))).toBeUndefined();
});
