import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Drives } from "../../../../src/host/native/filing/drives.ts";
import { AdfsVolume } from "../../../../src/media/disc/adfs-volume.ts";
import { DfsVolume } from "../../../../src/media/disc/dfs-volume.ts";
import { Folder } from "../../../../src/node/folder.ts";
import { directory, discWith, file } from "../../../media/disc/support.js";
import { folderWith } from "../../../support/sandbox.js";
import { Rig, pattern, program } from "../rig.js";

const NUMBER = "A%=0:Y%=0:PRINT;USR&FFDA AND 255";
const HELLO = program("LDA #72 : JSR &FFEE : .stay JSR &FFE0 : JMP stay");
const hello = (name) => file(name, HELLO.bytes, { load: HELLO.load, exec: HELLO.exec });

function withDisc(extension, items = [], { bootOption, ...options } = {}) {
  const disc = discWith(extension, directory("$", items, { bootOption }));
  return { disc, rig: new Rig(undefined, { drives: new Drives([disc]), ...options }) };
}

/** Makes an OSWORD call, and gives its block afterwards. */
function osword(rig, number, bytes) {
  rig.settle();
  rig.parasite.poke(0x70, [...bytes, ...new Array(16 - bytes.length).fill(0)]);
  rig.command(`A%=${number}:X%=&70:Y%=0:CALL&FFF1`);
  return [...rig.parasite.peek(0x70, 16)];
}

test("each filing system has its number, and files move between them", () => {
  const path = folderWith({ Note: "hi" });
  const discs = [discWith("ssd", directory("$", [])), discWith("adl", directory("$", []))];
  const rig = new Rig(undefined, { drives: new Drives(discs), volume: new Folder(path) });
  const numberAfter = (command) => rig.command(command) + rig.command(NUMBER);
  expect(["", "*DISC", "*FADFS", "*DISK", "*FOLDER"].map(numberAfter).join("")).toBe("9\n4\n8\n4\n9\n");
  for (const names of ["Note -DISC-B.Note", "-DISC-B.Note -ADFS-:5.Copy", "-ADFS-:1.Copy Back"]) {
    expect(rig.command(`*MOVE ${names}`)).toBe("");
  }
  expect([...new Folder(path).read(["Back"])]).toEqual([104, 105]);
  rig.command("*ADFS");
  expect(rig.errorFrom("*CAT")).toBe("199 Disc error: this is not an ADFS disc");
});

test("with no discs, the folder stands in for DFS, with its directories and commands", () => {
  const path = folderWith({ "B.Data": "x", Old: "y" });
  const rig = new Rig(undefined, { volume: new Folder(path) });
  const lines = [
    "*DISC",
    "*DRIVE 0",
    "*RENAME Old New",
    "*ACCESS New L",
    "*CDIR Sub",
    "*OPT 4,3",
    "*TITLE A b",
    "*DIR B",
  ];
  expect([...lines, NUMBER].map((line) => rig.command(line)).join("")).toBe("4\n");
  expect(rig.command("*CAT")).toBe("A b\nDir. $.B\n\nData          WR\n");
  expect(rig.errorFrom("*DELETE $.New")).toBe("195 Locked");
  expect(readdirSync(path).sort()).toEqual(["$.inf", "B.Data", "New", "New.inf", "Sub"]);
  expect(new Folder(path).bootOption).toBe(3);
});

describe.each(["ssd", "adl"])("an .%s disc", (extension) => {
  test("boots as its option says", () => {
    const boot = (bootOption, items = [hello("!BOOT")]) => withDisc(extension, items, { bootOption, boot: true }).rig;
    expect(boot(0).settle()).toMatch(/BASIC\s+>$/);
    const loaded = boot(1);
    expect(loaded.settle()).toMatch(/BASIC\s+>$/);
    expect(loaded.parasite.peek(HELLO.load, HELLO.bytes.length)).toEqual(HELLO.bytes);
    expect(boot(2).settle()).toMatch(/\nH$/);
    expect(boot(2, []).settle()).toMatch(/Not found: !BOOT/);
  });

  test("types a file of commands, at boot or when it is run", () => {
    const commands = file("!BOOT", "PRINT 6*7\r", { load: 0, exec: 0xffffffff });
    const { rig } = withDisc(extension, [commands], { bootOption: 3, boot: true });
    expect(rig.settle()).toMatch(/ 42\n>$/);
    expect(rig.command("*RUN !BOOT")).toMatch(/ 42\n$/);
  });

  test("is not changed when it is protected or full", () => {
    const { disc, rig } = withDisc(extension, [file("F", "old")]);
    const before = disc.toImage();
    expect(rig.errorFrom("*CREATE F A0000")).toBe("198 Disc full");
    disc.state.writeProtected = true;
    for (const line of ["*SAVE F 0+1", "*DELETE F", "*TITLE T", 'A=OPENOUT"G"', 'A=OPENOUT"F"', 'BPUT#OPENUP"F",1']) {
      expect(rig.errorFrom(line), line).toMatch(/^201 /);
    }
    expect(Buffer.compare(disc.toImage(), before)).toBe(0);
  });

  test("keeps its files through *COMPACT", () => {
    const files = [1, 2, 3, 4].map((seed) => file(`F${seed}`, pattern(700 * seed, seed)));
    const { disc, rig } = withDisc(extension, files);
    for (const line of ["*DELETE F1", "*DELETE F3", "*COMPACT"]) rig.command(line);
    expect(rig.command("*MAP").split("\n")).toHaveLength(3);
    const read = (name) =>
      extension === "ssd" ? new DfsVolume(disc, 0).read([`$.${name}`]) : new AdfsVolume(disc).read([name]);
    expect([read("F2"), read("F4")]).toEqual([files[1].bytes, files[3].bytes]);
  });
});

test("a command is looked for in the library, and a service can see it before it is loaded", () => {
  const { rig } = withDisc("adl", [directory("Library", [hello("Greet")])]);
  const seen = [];
  rig.host.mos.filing.runWatchers.push(({ name, load }) => void seen.push(name, load, rig.parasite.peek(load, 1)[0]));
  rig.command("*greet");
  expect([seen, rig.entries.at(-1)]).toEqual([["Greet", HELLO.load, 0], HELLO.exec]);
  expect(rig.host.mos.filing.readFile("Library.Greet").bytes).toEqual(HELLO.bytes);
});

test("changing a disc closes its files first", () => {
  const { disc, rig } = withDisc("adl", [directory("Sub", [])]);
  rig.command("*DIR Sub");
  rig.command('F=OPENOUT"F":BPUT#F,7');
  rig.host.insertDisc(0, discWith("adl", directory("$", [file("New", "")])));
  expect([...new AdfsVolume(disc).read(["Sub", "F"])]).toEqual([7]);
  expect(rig.command("*INFO *")).toMatch(/^New /);
});

test("*WIPE and *DESTROY ask first, and spare locked files", () => {
  const { rig } = withDisc("ssd", [file("A1", ""), file("A2", ""), file("A3", "", { access: 11 }), file("B", "")]);
  const left = (typed) => {
    rig.settle();
    rig.type(typed);
    rig.settle();
    return rig.host.mos.filing.volume.list([]).length;
  };
  expect(["*WIPE A*\rYN", "*DESTROY *\rN", "*ENABLE\r*DESTROY *\r"].map(left)).toEqual([3, 3, 1]);
});

test("a DFS file grows only as far as the next, and keeps what was written", () => {
  const { disc, rig } = withDisc("ssd", [file("A", "a"), file("B", "b")]);
  expect(rig.errorFrom('F=OPENUP"A":REPEAT BPUT#F,7:UNTIL 0')).toBe("191 Can't extend");
  rig.command("CLOSE#F");
  const volume = new DfsVolume(disc, 0);
  expect([volume.read(["$.A"]), [...volume.read(["$.B"])]]).toEqual([new Uint8Array(256).fill(7), [98]]);
});

test("OSWORD &7F reads, writes, verifies and formats tracks, and reads IDs", () => {
  const { disc, rig } = withDisc("dsd");
  const [parasite, host] = [
    [0, 0x50, 0, 0],
    [0, 0x30, 0xff, 0xff],
  ];
  const command = (drive, address, code, ...parameters) =>
    osword(rig, 0x7f, [drive, ...address, parameters.length, code, ...parameters])[7 + parameters.length];
  rig.settle();
  rig.parasite.poke(0x5000, pattern(512));
  expect([command(2, parasite, 0x4b, 5, 8, 0x22), command(2, host, 0x53, 5, 8, 0x22)]).toEqual([0, 0]);
  expect([disc.read(5, 1, 9), rig.host.peek(0x3000, 512)]).toEqual([pattern(512).slice(256), pattern(512)]);
  expect([command(0, host, 0x5f, 5, 0, 0x2a), command(0, host, 0x53, 5, 9, 0x22)]).toEqual([0, 0x18]);
  expect([command(1, host, 0x53, 0, 0, 0x21), command(0, host, 0x69, 2), command(0, host, 0x7d, 0x12)]).toEqual([
    16, 0, 2,
  ]);

  expect(command(2, host, 0x5b, 5, 0, 10)).toBe(0);
  expect([...rig.host.peek(0x3000, 8)]).toEqual([5, 0, 0, 1, 5, 0, 1, 1]);
  expect([command(2, host, 0x63, 5, 0x15, 0x2a, 0, 0x10), disc.read(5, 1, 9)[0]]).toEqual([0, 0xe5]);
  disc.state.writeProtected = true;
  expect(command(0, host, 0x4b, 5, 0, 0x21)).toBe(0x12);
  expect(osword(rig, 0x7e, []).slice(0, 3)).toEqual([0, 0x20, 3]);
});

test("OSWORD &72 moves sectors by their numbers, through side 0 and then side 1", () => {
  const { disc, rig } = withDisc("adl");
  const command = (code, sector, count, length = 0) =>
    osword(rig, 0x72, [0, 0, 0x50, 0, 0, code, 0x80, sector >> 8, sector & 0xff, count, 0, length])[0];
  rig.settle();
  rig.parasite.poke(0x5000, pattern(512));
  expect(command(0x0a, 1279, 2)).toBe(0);
  expect([...disc.read(79, 0, 15), ...disc.read(0, 1, 0)]).toEqual([...pattern(512)]);
  expect([command(8, 2, 0, 5), ...rig.parasite.peek(0x5001, 5)]).toEqual([0, ...Buffer.from("Hugo"), pattern(6)[5]]);
  expect([command(8, 2560, 1), command(5, 0, 1), osword(rig, 0x70, [])[1]]).toEqual([0x61, 0x67, 0x80]);
  expect(osword(rig, 0x71, []).slice(0, 4)).toEqual([0, 0xf9, 9, 0]);
});

describe("DFS's commands for whole discs", () => {
  function twoDrives() {
    const discs = [[file("A", "one"), file("B.C", pattern(700))], [file("OLD", "old")]].map((items) =>
      discWith("ssd", directory("$", items)),
    );
    const names = (drive) =>
      new DfsVolume(discs[drive], 0)
        .list()
        .map(({ name }) => name)
        .sort();
    return { discs, names, rig: new Rig(undefined, { drives: new Drives(discs) }) };
  }

  test("*COPY adds the files that match", () => {
    const { discs, names, rig } = twoDrives();
    expect(rig.command("*COPY 0 1 B.*")).toContain("Copying from :0 to :1");
    expect(names(1)).toEqual(["$.OLD", "B.C"]);
    expect(new DfsVolume(discs[1], 0).read(["B.C"])).toEqual(pattern(700));
  });

  test("*BACKUP asks first, and then copies every sector", () => {
    const { discs, names, rig } = twoDrives();
    rig.command("*BACKUP 0 1\rN");
    expect(names(1)).toEqual(["$.OLD"]);
    rig.command("\x15*ENABLE");
    rig.command("*BACKUP 0 1");
    expect(Buffer.compare(discs[1].toImage(), discs[0].toImage())).toBe(0);
  });

  test("*FORM empties one drive, unless a file is open on it", () => {
    const { discs, names, rig } = twoDrives();
    rig.command('F%=OPENIN":1.OLD"');
    rig.command("*ENABLE");
    expect(rig.errorFrom("*FORM 40 1")).toMatch(/^194 /);
    rig.command("CLOSE#0");
    rig.command("*ENABLE");
    expect(rig.command("*FORM 40 1")).toBe("Formatted drive 1\n");
    expect([names(0), names(1), new DfsVolume(discs[1], 0).catalogue.sectors]).toEqual([["$.A", "B.C"], [], 400]);
  });

  test("*VERIFY fails on a disc with fewer tracks than its catalogue says", () => {
    const short = discWith("ssd", directory("$", []), { cylinders: 40 });
    const rig = new Rig(undefined, { drives: new Drives([short]) });
    expect(rig.command("*VERIFY 0")).toBe("Verified drive 0\n");
    const catalogue = short.read(0, 0, 1);
    catalogue.set([0x03, 0x20], 6);
    short.write(0, 0, 1, catalogue);
    expect(rig.errorFrom("*VERIFY 0")).toMatch(/^199 /);
  });
});

test.each([
  ["ssd", "4\n"],
  ["adl", "8\n"],
])("empty drives leave *DISC on the folder, and Shift-Break boots a .%s that is put in later", (extension, number) => {
  const rig = new Rig(undefined, { drives: new Drives([]), startOnDisc: false });
  expect(rig.command("*DISC") + rig.command("*SAVE F 0 +1")).toBe("");
  rig.host.insertDisc(0, discWith(extension, directory("$", [file("!BOOT", "PRINT 6*7\r")], { bootOption: 3 })));
  rig.host.reset("soft", true);
  expect(rig.settle()).toContain("42");
  expect(rig.command(NUMBER)).toBe(number);
});

test("a line feed in the name of a DFS directory is an error, and not a crash", () => {
  const { rig } = withDisc("ssd");
  expect(rig.errorFrom('OSCLI("DIR A"+CHR$10+"B")')).toMatch(/^206 /);
});
