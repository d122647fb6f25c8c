import { describe, expect, test } from "vitest";
import { Register } from "../../../src/host/native/tube/link.ts";
import { mosError } from "../../../src/media/mos-error.ts";
import { TRANSFERS } from "../../../src/tube/protocol.ts";
import { CLIENTS, Rig, pattern, program } from "./rig.js";

const DATA_TYPES = [0, 1, 2, 3, 6, 7];
const CLAIMANT = 0xc7;

/** Counts events at &70, and makes OSWORD &E0 at each key. */
const CALLER = program(`
  LDA #LO(event) : STA &220 : LDA #HI(event) : STA &221 : STZ &70
  .again JSR &FFE0 : LDA #&E0 : LDX #LO(block) : LDY #HI(block) : JSR &FFF1 : BRA again
  .event INC &70 : RTS
  .block EQUB 2, 3, 0`);

/** A rig, and a way to have its parasite call a handler. */
function withService(client, caller = CALLER, engine) {
  const rig = new Rig(client, { program: caller, engine });
  rig.settle();
  const call = (handler) => {
    rig.host.addService("test", { oswords: { 0xe0: handler } });
    rig.type(" ");
    return rig.settle();
  };
  return { rig, call, ...rig.host.mos };
}

function expectMove({ rig, call, transfers }, type, address, length) {
  const data = pattern(length, type + length);
  const toHost = TRANSFERS[type].direction === "toHost";
  const buffer = toHost ? new Uint8Array(length) : data;
  rig.parasite.poke(address - 1, [0x11, ...(toHost ? data : new Uint8Array(length)), 0x22]);
  call(function* () {
    yield* transfers.move(type, CLAIMANT, address, buffer);
    yield* transfers.release(CLAIMANT);
  });
  expect(buffer).toEqual(data);
  expect([...rig.parasite.peek(address - 1, length + 2)]).toEqual([0x11, ...data, 0x22]);
}

describe.each(CLIENTS)("with %s", (_, client) => {
  test.each(DATA_TYPES)("type %i moves exactly the bytes asked for", (type) => {
    const service = withService(client);
    for (const length of [0, 1, 2, 3, 255, 256, 257, 777]) expectMove(service, type, 0x30fd, length);
  });

  test.each(["interpreter", "jit"])("any type may follow any other, on the %s", (engine) => {
    const service = withService(client, CALLER, engine);
    for (const first of DATA_TYPES) {
      for (const type of DATA_TYPES.flatMap((second) => [first, second])) {
        expectMove(service, type, 0x4001, TRANSFERS[type].polled ? 256 : 6);
      }
    }
  });

  test("a set-up is type, claimant, address and a synchronising byte, and a release is type and claimant", () => {
    const service = withService(client);
    const r4 = [];
    service.rig.ula.observer = (side, offset, value, isWrite) =>
      side === "host" && offset === 7 && isWrite && r4.push(value);
    expectMove(service, 7, 0x3456, 257);
    expect(r4).toEqual([7, 0xc7, 0, 0, 0x34, 0x56, 6, 1, 0xc7, 0, 0, 0x35, 0x56, 0x22, 5, 0xc7]);
  });

  test.each([0, 1, 2, 3])("type %i leaves the least time between units", (type) => {
    const service = withService(client);
    const { unit, microseconds } = TRANSFERS[type];
    const times = [];
    service.rig.ula.observer = (side, offset) =>
      side === "host" && offset === 5 && times.push(service.rig.parasite.cycles);
    expectMove(service, type, 0x3000, 20);
    const starts = times.slice(-20).filter((_, index) => index % unit === 0);
    const gaps = starts.slice(1).map((time, index) => time - starts[index]);
    expect(Math.min(...gaps)).toBeGreaterThanOrEqual(3 * microseconds);
    expect(Math.max(...gaps)).toBeLessThan(3 * microseconds + 20);
  });

  test.each(DATA_TYPES)("events keep coming through a long type %i transfer", (type) => {
    const service = withService(client);
    const { rig, call, events } = service;
    call(() => events.osbytes[14]({ a: 14, x: 4 }));
    const frame = () => Math.floor(rig.parasite.cycles / 60_000);
    const before = frame();
    expectMove(service, type, 0x3000, 0x4001);
    expect(frame() - before).toBeGreaterThan(3);
    expect(Math.abs(rig.parasite.peek(0x70, 1)[0] - (frame() - before))).toBeLessThanOrEqual(1);
  });

  test("an event raised at any point in an error's sending spoils neither", () => {
    const rig = new Rig(client);
    rig.basic("P%=&900:[OPT 2:INC &70:RTS:]", "?&70=0:?&220=0:?&221=9");
    let countdown = Infinity;
    rig.ula.observer = (side) => side === "parasite" && countdown-- === 0 && rig.host.mos.events.raise(10);
    const run = (line) => {
      countdown = line.byte();
      throw mosError("notFound");
    };
    rig.host.addService("test", { commands: [{ name: "FAIL", run }] });
    for (let access = 0; access < 20; access++) {
      expect(rig.command(`*FAIL ${access}`)).toBe("\nNot found\n");
      expect(rig.command("PRINT;?&70")).toBe(`${access + 1}\n`);
    }
  });

  test("an OSWORD handler can stream on R2 and R1 before the reply count, with an event's conversation on R4", () => {
    const { rig, call, link, events, startUp } = withService(
      client,
      program(`
        LDA #LO(event) : STA &220 : LDA #HI(event) : STA &221
        .again JSR &FFE0
        LDA #8 : JSR r2 : LDA #&E0 : JSR r2 : LDA #0 : JSR r2
        LDA #'x' : STA &FEF9 : LDA #'y' : STA &FEF9 : LDA #2 : JSR r2
        LDA #0 : JSR r2
        LDA #'z' : JSR &FFEE : BRA again
        .r2 BIT &FEFA : BVC r2 : STA &FEFB : RTS
        .event STX &FEFF : RTS`),
    );
    const seen = [];
    events.deliver = function* (event, x, y) {
      yield* events.forward(event, x, y);
      seen.push(yield* link.receiveByte(Register.r4));
    };
    const text = call(function* () {
      link.sendOutputTo(null);
      events.raise(10, 0x42);
      const cell = new Uint8Array(yield* link.receiveByte(Register.r2));
      yield link.receive(Register.r1, cell);
      seen.push(String.fromCharCode(...cell));
      startUp.connectOutput();
    });
    expect([seen, text, rig.errors]).toEqual([[0x42, "xy"], "z", []]);
  });

  test("a service can take over OSWRCH, and raise an error from it", () => {
    const rig = new Rig(client);
    const { output } = rig.host.mos;
    rig.settle();
    output.unvectored = (byte) => {
      if (byte === 145) throw mosError("wont");
      output.writeToStreams(byte);
    };
    expect(rig.command("VDU 65,145,66")).toBe("A\nWon't\n");
    expect(rig.command("PRINT;ERR")).toBe("147\n");
  });
});
