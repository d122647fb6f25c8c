// A 32016 that can be run: its interrupt lines, its trace trap, and its registers as a programmer sees them.
import type { Monitor } from "../../base/engine.ts";
import type { Target } from "../../jit/architecture.ts";
import type { ProcessorOptions } from "../../jit/processor.ts";
import { TwoLineProcessor } from "../two-line-processor.ts";
import { PIN_MASK, Vector } from "./context.ts";
import { bits, CONTROL_BITS, FLAGS, GENERAL_COUNT, PSR, REGISTER } from "./registers.ts";

const numbered = (letter: string, first: number) =>
  Array.from({ length: GENERAL_COUNT }, (_, number) => [`${letter}${number}`, first + number] as const);
const named = (...names: (keyof typeof REGISTER)[]) => names.map((name) => [name, REGISTER[name]] as const);

/** Those that are kept whole, each with its index. */
const PLAIN = [
  ...numbered("r", 0),
  ...named("sp", "fp", "sb", "mod", "intbase", "cfg"),
  ...numbered("f", REGISTER.floats),
  ...named("fsr"),
];

const [INTERRUPTS_ENABLED, TRACE_BITS] = [bits("i"), bits("t", "p")];

/** With `pc` and `psr`. `sp` is whichever stack pointer is in use. */
export type Registers32016 = Record<string, number>;

export class Cpu32016 extends TwoLineProcessor {
  protected readonly lines = REGISTER;
  private readonly addressBits: number;

  constructor(target: Target, options: ProcessorOptions) {
    super(target, options);
    this.addressBits = target.architecture.addressBits;
  }

  /** The 24-bit address that a location, or an address on the bus, stands for. */
  fullAddress(address: number): number {
    const spareBits = 32 - this.addressBits;
    return ((address << spareBits) >> spareBits) & PIN_MASK;
  }

  reset(): void {
    this.registers = { ...this.registers, pc: 0, psr: 0, cfg: 0, fsr: 0 };
    this.setRegister(REGISTER.nmi, 0);
    this.setRegister(REGISTER.waiting, 0);
  }

  get registers(): Registers32016 {
    const psr = FLAGS.reduce((all, name) => all | (this.register(REGISTER[name]) << PSR[name]), this.control);
    const plain = PLAIN.map(([name, index]) => [name, this.register(index) >>> 0] as const);
    return { pc: this.fullAddress(this.location), ...Object.fromEntries(plain), psr };
  }

  /** A change to the S bit switches stacks after `sp` has been set, as an instruction would. */
  set registers(registers: Registers32016) {
    const { pc, psr, sp } = registers;
    for (const [name, index] of PLAIN) this.setRegister(index, registers[name]);
    for (const name of FLAGS) this.setRegister(REGISTER[name], (psr >> PSR[name]) & 1);
    if ((psr ^ this.control) & bits("s")) {
      this.setRegister(REGISTER.sp, this.register(REGISTER.otherSp));
      this.setRegister(REGISTER.otherSp, sp);
    }
    this.control = psr & CONTROL_BITS;
    this.location = pc & (2 ** this.addressBits - 1);
  }

  override setMonitor(monitor: Monitor | undefined): void {
    const accessed = monitor?.accessed?.bind(monitor);
    if (!monitor || !accessed) return super.setMonitor(monitor);
    super.setMonitor({
      breakpoints: monitor.breakpoints,
      everyInstruction: monitor.everyInstruction,
      reached: () => monitor.reached(),
      accessed: (address, value, isWrite) => accessed(this.fullAddress(address), value, isWrite),
    });
  }

  private get control(): number {
    return this.register(REGISTER.control);
  }

  private set control(value: number) {
    this.setRegister(REGISTER.control, value);
  }

  private get irqIsDue(): boolean {
    return this.register(REGISTER.irq) !== 0 && (this.control & INTERRUPTS_ENABLED) !== 0;
  }

  override get masksInterrupts(): boolean {
    return (this.control & INTERRUPTS_ENABLED) === 0;
  }

  protected get interruptWaiting(): boolean {
    const isTracing = this.control & TRACE_BITS;
    return (isTracing | this.register(REGISTER.nmi) | this.register(REGISTER.waiting)) !== 0 || this.irqIsDue;
  }

  protected attend(untilCycle: number): boolean {
    if (!this.interruptWaiting) return false;
    if (this.register(REGISTER.nmi)) {
      this.setRegister(REGISTER.nmi, 0);
      this.enter(Vector.nmi);
    } else if (this.irqIsDue) this.enter(Vector.interrupt);
    else if (this.register(REGISTER.waiting)) this.idleFor(untilCycle - this.cycles);
    else if (this.control & bits("p")) {
      this.control &= ~bits("p");
      this.enter(Vector.trace);
    } else {
      // T is copied to P as an instruction starts, and P traps once it has ended.
      this.control |= bits("p");
      this.core.step();
    }
    return true;
  }

  private enter(vector: number): void {
    this.setRegister(REGISTER.waiting, 0);
    this.setRegister(REGISTER.vector, vector);
    this.core.routines.exception();
  }
}
