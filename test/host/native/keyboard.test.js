// What the oracle cannot judge: how input meets a front end, and where the native host has less than a Master.
import { expect, test } from "vitest";
import { keyNumber } from "../../../src/base/keys.ts";
import { MemoryVolume } from "../../../src/media/memory-volume.ts";
import { Rig } from "./rig.js";

const POLLS = ["ADVAL(-1)", "INKEY(0)>0", "(USR&FFF4 AND &1000000)=0"];

function running(...lines) {
  const rig = new Rig(undefined, { engine: "jit" });
  rig.enter("A%=152:X%=0", ...lines);
  rig.type("RUN\r");
  return rig;
}

test.each(POLLS)("a loop on %s asks for input, gets it, and is seen to be idle without it", (poll) => {
  const rig = running(`REPEAT UNTIL ${poll}:*FX21`, 'PRINT "GOT":GOTO 2');
  expect(rig.run()).toBe("input");
  expect([rig.host.inputRequest, rig.host.waitingForInput]).toEqual(["timed key", true]);
  rig.type("x");
  expect(rig.settle()).toBe("RUN\nGOT\n");
  expect(rig.host.inputRequest).toBe("key");
});

test.each(["N%=N%+1", "VDU 0", "T%=TIME"])("a loop that polls but also does %s is not idle", (work) => {
  const rig = running(`REPEAT ${work}:FOR I%=1 TO 9:NEXT:UNTIL ADVAL(-1)`);
  rig.pass(12);
  expect(rig.host.inputRequest).not.toBe("key");
});

test("a typed key reaches a program that waits for its event, and never asks", () => {
  const rig = new Rig();
  rig.enter("?&70=0:!&900=&607084:?&220=0:?&221=9:*FX 14,2", "REPEAT UNTIL ?&70:PRINT;?&70;GET");
  rig.type("RUN\r");
  rig.pass(0.1);
  rig.type("A");
  expect(rig.settle()).toMatch(/6565\n>$/);
});

test("a held key repeats after the delay, until it is let go", () => {
  const rig = new Rig();
  rig.command('OSCLI "FX11,20":*FX12,10');
  rig.host.keyDown(keyNumber("A"));
  rig.pass(0.45);
  rig.host.keyUp(keyNumber("A"));
  rig.pass(1);
  expect(rig.takeText()).toBe("AAAA");
});

test("a key that goes down while the keyboard is disabled does not repeat afterwards", () => {
  const rig = new Rig();
  rig.command("*FX201,1");
  rig.host.keyDown(keyNumber("A"));
  rig.host.poke(0x0259, [0]);
  rig.pass(1);
  expect(rig.takeText()).toBe("");
});

test("ADVAL reads the joystick", () => {
  const rig = new Rig();
  rig.host.joystick({ x: -1, y: 1, fire: true });
  expect(rig.command('PRINT;ADVAL(0) AND 3;" ";ADVAL(1);" ";ADVAL(2);" ";ADVAL(3)')).toBe("1 65520 0 32768\n");
});

test("a soft Break types key 10, and a hard one forgets it", () => {
  const rig = new Rig();
  rig.command("*KEY10 PRINT;6*7|M");
  rig.host.reset("soft");
  expect(rig.settle()).toMatch(/42\n>$/);
  rig.host.reset("hard");
  expect(rig.command("*SHOW 10")).toBe('""\n');
});

test("*EXEC takes a folder's file whose lines end with line feeds", () => {
  const volume = new MemoryVolume();
  volume.write(["KEYS"], Uint8Array.from(Buffer.from("A=6\nPRINT;A*7\n")), { load: 0, exec: 0, access: 3 });
  expect(new Rig(undefined, { volume }).command("*EXEC KEYS")).toBe(">A=6\n>PRINT;A*7\n42\n");
});

test("a file that gets a closed spool file's handle is not spooled to", () => {
  const rig = new Rig();
  rig.command("*SPOOL S");
  rig.command('CLOSE#0:F%=OPENOUT"O"');
  expect(rig.command("PRINT;EXT#F%")).toBe("0\n");
});

test("OSWORD 15 sets the calendar that *TIME prints", () => {
  const rig = new Rig();
  rig.command('DIM B% 30:?B%=24:$(B%+1)="Tue,29 Feb 2000.12:34:56":A%=15:X%=B%:Y%=B% DIV 256:CALL &FFF1');
  expect(rig.command("*TIME")).toBe("Tue,29 Feb 2000.12:34:56\n");
});

test("a command for the Master's hardware says which host to use", () => {
  expect(new Rig().errorFrom("*CONF. MODE 3")).toMatch(/^147 Won't: \*CONFIGURE .* --host master$/);
});
