// The ARM Evaluation System from the command line.
import { describe, expect, test } from "vitest";
import { identify } from "../../src/index.ts";
import { directory, discWith, file } from "../media/disc/support.js";
import { corpusPath, inCorpus } from "../support/corpus.js";
import { folderWith, useRomStore } from "../support/sandbox.js";

const { tube } = useRomStore();
const BASIC_DISC = corpusPath("arm3.adl");
const files = {
  "ask.bas": 'INPUT ">" A%\nPRINT "ARM ";A%<<4\n',
  "fail.bas": "10 PRINT ;1\n20 PRINT 1/0\n",
  "trap.bas": "10 ON ERROR PRINT ;ERR:END\n20 PRINT 1/0\n",
  // 300 PRINT ;7
  tokens: Buffer.from("\r\x01\x2c\x07\xf1;7\r\xff", "latin1"),
};

test("a listing for the ARM with no disc says what it needs", async () => {
  const { status, stderr } = await tube(["ask.bas", "--cpu", "arm"], { files });
  expect([status, stderr]).toEqual([2, expect.stringContaining("ARM BASIC disc (arm3) is not in the ROM store")]);
});

test("a disc with a large program at &1000 chooses the ARM, which is sent no 6502 BASIC", async () => {
  const cwd = folderWith({ ...files, "in/Big": Buffer.alloc(0x10001), "in/Big.inf": "Big 00001000 00001000" });
  await tube(["disc", "create", "a.adl", "in"], { cwd });
  expect((await tube(["--disc", "a.adl"], { cwd })).stdout).toMatch(/^\s*Acorn ARM Second Processor 4096K\s+A\* $/m);
}, 60_000);

test.each([
  ["arm", [8, 0, 0, 0xea]],
  [undefined, [0xa9, 0, 0x60, 0xea]],
])("a DFS disc whose program at &1000 starts with an ARM's branch, or does not, is for %s", async (cpu, code) => {
  const program = file("AB", Uint8Array.from(code), { load: 0x1000, exec: 0x1000 });
  const bytes = discWith("ssd", directory("$", [program])).toImage();
  expect((await identify({ name: "a.ssd", bytes })).cpu).toBe(cpu);
});

describe.skipIf(!inCorpus("arm3.adl", "clientarm-exec.rom"))("with the BASIC disc", { timeout: 60_000 }, () => {
  test("the ARM is chosen, and a piped run ends on a Master", async () => {
    const { status, stdout } = await tube(["--disc", BASIC_DISC, "--host", "master"], { input: "AB\nPRINT 6*7\n" });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/ARM BBC Basic V[^]* 42\n/)]);
  });

  test("a program that polls the keyboard as it works, far up in memory, is not taken to be idle", async () => {
    const files = { "a.bas": "FOR !&200000=1 TO 200000:K%=INKEY(0):NEXT:PRINT ;42" };
    expect(await tube(["a.bas", "--cpu", "arm", "--disc", BASIC_DISC], { files })).toMatchObject({ stdout: "42\n" });
  });

  test("the Executive ROM is used when the store has it, so that files can be read", async () => {
    const home = folderWith({});
    await tube(["roms", "add", corpusPath("clientarm-exec.rom"), corpusPath("clientarm-brazil.rom")], { home });
    const { stdout } = await tube(["--disc", BASIC_DISC], { home, input: 'AB\nPRINT "SIZE ";EXT#OPENIN "AB">999\n' });
    expect(stdout).toContain("SIZE -1");
  });

  test.each([
    ["ask.bas", [], 0, ">5\nARM 80\n"],
    ["ask.bas", ["--host", "master"], 0, ">5\nARM 80\n"],
    ["fail.bas", ["--client", corpusPath("clientarm-exec.rom")], 1, "1\n\nDivision by zero at line 20\n"],
    ["trap.bas", [], 0, "18\n"],
    ["tokens", [], 0, "7\n"],
  ])("%s %j gives only its own output, and its status", async (name, args, status, stdout) => {
    const result = await tube([name, "--cpu", "arm", "--disc", BASIC_DISC, ...args], { files, input: "5\nPRINT 2\n" });
    expect(result).toEqual({ status, stdout, stderr: "" });
  });
});
