import { Processor } from "../jit/processor.ts";

/** A CPU with the usual pair of interrupt lines, each of which it keeps in a register. */
export abstract class TwoLineProcessor extends Processor {
  /** The numbers of those registers. */
  protected abstract readonly lines: { readonly irq: number; readonly nmi: number };

  /** The level of the IRQ line. */
  setIrq(asserted: boolean): void {
    this.setRegister(this.lines.irq, Number(asserted));
    if (asserted) this.callAttention();
  }

  /** An edge on the NMI line, which is remembered until it is served. */
  triggerNmi(): void {
    this.setRegister(this.lines.nmi, 1);
    this.callAttention();
  }
}
