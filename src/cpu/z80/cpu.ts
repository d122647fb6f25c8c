// A Z80 that can be run: the instruction set, its interrupt lines, and its registers as a programmer sees them.
import type { Target } from "../../jit/architecture.ts";
import { constant } from "../../jit/expression.ts";
import type { ProcessorOptions } from "../../jit/processor.ts";
import { TwoLineProcessor } from "../two-line-processor.ts";
import { FLAG_PARTS, packFlags, unpackFlags } from "./flags.ts";
import { PREVIOUS, REGISTER } from "./registers.ts";

const WORDS = ["sp", "bc", "de", "hl", "ix", "iy", "bc'", "de'", "hl'", "memptr"] as const;
const MASKS = { i: 0xff, iff1: 1, iff2: 1 } as const;
const SMALL_REGISTERS = ["i", "iff1", "iff2"] as const;
const HIGHEST_INTERRUPT_MODE = 2;

type Plain = (typeof WORDS)[number] | (typeof SMALL_REGISTERS)[number];

/** `previous` is one of `PREVIOUS`. */
export type RegistersZ80 = Record<Plain | "pc" | "af" | "af'" | "r" | "im" | "previous", number>;

export interface Z80Options extends ProcessorOptions {
  /** Told as the CPU begins to serve an NMI. */
  readonly onNmi?: () => void;
}

const ADDRESS_BITS = 16;
/** A halted Z80 goes on fetching opcodes, to keep memory refreshed, and ignores them. */
const HALTED_T_STATES = 4;
const FLOATING_BUS = 0xff;

export class CpuZ80 extends TwoLineProcessor {
  protected readonly lines = REGISTER;
  private readonly onNmi: Z80Options["onNmi"];

  constructor(target: Target, options: Z80Options) {
    super(target, options);
    this.onNmi = options.onNmi;
  }

  /** The level of the IRQ line, and the byte that the board will supply when the CPU acknowledges it. */
  override setIrq(asserted: boolean, dataBus = FLOATING_BUS): void {
    this.setRegister(REGISTER.dataBus, dataBus);
    super.setIrq(asserted);
  }

  /** Forgets any NMI. The registers not named here keep their values. */
  reset(): void {
    this.setRegister(REGISTER.nmi, 0);
    const cleared = { pc: 0, i: 0, r: 0, im: 0, iff1: 0, iff2: 0, previous: PREVIOUS.ordinary };
    this.registers = { ...this.registers, ...cleared, af: 0xffff, sp: 0xffff };
  }

  /** During a bus access, the address of the instruction that is making it. */
  get pc(): number {
    return this.location & 0xffff;
  }

  get registers(): RegistersZ80 {
    const plain = [...WORDS, ...SMALL_REGISTERS].map((name) => [name, this.register(REGISTER[name])]);
    return {
      pc: this.pc,
      af: this.af(""),
      "af'": this.af("'"),
      ...(Object.fromEntries(plain) as Record<Plain, number>),
      r: (this.register(REGISTER.refreshes) & 0x7f) | this.register(REGISTER.refreshTop),
      im: this.register(REGISTER.im),
      previous: this.previous,
    };
  }

  set registers(registers: RegistersZ80) {
    for (const name of WORDS) this.setRegister(REGISTER[name], registers[name] & 0xffff);
    for (const name of SMALL_REGISTERS) this.setRegister(REGISTER[name], registers[name] & MASKS[name]);
    this.setAf("", registers.af);
    this.setAf("'", registers["af'"]);
    this.setRegister(REGISTER.refreshes, registers.r & 0x7f);
    this.setRegister(REGISTER.refreshTop, registers.r & 0x80);
    this.setRegister(REGISTER.im, Math.min(registers.im & 3, HIGHEST_INTERRUPT_MODE));
    this.location = (registers.pc & 0xffff) | ((registers.previous & 7) << ADDRESS_BITS);
  }

  override get masksInterrupts(): boolean {
    return this.register(REGISTER.iff1) === 0;
  }

  protected get interruptWaiting(): boolean {
    return (this.register(REGISTER.irq) | this.register(REGISTER.nmi)) !== 0 || this.previous === PREVIOUS.halt;
  }

  protected attend(untilCycle: number): boolean {
    if (!this.interruptWaiting) return false;
    const { previous } = this;
    if (previous === PREVIOUS.prefix) this.core.step();
    else if (this.register(REGISTER.nmi)) {
      this.setRegister(REGISTER.nmi, 0);
      this.onNmi?.();
      this.core.routines.nmi();
    } else if (previous === PREVIOUS.enabledInterrupts) this.core.step();
    else if (this.register(REGISTER.irq) && this.register(REGISTER.iff1)) this.core.routines.irq();
    else if (previous === PREVIOUS.halt) this.stayHalted(untilCycle);
    else return false;
    return true;
  }

  private get previous(): number {
    return this.location >> ADDRESS_BITS;
  }

  private stayHalted(untilCycle: number): void {
    const fetches = Math.ceil((untilCycle - this.cycles) / HALTED_T_STATES);
    this.setRegister(REGISTER.refreshes, this.register(REGISTER.refreshes) + fetches);
    this.idleFor(fetches * HALTED_T_STATES);
  }

  /** Expressions fold when their operands are constants, so generated code and this share one account of F. */
  private af(set: "" | "'"): number {
    const [sz, pv, hn, xy, carry] = FLAG_PARTS.map((part) => constant(this.register(REGISTER[`${part}${set}`])));
    return (this.register(REGISTER[`a${set}`]) << 8) | packFlags({ sz, pv, hn, xy, carry }).value;
  }

  private setAf(set: "" | "'", af: number): void {
    const flags = unpackFlags(constant(af & 0xff));
    for (const part of FLAG_PARTS) this.setRegister(REGISTER[`${part}${set}`], flags[part].value);
    this.setRegister(REGISTER[`a${set}`], (af >> 8) & 0xff);
  }
}
