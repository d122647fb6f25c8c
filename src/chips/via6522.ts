// The 6522 versatile interface adapter: two 8-bit ports, four control lines that watch for edges, and two timers.
// Times are cycles of its own clock. An access happens at the end of a cycle, and a timer runs out in the middle of one.
// The shift register holds what is written to it, but does not shift.
import type { Stateful } from "../base/state.ts";

/** What a board puts on the two ports. A line that nothing pulls low is high. */
interface ViaPins {
  readA(): number;
  readB(): number;
}

const Register = {
  portB: 0,
  portA: 1,
  directionB: 2,
  directionA: 3,
  timer1Low: 4,
  timer1High: 5,
  latch1Low: 6,
  latch1High: 7,
  timer2Low: 8,
  timer2High: 9,
  shift: 10,
  auxiliaryControl: 11,
  peripheralControl: 12,
  flags: 13,
  enables: 14,
  portAUnshaken: 15,
} as const;

const Flag = {
  ca2: 0x01,
  ca1: 0x02,
  shift: 0x04,
  cb2: 0x08,
  cb1: 0x10,
  timer2: 0x20,
  timer1: 0x40,
  any: 0x80,
} as const;
const Auxiliary = { latchA: 0x01, latchB: 0x02, countPulses: 0x20, freeRun: 0x40, drivePb7: 0x80 } as const;
const PB7 = 0x80;

type ControlLine = "ca1" | "ca2" | "cb1" | "cb2";
/** The bits of the peripheral control register that choose a line's rising edge, and that make it an output. */
const RISING_EDGE = { ca1: 0x01, ca2: 0x04, cb1: 0x10, cb2: 0x40 } as const;
const IS_OUTPUT = { ca1: 0, ca2: 0x08, cb1: 0, cb2: 0x80 } as const;
/** For an input: using the port does not clear its flag. */
const INDEPENDENT = { ca2: 0x02, cb2: 0x20 } as const;

/** A timer loaded with N runs out after N + 1.5 cycles, and after every N + 2 from then on. */
const FIRST_DELAY = 1.5;
const RELOAD_DELAY = 2;

export class Via6522 implements Stateful {
  readonly state = {
    outputA: 0,
    outputB: 0,
    directionA: 0,
    directionB: 0,
    latchedA: 0,
    latchedB: 0,
    shift: 0,
    auxiliaryControl: 0,
    peripheralControl: 0,
    flags: 0,
    enables: 0,
    levels: { ca1: false, ca2: false, cb1: false, cb2: false },
    timer1: { latch: 0xffff, due: 0xffff + FIRST_DELAY, lastDue: -1, flaggedAt: -1, armed: false, pb7: true },
    /** `held` is the count while it counts pulses on PB6, of which there are none. */
    timer2: { latch: 0xff, due: 0xffff + FIRST_DELAY, held: 0, armed: false },
  };

  constructor(private readonly pins: ViaPins) {}

  get irq(): boolean {
    return (this.state.flags & this.state.enables) !== 0;
  }

  /** When IRQ could next be asserted with no help from outside. */
  get nextEvent(): number {
    const { timer1, timer2, enables, flags, auxiliaryControl } = this.state;
    const awaited = enables & ~flags;
    const timer2Runs = timer2.armed && !(auxiliaryControl & Auxiliary.countPulses);
    return Math.min(
      awaited & Flag.timer1 && timer1.armed ? timer1.due : Infinity,
      awaited & Flag.timer2 && timer2Runs ? timer2.due : Infinity,
    );
  }

  /** The levels that the chip puts on a port. Its inputs float high. */
  get portA(): number {
    return (this.state.outputA | ~this.state.directionA) & 0xff;
  }

  get portB(): number {
    return (this.state.outputB | ~this.state.directionB) & 0xff;
  }

  /** Reset leaves the timers counting, and the shift register as it was. */
  reset(): void {
    const { state } = this;
    state.outputA = state.outputB = state.directionA = state.directionB = 0;
    state.auxiliaryControl = state.peripheralControl = state.flags = state.enables = 0;
    state.timer1.armed = state.timer2.armed = false;
  }

  advance(now: number): void {
    const { state } = this;
    const { timer1, timer2 } = state;
    if (timer1.due <= now) {
      const period = timer1.latch + RELOAD_DELAY;
      const repeats = Math.floor((now - timer1.due) / period);
      timer1.lastDue = timer1.due + repeats * period;
      timer1.due = timer1.lastDue + period;
      if (timer1.armed) {
        state.flags |= Flag.timer1;
        timer1.armed = (state.auxiliaryControl & Auxiliary.freeRun) !== 0;
        timer1.flaggedAt = timer1.lastDue - (timer1.armed ? 0 : repeats * period);
        if (!timer1.armed || repeats % 2 === 0) timer1.pb7 = !timer1.pb7;
      }
    }
    if (timer2.armed && timer2.due <= now && !(state.auxiliaryControl & Auxiliary.countPulses)) {
      state.flags |= Flag.timer2;
      timer2.armed = false;
    }
  }

  /** True if the line's rising edge is the one that sets its flag. */
  awaitsRise(line: ControlLine): boolean {
    return (this.state.peripheralControl & RISING_EDGE[line]) !== 0;
  }

  setLine(line: ControlLine, level: boolean): void {
    if (level !== this.levelOf(line)) this.changeLine(line, level);
  }

  /** Boards set lines far more often than they change them, and `levels[line]` is slow. */
  private levelOf(line: ControlLine): boolean {
    const { levels } = this.state;
    return line === "ca1" ? levels.ca1 : line === "ca2" ? levels.ca2 : line === "cb1" ? levels.cb1 : levels.cb2;
  }

  private changeLine(line: ControlLine, level: boolean): void {
    const { state } = this;
    state.levels[line] = level;
    if (level !== this.awaitsRise(line) || state.peripheralControl & IS_OUTPUT[line]) return;
    state.flags |= Flag[line];
    if (line === "ca1") state.latchedA = this.portA & this.pins.readA();
    if (line === "cb1") state.latchedB = this.pins.readB();
  }

  /** What `read` would give, leaving the flags set. */
  peek(register: number, now: number): number {
    this.advance(now);
    const { state } = this;
    switch (register) {
      case Register.portB:
        return this.readPortB();
      case Register.portA:
      case Register.portAUnshaken:
        return this.isLatched(Auxiliary.latchA, Flag.ca1) ? state.latchedA : this.portA & this.pins.readA();
      case Register.directionB:
        return state.directionB;
      case Register.directionA:
        return state.directionA;
      case Register.timer1Low:
        return this.count1(now) & 0xff;
      case Register.timer1High:
        return this.count1(now) >> 8;
      case Register.latch1Low:
        return state.timer1.latch & 0xff;
      case Register.latch1High:
        return state.timer1.latch >> 8;
      case Register.timer2Low:
        return this.count2(now) & 0xff;
      case Register.timer2High:
        return this.count2(now) >> 8;
      case Register.shift:
        return state.shift;
      case Register.auxiliaryControl:
        return state.auxiliaryControl;
      case Register.peripheralControl:
        return state.peripheralControl;
      case Register.flags:
        return state.flags | (this.irq ? Flag.any : 0);
      default:
        return state.enables | Flag.any;
    }
  }

  read(register: number, now: number): number {
    const value = this.peek(register, now);
    const { state } = this;
    // A read cannot clear a flag in the cycle that sets it.
    if (register === Register.timer1Low && now - state.timer1.flaggedAt > 1) state.flags &= ~Flag.timer1;
    else if (register === Register.timer2Low && Math.floor(now - state.timer2.due) !== 0) state.flags &= ~Flag.timer2;
    else this.acknowledgeLines(register);
    return value;
  }

  write(register: number, value: number, now: number): void {
    this.advance(now);
    this.acknowledgeLines(register);
    const { state } = this;
    const { timer1, timer2 } = state;
    switch (register) {
      case Register.portB:
        state.outputB = value;
        break;
      case Register.portA:
      case Register.portAUnshaken:
        state.outputA = value;
        break;
      case Register.directionB:
        state.directionB = value;
        break;
      case Register.directionA:
        state.directionA = value;
        break;
      case Register.timer1Low:
      case Register.latch1Low:
        timer1.latch = (timer1.latch & 0xff00) | value;
        break;
      case Register.timer1High:
      case Register.latch1High:
        timer1.latch = (timer1.latch & 0xff) | (value << 8);
        state.flags &= ~Flag.timer1;
        if (register === Register.latch1High) break;
        timer1.due = now + timer1.latch + FIRST_DELAY;
        timer1.armed = true;
        timer1.pb7 = false;
        break;
      case Register.timer2Low:
        timer2.latch = value;
        break;
      case Register.timer2High:
        timer2.held = timer2.latch | (value << 8);
        timer2.due = now + timer2.held + FIRST_DELAY;
        timer2.armed = true;
        state.flags &= ~Flag.timer2;
        break;
      case Register.shift:
        state.shift = value;
        break;
      case Register.auxiliaryControl:
        if ((value ^ state.auxiliaryControl) & Auxiliary.countPulses) {
          timer2.held = this.count2(now + 1);
          timer2.due = now + timer2.held + FIRST_DELAY;
        }
        state.auxiliaryControl = value;
        break;
      case Register.peripheralControl:
        state.peripheralControl = value;
        break;
      case Register.flags:
        state.flags &= ~value;
        break;
      default:
        state.enables = (value & Flag.any ? state.enables | value : state.enables & ~value) & ~Flag.any;
    }
  }

  /** Between running out and reloading, timer 1 spends a cycle at -1. */
  private count1(now: number): number {
    const { due, lastDue } = this.state.timer1;
    return now - lastDue < 1 ? 0xffff : Math.floor(due - now) & 0xffff;
  }

  private count2(now: number): number {
    const { timer2, auxiliaryControl } = this.state;
    return auxiliaryControl & Auxiliary.countPulses ? timer2.held : Math.floor(timer2.due - now) & 0xffff;
  }

  private isLatched(enable: number, flag: number): boolean {
    return (this.state.auxiliaryControl & enable) !== 0 && (this.state.flags & flag) !== 0;
  }

  /** Unlike port A, an output reads as what was written, whatever is pulling on it. */
  private readPortB(): number {
    const { outputB, directionB, latchedB, auxiliaryControl, timer1 } = this.state;
    const inputs = this.isLatched(Auxiliary.latchB, Flag.cb1) ? latchedB : this.pins.readB();
    const value = (outputB & directionB) | (inputs & ~directionB);
    return auxiliaryControl & Auxiliary.drivePb7 ? (value & ~PB7) | (timer1.pb7 ? PB7 : 0) : value;
  }

  private acknowledgeLines(register: number): void {
    if (register === Register.portA) this.state.flags &= ~(Flag.ca1 | this.flagUnlessIndependent("ca2"));
    else if (register === Register.portB) this.state.flags &= ~(Flag.cb1 | this.flagUnlessIndependent("cb2"));
  }

  private flagUnlessIndependent(line: "ca2" | "cb2"): number {
    const mode = this.state.peripheralControl & (IS_OUTPUT[line] | INDEPENDENT[line]);
    return mode === INDEPENDENT[line] ? 0 : Flag[line];
  }
}
