// A 6502 that can be run: the instruction set, its interrupt lines, and its registers as a programmer sees them.
import { TwoLineProcessor } from "../two-line-processor.ts";
import { packRegisters, unpackRegisters, type Registers6502 } from "./register-file.ts";
import { MASK_IS_LATE, REGISTER } from "./registers.ts";

export class Cpu6502 extends TwoLineProcessor {
  protected readonly lines = REGISTER;

  /** Runs the reset sequence, which forgets any NMI. */
  reset(): void {
    this.setRegister(REGISTER.nmi, 0);
    this.setRegister(REGISTER.polledMask, 0);
    this.runRoutine("reset");
  }

  get registers(): Registers6502 {
    return unpackRegisters(this.state.registers);
  }

  set registers(registers: Registers6502) {
    packRegisters(this.state.registers, registers);
  }

  override get masksInterrupts(): boolean {
    return this.register(REGISTER.i) !== 0;
  }

  protected get interruptWaiting(): boolean {
    return (this.register(REGISTER.irq) | this.register(REGISTER.nmi)) !== 0;
  }

  protected attend(): boolean {
    const polledMask = this.register(REGISTER.polledMask);
    if (polledMask === 0 && !this.interruptWaiting) return false;
    this.setRegister(REGISTER.polledMask, 0);
    const masked = polledMask ? polledMask !== MASK_IS_LATE : this.register(REGISTER.i) !== 0;
    if (this.register(REGISTER.nmi)) {
      this.setRegister(REGISTER.nmi, 0);
      this.core.routines.nmi();
    } else if (this.register(REGISTER.irq) && !masked) this.core.routines.irq();
    else if (polledMask) this.core.step();
    else return false;
    return true;
  }
}
