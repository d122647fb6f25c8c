// A 6502 uses its bus on every cycle, so an instruction's timing is the list of its accesses, wasted ones included.
import type { Instruction } from "../../jit/architecture.ts";
import { constant, expression, type Expression, type Operand } from "../../jit/expression.ts";
import { S } from "./registers.ts";

const STACK_PAGE = 0x100;

/** For a board that widens `(zp)` and `(zp),Y`: what it adds to the address, given where the pointer's high byte is. */
export type BankRule = (highByteAddress: Expression) => Expression;

export class BusCycles {
  /** The CMOS parts fill most of their idle cycles by repeating their latest fetch, or their latest read. */
  lastFetch: Expression;
  lastRead: Expression | undefined;

  /** With `wasteIsVisible`, wasted cycles really access the bus, as a host's devices need. Otherwise they are counted. */
  constructor(
    readonly cpu: Instruction,
    readonly isCmos: boolean,
    private readonly wasteIsVisible: boolean,
    readonly bankOf: BankRule = () => constant(0),
  ) {
    this.lastFetch = cpu.next;
  }

  fetch(): Expression {
    this.lastFetch = this.cpu.next;
    return this.oneCycle(this.cpu.fetch());
  }

  fetchWord(): Expression {
    const low = this.fetch();
    return low.or(this.fetch().shiftLeft(8));
  }

  read(address: Expression): Expression {
    this.lastRead = address;
    return this.oneCycle(this.cpu.read(address));
  }

  /**
   * Reads a pointer. The caller works out the address of the high byte, because each mode wraps in its own way. One
   * wide load would be slower: it must wait for the stores of the two bytes to reach the cache.
   */
  readWord(lowAddress: Expression, highAddress: Expression): Expression {
    const low = this.read(lowAddress);
    return low.or(this.read(highAddress).shiftLeft(8));
  }

  write(address: Expression, value: Operand): void {
    this.cpu.write(address, value);
    this.cpu.spend(1);
  }

  /** A read whose result is thrown away, made only if `condition` is 1. */
  waste(address: Operand, condition: Expression = constant(1)): void {
    if (!this.wasteIsVisible) return this.cpu.spend(condition);
    this.cpu.when(condition, () => this.oneCycle(this.cpu.read(expression(address))));
  }

  /** A write that is about to be overwritten. */
  wasteWrite(address: Expression, value: Expression): void {
    if (this.wasteIsVisible) this.cpu.write(address, value);
    this.cpu.spend(1);
  }

  /** The second cycle of every one-byte instruction reads the byte after it. */
  wasteFetch(): void {
    this.waste(this.cpu.next);
  }

  wasteStackRead(): void {
    this.waste(S.add(STACK_PAGE));
  }

  push(value: Operand): void {
    this.write(S.add(STACK_PAGE), value);
    this.cpu.set(S, S.subtract(1).and(0xff));
  }

  pushWord(value: Expression): void {
    this.push(value.shiftRight(8));
    this.push(value.and(0xff));
  }

  pull(): Expression {
    this.cpu.set(S, S.add(1).and(0xff));
    return this.read(S.add(STACK_PAGE));
  }

  pullWord(): Expression {
    const low = this.pull();
    return low.or(this.pull().shiftLeft(8));
  }

  private oneCycle(value: Expression): Expression {
    this.cpu.spend(1);
    return value;
  }
}
