// Puts typed keys into the MOS's keyboard buffer one at a time, when the MOS looks there and finds it empty.
import { AS_CHARACTER, isKeyScan } from "../../base/keys.ts";
import type { Stateful } from "../../base/state.ts";
import type { Registers6502 } from "../../cpu/mos6502/register-file.ts";
import { FLAG } from "../../cpu/mos6502/registers.ts";
import type { InputRequest } from "../host.ts";
import type { Model } from "../board/models.ts";
import type { Look, TypedKeys } from "../typing/typed-keys.ts";
import type { MosCalls } from "./mos-calls.ts";

const KEYBOARD_BUFFER = { number: 0, page: 0x300, first: 0xe0, last: 0xff } as const;
const Variable = {
  escapeCharacter: 0x26c,
  /** `*FX 221` to `*FX 228`: a base for each 16 codes from &C0, and then from &80. */
  keyBases: 0x26d,
  escapeIsPlain: 0x275,
  cursorKeys: 0x27d,
  escapeFlag: 0xff,
} as const;
/** With `*FX 4,2`, the last five codes of each 16 are like the rest. */
const CURSOR_KEYS_ARE_SOFT = 2;
const V_FLAG = 1 << FLAG.v;
const OSBYTE_INKEY = 0x81;
const OSWORD_READ_LINE = 0;

interface TypistLines {
  /** A call for input has found nothing to read. */
  starved(): void;
  pressEscape(): void;
}

export class Typist implements Stateful {
  readonly state = {
    request: null as InputRequest | null,
    starved: false,
    /** The call in progress is INKEY(0), which only looks. */
    isInkey: false,
    /** A look is said to want a timed key, until the next run, so that a script is asked for its keys. */
    isAsking: false,
    /** A key has just been pressed, and the MOS has yet to notice. */
    paused: false,
    /** Variables that are changed until the MOS has read a code as itself, with their addresses and true values. */
    borrowed: [] as number[][],
  };
  keyScans = 0;
  private readonly watches: ((enabled: boolean) => void)[];

  constructor(
    private readonly calls: MosCalls,
    private readonly ram: Uint8Array,
    private readonly buffer: Model["keyboardBuffer"],
    private readonly keys: TypedKeys,
    private readonly lines: TypistLines,
  ) {
    calls.on("OSRDCH", (registers) => this.begin("key", registers));
    calls.on("OSWORD", (registers) => {
      keys.watch.disturb();
      if (registers.a !== OSWORD_READ_LINE) return;
      keys.noteLineRead();
      this.begin("line", registers);
    });
    calls.on("OSBYTE", (registers) => {
      if (isKeyScan(registers)) this.keyScans++;
      if (registers.a !== OSBYTE_INKEY || registers.y >= 0x80) return;
      if ((registers.x | registers.y) === 0) return this.beginInkey(registers);
      keys.watch.disturb();
      this.begin("timed key", registers);
    });
    calls.onEnd("input", () => {
      this.giveBack();
      this.update({ request: null, starved: false, isInkey: false });
    });
    this.watches = [
      // With V set, the first only examines the buffer, and the second empties it instead of counting what is in it.
      calls.on("REMV", ({ x, p }) => x === KEYBOARD_BUFFER.number && this.supply(p & V_FLAG ? "examine" : "other")),
      calls.on("CNPV", ({ x, p }) => x === KEYBOARD_BUFFER.number && !(p & V_FLAG) && this.supply("other")),
    ];
    this.update({});
  }

  get inputRequest(): InputRequest | null {
    const { request, isAsking } = this.state;
    return request ?? (this.keys.watch.isStuck ? "key" : isAsking ? "timed key" : null);
  }

  get waitingForInput(): boolean {
    const { state, keys } = this;
    return state.starved || state.isAsking || (keys.watch.isStuck && keys.count === 0 && !state.paused);
  }

  type(codes: ArrayLike<number>): void {
    const { state, keys } = this;
    keys.type(codes);
    if (codes.length === 0) return;
    // The MOS has yet to read the buffer for that look.
    if (state.isAsking && !state.paused && keys.isDue) this.press(keys.take(true));
    this.update({ starved: false, isAsking: false });
  }

  /** Before each run. */
  endAsking(): void {
    if (this.state.isAsking) this.keys.asked();
    this.state.isAsking = false;
  }

  pause(paused: boolean): void {
    this.update({ paused, starved: false });
  }

  resume(): void {
    this.update({});
  }

  private begin(kind: InputRequest, registers: Registers6502): void {
    if (this.state.request === null) this.calls.awaitEnd("input", registers);
    // A line is read by asking for its keys.
    this.update({ request: this.state.request ?? kind, starved: false });
  }

  private beginInkey(registers: Registers6502): void {
    if (this.state.request !== null) return;
    this.calls.awaitEnd("input", registers);
    this.state.isInkey = true;
  }

  private supply(kind: Look): void {
    const { state, ram, keys } = this;
    if (ram[this.buffer.remove] !== ram[this.buffer.insert]) return keys.watch.restart();
    this.giveBack();
    const isLook = state.request === null;
    if (isLook) keys.look(state.isInkey ? "inkey" : kind);
    else keys.wait();
    if (isLook ? keys.isDue : keys.count > 0) return this.press(keys.take(isLook));
    if (ram[Variable.escapeFlag] & 0x80 || (isLook && !keys.shouldAsk)) return;
    this.update(isLook ? { isAsking: true } : { starved: true });
    this.lines.starved();
  }

  private press(code: number): void {
    const { ram } = this;
    if (code === ram[Variable.escapeCharacter] && !ram[Variable.escapeIsPlain]) return this.lines.pressEscape();
    if (code & AS_CHARACTER) {
      this.borrow(Variable.keyBases + (((code >> 4) ^ 4) & 7), code & 0xf0);
      this.borrow(Variable.cursorKeys, CURSOR_KEYS_ARE_SOFT);
    }
    const end = ram[this.buffer.insert];
    ram[KEYBOARD_BUFFER.page + end] = code;
    ram[this.buffer.insert] = end === KEYBOARD_BUFFER.last ? KEYBOARD_BUFFER.first : end + 1;
  }

  private borrow(address: number, value: number): void {
    this.state.borrowed.push([address, this.ram[address]]);
    this.ram[address] = value;
  }

  private giveBack(): void {
    for (const [address, value] of this.state.borrowed.splice(0)) this.ram[address] = value;
  }

  /** The MOS looks in the buffer all the time that it waits, so it is watched only while that could matter. */
  private update(changes: Partial<Typist["state"]>): void {
    const state = Object.assign(this.state, changes);
    for (const setWatch of this.watches) setWatch(!state.paused && !state.starved);
  }
}
