// A 65816 that can be run: its interrupt lines, the board's use of its address lines, and its registers by name.
import { constant } from "../../jit/expression.ts";
import { TwoLineProcessor } from "../two-line-processor.ts";
import { ADDRESS_BITS, BANK_SHIFT, FLAG_PARTS, inStackPage, IRQ_MASK, MODE_BIT, modeOf } from "./registers.ts";
import { packStatus, plainBit, REGISTER, unpackStatus, Wait } from "./registers.ts";

const WORDS = ["a", "x", "y", "s", "d"] as const;

/** `e` is 1 in emulation mode. */
export type Registers65816 = Record<(typeof WORDS)[number] | "pc" | "pbr" | "dbr" | "p" | "e", number>;

export class Cpu65816 extends TwoLineProcessor {
  protected readonly lines = REGISTER;

  /** Says how many bytes the board decodes before memory repeats, and which bank answers for native mode's vectors. */
  wire(size: number, nativeVectorBank = 0): void {
    this.setRegister(REGISTER.addressMask, size - 1);
    this.setRegister(REGISTER.nativeVectorBank, nativeVectorBank << BANK_SHIFT);
  }

  reset(): void {
    for (const register of [REGISTER.nmi, REGISTER.wait]) this.setRegister(register, 0);
    this.runRoutine("reset");
  }

  /** Where in memory the next instruction is. */
  get address(): number {
    return this.location % 2 ** ADDRESS_BITS;
  }

  /** Expressions fold when their operands are constants, so generated code and this share one account of P. */
  get registers(): Registers65816 {
    const [nz, c, v, control] = FLAG_PARTS.map((part) => constant(this.register(REGISTER[part])));
    const [a, x, y, s, d] = WORDS.map((name) => this.register(REGISTER[name]));
    const mode = constant(this.location >> ADDRESS_BITS);
    const [pbr, dbr] = [this.register(REGISTER.programBank), this.register(REGISTER.dataBank) >> BANK_SHIFT];
    const [p, e] = [packStatus({ nz, c, v, control }, mode).value, mode.bit(MODE_BIT.e).value];
    return { pc: this.location & 0xffff, pbr, dbr, a, x, y, s, d, p, e };
  }

  set registers(registers: Registers65816) {
    const { pc, pbr, dbr, x, y, s, p, e } = registers;
    const [flags, mode] = [unpackStatus(constant(p)), modeOf(constant(p), constant(e))];
    const fitted = {
      ...registers,
      ...(mode.bit(MODE_BIT.x).value ? { x: x & 0xff, y: y & 0xff } : {}),
      ...(e ? { s: inStackPage(constant(s)).value } : {}),
    };
    for (const name of WORDS) this.setRegister(REGISTER[name], fitted[name] & 0xffff);
    for (const part of FLAG_PARTS) this.setRegister(REGISTER[part], flags[part].value);
    const base = (pbr << BANK_SHIFT) & this.register(REGISTER.addressMask);
    this.setRegister(REGISTER.dataBank, (dbr & 0xff) << BANK_SHIFT);
    this.setRegister(REGISTER.programBank, pbr & 0xff);
    this.setRegister(REGISTER.codeBase, base);
    const plain = plainBit(constant(registers.d & 0xffff), constant(dbr & 0xff));
    this.location = (mode.or(plain).value << ADDRESS_BITS) | base | (pc & 0xffff);
  }

  override get masksInterrupts(): boolean {
    return (this.register(REGISTER.control) & IRQ_MASK) !== 0 || this.register(REGISTER.wait) === Wait.reset;
  }

  protected get interruptWaiting(): boolean {
    return (this.register(REGISTER.irq) | this.register(REGISTER.nmi) | this.register(REGISTER.wait)) !== 0;
  }

  /** A masked IRQ ends WAI without being taken. */
  protected attend(untilCycle: number): boolean {
    const [irq, nmi, wait] = [this.register(REGISTER.irq), this.register(REGISTER.nmi), this.register(REGISTER.wait)];
    if (wait === Wait.reset || (wait === Wait.interrupt && !irq && !nmi)) {
      this.idleFor(untilCycle - this.cycles);
      return true;
    }
    this.setRegister(REGISTER.wait, Wait.none);
    this.setRegister(REGISTER.nmi, 0);
    if (nmi) this.core.routines.nmi();
    else if (irq && !this.masksInterrupts) this.core.routines.irq();
    else return false;
    return true;
  }
}
