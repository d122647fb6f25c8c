import { describe, expect, test } from "vitest";
import { assemble } from "../../src/asm/assemble.ts";
import { DEFAULT_POLICY } from "../../src/jit/translator.ts";
import { cpuRunning, EAGER, load } from "../cpu/mos6502/support.js";

const DEVICES = { start: 0xfef8, end: 0xff00 };

/** Runs source on both engines, checks that they agree, and returns the translating one with what it did. */
function runBoth(source, { cycles = 60_000, policy = EAGER, midway } = {}) {
  const [interpreted, translated] = ["interpreter", "jit"].map((engine) => {
    const accesses = [];
    const touch = (address, value = "read") => accesses.push(`${cpu.cycles} ${address} ${value}`) & 0xff;
    const cpu = cpuRunning(source, { engine, policy, devices: DEVICES, bus: { read: touch, write: touch } });
    let translations = 0;
    const regions = cpu.translator?.regions;
    const add = regions?.add.bind(regions);
    if (regions) regions.add = (trace) => (translations++, add(trace));
    cpu.run(cycles / 2);
    midway?.(cpu);
    cpu.run(cycles);
    return { cpu, accesses, translations };
  });
  const visible = ({ cpu, accesses }) => [cpu.registers, cpu.cycles, accesses.join(), cpu.state.ram.join()];
  expect(visible(translated)).toEqual(visible(interpreted));
  expect(translated.translations).toBeGreaterThan(0);
  return translated;
}

describe("self-modifying code", () => {
  test.each([
    ["an operand, by its own address", ".loop ADC #0 : STA &70 : INC loop+1 : BRA loop"],
    [
      "an address, through a pointer",
      "LDA #LO(loop+1) : STA 0 : LDA #HI(loop) : STA 1 : .loop INC &3000 : INX : TXA : STA (0) : BRA loop",
    ],
    ["an opcode, by an index", ".loop INX : LDA loop : EOR #&20 : PHY : LDY #0 : STA loop,Y : PLY : BRA loop"],
    ["the very next instruction", ".loop INX : STX next+1 : .next ADC #0 : BRA loop"],
    ["a branch's offset", ".loop INX : TXA : AND #3 : STA go+1 : .go BRA go : INY : INY : INY : BRA loop"],
  ])("that patches %s settles into a translation that lasts", (_, source) => {
    const { cpu, translations } = runBoth(source, {
      cycles: 20_000_000,
      policy: { ...EAGER, slice: 20_000, caution: 0.01 },
    });
    expect(translations).toBeLessThan(8);
    expect(cpu.translator.regions.all.length).toBeGreaterThan(0);
  });

  test("a store that needed no test when it was translated cannot change newer code unseen", () => {
    runBoth(
      `
      .fill LDX #1 : TYA : STA &3000,X : INY : BIT &71 : BPL fill
      JSR &3000 : BRA fill
      ORG &3000 : ADC #0 : STA &70 : ADC &72 : STA &72 : RTS`,
      { midway: (cpu) => cpu.poke(0x71, 0x80) },
    );
  });

  test("code written from outside, as by a transfer, replaces its translation", () => {
    const { bytes } = assemble("ORG &2000 : .loop INY : NOP : NOP : NOP : NOP : NOP : NOP : NOP : BRA loop").program;
    const { cpu } = runBoth(".loop INX : INX : INX : INX : INX : INX : INX : INX : BRA loop", {
      midway: (cpu) => load(cpu, 0x2000, bytes),
    });
    expect(cpu.translator.codeMap.isVolatile(0x2003)).toBe(false);
  });

  test("code that is rebuilt before every call is not translated every time", () => {
    const source = `
      .again INY : LDX #15
      .build TYA : AND #&20 : ORA #&C8 : STA body,X : DEX : BPL build
      JSR routine : BRA again
      .routine LDA #0 : STA &70 : PHY : .body SKIP 16 : DEC &70 : BNE body : PLY : RTS`;
    const policy = { slice: 500_000, caution: 1, mostInstructions: 6000 };
    expect(runBoth(source, { cycles: 100_000_000, policy }).translations).toBeLessThan(20);
  });
});

test.each([
  "LDA &FEF9",
  "STA &FEF9",
  "LDA &FE80,X",
  "STA &FE80,Y",
  "INC &FEF0,X",
  "LDA (0)",
  "STA (0),Y",
  "ADC (&F0,X)",
  "TSB &FEFB",
])("%s reaches the device from translated code", (access) => {
  const { accesses } = runBoth(`LDA #&F8 : STA 0 : LDA #&FE : STA 1 : .loop INX : INY : ${access} : BRA loop`);
  expect(accesses.length).toBeGreaterThan(5);
});

describe("translated code that calls the board", () => {
  const source = ".loop LDA &FEF9 : INY : STY &FEFB : INC &FEFD : .next INX : BRA loop";

  test("stays in one region, but for an instruction that makes two accesses", () => {
    const { cpu } = runBoth(source);
    const translated = cpu.translator.regions.all.flatMap(({ instructions }) => [...instructions]);
    expect(translated.toSorted()).toEqual([0x2000, 0x2003, 0x2004, 0x200a, 0x200b]);
  });

  test("does not go on when the board has overwritten it", () => {
    const [DEY, INY] = [0x88, 0xc8];
    const [interpreted, translated] = ["interpreter", "jit"].map((engine) => {
      let reads = 0;
      const read = () => (++reads === 2000 && cpu.poke(0x2003, cpu.memory[0x2003] ^ DEY ^ INY), 0);
      const bus = { read, write: () => {} };
      const cpu = cpuRunning(".loop LDA &FEF9 : INY : BRA loop", { engine, policy: EAGER, devices: DEVICES, bus });
      cpu.run(20_000);
      return cpu.registers;
    });
    expect(translated).toEqual(interpreted);
  });
});

test("addresses wrap at 64K, and pointers and indexes wrap in page zero", () => {
  const { cpu } = runBoth(`
    LDA #&34 : STA &FF : LDA #&30 : STA 0 : LDA #&55 : STA &3034 : LDA #&66 : STA &10
    LDA #&4C : STA 1 : LDA #LO(loop) : STA 2 : LDA #HI(loop) : STA 3 ; JMP loop, at &0001
    .loop LDY #0 : LDA (&FF),Y : STA &70 : LDX #&20 : LDA &FFF0,X : STA &71 : LDA &F0,X : STA &72 : JMP &FFFF
    ORG &FFFF : EQUB &A9 ; LDA immediate, with its operand at &0000`);
  expect([...cpu.state.ram.subarray(0x70, 0x73)]).toEqual([0x55, 0x66, 0x66]);
});

test("a pointer and an index reach past the device, and round the top of memory", () => {
  const { cpu } = runBoth(`
    LDA #&55 : STA &FF10 : LDA #&66 : STA &10 : LDA #&F0 : STA 0 : STA 2 : LDA #&FE : STA 1 : LDA #&FF : STA 3
    .loop LDY #&20 : LDA (0),Y : STA &70 : LDA (2),Y : STA &71 : BRA loop`);
  expect([...cpu.state.ram.subarray(0x70, 0x72)]).toEqual([0x55, 0x66]);
});

test("a run ends on the same instruction on both engines, wherever that falls", () => {
  const source = `.loop : FOR n, 1, 90 : INC &3000,X : NEXT : INX : JMP loop`;
  for (let cycles = 20_000; cycles < 20_700; cycles += 101) runBoth(source, { cycles });
});

test("two loops that jump into each other's middles are translated", () => {
  runBoth(".one INX : BMI b : .a INC &70 : BNE one : .two INY : BMI a : .b DEC &71 : BNE two : BRA one");
});

test("thousands of instructions in a row, or of nested branches, are translated", () => {
  runBoth(".loop : FOR n, 1, 4000 : INX : NEXT : JMP loop", { policy: { ...EAGER, slice: 20_000 } });
  runBoth(".loop CLC : FOR n, 1, 2000 : BCC P%+3 : RTS : NEXT : JMP loop", { policy: { ...EAGER, slice: 20_000 } });
});

test("a translation learns each opcode that a program patches in", () => {
  const source = `
    .loop INY : TYA : AND #3 : TAX : LDA table,X : STA mix : LDA &70 : .mix ADC #&11 : STA &70 : BRA loop
    .table EQUB &69, &49, &E9, &09`;
  const { cpu } = runBoth(source, { cycles: 60_000_000, policy: { ...EAGER, slice: 20_011, caution: 1 } });
  const { regions } = cpu.translator;
  regions.collectCalls();
  cpu.run(cpu.cycles + 10_000);
  expect(regions.collectCalls()).toBeLessThan(3);
});

test("code that was hot, and has since been wiped, is not traced through what replaced it", () => {
  const source = `
    .boot INX : BNE boot : JSR &3000 : DEY : BNE boot
    .wipe STZ &3000,X : INX : BNE wipe
    .work INC &70 : BRA work
    ORG &3000 : .spin DEX : BNE spin : RTS`;
  const { cpu } = runBoth(source, {
    cycles: 20_000_000,
    policy: { slice: 500_000, caution: 1, mostInstructions: 3000 },
  });
  expect(cpu.translator.regions.all.some(({ instructions }) => instructions.has(0x3000))).toBe(false);
});

describe("an indirect jump", () => {
  /** The inner subroutine returns to &2009, from where it is called again, and to &200C. */
  const source = (trick) => `
    .loop JSR outer : INY : BRA loop
    .outer JSR inner : JSR inner : RTS
    .inner INX : ${trick} : RTS
    .elsewhere INC &70 : RTS`;
  const run = (trick) => {
    const predictions = [];
    const midway = ({ translator }) => {
      if (!translator) return;
      const { regions } = translator;
      const add = regions.add.bind(regions);
      regions.add = (trace) => (predictions.push(...trace.predictions.values()), add(trace));
      regions.dropWhere(() => true);
    };
    return { ...runBoth(source(trick), { midway, policy: { ...EAGER, slice: 5000 } }), predictions };
  };

  test("tests for its likely targets, but not for one that would make a loop", () => {
    expect(run("NOP").predictions.flat()).toEqual([0x200c]);
  });

  test("still goes where a program sends it instead", () => {
    const { cpu, predictions } = run("BNE P%+8 : LDA #HI(elsewhere-1) : PHA : LDA #LO(elsewhere-1) : PHA");
    expect(predictions.length).toBeGreaterThan(0);
    expect(cpu.state.ram[0x70]).toBeGreaterThan(0);
  });
});

test("a program that repeats itself is translated early, and without the code that it started with", () => {
  const source = `
    .boot INX : BNE boot : INY : BNE boot
    .work FOR n, 1, 300 : INC &70 : BNE P%+2 : NEXT : JMP work`;
  const { cpu } = runBoth(source, { cycles: 80_000_000, policy: DEFAULT_POLICY });
  expect(cpu.translator.regions.all.map(({ instructions }) => instructions.has(0x2000))).toEqual([false]);
});

test("one that repeats a great deal of code is not", () => {
  const source = ".work FOR n, 1, 1500 : INC &70 : BNE P%+2 : NEXT : JMP work";
  const cpu = cpuRunning(source, { engine: "jit", policy: DEFAULT_POLICY });
  cpu.run(120_000_000);
  expect(cpu.translator.regions.all).toEqual([]);
});
