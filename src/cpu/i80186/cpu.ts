// An 80186 core that can be run: its interrupt lines, and its registers as a programmer sees them.
import { TwoLineProcessor } from "../two-line-processor.ts";
import { FIXED_FLAGS, FLAG, REGISTER } from "./registers.ts";
import { Interrupt } from "./stack.ts";

const GENERAL = ["ax", "cx", "dx", "bx", "sp", "bp", "si", "di"] as const;
const SEGMENTS = ["es", "cs", "ss", "ds"] as const;
const ADDRESS_MASK = 0xfffff;
const RESET_SEGMENT = 0xffff;

export type Registers80186 = Record<(typeof GENERAL)[number] | (typeof SEGMENTS)[number] | "ip" | "flags", number>;

function hasEvenParity(byte: number): boolean {
  let ones = 0;
  for (let bit = 0; bit < 8; bit++) ones += (byte >> bit) & 1;
  return ones % 2 === 0;
}

export class Cpu80186 extends TwoLineProcessor {
  protected readonly lines = REGISTER;

  /** The interrupt acknowledge cycle, which gives the interrupt's number. The board supplies it. */
  acknowledge: () => number = () => 0;

  reset(): void {
    this.registers = { ...this.registers, cs: RESET_SEGMENT, ip: 0, ds: 0, es: 0, ss: 0, flags: 0 };
    for (const index of [REGISTER.nmi, REGISTER.halted, REGISTER.shadow]) this.setRegister(index, 0);
  }

  get halted(): boolean {
    return this.register(REGISTER.halted) !== 0;
  }

  /** The latest INT instruction's number, and AH as it was then. Both are 0 if there has been none since this was last called. */
  takeCall(): { interrupt: number; ah: number } {
    const call = this.register(REGISTER.call);
    this.setRegister(REGISTER.call, 0);
    return { interrupt: call & 0xff, ah: call >> 8 };
  }

  private get ip(): number {
    return (this.location - this.register(REGISTER.cs)) & 0xffff;
  }

  get registers(): Registers80186 {
    const bit = (index: number, position = 0) => (this.register(index) >> position) & 1;
    const flags =
      FIXED_FLAGS |
      (bit(REGISTER.carry) << FLAG.c) |
      (Number(hasEvenParity(this.register(REGISTER.signAndParity))) << FLAG.p) |
      (bit(REGISTER.auxiliary, 4) << FLAG.a) |
      (Number(this.register(REGISTER.zero) === 0) << FLAG.z) |
      (bit(REGISTER.signAndParity, 15) << FLAG.s) |
      (bit(REGISTER.trap) << FLAG.t) |
      (bit(REGISTER.interruptEnable) << FLAG.i) |
      (bit(REGISTER.direction) << FLAG.d) |
      (bit(REGISTER.overflow, 15) << FLAG.o);
    const registers = { ip: this.ip, flags } as Registers80186;
    for (const name of GENERAL) registers[name] = this.register(REGISTER[name]);
    for (const name of SEGMENTS) registers[name] = this.register(REGISTER[name]) >> 4;
    return registers;
  }

  set registers(registers: Registers80186) {
    const flag = (position: number) => (registers.flags >> position) & 1;
    for (const name of GENERAL) this.setRegister(REGISTER[name], registers[name] & 0xffff);
    for (const name of SEGMENTS) this.setRegister(REGISTER[name], (registers[name] & 0xffff) << 4);
    this.setRegister(REGISTER.carry, flag(FLAG.c));
    this.setRegister(REGISTER.zero, flag(FLAG.z) ^ 1);
    this.setRegister(REGISTER.signAndParity, (flag(FLAG.s) << 15) | (flag(FLAG.p) ^ 1));
    this.setRegister(REGISTER.overflow, flag(FLAG.o) << 15);
    this.setRegister(REGISTER.auxiliary, flag(FLAG.a) << 4);
    this.setRegister(REGISTER.trap, flag(FLAG.t));
    this.setRegister(REGISTER.interruptEnable, flag(FLAG.i));
    this.setRegister(REGISTER.direction, flag(FLAG.d));
    this.location = (this.register(REGISTER.cs) + (registers.ip & 0xffff)) & ADDRESS_MASK;
  }

  override get masksInterrupts(): boolean {
    return this.register(REGISTER.interruptEnable) === 0;
  }

  protected get interruptWaiting(): boolean {
    return (this.register(REGISTER.irq) | this.register(REGISTER.nmi) | this.register(REGISTER.trap)) !== 0;
  }

  private get inShadow(): boolean {
    return this.register(REGISTER.shadow) === this.ip + 1;
  }

  protected attend(untilCycle: number): boolean {
    const wantsIrq = (this.register(REGISTER.irq) & this.register(REGISTER.interruptEnable)) !== 0;
    const wantsNmi = this.register(REGISTER.nmi) !== 0;
    if ((wantsIrq || wantsNmi) && (this.halted || !this.inShadow)) {
      this.setRegister(REGISTER.nmi, 0);
      this.enter(wantsNmi ? Interrupt.nmi : this.acknowledge());
    } else if (this.halted) this.idleFor(untilCycle - this.cycles);
    else if (wantsIrq || wantsNmi || this.register(REGISTER.trap)) this.stepWithTrap();
    else return false;
    return true;
  }

  private stepWithTrap(): void {
    const trapping = this.register(REGISTER.trap) !== 0;
    this.setRegister(REGISTER.shadow, 0);
    this.core.step();
    if (trapping && !this.inShadow) this.enter(Interrupt.singleStep);
  }

  private enter(number: number): void {
    this.setRegister(REGISTER.halted, 0);
    this.setRegister(REGISTER.vector, number);
    this.core.routines.interrupt();
  }
}
