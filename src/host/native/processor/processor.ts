// The native host's 6502. It sleeps at a trap in the stub (firmware/native-mos.asm) whenever TypeScript has the work:
// between calls, or inside a call that 6502 code has made and that has to wait. The parasite then leads, as it does
// with no 6502 at all. While it is awake it leads, under the BBC hosts' scheduler.
import { use } from "../../../base/advice.ts";
import { hex } from "../../../base/hex.ts";
import type { HostCpu } from "../../../cpu/mos6502/host-cpu.ts";
import type { Registers6502 } from "../../../cpu/mos6502/register-file.ts";
import { FLAG } from "../../../cpu/mos6502/registers.ts";
import { MosError, refusalError } from "../../../media/mos-error.ts";
import type { Board } from "../../board/board.ts";
import type { HostProcessor } from "../../board/host-processor.ts";
import { Access } from "../../board/memory.ts";
import { HOST_HZ, MODELS } from "../../board/models.ts";
import type { ParasiteClock } from "../../host.ts";
import type { Clock } from "../clock.ts";
import { STUB_START, Stub, Trap } from "../generated/stub.ts";
import type { Escape } from "../input/escape.ts";
import type { HostMemory } from "../memory.ts";
import type { Output, VectorOutput } from "../output.ts";
import type { Handler, Service } from "../service.ts";
import { AT_ONCE, type Link, type Steps } from "../tube/link.ts";
import type { Vdu } from "../vdu/vdu.ts";
import { type Circuit, type Fitted, MOS_START } from "./circuit.ts";
import { Handover } from "./handover.ts";
import { EMPTY_STACK, errorCode, push, pushReturn, STACK } from "./stack.ts";
import { Vector, type Vectors } from "./vectors.ts";
import { WaitingTraps } from "./waiting-traps.ts";

const FILING_RAM_END = 0xe000;
/** A trap is a branch to itself, and then RTS. */
const TRAP_BYTES = 2;
/** The parts of the MOS's space that hold no code in any version of the stub. */
const UNUSED = [
  [MOS_START, STUB_START],
  [0xff51, 0xffb3],
];

/** Thrown from a trap, to give up all the 6502 code that is in progress and throw something in the foreground. */
export class Unwind {
  constructor(readonly error: unknown) {}
}

interface ProcessorNeeds {
  readonly link: Link;
  readonly parasite: ParasiteClock;
  readonly circuit: Circuit;
  readonly memory: HostMemory;
  readonly vectors: Vectors;
  readonly clock: Clock;
  readonly escape: Escape;
  readonly output: Output;
  readonly vdu: Vdu;
}

export class Processor implements Service, HostProcessor {
  readonly variant = MODELS.master.cpu;
  readonly state;
  /** What each trap does, by address. A handler changes the registers in place. They are made on first use. */
  makeTraps = (): ReadonlyMap<number, Handler<Registers6502>> => new Map();
  /** Told at once of an error that says that the program needs another machine, which it may never let out. */
  onRefusal = (_error: MosError): void => {};

  private traps: ReadonlyMap<number, Handler<Registers6502>> | undefined;
  private readonly waiting = new WaitingTraps((registers) => this.perform(registers));
  private monitor: HostCpu["monitor"];
  private isInRun = false;

  constructor(private readonly mos: ProcessorNeeds) {
    const { circuit, memory, output } = mos;
    this.state = {
      /** It is "waking" from when it is given work until its clock is next run. */
      phase: "asleep" as "asleep" | "waking" | "running",
      /** The foreground has called 6502 code, and has yet to take the `result`. */
      calling: false,
      result: null as Registers6502 | null,
      /** What TypeScript has printed for a vector that is claimed, and whether the stub is now passing it on. */
      printed: [] as VectorOutput[],
      printing: false,
      /** 6502 code may want the chips' interrupts, so they are served even while it sleeps. */
      takesInterrupts: false,
      circuit: circuit.state,
    };
    circuit.onFit = (fitted) => this.connect(fitted);
    circuit.onAccess = memory.onVectorWrite = () => this.reviewInterrupts();
    output.toVector = (item) => {
      this.state.printed.push(item);
      this.wake();
    };
  }

  get isAsleep(): boolean {
    return this.state.phase === "asleep";
  }

  get board(): Board {
    return this.mos.circuit.fit().board;
  }

  get boardIfMade(): Board | undefined {
    return this.mos.circuit.fitted?.board;
  }

  get leads(): boolean {
    return this.isInRun || this.state.phase === "running";
  }

  get cycles(): number {
    const { cycles, hz } = this.mos.parasite;
    return this.leads ? this.cpu.state.cycles : Math.ceil((cycles * HOST_HZ) / hz);
  }

  setMonitor(monitor: HostCpu["monitor"]): void {
    this.monitor = monitor;
    if (this.mos.circuit.fitted) this.cpu.monitor = monitor;
  }

  /** True if it is running, and has yet to reach one of the parasite's cycles. */
  isBefore(cycle: number): boolean {
    return this.leads && this.cycles < this.board.tube.hostCycleAt(cycle);
  }

  /** True if every trap that is waiting could be begun again from `state`. */
  get parked(): boolean {
    return this.waiting.areParked;
  }

  /** While it sleeps: the parasite's cycle at which a chip may next interrupt it. */
  get nextInterruptCycle(): number {
    if (!this.state.takesInterrupts) return Infinity;
    const { cycles, hz } = this.mos.parasite;
    return Math.max(cycles + 1, Math.ceil((this.board.nextEvent * hz) / HOST_HZ));
  }

  /** While it sleeps: wakes it if a chip is interrupting. */
  takeInterrupt(): void {
    if (!this.state.takesInterrupts || !this.isAsleep) return;
    this.mos.circuit.catchUp();
    if (this.cpu.interruptIsNear) this.wake();
  }

  /** While it is awake: runs both processors to one of the parasite's cycles, or until it sleeps or is stopped. */
  run(untilCycle: number): void {
    const { circuit, link } = this.mos;
    const { board, scheduler } = circuit.fit();
    if (this.state.phase === "waking") {
      circuit.catchUp();
      board.cpu.skip(circuit.now - board.cpu.state.cycles);
      board.tube.refresh();
      this.proceed();
    }
    board.tube.connect();
    this.isInRun = true;
    try {
      scheduler.run(board.tube.hostCycleAt(untilCycle));
    } finally {
      this.isInRun = false;
      link.connect();
    }
    const fault = circuit.takeFault();
    if (fault) this.raise(fault);
  }

  stop(): void {
    this.mos.circuit.fitted?.scheduler.stop();
  }

  /** For the foreground, while no 6502 code is in progress: calls some. `result` waits for it. */
  call(address: number, registers: Partial<Registers6502>): void {
    this.state.calling = true;
    this.enter(address, registers, Trap.returned);
  }

  *result(): Steps<Registers6502> {
    const { state } = this;
    yield this.mos.link.park(() => state.result !== null);
    const result = state.result as Registers6502;
    Object.assign(state, { calling: false, result: null });
    return result;
  }

  /** For the foreground: does some work, and any 6502 code that it ends in. Done again, it only waits for that code. */
  *follow(work: () => Steps | undefined): Steps<Registers6502 | undefined> {
    try {
      if (!this.state.calling) return void (yield* work() ?? []);
    } catch (error) {
      if (!(error instanceof Handover)) throw error;
      this.call(error.address, error.registers);
    }
    return yield* this.result();
  }

  /** Gives WRCHV a byte from R1. */
  write(byte: number): void {
    this.enter(this.mos.vectors.target(Vector.oswrch), { a: byte }, Trap.idle);
  }

  reset(): void {
    this.waiting.forget();
    Object.assign(this.state, { phase: "asleep", calling: false, result: null, printed: [], printing: false });
    this.mos.circuit.reset();
    if (this.mos.circuit.fitted) this.becomeIdle();
    this.state.takesInterrupts = false;
    this.mos.clock.followBeam(false);
    this.reviewInterrupts();
  }

  /** After the foreground has been started again. */
  resume(): void {
    const { circuit, link } = this.mos;
    this.waiting.forget();
    circuit.resume();
    if (!circuit.fitted) return;
    const { registers } = this.cpu;
    if (this.isAsleep && registers.pc === Trap.idle) return;
    link.beginForeground();
    link.suspend(this.isAsleep ? this.waiting.taskAt(registers) : undefined);
  }

  private get cpu() {
    return this.board.cpu;
  }

  /** Every trap is watched, and so is every address in the MOS that holds no code. */
  private connect({ board: { cpu } }: Fitted): void {
    for (const [start, end] of UNUSED) for (let address = start; address < end; address++) cpu.watch(address, true);
    for (const address of Object.values(Trap)) cpu.watch(address, true);
    cpu.monitor = this.monitor;
    cpu.onWatched = (address) => this.arrive(address);
    this.becomeIdle();
  }

  private becomeIdle(): void {
    this.cpu.registers = { pc: Trap.idle, a: 0, x: 0, y: 0, s: EMPTY_STACK, p: 0 };
  }

  private enter(address: number, given: Partial<Registers6502>, returnTo: number): void {
    const registers = { a: 0, x: 0, y: 0, p: 0, ...given, s: EMPTY_STACK, pc: address };
    pushReturn(this.mos.memory.state.bytes, registers, returnTo);
    this.cpu.registers = registers;
    this.wake();
  }

  private wake(): void {
    if (this.isAsleep) this.state.phase = "waking";
    this.mos.link.suspend();
    this.mos.link.endRunBy(0);
  }

  /** The last thing before 6502 code runs. */
  private proceed(): void {
    const { state, cpu } = this;
    const { circuit, vdu } = this.mos;
    state.phase = "running";
    circuit.state.attended = true;
    circuit.lend();
    this.board.propagate(cpu.state.cycles);
    vdu.publishVariables();
    if (state.printed.length === 0 || state.printing) return;
    const { registers } = cpu;
    state.printing = true;
    push(this.mos.memory.state.bytes, registers, registers.pc >> 8, registers.pc, registers.p);
    cpu.registers = { ...registers, pc: Stub.toPrint };
  }

  private arrive(address: number): void {
    const { state, cpu } = this;
    const { link, circuit, escape } = this.mos;
    const { board, scheduler } = circuit.fit();
    if (address < FILING_RAM_END && board.memory.state.accessControl & Access.filingRam) return;
    board.tube.runParasite(cpu.state.cycles);
    circuit.takeBack();
    escape.adoptFlag();
    state.phase = "asleep";

    link.touchedUla = false;
    if (address === Trap.idle || address === Trap.returned) this.finish(address);
    else link.suspend(this.waiting.taskAt(cpu.registers));
    link.serve();
    if (link.touchedUla) board.tube.refresh();

    // A real MOS lets interrupts in during a long wait.
    if (this.isAsleep && this.waiting.latestIsParked) cpu.unmaskIrq();
    if (this.isAsleep && cpu.interruptIsNear) this.wake();
    if (this.isAsleep) scheduler.stop();
    else this.proceed();
    this.reviewInterrupts();
  }

  private finish(address: number): void {
    if (address === Trap.returned) this.state.result = this.cpu.registers;
    this.waiting.abandonFrom(EMPTY_STACK);
    this.becomeIdle();
    this.mos.link.carryOn();
  }

  private *perform(registers: Registers6502): Steps {
    const { link } = this.mos;
    const trap = registers.pc;
    const handler = (this.traps ??= this.makeTraps()).get(trap);
    try {
      if (!handler) throw insideMos(trap);
      registers.pc += TRAP_BYTES;
      const steps = handler(registers);
      if (steps) yield* steps;
      // An event or an Escape that the call has caused is sent first.
      if (link.hasInterrupts) yield AT_ONCE;
      this.waiting.finishLatest();
      this.cpu.registers = registers;
    } catch (error) {
      this.waiting.finishLatest();
      if (error instanceof Handover) this.cpu.registers = { ...registers, ...error.registers, pc: error.address };
      else if (error instanceof MosError) this.raise(error);
      else return this.unwind(error instanceof Unwind ? error.error : error);
    }
    this.wake();
  }

  /** As a BRK. */
  private raise(error: MosError): void {
    if (error.refusal) this.onRefusal(error);
    this.mos.memory.poke(STACK, errorCode(error));
    const { registers } = this.cpu;
    this.cpu.registers = { ...registers, pc: STACK, p: registers.p & ~(1 << FLAG.d) };
  }

  private unwind(error: unknown): void {
    Object.assign(this.state, { phase: "asleep", calling: false, result: null, printing: false });
    this.finish(Trap.idle);
    this.mos.link.fail(error);
    if (this.state.printed.length > 0) this.wake();
  }

  private reviewInterrupts(): void {
    const { state } = this;
    const { link, vectors, circuit, clock } = this.mos;
    const takesInterrupts =
      !link.hasTube ||
      vectors.isClaimed(Vector.irq1) ||
      vectors.isClaimed(Vector.irq2) ||
      vectors.isClaimed(Vector.event) ||
      vectors.isClaimed(Vector.insert) ||
      circuit.hasOtherInterrupts;
    if (takesInterrupts !== state.takesInterrupts) {
      if (takesInterrupts) circuit.catchUp();
      state.takesInterrupts = takesInterrupts;
      clock.followBeam(takesInterrupts);
    }
    circuit.state.attended = takesInterrupts || state.phase === "running";
    link.endRunBy(this.nextInterruptCycle);
  }
}

/** Software that knows an address in there nearly always learnt it from the Model B's. */
const insideMos = (address: number): MosError =>
  refusalError(`this program calls ${hex(address, 4)}, inside Acorn's operating system`, use({ host: "b" }));
