// A function that puts off its stores to some registers until control leaves the straight run of code that made them.
//
// V8 must assume that any store to memory is read, so it keeps every one, and the sums that led to it. A local it can
// drop, but too many that live across loops spill. These registers are written far more often than they are read, so each
// is a local from its store to the next branch, and only its last value is worked out.
import type { Expression, Operand } from "./expression.ts";
import { storedRegister } from "./layout.ts";
import { WasmFunction, type Label, type Signature } from "./wasm-function.ts";

export class DeferringFunction extends WasmFunction {
  private readonly registers: { readonly stored: Expression; readonly local: Expression }[] = [];
  /** Each deferred register's place in that list, by its address in memory. */
  private readonly numbers = new Map<number, number>();
  /** A bit for each register whose value is in its local, and not yet in memory. */
  private unsaved = 0;

  constructor(signature: Signature, reservedLocals: number, registers: readonly number[]) {
    super(signature, reservedLocals);
    for (const stored of registers.map((index) => storedRegister(index))) {
      this.numbers.set(stored.value, this.registers.length);
      this.registers.push({ stored, local: this.newLocal() });
    }
  }

  override set(target: Expression, value: Operand): void {
    const number = this.numberOf(target);
    if (number === undefined) return super.set(target, value);
    super.set(this.registers[number].local, value);
    this.unsaved |= 1 << number;
  }

  protected override push(operand: Operand): void {
    const number = typeof operand === "number" ? undefined : this.numberOf(operand);
    super.push(number !== undefined && this.unsaved & (1 << number) ? this.registers[number].local : operand);
  }

  /** What was unsaved before the test may stay so in both arms. An arm saves the rest of what it changes. */
  override if(condition: Expression, then: () => void, otherwise?: () => void): void {
    if (condition.isConstant) return super.if(condition, then, otherwise);
    const before = this.unsaved;
    const arm = (body: () => void) => () => {
      this.unsaved = before;
      body();
      this.save(~before);
      // Closing the test must not save the rest.
      this.unsaved = 0;
    };
    super.if(condition, arm(then), otherwise && arm(otherwise));
    this.unsaved = before;
  }

  override openLoop(): Label {
    this.save();
    return super.openLoop();
  }

  override close(): void {
    this.save();
    super.close();
  }

  override branch(label: Label): void {
    this.save();
    super.branch(label);
  }

  override branchIf(condition: Expression, label: Label): void {
    this.if(condition, () => this.branch(label));
  }

  override branchTable(index: Expression, labels: readonly Label[], otherwise: Label): void {
    this.save();
    super.branchTable(index, labels, otherwise);
  }

  override call(functionIndex: number, operands: readonly Operand[], result?: Expression): void {
    this.save();
    super.call(functionIndex, operands, result);
  }

  override return(result?: Operand): void {
    this.save();
    super.return(result);
  }

  private numberOf({ kind, value, left }: Expression): number | undefined {
    return kind === "load32" && left?.isConstant ? this.numbers.get(value) : undefined;
  }

  private save(which = ~0): void {
    const saving = this.unsaved & which;
    if (saving === 0) return;
    this.registers.forEach(({ stored, local }, number) => {
      if (saving & (1 << number)) super.set(stored, local);
    });
    this.unsaved &= ~saving;
  }
}
