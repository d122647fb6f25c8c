// Runs Elite's real I/O code on an emulated Model B, and replays all that it is sent into the native host's service.
import { hex } from "../../../src/base/hex.ts";
import { eliteService } from "../../../src/software/elite/elite-service.ts";
import { Drives } from "../../../src/host/native/filing/drives.ts";
import { installService } from "../../../src/host/native/services/install.ts";
import { CommandReader } from "../../../src/tube/command-table.ts";
import { ELITE_COMMANDS } from "../../../src/software/elite/commands.ts";
import { MessageReader, callFormat, newCall } from "../../../src/tube/protocol.ts";
import { encodeMessage } from "../../support/messages.js";
import { DATA_WAITING, R1_DATA, R2_DATA, R2_STATUS, ROOM_TO_WRITE } from "../../../src/tube/registers.ts";
import { Rig as BbcRig, corpusDisc } from "../../host/bbc/rig.js";
import { CLIENTS, Rig as NativeRig } from "../../host/native/rig.js";

const SCREEN = { start: 0x4000, dashboard: 0x7000, end: 0x7e00 };
const CLEAR_SCREEN = 11;
const OSWORD_CODE = 8;
const OSWORD_NAMES = new Map(Object.entries(ELITE_COMMANDS.osword).map(([name, number]) => [number, name]));

/** A native host on which the game has been loaded, and stopped before its first instruction. */
function loadNatively(disc) {
  const rig = new NativeRig(CLIENTS[1][1], { roms: [], drives: new Drives([corpusDisc(disc)]) });
  installService(rig.host, eliteService("fast"));
  rig.host.listen({ entered: () => rig.host.stop() });
  rig.type("RUN ELITE\r");
  while (rig.run() !== "stopped");
  rig.ula.parasiteRead(R2_DATA);
  return rig;
}

export class Replay {
  /** How many of each command there have been, by name, and how many times the screens have been compared. */
  seen = {};
  comparisons = 0;
  #started = false;
  /** The loading screen is random. */
  #firstCompared = SCREEN.dashboard;
  #call = newCall();
  #message = new MessageReader(this.#call);
  #format;
  #part = "code";
  #recent = [];
  #commands = new CommandReader(ELITE_COMMANDS, (name, bytes) => {
    this.#note(name === "lines" && bytes[4] === 0xff ? "enemyLaser" : name, bytes);
  });

  constructor(disc) {
    this.real = new BbcRig("b", { boot: true, discs: [corpusDisc(disc)] });
    this.native = loadNatively(disc);
    this.real.ula.observer = (side, offset, value, isWrite) => {
      if (side === "host" && offset === R1_DATA && !isWrite && this.#started) this.#output(value);
      if (side === "host" && offset === R2_DATA) this.#r2(value, isWrite);
    };
  }

  /**
   * Takes the second processor's place, once it has finished its next call. The function that this gives sends the
   * real host some messages as fast as it will take them, and says how many microseconds it took over them.
   */
  takeOver() {
    const { parasite, ula, host } = this.real;
    const queue = [];
    let lastWrite = 0;
    const puppet = (cycle) => {
      if (ula.parasitePeek(R2_STATUS) & DATA_WAITING) ula.parasiteRead(R2_DATA);
      while (queue.length > 0 && ula.parasitePeek(queue[0][0] - 1) & ROOM_TO_WRITE) {
        ula.parasiteWrite(...queue.shift());
        lastWrite = cycle;
      }
      parasite.cycles = Math.max(parasite.cycles, cycle);
    };
    this.onReplied = () => {
      this.onReplied = undefined;
      const own = (value) => ({ value, writable: true });
      Object.defineProperties(parasite, { run: own(puppet), cycles: own(parasite.cycles), idle: own(false) });
    };
    this.real.run(0.5);
    return (...messages) => {
      const start = parasite.cycles;
      // The host reads a call only when it has done all that came before, and the screens are compared then.
      for (const message of [...messages, osword(ELITE_COMMANDS.osword.unused250)]) {
        queue.push(...message.map((byte) => [message.isCall ? R2_DATA : R1_DATA, byte]));
      }
      while (queue.length > 0) host.run(parasite.cycles + parasite.hz / 1000);
      return ((lastWrite - start) * 1e6) / parasite.hz;
    };
  }

  #output(byte) {
    if (!this.#commands.take(byte)) {
      this.#note("text", [byte]);
      if (byte === CLEAR_SCREEN) this.#firstCompared = SCREEN.start;
    }
    this.native.ula.parasiteWrite(R1_DATA, byte);
  }

  /** Follows a call through its code, request, trailer and reply. */
  #r2(byte, isReply) {
    if (isReply !== (this.#part === "reply")) return;
    if (this.#part === "code") {
      if (this.#started) this.#compare();
      this.#format = callFormat(byte);
    } else this.#message.take(byte);
    while (this.#message.done) {
      if (this.#part === "request") this.#requested();
      if (this.#part === "reply") this.#replied();
      this.#part = { code: "request", request: "trailer", trailer: "reply", reply: "code" }[this.#part];
      if (this.#part === "code") break;
      this.#message.start(this.#format[this.#part] ?? []);
    }
  }

  #requested() {
    const { a, block, count, text } = this.#call;
    if (this.#format.name === "OSCLI" && this.#started && text.startsWith(".")) this.#send("catalogue");
    if (this.#format.name !== "OSWORD" || !OSWORD_NAMES.has(a)) return;
    this.#started ||= a === ELITE_COMMANDS.osword.startUpRoutine;
    if (a !== ELITE_COMMANDS.osword.waitForVsync) this.#send(OSWORD_NAMES.get(a), block.subarray(0, count));
  }

  #replied() {
    const { name } = this.#format;
    if (name === "OSWORD") this.onReplied?.();
    if (name !== "OSWORD0" || !this.#started) return;
    // The host echoes a line itself, so the same keys are typed.
    this.native.type(`${this.#call.text}\r`);
    this.#send("line");
  }

  #send(name, bytes = []) {
    this.#note(name, bytes);
    const { ula } = this.native;
    const { code, request, trailer } = this.#format;
    for (const byte of [code, ...encodeMessage(request, this.#call), ...(trailer ? [0] : [])]) {
      ula.parasiteWrite(R2_DATA, byte);
    }
    // A look at the keyboard may pause the host, to let a front end type. No time passes.
    while (this.native.run(0) !== "time");
    while (ula.parasitePeek(R2_STATUS) & DATA_WAITING) ula.parasiteRead(R2_DATA);
  }

  #note(name, bytes) {
    this.seen[name] = (this.seen[name] ?? 0) + 1;
    this.#recent.push([name, Buffer.from(bytes)]);
  }

  #compare() {
    const [real, native] = [this.real, this.native].map(({ host }) =>
      host.screen.memory.subarray(this.#firstCompared, SCREEN.end),
    );
    if (Buffer.compare(real, native) !== 0) {
      const wrong = [...real.keys()].filter((at) => real[at] !== native[at]).slice(0, 12);
      const bytes = wrong.map(
        (at) => `${hex(this.#firstCompared + at, 4)} is ${hex(native[at], 2)}, not ${hex(real[at], 2)}`,
      );
      const recent = this.#recent.slice(-12).map(([name, data]) => `${name} ${data.toString("hex")}`);
      throw new Error([...bytes, "after:", ...recent].join("\n"));
    }
    this.comparisons++;
    this.#recent = [];
  }
}

/** The bytes on R2 of one of the game's OSWORD calls. */
export function osword(number, data = [], returned = 0) {
  const block = [data.length + 2, returned, ...data];
  return Object.assign([OSWORD_CODE, number, block.length, ...block.reverse(), returned], { isCall: true });
}
