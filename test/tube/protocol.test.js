import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { hex } from "../../src/base/hex.ts";
import { CALLS, MessageReader, TRANSFERS, callFormat, newCall } from "../../src/tube/protocol.ts";
import { encodeMessage } from "../support/messages.js";

function read(layout, bytes, call = newCall()) {
  const reader = new MessageReader(call);
  reader.start(layout);
  for (const byte of bytes) {
    expect(reader.done).toBe(false);
    reader.take(byte);
  }
  expect(reader.done).toBe(true);
  return call;
}
const descending = (from, to) => Array.from({ length: from - to + 1 }, (_, index) => from - index);

test("each call is found by its code, and other bytes are not calls", () => {
  for (const format of CALLS) expect(callFormat(format.code)).toBe(format);
  expect([1, 0x18, 0xff].map(callFormat)).toEqual([undefined, undefined, undefined]);
});

test.each([
  [0x00, [], {}],
  [0x02, [65, 66, 13], { text: "AB" }],
  [0x04, [1, 2], { x: 1, a: 2 }],
  [0x06, [1, 2, 0x83], { x: 1, y: 2, a: 0x83 }],
  [0x08, [7, 2, 9, 8], { a: 7, count: 2 }],
  [0x08, [7, 0], { a: 7 }],
  [0x08, [7, 0x81], { count: 0x81 }],
  [0x0c, [9, 3, 2, 1, 0, 5], { y: 9, a: 5 }],
  [0x10, [9, 5], { y: 9, a: 5 }],
  [0x12, [0, 9], { a: 0, y: 9 }],
  [0x12, [0x40, 65, 13], { a: 0x40, text: "A" }],
  [0x14, [...descending(17, 2), 65, 13, 0xff], { text: "A", a: 0xff }],
  [0x16, [...descending(12, 0), 4], { a: 4 }],
])("request %i %j is read, and written back the same", (code, bytes, fields) => {
  const { request } = callFormat(code);
  const call = read(request, bytes);
  expect(call).toMatchObject(fields);
  expect(encodeMessage(request, call)).toEqual(bytes);
});

test("blocks cross last byte first, and the OSWORD block keeps what is not sent", () => {
  const { request } = callFormat(0x08);
  const call = read(request, [1, 1, 9], read(request, [1, 3, 3, 2, 1]));
  expect([...call.block.subarray(0, 3)]).toEqual([9, 2, 3]);
  expect([...read(callFormat(0x14).request, [...descending(17, 2), 13, 0]).control]).toEqual([
    0,
    0,
    ...descending(17, 2).reverse(),
  ]);
});

test("replies depend on the OSBYTE number and on Escape", () => {
  const reply = (code, fields) => encodeMessage(callFormat(code).reply, { ...newCall(), ...fields });
  expect(reply(0x06, { a: 0x81, carry: true, x: 1, y: 2 })).toEqual([0x80, 2, 1]);
  expect(reply(0x06, { a: 0x9d })).toEqual([]);
  expect(reply(0x06, { a: 0x8e, status: 0x7f })).toEqual([0x7f]);
  expect(reply(0x0a, { status: 0x7f, text: "A" })).toEqual([0x7f, 65, 13]);
  expect(reply(0x0a, { status: 0xff, text: "A" })).toEqual([0xff]);
});

test("a string longer than a page is cut short", () => {
  expect(read(callFormat(0x02).request, [...Array(1000).fill(65), 13]).text).toHaveLength(255);
});

test("the reference page gives the same layouts and transfer types", () => {
  const page = readFileSync(new URL("../../docs/protocol.md", import.meta.url), "utf8").replace(/ +/g, " ");
  const describeField = ({ part, high, low, when }) =>
    part === "control" ? `control ${high}-${low}` : part + (when ? "?" : "");
  for (const { code, name, request, trailer = [], reply } of CALLS) {
    const cells = [
      hex(code),
      name,
      ...[[...request, ...trailer], reply].map((layout) => layout.map(describeField).join(", ")),
    ];
    expect(page).toContain(`| ${cells.join(" | ")} |`.replace("  ", " "));
  }
  TRANSFERS.forEach(({ unit, control, microseconds }, type) => {
    if (unit > 0) expect(page).toMatch(new RegExp(`\\| ${type} \\|.*\\| ${hex(control)} \\| ${microseconds} µs`));
  });
});
