// Reading characters: from an `*EXEC` file, else a function key's text, else the input buffer, else what has been typed.
import { AS_CHARACTER } from "../../../base/keys.ts";
import type { Call } from "../../../tube/protocol.ts";
import type { BreakKind, InputRequest } from "../../host.ts";
import type { Look, TypedKeys } from "../../typing/typed-keys.ts";
import type { Analogue } from "./analogue.ts";
import { MosBuffer } from "./buffers.ts";
import type { Buffers } from "./buffers.ts";
import { CENTISECOND } from "../clock.ts";
import type { Clock } from "../clock.ts";
import { type Events, MosEvent } from "../events.ts";
import type { Escape } from "./escape.ts";
import type { HeldKeys } from "./held-keys.ts";
import type { Link, Steps } from "../tube/link.ts";
import { returnWord } from "../service.ts";
import type { Registers, Service } from "../service.ts";
import type { SoftKeys } from "./soft-keys.ts";

export const ESCAPE_KEY = 0x1b;
const NO_KEY = 0xff;
const NEGATIVE = 0x80;
/** A soft Break is also function key 10. */
const BREAK_KEY = 0xca;

interface KeyboardNeeds {
  readonly link: Link;
  readonly clock: Clock;
  readonly events: Events;
  readonly escape: Escape;
  readonly buffers: Buffers;
  readonly softKeys: SoftKeys;
  readonly heldKeys: HeldKeys;
  readonly analogue: Analogue;
  readonly keys: TypedKeys;
}

export class Keyboard implements Service {
  readonly state;
  /** The front end has yet to hear that the request is starved. Until it has, even INKEY(0) waits. */
  starvationIsNews = false;
  /** What a host service makes of each character that OSRDCH or line input reads. */
  filter = (code: number): number => code;
  /** The next byte of the `*EXEC` file, if there is one. */
  readExec = (): number | undefined => undefined;

  private readonly mos: KeyboardNeeds;
  /** What ended the wait for a character, on its way to the call that waited. */
  private found: number | null = null;

  constructor(mos: KeyboardNeeds) {
    this.mos = mos;
    this.state = {
      /** The key last pressed, until it is read, if it stands for itself. */
      character: null as number | null,
      request: null as InputRequest | null,
      /** The request has found nothing to read. */
      starved: false,
      keys: mos.keys.state,
    };
  }

  readonly osbytes = {
    0x80: (registers: Registers) => {
      if (!(registers.x & NEGATIVE)) return this.mos.analogue.adval(registers);
      const buffer = 0xff - registers.x;
      return this.poll(buffer, "other", () => this.mos.buffers.measure(buffer, registers));
    },
    0x81: (registers: Registers) =>
      registers.y & NEGATIVE ? this.mos.heldKeys.negativeInkey(registers) : this.inkey(registers),
    0x91: (registers: Registers) => this.poll(registers.x, "other", () => this.mos.buffers.examine(registers, true)),
    0x98: (registers: Registers) => this.poll(registers.x, "examine", () => this.mos.buffers.examine(registers, false)),
  };

  get typedAhead(): number {
    return this.mos.keys.count;
  }

  get inputRequest(): InputRequest | null {
    return this.mos.keys.watch.isStuck ? "key" : this.state.request;
  }

  get waitingForInput(): boolean {
    const { escape, keys } = this.mos;
    return (
      (this.state.starved || keys.watch.isStuck) && this.typedAhead === 0 && !escape.state.flag && !this.queue.length
    );
  }

  type(codes: ArrayLike<number>): void {
    const { state } = this;
    this.mos.keys.type(codes);
    // A program that waits for the event that a key causes would never ask for one.
    const isAwaited = state.request === null && this.mos.events.isEnabled(MosEvent.characterTyped);
    if (isAwaited) this.pressTyped(false);
    if (state.starved || isAwaited) this.mos.link.endRunBy(0);
  }

  /** Presses a key now. False if the buffer was full. */
  press(code: number): boolean {
    return this.mos.buffers.receive(MosBuffer.keyboard, code);
  }

  /** Marks a call for input as being in progress, for as long as its steps last. */
  *request<Result>(kind: InputRequest, steps: Steps<Result>): Steps<Result> {
    this.state.request = kind;
    try {
      return yield* steps;
    } finally {
      this.endRequest();
    }
  }

  /** The next character, or null if there is an Escape condition. */
  *readCharacter(): Steps<number | null> {
    yield this.mos.link.park(this.characterArrived);
    return this.found === null ? null : this.filter(this.found);
  }

  *osrdch(call: Call): Steps {
    const code = yield* this.request("key", this.readCharacter());
    call.carry = code === null;
    call.a = code ?? ESCAPE_KEY;
  }

  reset(kind: BreakKind): void {
    this.endRequest();
    this.mos.keys.reset();
    if (kind === "soft") this.mos.buffers.insert(MosBuffer.keyboard, BREAK_KEY);
  }

  private get queue(): number[] {
    const { buffers } = this.mos;
    return buffers.queue(buffers.input);
  }

  private readonly characterArrived = (): boolean => {
    const code = this.nextCharacter(true);
    this.found = code ?? null;
    return this.satisfied(code !== undefined);
  };

  private satisfied(isSatisfied: boolean): boolean {
    const { state } = this;
    if (isSatisfied) state.starved = false;
    else if (!state.starved) {
      state.starved = this.starvationIsNews = true;
      this.mos.link.endRunBy(0);
    }
    return isSatisfied;
  }

  /** Null for Escape, and undefined if there is nothing to read. */
  private nextCharacter(isWaiting: boolean): number | null | undefined {
    const { escape, softKeys, buffers } = this.mos;
    for (;;) {
      if (escape.state.flag) return null;
      const fromFile = this.readExec();
      if (fromFile !== undefined) return fromFile;
      if (softKeys.expanding) return softKeys.take();
      if (isWaiting && this.queue.length === 0) {
        this.mos.keys.wait();
        this.pressTyped(false);
      }
      const code = this.queue.shift();
      if (code === undefined) return escape.state.flag ? null : undefined;
      const isItself = code === this.state.character || buffers.isRaw(buffers.input);
      this.state.character = null;
      const character = isItself ? code : softKeys.interpret(code);
      if (character !== undefined) return character;
    }
  }

  /** Presses typed keys until there is something to read. */
  private pressTyped(isForLook: boolean): void {
    const { state } = this;
    const { buffers, escape, keys } = this.mos;
    while (!escape.state.flag && this.queue.length === 0 && keys.count > 0) {
      state.starved = false;
      const code = keys.take(isForLook);
      state.character = code & AS_CHARACTER ? code & 0xff : null;
      buffers.receive(buffers.input, code & 0xff);
    }
  }

  /** Waits for something to arrive, or for a time. Either way the front end first gets its chance to type. */
  private waitUpTo(centiseconds: number, arrived: () => boolean): Steps {
    const isOver = (timeIsUp: boolean) => arrived() || (timeIsUp && !this.starvationIsNews);
    return this.request("timed key", this.mos.clock.wait(centiseconds, CENTISECOND, isOver));
  }

  private *inkey(registers: Registers): Steps {
    const { keys, escape, clock } = this.mos;
    const centiseconds = registers.x | (registers.y << 8);
    if (centiseconds > 0) {
      keys.watch.disturb();
      yield* this.waitUpTo(centiseconds, this.characterArrived);
    } else {
      let code = clock.state.alarm === null ? this.nextCharacter(false) : undefined;
      if (code === undefined) {
        yield* this.look("inkey");
        code = this.nextCharacter(false);
      } else keys.watch.restart();
      this.found = code ?? null;
    }
    const code = this.found;
    registers.carry = code === null;
    if (code === null) registers.y = escape.state.flag ? ESCAPE_KEY : NO_KEY;
    else returnWord(registers, code);
  }

  /** A look at the input buffer is a request for input too, but one that takes no time. */
  private *poll(buffer: number, kind: Look, answer: () => void): Steps {
    const { buffers, keys, clock } = this.mos;
    if (buffer === buffers.input) {
      if (this.queue.length === 0 || clock.state.alarm !== null) yield* this.look(kind);
      else keys.watch.restart();
    }
    answer();
  }

  private *look(kind: Look): Steps {
    const { keys, clock, escape } = this.mos;
    // With an alarm set, this is the same look again, from a snapshot.
    const isResumed = clock.state.alarm !== null;
    if (!isResumed) keys.look(kind);
    if (isResumed || keys.shouldAsk) {
      yield* this.waitUpTo(0, () => this.satisfied(keys.count > 0 || this.queue.length > 0 || escape.state.flag));
      keys.asked();
    }
    if (keys.isDue) this.pressTyped(true);
  }

  private endRequest(): void {
    this.state.request = null;
    this.state.starved = this.starvationIsNews = false;
  }
}
