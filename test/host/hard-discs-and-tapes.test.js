// Hard discs under Acorn's ADFS and under ours, and tapes.
import { describe, expect, test } from "vitest";
import { ScsiAdapter } from "../../src/chips/scsi-adapter.ts";
import { createMachine } from "../../src/index.ts";
import { AdfsVolume } from "../../src/media/disc/adfs-volume.ts";
import { Disc } from "../../src/media/disc/disc.ts";
import { hardGeometry } from "../../src/media/disc/geometry.ts";
import { openDisc } from "../../src/media/disc/open.ts";
import { blankHardDisc, directory, discWith, file, tapeWith } from "../media/disc/support.js";
import { latin1 } from "../support/bytes.js";
import { jsbeebRom } from "../support/corpus.js";

const BASIC = jsbeebRom("BASIC.ROM");
const FIRMWARE = {
  native: { roms: [BASIC] },
  master: { mos: jsbeebRom("master/mos3.20") },
  b: { mos: jsbeebRom("os.rom"), roms: [jsbeebRom("b1770/zADFS.ROM"), jsbeebRom("b1770/dfs1770.rom"), BASIC] },
};

async function obey(machine, ...lines) {
  await machine.run();
  const start = machine.output.length;
  await machine.type(lines.map((line) => `${line}\r`).join(""));
  await machine.run();
  return machine.output.slice(start).replace(/ +$/gm, "");
}

function hardDiscWith(name, text) {
  const disc = blankHardDisc();
  new AdfsVolume(disc).write(["FILLER"], new Uint8Array(0x20000), file("", ""));
  new AdfsVolume(disc).write([name], latin1(text), file("", ""));
  return disc.toImage();
}

describe.each(Object.keys(FIRMWARE))("on the %s host, hard discs", (host) => {
  const start = (...discs) => createMachine({ host, ...FIRMWARE[host], discs });

  test("are ADFS's drives 0 and 1, and the floppies become 4 and 5", async () => {
    const floppies = [discWith("ssd", directory("$", [])), discWith("adl", directory("$", [file("F", "floppy")]))];
    const machine = await start(
      hardDiscWith("F", "first"),
      ...floppies.map((disc) => disc.toImage()),
      hardDiscWith("F", "second"),
    );
    expect(await obey(machine, "*ADFS", "*TYPE F", "*TYPE :1.F", "*TYPE :5.F", "*FREE")).toMatch(
      /first[^]*second[^]*floppy[^]*009DF8 Sectors/,
    );
  });

  test("keep what is saved and what is written byte by byte, through a snapshot", async () => {
    const first = await start(hardDiscWith("F", "first"));
    await obey(
      first,
      "*CDIR D",
      "!&3000=&1234",
      "*SAVE D.S 3000+1000",
      'X%=OPENOUT "D.B":FOR I%=1 TO 600:BPUT#X%,I%:NEXT',
    );
    const machine = await createMachine({ ...FIRMWARE[host], file: { name: "a.snap", bytes: await first.snapshot() } });
    const reading = 'X%=OPENIN "D.B":PTR#X%=515:PRINT "=";EXT#X%;" ";BGET#X%;" ";~!&5000';
    expect(await obey(machine, "CLOSE#X%", "*LOAD D.S 5000", reading)).toContain("=600 4 1234");
    expect(await obey(machine, 'X%=OPENIN "$":PTR#X%=1:PRINT "=";EXT#X%;CHR$BGET#X%')).toContain("=1280H");
  });

  test("answer OSWORD &70 and &72", async () => {
    const machine = await start(hardDiscWith("F", "first"));
    const status = 'A%=&70:X%=&70:Y%=0:CALL&FFF1:PRINT "=";?&71 AND &20';
    const read = '!&70=&300000:!&74=&02000800:!&78=&0107:A%=&72:CALL&FFF1:?&3005=13:PRINT "=";?&70;$&3000';
    expect(await obey(machine, "*DIR $", status, read)).toMatch(/=32\n[^]*=0first/);
  });
});

test("the controller reports a sector that is out of range, a missing drive and its shape", () => {
  const disc = new Disc(new Uint8Array(0), hardGeometry(306 * 132));
  const adapter = new ScsiAdapter((unit) =>
    unit === 0 ? { sectors: 306 * 132, read: (at) => disc.read(0, 0, at) } : undefined,
  );
  const command = (...bytes) => {
    adapter.write(2, 0);
    for (const byte of bytes) adapter.write(0, byte);
    const reply = [];
    while (adapter.read(1) !== 0) reply.push(adapter.read(0));
    return reply;
  };
  expect(command(0x08, 0, 0x9d, 0xc7, 2, 0).slice(256)).toEqual([2, 0]);
  expect(command(0x03, 0, 0, 0, 4, 0)).toEqual([0x21, 0, 0x9d, 0xc8, 0, 0]);
  expect(command(0x00, 0x20, 0, 0, 0, 0)).toEqual([2, 0]);
  expect(command(0x1a, 0, 0, 0, 22, 0).slice(13, 16)).toEqual([306 >> 8, 306 & 255, 4]);
});

test("five hard discs are too many, and a floppy is not one", async () => {
  await expect(createMachine({ discs: Array(5).fill(blankHardDisc().toImage()) })).rejects.toThrow(
    "takes 4 hard discs",
  );
  const floppy = discWith("ssd", directory("$", [])).toImage();
  await expect(openDisc("a.ssd", floppy, { isHard: true })).rejects.toThrow("is not a hard disc");
});

describe("a tape", () => {
  /** One line, whose keywords are given as their tokens. */
  const program = (line) => latin1(`\r\0\x0a${String.fromCharCode(line.length + 4)}${line}\r\xff`);
  const [PRINT, CHAIN] = ["\xf1", "\xd7"];
  const tape = tapeWith([
    file("PART", program(`${PRINT}"one":${CHAIN}""`)),
    file("PART", program(`${PRINT}"two"`)),
    file("CODE", latin1("\xa9K\x4c\xee\xff"), { load: 0x2000, exec: 0x2000 }),
    file("DATA", "AB"),
  ]);

  test("runs from its first file, and each load takes the next", async () => {
    const machine = await createMachine({ roms: [BASIC], file: { name: "a.uef", bytes: tape } });
    await machine.run();
    expect(machine.output).toMatch(/one\ntwo\n/);
    expect(await obey(machine, "*RUN")).toContain("\nK");
    expect(await obey(machine, 'CHAIN "part"')).toMatch(/one\ntwo\n/);
  });

  test("is a filing system that can only be read", async () => {
    const machine = await createMachine({ roms: [BASIC], discs: [tape] });
    expect(await obey(machine, "*FOLDER", "*TAPE", "*CAT")).toContain("CODE       00 0005    00002000 00002000");
    expect(await obey(machine, 'X%=OPENIN "DATA":PRINT "=";BGET#X%', 'LOAD "NONE"', 'SAVE "X"')).toMatch(
      /=65[^]*Not found[^]*can only be read/,
    );
  });

  test.each(["b", "master"])("plays through the serial ULA and the ACIA of host %s", async (host) => {
    const machine = await createMachine({ host, ...FIRMWARE[host], file: { name: "a.uef", bytes: tape } });
    await machine.waitForText("one");
    // The MOS has stopped the motor, and a snapshot keeps the tape's place.
    const saved = machine.snapshot();
    await machine.waitForText("two");
    machine.restore(saved);
    machine.output = "";
    await machine.waitForText("two");
    expect(machine.output).toMatch(/Searching[^]*PART +00/);
  });

  test("is not waited for at its true speed", async () => {
    const long = tapeWith([file("LONG", new Uint8Array(0x1000).fill(0x60), { load: 0x2000, exec: 0x2000 })]);
    const machine = await createMachine({
      host: "b",
      cpu: "none",
      ...FIRMWARE.b,
      file: { name: "a.uef", bytes: long },
    });
    // The tape is most of a minute long, which is more than a test is given.
    expect(await machine.play({ speed: "real", until: "0F 1000" })).toMatchObject({ reason: "found" });
  }, 20_000);
});
