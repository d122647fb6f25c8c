// The console without DOS Plus: a small client ROM answers each tick as DOS does, and waits in different ways.
import { expect, test } from "vitest";
import { keyNumber } from "../../../src/base/keys.ts";
import { Typist } from "../../../src/software/dos/typist.ts";
import { Board80186 } from "../../../src/parasite/board-80186.ts";
import { DosWatch, KEY_BUFFER } from "../../../src/software/dos/watch.ts";
import { TubeUla } from "../../../src/tube/ula.ts";
import { master512 } from "../../support/dos.js";
import { fromListing } from "../../support/x86.js";

const rom = new Uint8Array(0x4000);
rom.set(fromListing("EA 00 00 00 10 ; jmp 1000:0"), 0x3ff0);
const board = new Board80186(new TubeUla(), { rom, engine: "jit" });
const watch = new DosWatch(board);

test.each([
  { loop: "idles", wanted: "key", code: "FE C0 24 0F EB FA ; inc al / and al, 15 / jmp" },
  { loop: "counts in registers", wanted: null, code: "40 83 D3 00 EB FA ; inc ax / adc bx, 0 / jmp" },
  { loop: "counts in memory", wanted: null, code: "FF 06 00 05 31 C0 EB F8 ; inc word [&500] / xor ax, ax / jmp" },
  { loop: "watches the clock", wanted: "timed key", code: "A0 6C 04 EB FB ; mov al, [&46C] / jmp" },
  { loop: "counts and looks for keys", wanted: "timed key", code: "43 A1 1C 04 EB FA ; inc bx / mov ax, [&41C] / jmp" },
])("a loop that $loop wants $wanted", ({ code, wanted }) => {
  board.poke(0x10000, [...fromListing("30 C0 E6 8E ; answer a tick"), ...fromListing(code)]);
  board.run(board.cycles + 1);
  board.cpu.reset();
  watch.reset();
  for (let second = 0; second < 5; second++) {
    board.poke(0x46c, [second]);
    board.run(board.cycles + board.hz);
  }
  expect(watch.state.wanted).toBe(wanted);
});

function typistRig() {
  const [ram, log] = [new Uint8Array(0x500), []];
  const watch = {
    state: { ticks: 100, wanted: "key" },
    get wantsKey() {
      return this.state.wanted !== null;
    },
    disturb: () => (watch.state.wanted = null),
  };
  const typist = new Typist({ keyDown: (key) => log.push(key), keyUp: () => log.push("up") }, watch, ram);
  const run = (ticks) => {
    for (let tick = 0; tick < ticks; tick++, watch.state.ticks++) typist.advance();
    return log.splice(0);
  };
  return { ram, watch, typist, run };
}

test("a key is held until it is in the buffer, and the next waits until it is wanted", () => {
  const { ram, watch, typist, run } = typistRig();
  typist.type([65, 97]);
  expect(run(5)).toEqual([keyNumber("SHIFT"), keyNumber("A")]);
  ram[KEY_BUFFER.tail] += 2;
  expect(run(500)).toEqual(["up", "up"]);
  watch.state.wanted = "key";
  expect(run(5)).toEqual([]);
  ram[KEY_BUFFER.head] += 2;
  expect([run(20), typist.typedAhead]).toEqual([[keyNumber("A"), "up"], 0]);
});

test("single keys reach a program that never waits", () => {
  const { watch, typist, run } = typistRig();
  run(1);
  watch.state.wanted = null;
  typist.type([122]);
  typist.type([120]);
  expect(run(40)).toEqual([keyNumber("Z"), "up", keyNumber("X"), "up"]);
});

test("the RAM size is checked", async () => {
  await expect(master512("native", { ram: 640 })).rejects.toThrow('no RAM size "640". Choose from: 896, 512');
  await expect(master512("native", { cpu: "z80", ram: 512 })).rejects.toThrow("no choice of RAM");
});
