// The native host's work is written as generators, which yield whenever they must wait, and this
// runs them from inside the parasite's accesses to the ULA. As on a real host there is a foreground, which serves
// calls, and there are interrupts, which suspend it and may hold conversations of their own.
import { CONTROL, R1_DATA, R1_STATUS, R2_STATUS, R3_STATUS, R4_STATUS } from "../../../tube/registers.ts";
import type { TubeUla } from "../../../tube/ula.ts";
import { NO_POLLS, notePoll, polledRegisters, type TubeWait } from "../../../tube/waiting.ts";
import type { ParasiteClock } from "../../host.ts";

/** Does what it can, and says whether it has finished. It is tried again whenever anything may have changed. */
export type Wait = () => boolean;
/** Straight-line work that may have to wait. */
export type Steps<Result = void> = Generator<Wait, Result, void>;

/** A register pair's status offset. Its data is at the next. */
export const Register = { r1: R1_STATUS, r2: R2_STATUS, r3: R3_STATUS, r4: R4_STATUS } as const;
export type Register = (typeof Register)[keyof typeof Register];

export const AT_ONCE: Wait = () => true;
const [ALWAYS, NEVER] = [() => true, () => false];

export interface Task {
  readonly steps: Steps;
  wait: Wait;
  /** Whether it is in a wait from which it can be rebuilt from state. */
  isParked: () => boolean;
}

export const newTask = (steps: Steps): Task => ({ steps, wait: AT_ONCE, isParked: NEVER });

export class Link {
  /** The cycle until which the host does nothing, because a service is acting as if it had work to do. 0 if none. */
  readonly state = { busyUntil: 0 };
  /** Something besides the ULA has changed since a wait was last tried, so one that does many things should end. */
  hasOtherWork = false;
  /** While this is set, interrupts wait their turn: the parasite could not answer one. */
  interruptsMasked = false;
  /** Set whenever the ULA is changed from here. */
  touchedUla = false;

  private readonly ula: TubeUla;
  private readonly parasite: ParasiteClock;
  private output: ((byte: number) => void) | null = null;
  private foreground: Task | undefined;
  private interrupts: Task[] = [];
  /** While 6502 code is in progress, the foreground and R1 wait. A call that the code has made is served instead. */
  private suspended = false;
  private nested: Task | undefined;
  /** The wait that `park` last marked, and when that counts. */
  private parkedIn: Wait | undefined;
  private parkedWhile = ALWAYS;
  private wakeCycle = Infinity;
  /** Where the parasite's run in progress ends, or 0 between runs. */
  private runEnd = 0;
  /** The polls that have failed since a wait was last tried, and those that made it fail. */
  private failedPolls = NO_POLLS;
  private awaited = NO_POLLS;
  /** When a byte was last moved. */
  private movedAt = 0;

  private readonly lines = {
    parasiteAccessed: (offset: number, isWrite: boolean) => {
      // Printing is the commonest access by far, and by itself it cannot end any wait.
      const printed = offset === R1_DATA && isWrite && this.output && this.emptyR1();
      if (!printed || this.interrupts.length > 0) this.serve();
    },
  };

  /** @param hasTube False if there is no second processor, and the parasite is only a clock. */
  constructor(
    ula: TubeUla,
    parasite: ParasiteClock,
    readonly hasTube = true,
  ) {
    this.ula = ula;
    this.parasite = parasite;
    this.connect();
  }

  /** Listens to the ULA, in place of whatever did. */
  connect(): void {
    this.ula.connectHost(this.lines);
  }

  /**
   * Says where R1's bytes go, or null while a handler has taken R1 for itself. R1 is emptied into this before anything
   * else is served. An error that it throws is thrown in the foreground.
   */
  sendOutputTo(output: ((byte: number) => void) | null): void {
    this.output = output;
    this.hasOtherWork = true;
  }

  /** Drops all work in progress, and starts this in the foreground. */
  start(steps: Steps): void {
    this.foreground = newTask(steps);
    this.interrupts = [];
    this.carryOn();
    this.wakeCycle = Infinity;
    this.interruptsMasked = false;
  }

  /** Queues work that suspends the foreground. Interrupts run one at a time, in order. */
  interrupt(steps: Steps): void {
    this.interrupts.push(newTask(steps));
    this.hasOtherWork = true;
  }

  get hasInterrupts(): boolean {
    return this.interrupts.length > 0;
  }

  /** Stops serving the foreground and R1, and serves a task instead if one is given. */
  suspend(nested?: Task): void {
    this.suspended = this.hasOtherWork = true;
    this.nested = nested;
  }

  carryOn(): void {
    this.suspended = false;
    this.nested = undefined;
    this.hasOtherWork = true;
  }

  /** Takes a foreground that has just been started as far as its first wait. */
  beginForeground(): void {
    if (this.foreground) this.advance(this.foreground, this.foreground.steps.next());
  }

  /** Throws an error in the foreground. */
  fail(error: unknown): void {
    if (!this.foreground) throw error;
    this.advance(this.foreground, this.foreground.steps.throw(error));
  }

  /** True if nothing is in progress that `state` does not describe. */
  get parked(): boolean {
    return this.interrupts.length === 0 && this.foreground?.isParked() === true;
  }

  /** Null unless the host is waiting for the parasite. */
  get tubeWait(): TubeWait | null {
    if (this.awaited === NO_POLLS) return null;
    const { cycles, hz } = this.parasite;
    // Time goes back when a snapshot is restored.
    this.movedAt = Math.min(this.movedAt, cycles);
    return { registers: polledRegisters(this.awaited), address: null, seconds: (cycles - this.movedAt) / hz };
  }

  /** Gets as far as is possible without the parasite or the clock moving on. */
  serve(): void {
    for (;;) {
      if (this.ula.hostHasData(R1_STATUS)) this.emptyR1();
      const task =
        this.interrupts.length > 0 && !this.interruptsMasked
          ? this.interrupts[0]
          : this.suspended
            ? this.nested
            : this.foreground;
      this.failedPolls = NO_POLLS;
      this.hasOtherWork = false;
      if (this.isBusy() || !task?.wait()) return void (this.awaited = this.failedPolls);
      this.advance(task, task.steps.next());
    }
  }

  private advance(task: Task, next: IteratorResult<Wait, void>): void {
    if (!next.done) {
      task.wait = next.value;
      task.isParked = next.value === this.parkedIn ? this.parkedWhile : NEVER;
    } else if (task === this.foreground) this.foreground = undefined;
    else if (task === this.nested) this.nested = undefined;
    else if (task === this.interrupts[0]) this.interrupts.shift();
  }

  /** False if that raised an error. */
  private emptyR1(): boolean {
    try {
      while (this.output && !this.suspended && this.ula.hostHasData(R1_STATUS) && !this.isBusy()) {
        this.output(this.read(Register.r1));
      }
      return true;
    } catch (error) {
      this.fail(error);
      return false;
    }
  }

  /** Runs the parasite to a cycle, or to the end of a wait for time if that is sooner. */
  runParasite(untilCycle: number): void {
    // A wait that is over but not yet served belongs to a suspended foreground, and must not hold the parasite back.
    this.runEnd = this.wakeCycle > this.parasite.cycles ? Math.min(untilCycle, this.wakeCycle) : untilCycle;
    if (this.isBusy()) this.runEnd = Math.min(this.runEnd, this.state.busyUntil);
    try {
      this.parasite.run(this.runEnd);
    } finally {
      this.runEnd = 0;
    }
  }

  /** Ends the parasite's run, if it is in one that would go past a cycle. An idle parasite would skip to its end. */
  endRunBy(cycle: number): void {
    if (cycle < this.runEnd) this.parasite.stop();
  }

  hasData(register: Register): boolean {
    return this.ula.hostHasData(register) || this.pollFailed(register);
  }

  hasRoom(register: Register): boolean {
    return this.ula.hostHasRoom(register) || this.pollFailed(register);
  }

  private pollFailed(register: Register): false {
    this.failedPolls = notePoll(this.failedPolls, register);
    return false;
  }

  read(register: Register): number {
    this.movedAt = this.parasite.cycles;
    this.touchedUla = true;
    return this.ula.hostRead(register + 1);
  }

  write(register: Register, byte: number): void {
    this.movedAt = this.parasite.cycles;
    this.touchedUla = true;
    this.ula.hostWrite(register + 1, byte);
  }

  writeControl(value: number): void {
    this.touchedUla = true;
    this.ula.hostWrite(CONTROL, value);
  }

  /** Writes bytes as there is room for them. It ends when the last is written, which may be before it is read. */
  send(register: Register, bytes: ArrayLike<number>): Wait {
    let sent = 0;
    return () => {
      while (sent < bytes.length && this.hasRoom(register)) this.write(register, bytes[sent++]);
      return sent === bytes.length;
    };
  }

  /** Fills a buffer with bytes as they arrive. */
  receive(register: Register, buffer: Uint8Array): Wait {
    let received = 0;
    return () => {
      while (received < buffer.length && this.hasData(register)) buffer[received++] = this.read(register);
      return received === buffer.length;
    };
  }

  *receiveByte(register: Register): Steps<number> {
    yield () => this.hasData(register);
    return this.read(register);
  }

  /** Lets the parasite run for a while. This is always emulated time, whatever clock TIME follows. */
  delay(microseconds: number): Wait {
    return this.waitForCycle(this.parasite.cycles + this.cyclesIn(microseconds));
  }

  /** Leaves the Tube alone for a while, so that the parasite has to wait as it would for a real host. */
  spend(microseconds: number): void {
    const { state } = this;
    state.busyUntil = Math.max(state.busyUntil, this.parasite.cycles) + this.cyclesIn(microseconds);
    this.hasOtherWork = true;
    this.endRunBy(state.busyUntil);
  }

  private isBusy(): boolean {
    const { state } = this;
    if (state.busyUntil !== 0 && this.parasite.cycles >= state.busyUntil) state.busyUntil = 0;
    return state.busyUntil !== 0;
  }

  /** Emulated time since power-on. */
  get microseconds(): number {
    return (this.parasite.cycles * 1e6) / this.parasite.hz;
  }

  waitUntil(microseconds: number): Wait {
    return this.waitForCycle(this.cyclesIn(microseconds));
  }

  private cyclesIn(microseconds: number): number {
    return Math.ceil((microseconds * this.parasite.hz) / 1e6);
  }

  private waitForCycle(end: number): Wait {
    return () => {
      if (this.parasite.cycles >= end) return true;
      this.wakeCycle = end;
      this.endRunBy(end);
      return false;
    };
  }

  /**
   * Marks a wait that may go on for ever. The handler that yields it must have its progress in `state`, so that being
   * called again with the same request brings it straight back here.
   */
  park(wait: Wait, onlyWhile = ALWAYS): Wait {
    this.parkedWhile = onlyWhile;
    return (this.parkedIn = wait);
  }
}
