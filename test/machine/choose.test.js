// Software is started again on the machine that it shows it needs, or the user is told the whole of what to do.
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { assemble } from "../../src/asm/assemble.ts";
import { createMachine } from "../../src/node/index.ts";
import { directory, discWith, file, tapeWith } from "../media/disc/support.js";
import { corpusPath, inCorpus } from "../support/corpus.js";
import { folderWith, useRomStore } from "../support/sandbox.js";

const { tube } = useRomStore();

const bytesOf = (source) => assemble(source).program.bytes;

/** A disc that boots this code, on the second processor or, with `inHost`, the host. */
function disc(code, inHost) {
  const address = inHost ? 0xffff2000 : 0x2000;
  const bytes = bytesOf(`ORG &2000:${code}\n.say LDA #'O':JSR &FFEE:LDA #'K':JSR &FFEE:JMP &FFE7`);
  const files = [file("!BOOT", "*BASIC\r*RUN MAIN\r"), file("MAIN", bytes, { load: address, exec: address })];
  return discWith("ssd", directory("$", files, { bootOption: 3 })).toImage();
}

const bootDisc = (code, args = [], { inHost, ...options } = {}) =>
  tube(["a.ssd", "--seconds", "12", ...args], { files: { "a.ssd": disc(code, inHost) }, ...options });

const WAIT_FOR_VSYNC = "SEI:.wait LDA &FE4D:AND #2:BEQ wait:CLI";

describe("a disc", () => {
  test.each([
    ["waits on a VIA", WAIT_FOR_VSYNC, false, /system VIA at &FE4D.* --host master --cpu none\.\n$/],
    ["writes to the video ULA", "LDA #7:STA &FE21", false, /video ULA at &FE21.* --host master --cpu none/],
    [
      "stops if it finds a Tube",
      "LDA #&EA:LDX #0:LDY #&FF:JSR &FFF4:TXA:.stop BNE stop",
      true,
      /stopped the host.* --host b --cpu none/,
    ],
    [
      "jumps into what is the MOS's memory without a Tube",
      "LDA &E800:ORA &E801:BNE say:JMP &E800",
      false,
      /into empty memory.* --cpu none/,
    ],
    [
      "runs into its own data",
      "LDA #&EA:LDX #0:LDY #&FF:JSR &FFF4:TXA:BEQ say:EQUB 0, 1, &F0, &EA, 0",
      false,
      /has crashed.* --cpu none/,
    ],
    ["calls the Model B's own OSWRCH", "LDA #'>':JSR &E0A4", true, /inside Acorn's operating system.* --host b\./],
  ])("that %s is started again where it runs", async (_, code, inHost, message) => {
    const { status, stdout, stderr } = await bootDisc(code, ["--until", "OK"], { inHost });
    expect(stderr).toMatch(message);
    expect(stderr.trim().split("\n")).toHaveLength(1);
    expect([status, stdout.slice(-2)]).toEqual([0, "OK"]);
  });

  const GIVE_UP_ON_A_TUBE = "LDA #&EA:LDX #0:LDY #&FF:JSR &FFF4:TXA:BEQ alone:RTS:.alone";

  test("that gives up on a Tube is moved only if it does better without one", async () => {
    const better = await bootDisc(`${GIVE_UP_ON_A_TUBE} JSR say:JSR &FFE0`);
    expect(better.stderr).toMatch(/gives up on this machine.* --host master --cpu none/);
    expect(better.stdout).toContain("OK");
    expect(await bootDisc(`${GIVE_UP_ON_A_TUBE} JMP alone`)).toMatchObject({ status: 0, stderr: "" });
    expect(await bootDisc("NOP")).toMatchObject({ status: 0, stderr: "" });
  });

  const IF_ALONE = "LDA #&EA:LDX #0:LDY #&FF:JSR &FFF4:TXA:BEQ alone";
  const CLEAR = "LDA #12:JSR &FFEE";
  const WAIT = (seconds) => `LDA #${seconds * 5}:STA &70:.tick LDY #10:STY &71
    .frame LDA #19:JSR &FFF4:DEC &71:BNE frame:DEC &70:BNE tick`;
  /** Prints at the top of MODE 0, and floods the rest after each character. The native host takes no time over that. */
  const SLOW_PICTURE = `${[22, 0, 24, 0, 0, 0, 0, 255, 4, 0, 3].map((code) => `LDA #${code}:JSR &FFEE`).join(":")}
    LDX #33:.flood LDA #16:JSR &FFEE:TXA:JSR &FFEE:INX:CPX #123:BNE flood`;
  const ASK = "JSR say:.ask JSR &FFE0:JMP ask";

  test.each([
    ["complains of a Tube and stops", `${IF_ALONE}:.halt CLC:BCC halt:.alone ${ASK}`, /stops on.* master --cpu none/],
    ["asks for a key on a blank screen", `${IF_ALONE}:${CLEAR}:JSR &FFE0:.alone ${ASK}`, /shows nothing on this/],
    [
      "draws in the screen's memory",
      `${CLEAR}:LDX #0:LDA #'*':.poke STA &7D00,X:INX:BNE poke:${ASK}`,
      /writes to &7D00.* Starting again with --host master --cpu none/,
    ],
    [
      "needs no Tube, and then hangs on a Master",
      `${WAIT_FOR_VSYNC}:LDA #0:LDX #1:JSR &FFF4:CPX #1:BEQ modelB:.halt CLC:BCC halt:.modelB ${ASK}`,
      /--host master --cpu none\.\n.*stops on this machine.* --host b --cpu none\.\n$/,
    ],
  ])("that %s is tried elsewhere, and moved", async (_, code, message) => {
    const { stderr, stdout } = await bootDisc(code, ["--seconds", "20"]);
    expect(stderr).toMatch(message);
    expect(stdout).toMatch(/OK\s*$/);
  });

  test.each([
    ["only pauses", `${IF_ALONE}:${WAIT(12)}:.alone ${ASK}`],
    ["is working something out", `${IF_ALONE}:JSR say:.sum INC &3000:BNE sum:INC &3001:JMP sum:.alone ${ASK}`],
    ["draws for longer on a BBC Micro, and ends", `${SLOW_PICTURE}:JMP say`],
    ["has finished", "JSR say:.halt CLC:BCC halt"],
  ])("that %s is left where it is", async (_, code) => {
    const { stderr, stdout } = await bootDisc(code, ["--seconds", "16"]);
    expect([stderr, stdout]).toEqual(["", expect.stringContaining("OK")]);
  });

  test.each([
    [CLEAR, "shown nothing"],
    ["JSR say", "shown nothing new"],
  ])("that stalls for good after %s is said to", async (code, seen) => {
    const { stderr } = await bootDisc(`${code}:.halt CLC:BCC halt`, [
      "--seconds",
      "40",
      "--cpu",
      "6502",
      "--host",
      "native",
    ]);
    expect(stderr).toMatch(new RegExp(`^tube: a.ssd has ${seen} for 20 seconds.* Try --host master --cpu none.*\\n$`));
  });

  test.each([
    ["&FE22", "drives a VideoNuLA"],
    ["&FE07", "drives the ULA of an Acorn Electron"],
    ["&FC10", "writes to an add-on on the 1 MHz bus"],
  ])("that writes to %s, which is not emulated, is said to", async (address, sign) => {
    const { stderr } = await bootDisc(`LDA #&40:STA ${address}:${ASK}`, ["--host", "b", "--cpu", "none"]);
    expect(stderr).toMatch(new RegExp(`^tube: This program ${sign}, which is not emulated.*\\n$`));
  });

  const SET_CRTC = (register, value) => `LDA #${register}:STA &FE00:LDA #${value}:STA &FE01`;

  test.each([
    ["reads the light pen", "LDA #17:STA &FE00:LDA &FE01", "LDA #15:STA &FE00:LDA &FE01"],
    ["splits scanlines into pieces", SET_CRTC(0, 31), SET_CRTC(0, 62)],
  ])("that %s is said to, unlike one that nearly does", async (sign, code, harmless) => {
    const run = (each) =>
      bootDisc(`JSR say:.again ${each}:JMP again`, ["--host", "b", "--cpu", "none", "--seconds", "6"]);
    expect((await run(code)).stderr).toMatch(new RegExp(`^tube: This program ${sign}, which is not emulated.*\\n$`));
    expect((await run(harmless)).stderr).toBe("");
  });

  test.each(["--host native", "--host b --cpu 6502", "--host master --cpu none"])(
    "whose boot file goes on after an unknown command has that command named, with %s",
    async (options) => {
      const run = (boot) => {
        const files = [file("!BOOT", `*BASIC\r${boot}\r${"NONSENSE\r".repeat(20)}`)];
        const image = discWith("ssd", directory("$", files, { bootOption: 3 })).toImage();
        return tube(["a.ssd", "--seconds", "12", ...options.split(" ")], { files: { "a.ssd": image } });
      };
      expect((await run("*STUDIO 5\r*OTHER")).stderr).toMatch(/"Mistake".* its command \*STUDIO\. .* ROM/);
      expect((await run("*FX 5")).stderr).toMatch(/the error "Mistake"\.\n$/);
    },
  );

  test("that scans a Model B's whole keyboard finds no links made", async () => {
    const scan = "LDA #121:LDX #&85:JSR &FFF4:TXA:BPL say:RTS";
    expect((await bootDisc(scan, ["--host", "b", "--cpu", "none", "--until", "OK"])).status).toBe(0);
  });

  test("that is booted from a drive, as on the page, has a menu's key pressed again in its trial", async () => {
    const menu = "JSR say:.menu LDA #129:LDX #&9D:LDY #&FF:JSR &FFF4:TXA:BEQ menu";
    const bytes = disc(`${menu}:${IF_ALONE}:RTS:.alone ${ASK}`);
    const machine = await createMachine({ discs: [{ name: "a.ssd", bytes }], boot: true });
    const play = () => machine.play({ speed: "max", seconds: 1, adapt: true });
    expect((await play()).reason).toBe("time");
    machine.keyDown("SPACE");
    expect((await play()).move.options).toEqual({ host: "master", cpu: "none" });
  });

  test("cannot change the folder in a trial", async () => {
    const save = `LDX #LO(line):LDY #HI(line):JMP &FFF7:.line EQUS "SAVE -FOLDER-OUT 2000+1", 13`;
    const cwd = folderWith({ "a.ssd": disc(`${WAIT(24)}:${save}`) });
    await tube(["a.ssd", "--seconds", "22", "--host", "native"], { cwd });
    expect(readdirSync(cwd)).toEqual(["a.ssd"]);
    await tube(["a.ssd", "--seconds", "26", "--host", "native"], { cwd });
    expect(readdirSync(cwd)).toContain("OUT");
  });

  test("is given the same input again", async () => {
    const code = `JSR &FFE0:PHA:${WAIT_FOR_VSYNC}:PLA:JSR &FFEE:JSR &FFE0:JSR &FFEE`;
    const { stdout, stderr } = await bootDisc(code, [], { input: "xy" });
    expect(stderr).toContain("Starting again");
    expect(stdout).toContain("xyOK");
  });

  test("stays on the CPU that was named, and the user is advised", async () => {
    const { stdout, stderr } = await bootDisc(WAIT_FOR_VSYNC, ["--cpu", "6502"]);
    expect(stderr).toMatch(/system VIA.* Use --host master --cpu none\./);
    expect(stdout).not.toContain("OK");
  });

  test("keeps the host that was named", async () => {
    const { stderr } = await bootDisc(WAIT_FOR_VSYNC, ["--host", "b", "--until", "OK"]);
    expect(stderr).toMatch(/Starting again with --cpu none\./);
  });

  test("that needs ROMs which are missing is given the whole advice", async () => {
    const { status, stderr } = await bootDisc("JSR &E0A4", [], { inHost: true, home: folderWith() });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/Use --host b\. .*`tube roms fetch`/)]);
  });
});

/** A ROM's header, with these two entries. */
const header = (type, language, service = "RTS:BRK:BRK") => `ORG &8000:.start ${language}:${service}
  EQUB ${type}, copyright - start, 1:EQUS "Demo":.copyright EQUB 0:EQUS "(C)", 0`;
const SAY_OK = "LDA #'O':JSR &FFEE:LDA #'K':JSR &FFEE:.wait JSR &FFE0:JMP wait";

describe("a ROM", () => {
  const run = (bytes, input) =>
    tube(["a.rom", "--until", "OK", "--seconds", "5"], { files: { "a.rom": bytes }, input });

  test("that starts as a language, and is not marked as one, goes to a Model B", async () => {
    const rom = bytesOf(`${header("&82", "JMP main", "JMP service")}
      .service CMP #4:BEQ enter:RTS:.enter LDA #142:JMP &FFF4:.main CLI:${SAY_OK}`);
    const { status, stderr } = await run(rom, "*DEMO\n");
    expect([status, stderr]).toEqual([0, expect.stringMatching(/\*DEMO may start it.*\n.*--host b --cpu none.*\n$/)]);
  });

  test("that stops with an error as it starts is said to", async () => {
    const rom = bytesOf(`${header("&C2", "JMP main")}
      .main LDX #LO(other):LDY #HI(other):JMP &FFF7:.other EQUS "OTHERHALF", 13`);
    expect((await run(rom)).stderr).toMatch(/a.rom did not start: .*"Bad command.* one of a set/);
  });

  test.each([
    ["a language is mentioned", "&C2", /^tube: a.ssd has loaded a language .* Boot the disc again.*\n$/],
    ["a utility is not", "&82", /^$/],
  ])("that a disc loads before restarting: %s", async (_, type, message) => {
    const rom = file("ROM", bytesOf(`${header(type, "JMP main")}:.main ${SAY_OK}`));
    const files = [file("!BOOT", "*SRLOAD ROM 8000 4 Q\r*FX200,2\rCALL !-4\r"), rom];
    const image = discWith("ssd", directory("$", files, { bootOption: 3 })).toImage();
    const { status, stderr } = await tube(["a.ssd", "--host", "master", "--cpu", "none"], {
      files: { "a.ssd": image },
    });
    expect([status, stderr]).toEqual([0, expect.stringMatching(message)]);
  });

  test("of 32K has its banks switched", async () => {
    const bank = (code) => bytesOf(`${header("&C2", "JMP main")}:.main CLI:${code}:SKIPTO &BFFF:BRK`);
    const rom = Buffer.concat([bank("BIT &BFFC:.halt JMP halt"), bank(`BIT &BFF8:${SAY_OK}`)]);
    expect(await run(rom)).toMatchObject({ status: 0, stderr: "" });
  });
});

test("machine code that objects to a Tube is started again without one", async () => {
  const code = 'ORG &2000:LDA #&EA:LDX #0:LDY #&FF:JSR &FFF4:TXA:BEQ alone:BRK:EQUS 1, "No", 0:.alone RTS';
  const { status, stderr } = await tube(["a.bin", "--load", "2000"], { files: { "a.bin": bytesOf(code) } });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/gives up on this machine.* --cpu none/)]);
});

test("machine code that is itself a BASIC stays at its prompt, and code that only traps errors ends", async () => {
  const trap = "ORG &2000:LDA #LO(last):STA &202:LDA #HI(last):STA &203";
  const basic = `${trap}:LDA #4:STA &F4:STA &FE30:LDX #4:.copy LDA block,X:STA &37,X:DEX:BPL copy
    .last LDX #&FF:TXS:LDA #'>':JSR &FFEE:LDA #0:LDX #&37:LDY #0:JSR &FFF1
    LDA &700:ORA #&20:JSR &FFEE:JMP last:.block EQUW &700:EQUB 200, 32, 126`;
  const run = (code) =>
    tube(["a.bin", "--load", "2000", "--host", "master", "--cpu", "none"], {
      files: { "a.bin": bytesOf(code) },
      input: "Q\n",
    });
  expect((await run(basic)).stdout).toContain(">Q\nq");
  expect(await run(`${trap}:.last RTS`)).toMatchObject({ status: 0, stdout: "" });
});

test("a tape with a loader of its own goes to a Model B", async () => {
  const code = file("GAME", bytesOf(`ORG &2000:${SAY_OK}`), { load: 0x2000, exec: 0x2000 });
  const tape = tapeWith([code], (block) => [...block, ...new Uint8Array(100)]);
  const { status, stderr } = await tube(["a.uef", "--until", "OK", "--seconds", "9"], { files: { "a.uef": tape } });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/needs a cassette recorder.* --host b --cpu none.\n$/)]);
});

test("a protected tape that stops after loading is told what such tapes check for", async () => {
  const code = file("GAME", bytesOf("ORG &2000:.halt JMP halt"), { load: 0x2000, exec: 0x2000 });
  const tape = tapeWith([code], (block) => [...block, ...new Uint8Array(100)]);
  const { stderr } = await tube(["a.uef", "--seconds", "35"], { files: { "a.uef": tape } });
  expect(stderr).toMatch(/shown nothing new.* a ROM that was sold with it, or .*timing.* copy protection/);
});

describe("a listing", () => {
  const run = async (text) => {
    const cwd = folderWith({ "a.bas": text });
    return { ...(await tube(["a.bas"], { cwd })), files: readdirSync(cwd) };
  };

  test("that has saved something is never started again", async () => {
    const { stdout, stderr, files } = await run('*SAVE DATA 2000+10\n?&FE21=7:PRINT "once"');
    expect(files).toContain("DATA");
    expect([stdout, stderr]).toEqual(["once\n", expect.stringMatching(/video ULA.* Use --cpu none\./)]);
  });

  test("that drives the hardware prints its text only once", async () => {
    const { status, stdout, stderr } = await run('PRINT "once":?&FE21=7:PRINT HIMEM');
    expect([status, stdout.split(/\s+/)]).toEqual([0, ["once", String(0x7c00), ""]]);
    expect(stderr).toMatch(/Starting again with --cpu none\./);
  });

  test("that reports running out of memory is told of HIBASIC", async () => {
    expect((await run("ON ERROR REPORT:END\nDIM A% 40000")).stderr).toMatch(/out of memory.* --rom hibasic3/);
    expect((await run("ON ERROR END\nDIM A% 40000")).stderr).toBe("");
  });

  test("that pokes the screen is left where it is, with advice", async () => {
    const { status, stderr } = await run("FOR I%=0 TO 39:I%?&7C28=65:NEXT");
    expect([status, stderr]).toEqual([0, expect.stringMatching(/writes to &7C28.* Use --cpu none\./)]);
  });

  test.each([
    ["turns the cursor off", "?&FE00=10:?&FE01=32"],
    ["recurses deeply", 'X=FNf(200):END\nDEF FNf(N):LOCAL A$:A$="text":IF N THEN =FNf(N-1) ELSE =0'],
    ["fills a large array", "MODE 0:DIM A%(6000):FOR I%=0 TO 6000:A%(I%)=-1:NEXT"],
  ])("that %s is left in peace", async (_, text) => {
    expect(await run(text)).toMatchObject({ status: 0, stderr: "" });
  });
});

test.for([
  ["elite-teletext.ssd", "--cpu none", "Load New Commander"],
  ["b-em-demo.ssd", "--host master --cpu none", "Parallax demo"],
  ["music500.ssd", "--cpu none", "%"],
])("%s starts with no options", async ([name, options, text], { skip }) => {
  skip(!inCorpus(name));
  const { stderr, stdout } = await tube([corpusPath(name), "--seconds", "30", "--screen-text"]);
  expect(stderr).toContain(options);
  expect(stdout).toContain(text);
});
