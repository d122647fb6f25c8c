// A BBC host and a 6502 second processor, without the machine layer.
import { BbcHost } from "../../../src/host/bbc/bbc-host.ts";
import { keyNumber } from "../../../src/base/keys.ts";
import { readScreen } from "../../support/screen.js";
import { Disc } from "../../../src/media/disc/disc.ts";
import { GEOMETRIES } from "../../../src/media/disc/geometry.ts";
import { Board6502 } from "../../../src/parasite/board-6502.ts";
import { CLIENT_6502 } from "../../../src/parasite/generated/client6502.ts";
import { TubeUla } from "../../../src/tube/ula.ts";
import { corpusFile, jsbeebRom } from "../../support/corpus.js";
import { blankDisc } from "../../support/jsbeeb.js";

export const MODELS = ["b", "master"];
export const CLIENTS = { builtin: CLIENT_6502, acorn: jsbeebRom("tube/6502Tube.rom") };
const FIRMWARE = {
  b: () => ({
    mos: jsbeebRom("os.rom"),
    roms: Object.assign([], {
      13: jsbeebRom("b1770/zADFS.ROM"),
      14: jsbeebRom("b1770/dfs1770.rom"),
      15: jsbeebRom("BASIC.ROM"),
    }),
  }),
  master: () => ({ mos: jsbeebRom("master/mos3.20") }),
};

export const newDisc = () => new Disc(blankDisc(), GEOMETRIES.dfs80);
export const corpusDisc = (name) => new Disc(corpusFile(name), GEOMETRIES.dfs80);

function emptySocket() {
  const clock = { hz: 2_000_000, cycles: 0, idle: true, run: (cycle) => (clock.cycles = cycle), stop() {} };
  return clock;
}

export class Rig {
  output = "";
  errors = [];
  entries = [];
  controls = [];

  /** `megahertz` runs the parasite at other than its true clock. */
  constructor(model, { client = CLIENTS.acorn, engine = "jit", policy, megahertz, ...options } = {}) {
    this.ula = new TubeUla();
    const board = { model: options.socket === "internal" ? "internal" : "external", rom: client, engine, policy };
    this.parasite = options.socket === "empty" ? emptySocket() : new Board6502(this.ula, board);
    if (megahertz) this.parasite.hz = megahertz * 1e6;
    this.host = new BbcHost(this.ula, this.parasite, { model, ...FIRMWARE[model](), ...options });
    this.host.listen({
      text: (code) => (this.output += String.fromCharCode(code)),
      control: (code) => this.controls.push(code),
      error: (error) => this.errors.push(error),
      entered: (address) => this.entries.push(address),
    });
  }

  /** As much of the library's interface as a game needs. */
  get asMachine() {
    const { host } = this;
    return {
      host,
      run: ({ seconds }) => this.run(seconds),
      keyDown: (legend) => host.keyDown(keyNumber(legend)),
      keyUp: (legend) => host.keyUp(keyNumber(legend)),
    };
  }

  run(seconds) {
    const end = this.parasite.cycles + seconds * this.parasite.hz;
    while (this.parasite.cycles < end) this.host.run(end);
  }

  /** Types some text, runs until more is wanted, and gives all that has been printed since this was last called. */
  converse(text = "", seconds = 60) {
    this.host.type(Buffer.from(text, "latin1"));
    const end = this.parasite.cycles + seconds * this.parasite.hz;
    let reason;
    // A mere look for a key stops the run too, in case there is anything to type.
    do reason = this.host.run(end);
    while (reason === "input" && this.host.state.typist.isAsking);
    if (reason === "time") throw new Error(`No input was asked for. The screen:\n${readScreen(this.host).join("\n")}`);
    const { output } = this;
    this.output = "";
    return output;
  }

  /** What a line prints, less its echo and the next prompt. */
  command(line, seconds) {
    if (!this.host.waitingForInput) this.converse();
    return this.converse(`${line}\r`, seconds).slice(line.length + 1, -1);
  }
}
