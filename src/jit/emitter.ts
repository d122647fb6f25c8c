// The part of turning a description into code that every tier shares.
import type { Instruction, Table } from "./architecture.ts";
import { ALL_ONES, constant, expression, memory, type Expression, type Operand, type Width } from "./expression.ts";
import type { Frame, Place } from "./frame.ts";
import { cachedRegister, RAM, storedRegister, wordAt } from "./layout.ts";
import type { WasmFunction } from "./wasm-function.ts";

/** How an instruction ends. */
export type Transfer = "onward" | "direct" | "indirect";

export type Access = "read" | "write";
type PrefixRule = (byte: Expression, summary: Expression) => Expression;

/** An access whose tests have been made, in a list with those before it. With no address, it stands for any. */
interface Prepared {
  readonly address: Expression | undefined;
  readonly access: Access;
  readonly earlier: Prepared | undefined;
}

/** What is known at a point on one path through an instruction. */
interface Path {
  cursor: Expression;
  base: Expression;
  mode: Expression;
  /** Cycles spent but not yet taken from the budget: they are added up here and charged once. */
  owed: number;
  /** The most cycles that can have been taken from the budget already. */
  charged: number;
  dueAtEnd: Expression | undefined;
  temporaries: number;
  prepared: Prepared | undefined;
  changedState: boolean;
  calledBoard: boolean;
  ended: boolean;
}

export abstract class Emitter implements Instruction {
  protected readonly code: WasmFunction;
  protected path: Path;

  constructor(
    protected readonly frame: Frame,
    { counter, base, mode }: Place,
    owed = 0,
  ) {
    this.code = frame.code;
    this.path = {
      cursor: counter,
      base,
      mode,
      owed,
      charged: 0,
      dueAtEnd: undefined,
      temporaries: 0,
      prepared: undefined,
      changedState: false,
      calledBoard: false,
      ended: false,
    };
  }

  /** Emits the way to the next instruction. */
  protected abstract continueAt(place: Place, transfer: Transfer): void;

  /** Emits the way out to the stepper, with this instruction not begun. */
  protected abstract abandonIf(condition: Expression): void;

  /** Whether a store could hit translated code. */
  protected abstract mustWatch(address: Expression, length: number): boolean;

  /** Emits the whole instruction, or routine. */
  emit(describe: (instruction: Instruction) => void): void {
    describe(this);
    this.end(this.next, "onward");
  }

  get next(): Expression {
    return this.path.cursor.and(this.frame.counterMask);
  }

  get mode(): Expression {
    return this.path.mode;
  }

  fetch(): Expression {
    const unit = this.fetchFrom(this.frame.addressOf(this.next, this.path.base));
    this.path.cursor = this.path.cursor.add(1);
    return unit;
  }

  protected fetchFrom(address: Expression): Expression {
    return this.hold(memory(this.frame.layout.unit, RAM, address));
  }

  fetchForm(): Expression {
    return this.fetch();
  }

  fetchBytes(operand: Operand): Expression {
    const count = expression(operand);
    const [start, bits] = [this.path.cursor, 8 * this.frame.layout.unit];
    let value = constant(0);
    for (let index = 0; index < count.max; index++) value = value.or(this.fetch().shiftLeft(bits * index));
    if (count.isConstant) return value;
    this.path.cursor = this.hold(start.add(count));
    return this.hold(
      value.and(
        constant(1)
          .shiftLeft(count.shiftLeft(Math.log2(bits)))
          .subtract(1),
      ),
    );
  }

  fetchPrefixed(isPrefix: PrefixRule, note: PrefixRule): { summary: Expression; opcode: Expression } {
    const [cursor, summary] = [this.variable(this.next, this.frame.counterMask), this.variable(0)];
    const opcode = this.newTemporary(0xff);
    this.code.loop((again) => {
      this.path.cursor = cursor;
      this.assign(opcode, this.fetch());
      this.assign(cursor, this.next);
      this.code.if(isPrefix(opcode, summary), () => {
        this.assign(summary, note(opcode, summary));
        this.code.branch(again);
      });
    });
    this.path.cursor = cursor;
    return { summary, opcode };
  }

  decode(byte: Expression, rest: (value: number) => void): void {
    if (this.path.ended) return;
    if (byte.isConstant) return this.emit(() => rest(byte.value));
    this.code.switch(byte, byte.max + 1, (value) => this.finishWith(() => rest(value)));
    this.path.ended = true;
  }

  /** Emits one of several alternative endings. */
  protected finishWith(rest: () => void): void {
    const before = this.path;
    this.path = { ...before };
    this.emit(rest);
    this.path = before;
  }

  lookUp(table: Table, index: Expression): Expression {
    return index.isConstant ? constant(table[index.value]) : this.hold(wordAt(this.frame.layout.placeOf(table), index));
  }

  prepare(address: Expression, access: Access, width: Width = 1): void {
    for (let done = this.path.prepared; done; done = done.earlier) {
      if ((done.address ?? address) === address && (access === "read" || done.access === "write")) return;
    }
    this.test(address, width, access);
    this.path.prepared = { address, access, earlier: this.path.prepared };
  }

  prepareWrapped(sum: Expression, size: number): Expression {
    const address = this.hold(sum.and(size - 1));
    this.prepare(address, "read");
    return address;
  }

  prepareSpan(address: Expression, length: number, access: Access): void {
    this.test(address, length, access);
    this.path.prepared = { address: undefined, access, earlier: this.path.prepared };
  }

  protected test(address: Expression, length: number, access: Access): void {
    const { target, layout } = this.frame;
    const { end } = target.devices;
    const start = access === "write" ? layout.firstUnwritable : target.devices.start;
    const isDevice = start < end ? address.within(start - length + 1, end) : constant(0);
    const watch = access === "write" && isDevice.min === 0 && this.mustWatch(address, length);
    // Devices within RAM are marked in the table of watched addresses, so one test serves for both.
    if (!watch || end > layout.ramSize) this.rarely(isDevice);
    if (!watch) return;
    let watched = constant(0);
    for (let offset = 0, width: Width = 4; offset < length; offset += width) {
      while (width > length - offset) width = (width / 2) as Width;
      watched = watched.or(memory(width, layout.watchedTable + offset, address));
    }
    this.rarely(watched);
  }

  read(address: Expression, width: Width = 1): Expression {
    this.prepare(address, "read", width);
    return this.hold(memory(width, RAM, address));
  }

  write(address: Expression, value: Operand, width: Width = 1): void {
    this.prepare(address, "write", width);
    this.set(memory(width, RAM, address), value);
  }

  input(_port: Expression): Expression {
    this.rarely(constant(1));
    return constant(0);
  }

  output(_port: Expression, _value: Operand): void {
    this.rarely(constant(1));
  }

  rarely(condition: Expression, _body?: () => void): void {
    if (condition.max === 0 || this.path.ended) return;
    if (this.path.changedState) throw new Error("an instruction must make its tests before it changes anything");
    this.abandonIf(condition);
    this.path.ended = condition.min > 0;
  }

  hold(value: Operand): Expression {
    const held = expression(value);
    if (held.isConstant) return held;
    const temporary = this.newTemporary(held.max, held.min);
    this.code.set(temporary, held);
    return temporary;
  }

  variable(initial: Operand, max = ALL_ONES): Expression {
    const variable = this.newTemporary(max);
    this.assign(variable, initial);
    return variable;
  }

  assign(variable: Expression, value: Operand): void {
    this.code.set(variable, value);
  }

  protected newTemporary(max: number, min?: number): Expression {
    return this.frame.temporary(this.path.temporaries++, max, min);
  }

  register(index: Expression, max?: number): Expression {
    return index.isConstant ? cachedRegister(index.value, max) : storedRegister(index, max);
  }

  set(register: Expression, value: Operand): void {
    this.path.changedState = true;
    this.code.set(register, value);
  }

  setSegment(base: Operand): void {
    const { segment } = this.frame.target.architecture;
    if (!segment) throw new Error("this CPU has no segments");
    this.set(segment.base, base);
    this.path.base = segment.base;
  }

  setMode(mode: Operand): void {
    this.path.mode = this.hold(mode);
  }

  spend(cycles: Operand): void {
    const count = expression(cycles);
    if (count.isConstant) this.path.owed += count.value;
    else this.chargeNow(count);
  }

  spendAtEnd(cycles: Expression): void {
    this.path.dueAtEnd = this.hold(cycles);
  }

  private chargeNow(cycles: Expression): void {
    if (cycles.max === 0) return;
    this.set(this.frame.budget, this.frame.budget.subtract(cycles));
    this.path.charged += cycles.max;
  }

  when(condition: Expression, then: () => void, otherwise?: () => void): void {
    if (condition.min > 0) return then();
    if (condition.max === 0) return otherwise?.();
    const before = this.path;
    const continuing: Path[] = [];
    const arm = (body: () => void) => () => {
      this.path = { ...before };
      body();
      if (this.path.ended) return;
      const { cursor, base, mode, owed } = this.path;
      if (cursor !== before.cursor || base !== before.base || mode !== before.mode) {
        throw new Error("an arm that fetches, or sets the mode or segment, must end in a jump");
      }
      this.chargeNow(constant(owed - before.owed));
      continuing.push(this.path);
    };
    this.code.if(condition, arm(then), otherwise && arm(otherwise));
    this.path = before;
    for (const { changedState, calledBoard, charged } of continuing) {
      before.calledBoard ||= calledBoard;
      before.changedState ||= changedState;
      before.charged = Math.max(before.charged, charged);
    }
    before.ended ||= otherwise !== undefined && continuing.length === 0;
  }

  either(condition: Expression, then: () => void, otherwise: () => void): void {
    if (condition.min > 0 || condition.max === 0) return this.when(condition, then, otherwise);
    const [before, after] = [this.path.cursor, this.newTemporary(ALL_ONES)];
    let cursor = before;
    const arm = (body: () => void) => () => {
      body();
      if (this.path.cursor !== before) cursor = after;
      this.assign(after, this.path.cursor);
      this.path.cursor = before;
    };
    this.when(condition, arm(then), arm(otherwise));
    this.path.cursor = cursor;
  }

  jump(address: Expression): void {
    this.end(address, "direct");
  }

  jumpIndirect(address: Expression): void {
    this.end(address, "indirect");
  }

  private end(counter: Expression, transfer: Transfer): void {
    if (this.path.ended) return;
    if (this.path.dueAtEnd) this.spend(this.path.dueAtEnd);
    this.continueAt({ counter, base: this.path.base, mode: this.mode }, transfer);
    this.path.ended = true;
  }
}
