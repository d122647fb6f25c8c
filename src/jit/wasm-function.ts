// Writes the body of one WebAssembly function, straight to bytes.
import { ByteWriter } from "./byte-writer.ts";
import { local, type Expression, type Operand } from "./expression.ts";

const OP = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  constant: 0x41,
} as const;
const LOAD = { load8: 0x2d, load16: 0x2f, load32: 0x28 } as const;
const STORE = { load8: 0x3a, load16: 0x3b, load32: 0x36 } as const;
const NO_RESULT = 0x40;
const BYTE_ALIGNED = 0;
const ONE_GROUP_OF_LOCALS = 1;
export const I32 = 0x7f;

/** A function's type: all its parameters and results are 32-bit integers. */
export interface Signature {
  readonly parameters: number;
  readonly results: 0 | 1;
}

/** The target of a branch: the end of a block, or the start of a loop. */
export interface Label {
  readonly depth: number;
}

export class WasmFunction {
  private out = new ByteWriter();
  private depth = 0;
  private locals: number;
  /** Places in memory that stand in for the first few locals. */
  standIns: readonly Expression[] = [];

  /** The first `reservedLocals` locals, parameters included, are the caller's to number. */
  constructor(
    readonly signature: Signature,
    reservedLocals = signature.parameters,
  ) {
    this.locals = reservedLocals;
  }

  get localCount(): number {
    return this.locals;
  }

  newLocal(max?: number): Expression {
    return local(this.locals++, max);
  }

  /** Assigns to a local or to memory. */
  set(target: Expression, value: Operand): void {
    const { kind, left } = target;
    if (kind === "local" && target.value < this.standIns.length) this.set(this.standIns[target.value], value);
    else if (kind === "local") {
      this.push(value);
      this.setFromStack(target);
    } else if (left && (kind === "load8" || kind === "load16" || kind === "load32")) {
      this.push(left);
      this.push(kind === "load8" && typeof value !== "number" ? value.beforeMask(0xff) : value);
      this.access(STORE[kind], target.value);
    } else throw new Error(`cannot assign to an expression of kind ${kind}`);
  }

  openBlock(): Label {
    return this.open(OP.block);
  }

  openLoop(): Label {
    return this.open(OP.loop);
  }

  close(): void {
    this.depth--;
    this.out.byte(OP.end);
  }

  block(body: (end: Label) => void): void {
    body(this.openBlock());
    this.close();
  }

  loop(body: (start: Label) => void): void {
    body(this.openLoop());
    this.close();
  }

  if(condition: Expression, then: () => void, otherwise?: () => void): void {
    if (condition.isConstant) return condition.value ? then() : otherwise?.();
    this.push(condition);
    this.open(OP.if);
    then();
    if (otherwise) {
      this.out.byte(OP.else);
      otherwise();
    }
    this.close();
  }

  branch(label: Label): void {
    this.out.byte(OP.br);
    this.pushLabel(label);
  }

  branchIf(condition: Expression, label: Label): void {
    if (condition.max === 0) return;
    this.push(condition);
    this.out.byte(OP.brIf);
    this.pushLabel(label);
  }

  branchTable(index: Expression, labels: readonly Label[], otherwise: Label): void {
    this.push(index);
    this.out.byte(OP.brTable);
    this.out.unsigned(labels.length);
    for (const label of labels) this.pushLabel(label);
    this.pushLabel(otherwise);
  }

  /** Runs one of `count` cases. Each must end in a branch, and an index past the end takes the last. */
  switch(index: Expression, count: number, body: (value: number) => void): void {
    const cases = Array.from({ length: count }, () => this.openBlock()).reverse();
    this.branchTable(index, cases, cases[count - 1]);
    for (let value = 0; value < count; value++) {
      this.close();
      body(value);
    }
  }

  call(functionIndex: number, operands: readonly Operand[], result?: Expression): void {
    for (const operand of operands) this.push(operand);
    this.out.byte(OP.call);
    this.out.unsigned(functionIndex);
    if (result) this.setFromStack(result);
  }

  /** Calls the function in a slot of the module's table. It must have the same signature as function `like`. */
  callIndirect(slot: Expression, like: number, result: Expression): void {
    this.push(slot);
    this.out.byte(OP.callIndirect);
    this.out.unsigned(like);
    this.out.byte(0);
    this.setFromStack(result);
  }

  return(result?: Operand): void {
    if (result !== undefined) this.push(result);
    this.out.byte(OP.return);
  }

  /**
   * Writes the rest of a path as a function of its own, and calls that in its place. The new function is handed the
   * first `parameters` locals, and cannot branch to this one's labels. `add` gives it an index in the module.
   */
  continueInPart(parameters: number, add: (part: WasmFunction) => number, body: () => void): void {
    const part = new WasmFunction({ parameters, results: 1 });
    const { out, depth } = this;
    [this.out, this.depth] = [part.out, 0];
    body();
    [this.out, this.depth, part.locals] = [out, depth, this.locals];
    this.call(
      add(part),
      Array.from({ length: parameters }, (_, index) => local(index)),
    );
    this.return();
  }

  /** The body as it stands in a module's code section. Every path must have returned. */
  encode(): Uint8Array {
    const body = new ByteWriter();
    body.byte(ONE_GROUP_OF_LOCALS);
    body.unsigned(this.locals - this.signature.parameters);
    body.byte(I32);
    body.append(this.out.bytes);
    body.append([OP.unreachable, OP.end]);
    return body.bytes;
  }

  private open(opcode: number): Label {
    this.out.byte(opcode);
    this.out.byte(NO_RESULT);
    return { depth: ++this.depth };
  }

  private pushLabel(label: Label): void {
    this.out.unsigned(this.depth - label.depth);
  }

  private setFromStack(target: Expression): void {
    this.out.byte(OP.localSet);
    this.out.unsigned(target.value);
  }

  protected push(operand: Operand): void {
    const { out } = this;
    if (typeof operand === "number" || operand.kind === "constant") {
      out.byte(OP.constant);
      return out.signed((typeof operand === "number" ? operand : operand.value) | 0);
    }
    const { kind, value, left, right, condition } = operand;
    if (left) this.push(left);
    if (right) this.push(right);
    if (condition) this.push(condition);
    if (kind === "local" && value < this.standIns.length) this.push(this.standIns[value]);
    else if (kind === "local") {
      out.byte(OP.localGet);
      out.unsigned(value);
    } else if (kind === "operator") out.byte(value);
    else if (kind === "select") out.byte(OP.select);
    else this.access(LOAD[kind], value);
  }

  private access(opcode: number, offset: number): void {
    this.out.byte(opcode);
    this.out.byte(BYTE_ALIGNED);
    this.out.unsigned(offset);
  }
}

/** For describing instructions only to learn about them. It skips the expressions, and cannot be compiled. */
export class DiscardedFunction extends WasmFunction {
  override set(): void {}
  protected override push(): void {}
}
