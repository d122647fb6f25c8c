// The rule for typed keys, which must give the same on every host.
import { describe, expect, test } from "vitest";
import { createMachine } from "../../src/node/index.ts";
import { useRomStore } from "../support/sandbox.js";

useRomStore();

async function piped(host, listing, input) {
  const machine = await createMachine({ host, file: { name: "a.bas", bytes: Buffer.from(listing) } });
  const script = (async function* () {
    yield* input;
  })();
  const { reason } = await machine.play({ speed: "max", input: script });
  return reason === "input" ? `${machine.output}...` : machine.output;
}

const DRAIN = "REPEAT UNTIL INKEY(0)=-1";
const ASK = "INPUT A$:PRINT A$";

describe.each(["native", "master", "b"])("on the %s host", (host) => {
  test.each([
    ["one ADVAL sees a line", "PRINT;ADVAL(-1);GET$", ["AB\n"], "1A\n"],
    ["each INKEY(0) reads", "A=INKEY(0):B=INKEY(0):C=INKEY(0):PRINT;A;B;C;INKEY(0)", ["A", "B\n"], "656613-1\n"],
    ["emptying the buffer loses nothing", `${DRAIN}:${ASK}:${DRAIN}:${ASK}`, ["Al\nB", "o\n"], "?Al\nAl\n?Bo\nBo\n"],
    ["nor does emptying it with GET", `REPEAT A=ADVAL(-1):IF A B=GET\nUNTIL A=0:${ASK}`, ["Al\n"], "?Al\nAl\n"],
    ["nor before a loop that looks", `${DRAIN}:VDU 63:REPEAT K=INKEY(0):UNTIL K>0:VDU K`, ["Y"], "?Y"],
    ["keys that were used are not given again", `REPEAT K=INKEY(0):VDU K AND K>0:UNTIL K<0:VDU GET`, ["AB"], "AB..."],
    ["a loop that can only look ends the run", "REPEAT UNTIL INKEY(0)=32", ["AB"], "..."],
  ])("%s", async (_, listing, input, text) => {
    expect(await piped(host, listing, input)).toBe(text);
  });

  test("a game that empties the buffer in each frame has each key once", async () => {
    const game = "REPEAT REPEAT K=INKEY(0):N%=N%-(K>0):UNTIL K<0:VDU 0:UNTIL N%=4:PRINT;N%;GET$";
    const machine = await createMachine({ host, file: { name: "a.bas", bytes: Buffer.from(game) } });
    for (const keys of ["ab", "cd", "ef"]) {
      await machine.run({ seconds: 0.2 });
      machine.queueKeys(keys);
    }
    await machine.run();
    expect(machine.output).toBe("4e\n");
  });
});
