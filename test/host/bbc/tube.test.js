// Acorn's Tube host code, against real parasite software and David Banks's measurements of real ULAs.
import { describe, expect, test } from "vitest";
import { Disc } from "../../../src/media/disc/disc.ts";
import { GEOMETRIES } from "../../../src/media/disc/geometry.ts";
import { EAGER } from "../../cpu/mos6502/support.js";
import { corpusFile, inCorpus } from "../../support/corpus.js";
import { CLIENTS, MODELS, newDisc, Rig } from "./rig.js";

describe.each(MODELS)("on %s", (model) => {
  test.each(Object.keys(CLIENTS))("BASIC starts across the Tube with the %s client", (client) => {
    const rig = new Rig(model, { client: CLIENTS[client] });
    expect(rig.converse()).toMatch(/TUBE.*\n\nAcorn 1770 DFS\n\nBASIC\n\n>$/i);
    expect(rig.entries).toEqual([0x8000]);
    expect(rig.command('PRINT ;~PAGE;" ";~HIMEM')).toBe("800 8000\n");
  });

  test("BASIC runs in the host when the socket is empty", () => {
    expect(new Rig(model, { socket: "empty" }).command("PRINT ;~HIMEM")).toBe("7C00\n");
  });

  /** Whole pages go by polling and the rest by NMI, and neither has a handshake. */
  function survivesSaveAndLoad(megahertz) {
    const rig = new Rig(model, { megahertz, discs: [newDisc()] });
    rig.converse();
    const bytes = Uint8Array.from({ length: 0x345 }, (_, index) => (index * 7) ^ (index >> 8));
    rig.parasite.poke(0x3000, bytes);
    rig.command("*SAVE DATA 3000+345");
    rig.command("*LOAD DATA 4000");
    return Buffer.from(rig.parasite.peek(0x4000, bytes.length)).equals(bytes);
  }

  test.each([3, 4, 64])("transfers lose nothing with the parasite at %d MHz", (megahertz) => {
    expect(survivesSaveAndLoad(megahertz)).toBe(true);
  });
});

test("a parasite that is too slow for R3 loses bytes, as a real one would", () => {
  const rig = new Rig("b", { megahertz: 1 });
  rig.run(1);
  expect(rig.output).toContain("BASIC");
  expect(rig.parasite.peek(0x8000, 0x100)).not.toEqual(rig.host.board.parts.roms[15].subarray(0, 0x100));
});

test("a Master finds a parasite in its internal socket, and only there", () => {
  const rig = new Rig("master", { socket: "internal" });
  expect(rig.command("PRINT ;~HIMEM")).toBe("8000\n");
  expect(rig.host.peek(0xfe34, 1)[0] & 0x10).toBe(0x10);
});

test("the host can still be stepped, as finding its idle loop needs, when its cycles outgrow 32 bits", () => {
  const rig = new Rig("b", { socket: "empty" });
  rig.converse();
  const { cpu } = rig.host.board;
  for (const start of [2 ** 31 + 1000, 2 ** 32 - 1000]) {
    cpu.state.cycles = start;
    cpu.run(0);
    expect(cpu.state.cycles - start).toBeLessThanOrEqual(7);
  }
});

test("a run is the same on either engine, however it is cut up", () => {
  const finalState = (options, step) => {
    const rig = new Rig("master", { discs: [newDisc()], ...options });
    rig.host.type(Buffer.from('FOR I=1 TO 40:PRINT TIME,SQR I:NEXT:OSCLI"SAVE X 8000+280":REPEAT A%=TIME:UNTIL 0\r'));
    for (let cycle = step; cycle <= 12_000_000; cycle += step) rig.host.run(cycle);
    const { cpu, memory } = rig.host.state.board;
    const sum = (bytes) => bytes.reduce((total, byte) => (total * 31 + byte) >>> 0, 0);
    return [rig.output, cpu.cycles, [...cpu.registers], sum(memory.ram), sum(rig.parasite.peek(0, 0x10000))];
  };
  const whole = finalState({ engine: "interpreter" }, 12_000_000);
  expect(whole[0]).toContain("6.32455532");
  expect(finalState({ policy: { ...EAGER, slice: 100_000 } }, 12_000_000)).toEqual(whole);
  expect(finalState({ engine: "interpreter" }, 6250)).toEqual(whole);
});

describe.skipIf(!inCorpus("mos350.rom"))("MOS 3.50's *HIBASIC", () => {
  test("moves BASIC up", () => {
    const rig = new Rig("master", { mos: corpusFile("mos350.rom") });
    rig.command("*HIBASIC");
    expect(rig.command("PRINT ;~HIMEM")).toBe("B800\n");
  });

  test("needs a parasite", () => {
    const rig = new Rig("master", { mos: corpusFile("mos350.rom"), socket: "empty" });
    expect(rig.command("*HIBASIC")).toContain("No TUBE");
  });
});

const linesOf = (text) => (text.match(/[!-~][ -~]*/g) ?? []).filter((line) => !line.startsWith(">"));
const transcript = (name) => linesOf(Buffer.from(corpusFile(name)).toString("latin1"));

function runProgram(rig, name, memory) {
  const page = parseInt(rig.command("PRINT ;PAGE"));
  memory.poke(page, corpusFile(name));
  rig.command("END");
  return linesOf(rig.command("RUN"));
}

/** What an empty FIFO gives varies from chip to chip. */
function withoutEmptyReads(lines) {
  let [queued, depth] = [0, 0];
  return lines.map((line) => {
    if (line.startsWith("Testing")) depth = line.includes("PH1") ? 24 : /(PH|HP)3/.test(line) ? 2 : 1;
    if (line.startsWith("status")) queued = 0;
    if (/ write /.test(line)) queued = Math.min(Math.max(queued, 0) + 1, depth);
    return / read /.test(line) && queued-- <= 0 ? line.replace(/data=../, "data=??") : line;
  });
}

describe.each(MODELS)("the ULA tests print their transcripts on %s", (model) => {
  for (const name of ["tube-r3", "tube-r124"]) {
    test.skipIf(!inCorpus(name, `${name}-ext`))(name, () => {
      const rig = new Rig(model);
      const printed = runProgram(rig, name, rig.parasite);
      expect(withoutEmptyReads(printed)).toEqual(withoutEmptyReads(transcript(`${name}-ext`)));
    });
  }
});

const PRST_FILES = ["tube-prst", "tube-prst-ext", "tube-prst-int", "client65c102.rom", "arm3.adl"];

describe.skipIf(!inCorpus(...PRST_FILES))("tube-prst", () => {
  test.each(["external", "internal"])("prints its transcript for the %s socket", (socket) => {
    const client = socket === "internal" ? corpusFile("client65c102.rom") : CLIENTS.acorn;
    // It spools to a name that only ADFS allows.
    const rig = new Rig("master", { socket, client, discs: [new Disc(corpusFile("arm3.adl"), GEOMETRIES.adfsLarge)] });
    // It runs in the host, with the Tube fitted but switched off, and is told the socket through page zero.
    rig.command("*CONFIGURE NOTUBE");
    rig.host.reset("hard");
    rig.command("*CDIR O");
    rig.command(`!&70=&C4FF3AD5:I%=${socket === "internal"}`.toUpperCase());
    expect(runProgram(rig, "tube-prst", rig.host)).toEqual(transcript(`tube-prst-${socket.slice(0, 3)}`));
  });
});
