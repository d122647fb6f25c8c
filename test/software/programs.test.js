// CP/M, DOS and ARM programs as commands: the system discs come from the store, and the folder is a drive.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { AdfsVolume } from "../../src/media/disc/adfs-volume.ts";
import { createMachine, identify } from "../../src/node/index.ts";
import { RomStore } from "../../src/node/rom-store.ts";
import { setCommandLine } from "../../src/software/cpm/command-line.ts";
import { withoutVt100 } from "../../src/software/cpm/vt100.ts";
import { JSBEEB_ROMS, runTube, temporaryFolder } from "../support/command.js";
import { corpusFile, corpusPath, inCorpus } from "../support/corpus.js";
import { corpusDisc, filesOn } from "../support/dos.js";
import { folderWith } from "../support/sandbox.js";
import { fromListing } from "../support/x86.js";

const home = temporaryFolder();
const SYSTEM_DISCS = ["cpm1.dsd", "m512-1.img", "arm3.adl"];
beforeAll(() => {
  vi.stubEnv("TUBE_HOME", home.path);
  new RomStore().add([
    JSBEEB_ROMS,
    ...[...SYSTEM_DISCS, "clientarm-exec.rom"].filter((name) => inCorpus(name)).map(corpusPath),
  ]);
});
afterAll(() => (vi.unstubAllEnvs(), home.remove()));

const fromCorpus = (...names) => Object.fromEntries(names.map((name) => [name, corpusFile(name)]));

/** Plays a file to its end, as the command does with a pipe. */
async function run(folder, name, { input = "", seconds = 300, ...options } = {}) {
  const machine = await createMachine({ file: join(folder, name), ...options });
  let printed = "";
  machine.on("printer", (text) => (printed += text));
  machine.on("notice", () => {});
  const script = (async function* () {
    yield input;
  })();
  await machine.play({ speed: "max", seconds, input: script });
  machine.finish();
  return { text: machine.output, status: machine.exitStatus, printed, machine };
}

const CPM_HELLO = fromListing("11 09 01 0E 09 CD 05 00 C9 48 69 24 ; print Hi");
const DOS_HELLO = fromListing("BA 0C 01 B4 09 CD 21 B8 07 4C CD 21 48 69 0D 0A 24 ; print Hi, and return 7");
const ARM_CODE = fromListing(`${"00 00 A0 E1 ".repeat(8)} 48 01 00 EF 11 00 00 EF ; print H, and exit`);

describe("a program is recognised", () => {
  test.each([
    ["a.com", CPM_HELLO, "z80"],
    ["a.com", DOS_HELLO, "80186"],
    ["a.com", fromListing("00 00 00 00"), undefined],
    ["a.exe", fromListing("4D 5A 20 00 01 00"), "80186"],
    ["a.cmd", Uint8Array.from({ length: 256 }, (_, at) => [1, 8][at] ?? 0), "80186"],
    ["a", ARM_CODE, "arm"],
  ])("%s, case %#", async (name, bytes, cpu) => {
    expect(await identify({ name, bytes })).toEqual({ kind: "program", cpu });
  });

  test("and one that cannot be, or is for another CPU, is refused", async () => {
    const make = (bytes, cpu) => createMachine({ file: { name: "a.com", bytes }, cpu });
    await expect(make(new Uint8Array(4))).rejects.toThrow("--cpu z80 or --cpu 80186");
    await expect(make(DOS_HELLO, "z80")).rejects.toThrow("is a DOS program");
  });

  test("a Z80 language with an .inf file is still one", async () => {
    const bytes = Uint8Array.from(Buffer.from("\xc3\0\x01\0\0\0\x68\x0a\0Z\0(C)\0\0\x01\0\0", "latin1"));
    expect(await identify({ name: "Z", bytes, inf: Buffer.from("Z 00000100 00000100") })).toEqual({
      kind: "language",
      cpu: "z80",
    });
  });
});

test("CP/M is given its arguments in upper case, and the first two as file names", () => {
  const ram = Buffer.alloc(0x100);
  setCommandLine({ poke: (address, bytes) => ram.set(bytes, address) }, "b:a*.com toolongname");
  expect([ram.toString("latin1", 0x5c, 0x68), ram.toString("latin1", 0x6c, 0x78)]).toEqual([
    "\x02A???????COM",
    "\0TOOLONGN   ",
  ]);
  expect(ram.toString("latin1", 0x80, 0x96)).toBe("\x15 B:A*.COM TOOLONGNAME");
});

test("VT100 sequences are left out of the text", () => {
  let text = "";
  const listener = withoutVt100({ text: (code) => (text += String.fromCharCode(code)) });
  for (const byte of Buffer.from("\x1b[2J\x1b[1;1H\x1b[1mA\x1b[0m\x1b[1;9HB\x1b[2;1H[C]\x1bx")) {
    listener[byte < 32 ? "control" : "text"](byte);
  }
  expect(text).toBe("A B\n[C]x");
});

test.each(["native", "master"])(
  "on the %s host, BASIC has arguments and a printer, and ARM code ends",
  async (host) => {
    const listing = "A%=1:X%=&70:Y%=0:CALL &FFDA:A%=5:CALL &FFF1:VDU 2,?&74,3";
    const folder = folderWith({ "a.bas": listing, a: ARM_CODE });
    expect(await run(folder, "a.bas", { host, args: ["xyz"] })).toMatchObject({ text: "x", printed: "x", status: 0 });
    expect(await run(folder, "a", { host })).toMatchObject({ text: "H", status: 0 });
  },
);

test("--swap changes the disc, --printer saves, and there may be more discs than drives", async () => {
  const cwd = folderWith({ "1/ONE": "", "2/TWO": "", "a.bas": 'PRINT "Next?":VDU 2:*CAT' });
  const tube = (...args) => runTube(args, { home: home.path, cwd });
  for (const name of "12") await tube("disc", "create", `${name}.ssd`, name);
  expect((await tube("a.bas", "--disc", "1.ssd", "--swap", "Next?=2.ssd", "--printer", "out")).status).toBe(0);
  expect(readFileSync(join(cwd, "out"), "latin1")).toContain("TWO");

  const bytes = readFileSync(join(cwd, "1.ssd"));
  const machine = await createMachine({ discs: ["a", "b", "c"].map((name) => ({ name, bytes })) });
  expect([await machine.nextDisc(0), await machine.nextDisc(0), await machine.nextDisc(1)]).toEqual(["c", "a", "c"]);
}, 60_000);

describe.skipIf(!inCorpus(...SYSTEM_DISCS))("with the system discs", { timeout: 120_000 }, () => {
  test("a DOS program gives its own text and status, whether or not its boot is recalled", async () => {
    const folder = folderWith({ "a long name.com": DOS_HELLO });
    const runs = [await run(folder, "a long name.com"), await run(folder, "a long name.com")];
    for (const result of runs) expect(result).toMatchObject({ text: "Hi\n", status: 7 });
    expect(runs[1].machine.parasite.cycles).toBe(runs[0].machine.parasite.cycles);
    expect(readdirSync(folder)).toEqual(["a long name.com"]);
    expect(Object.keys(filesOn(runs[0].machine.runner.host.discs[1]))).toContain("PROGRAM.COM");
  });

  test.each(["01", "64"])("a DOS program that does much between its polls gets its keys: &%s", async (times) => {
    const code = fromListing(`
      B2 ${times}       ; so many times
      B9 50 C3 E2 FE    ; 50,000 loops
      FE CA 75 F7
      43 B4 01 CD 16    ; count, and look for a key
      74 EE             ; until there is one
      B4 00 CD 16       ; take it
      B4 4C CD 21       ; as the return code`);
    expect((await run(folderWith({ "a.com": code }), "a.com", { input: "A", seconds: 60 })).status).toBe(65);
  });

  const WRITES_NOTHING = `
    BA 17 01 31 C9 B4 3C CD 21 ; create T
    89 C3 B4 40 CD 21          ; write no bytes
    14 07 B4 4C CD 21 90 90    ; return the count, the carry and 7
    54 00`;
  const ALLOCATES = `
    4D 5A 2E 00 01 00 00 00 02 00 10 00 10 00 01 00 F0 00 ${"00 ".repeat(14)} ; a header that asks for 256 bytes more
    BB 00 10 B4 48 CD 21       ; allocate 64K
    B8 07 4C 14 00 CD 21       ; return the carry and 7`;
  const READS_A_LINE = `
    31 DB B9 50 00 BA 00 02 B4 3F CD 21 ; read standard input
    04 07 B4 4C CD 21                   ; return the count and 7`;

  test.each([
    ["writes nothing to a new file", "a.com", WRITES_NOTHING, "", 7],
    ["allocates what its header left free", "a.exe", ALLOCATES, "", 7],
    ["reads CTRL-Z as the end", "a.com", READS_A_LINE, "\x1a\n", 7],
    ["reads any other line whole", "a.com", READS_A_LINE, "z\n", 10],
  ])("as under MS-DOS, a program %s", async (_, name, listing, input, status) => {
    expect((await run(folderWith({ [name]: fromListing(listing) }), name, { input })).status).toBe(status);
  });

  test("a CP/M program finds its folder's files in drive A too", async () => {
    const code = fromListing(`
      11 5C 00 0E 0F CD 05 00 ; open the first argument
      0E 14 11 5C 00 CD 05 00 ; read it
      11 80 00 0E 09 C3 05 00 ; print that`);
    const folder = folderWith({ "a.com": code, "x.h": "found$" });
    expect((await run(folder, "a.com", { args: ["a:x.h"] })).text).toBe("found");
  });

  test.each([
    ["z80", "PRINT ;6*7", "42\n", 0],
    ["z80", "PRINT 1/0", "\nDivision by zero at line 10\n", 1],
    ["z80", "ON ERROR END\nPRINT 1/0", "", 0],
    ["z80", Buffer.from("\r\x01\x2c\x07\xf1;7\r\xff", "latin1"), "7\n", 0],
    ["z80", 'PRINT CHR$BGET#OPENIN"DATA.TXT"', "d\n", 0],
    ["arm", 'PRINT CHR$BGET#OPENUP"data.txt"', "d\n", 0],
  ])("a listing runs on the %s, case %#", async (cpu, listing, text, status) => {
    const dir = folderWith({ "a.bas": listing, "data.txt": "d" });
    expect(await run(dir, "a.bas", { cpu, dir })).toMatchObject({ text, status });
  });

  test.each([
    ["z80", "SAVE 1 B:NEW.BIN\n"],
    ["80186", "COPY B:OLD.TXT B:NEW.BIN\n"],
  ])("at the %s's prompt, a folder is drive B, and is again after a snapshot", async (cpu, command) => {
    const dir = folderWith({ "old.txt": "old" });
    const first = await createMachine({ cpu, dir });
    await first.run();
    const machine = await createMachine({ file: first.snapshot(), dir });
    await machine.type(command);
    await machine.run();
    expect(readdirSync(dir).sort()).toEqual(["NEW.BIN", "old.txt"]);
  });

  test.skipIf(!inCorpus("cpm2.dsd"))(
    "keys that are typed ahead wait until CP/M has forgotten a swapped disc",
    async () => {
      const machine = await createMachine({ discs: ["cpm1"], swaps: [{ text: "X?", disc: corpusPath("cpm2.dsd") }] });
      await machine.type("X\nDIR\n");
      await machine.run();
      expect(machine.output).toMatch(/DIR\nA: /);
      expect(machine.output).not.toContain("MOVCPM");
    },
  );

  test.each(["native", "master"])(
    "a CP/M program that counts while it waits gets its key on the %s host",
    async (host) => {
      const code = fromListing(`
      1E 3F 0E 02 CD 05 00 ; print a prompt
      21 00 02 34 20 02 23 34 ; count
      06 00 10 FE 10 FE    ; and delay
      1E FF 0E 06 CD 05 00 ; look for a key
      B7 28 E8             ; until there is one
      5F 0E 02 C3 05 00    ; print it`);
      expect(await run(folderWith({ "a.com": code }), "a.com", { host, input: "A", seconds: 10 })).toMatchObject({
        text: "?A",
        status: 0,
      });
    },
  );

  test.skipIf(!inCorpus("arm2.adl")).each(["native", "master", "b"])(
    "an ARM utility reads its arguments on the %s host",
    async (host) => {
      const disc = new AdfsVolume(corpusDisc("arm2.adl"));
      const dir = folderWith({ grope: disc.read(["grope"]), notes: "one\ntwo\n" });
      expect(await run(dir, "grope", { host, args: ["tw", "notes"] })).toMatchObject({
        text: "notes, 2:two\n",
        status: 0,
      });
    },
  );

  test.skipIf(!inCorpus("zork1.com", "zork1.dat"))("Zork saves in one run, and restores in another", async () => {
    const folder = folderWith(fromCorpus("zork1.com", "zork1.dat"));
    await run(folder, "zork1.com", { input: "open mailbox\ntake leaflet\nsave\n\n\n" });
    expect((await run(folder, "zork1.com", { input: "restore\n\n\ninventory\n" })).text).toMatch(
      /carrying:\s+A leaflet/,
    );
  });

  test.skipIf(!inCorpus("turbo.com", "turbo.msg"))(
    "Turbo Pascal does not take keys that are to come as an abort",
    async () => {
      const folder = folderWith({ ...fromCorpus("turbo.com", "turbo.msg"), "a.pas": "begin\nwriteln(6*7)\nend.\n" });
      const { text, status } = await run(folder, "turbo.com", { input: "yWa\nCRQ" });
      expect([status, text.includes("[0m")]).toEqual([0, false]);
      expect(text).toContain("Running\n42\n");
    },
  );

  test.skipIf(!inCorpus("masm.exe", "link.exe"))("MASM and LINK build a program that then runs", async () => {
    const source =
      "c segment\nassume cs:c\ns: mov ax,4c2ah\nint 21h\nc ends\nt segment stack\ndb 256 dup(?)\nt ends\nend s\n";
    const folder = folderWith({ ...fromCorpus("masm.exe", "link.exe"), "a.asm": source });
    for (const tool of ["masm.exe", "link.exe"]) expect((await run(folder, tool, { args: ["a;"] })).status).toBe(0);
    expect((await run(folder, "A.EXE")).status).toBe(42);
  });
});
