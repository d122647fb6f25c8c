// The slowest tier: runs one instruction, and can call out to the board for any access.
import type { Instruction, Target } from "./architecture.ts";
import { readUnlessForetold } from "./bus.ts";
import { constant, expression, local, type Expression, type Operand, type Width } from "./expression.ts";
import { Emitter } from "./emitter.ts";
import { Frame, RESULT, type Place } from "./frame.ts";
import { byteAt, control, Layout, RAM } from "./layout.ts";
import { WasmFunction, type Label } from "./wasm-function.ts";

/** The function indices of what the stepper calls. */
export interface StepperLinks {
  readonly busRead: number;
  readonly busWrite: number;
  readonly portRead: number;
  readonly portWrite: number;
  readonly codeWritten: number;
  readonly readByte: number;
  readonly writeByte: number;
  /** Adds a function to the module, and gives its index. */
  addPart(part: WasmFunction): number;
}

/**
 * V8 optimises a function whole, and that holds up its other work. Few opcodes ever reach the stepper, so they are
 * shared out among small functions, of which only those in use are compiled.
 */
const PART_BITS = 4;
const CASES_IN_PART = 1 << PART_BITS;

const ADDRESS = local(0);
const VALUE = local(1);
const isOnBus = () => ADDRESS.subtract(control("busStart")).below(control("busSize"));

export function buildReadByte(links: StepperLinks): WasmFunction {
  const code = new WasmFunction({ parameters: 1, results: 1 }, 2);
  code.if(isOnBus(), () => {
    readUnlessForetold(code, ADDRESS, VALUE, () => code.call(links.busRead, [ADDRESS], VALUE));
    code.return(VALUE);
  });
  code.return(byteAt(RAM, ADDRESS));
  return code;
}

export function buildWriteByte(layout: Layout, links: StepperLinks): WasmFunction {
  const code = new WasmFunction({ parameters: 2, results: 0 });
  code.if(isOnBus().or(ADDRESS.within(layout.ramSize, layout.memorySize)), () => {
    code.call(links.busWrite, [ADDRESS, VALUE]);
    code.return();
  });
  code.if(byteAt(layout.watchedTable, ADDRESS), () => code.call(links.codeWritten, [ADDRESS, VALUE]));
  code.set(control("ramChanged"), control("ramChanged").or(byteAt(RAM, ADDRESS).xor(VALUE)));
  code.set(byteAt(RAM, ADDRESS), VALUE);
  code.return();
  return code;
}

class StepEmitter extends Emitter {
  /** The way out of the function that is being written. */
  private done: Label = { depth: 0 };

  constructor(
    frame: Frame,
    private readonly location: Expression,
    private readonly links: StepperLinks,
  ) {
    super(frame, frame.placeOf(location));
    // The counter is worked out from the segment, which the instruction may change.
    if (frame.target.architecture.segment) this.path.cursor = this.hold(this.path.cursor);
  }

  protected continueAt(place: Place): void {
    this.frame.charge(this.path.owed);
    this.code.set(this.location, this.frame.locationOf(place));
    this.code.branch(this.done);
  }

  /** Writes paths that all end the instruction, and then the return. */
  writeToEnd(paths: () => void): void {
    const outer = this.done;
    this.done = this.code.openBlock();
    paths();
    this.code.close();
    this.frame.leave(this.location, RESULT.done);
    this.done = outer;
  }

  override decode(byte: Expression, rest: (value: number) => void): void {
    if (this.path.ended || byte.max - byte.min < CASES_IN_PART) return super.decode(byte, rest);
    const { code, links } = this;
    const parameters = code.localCount;
    code.switch(byte.shiftRight(PART_BITS), (byte.max >> PART_BITS) + 1, (part) => {
      const first = part * CASES_IN_PART;
      const count = Math.min(CASES_IN_PART, byte.max + 1 - first);
      const cases = () => code.switch(byte.subtract(first), count, (at) => this.finishWith(() => rest(first + at)));
      code.continueInPart(parameters, links.addPart, () => this.writeToEnd(cases));
    });
    this.path.ended = true;
  }

  protected abandonIf(): void {
    throw new Error("the stepper completes every instruction");
  }

  protected mustWatch(): boolean {
    return false;
  }

  protected override fetchFrom(address: Expression): Expression {
    return this.read(address, this.frame.layout.unit);
  }

  protected override test(): void {}

  override input(port: Expression): Expression {
    this.publishTime();
    const byte = this.newTemporary(0xff);
    this.code.call(this.links.portRead, [port], byte);
    return byte;
  }

  override output(port: Expression, value: Operand): void {
    this.publishTime();
    this.code.call(this.links.portWrite, [port, value]);
  }

  override rarely(condition: Expression, body: () => void): void {
    this.when(condition, body);
  }

  override read(address: Expression, width: Width = 1): Expression {
    this.publishTime();
    let value = constant(0);
    for (let index = 0; index < width; index++) {
      const byte = this.newTemporary(0xff);
      this.code.call(this.links.readByte, [address.add(index)], byte);
      value = value.or(byte.shiftLeft(8 * index));
    }
    return value;
  }

  override write(address: Expression, value: Operand, width: Width = 1): void {
    this.publishTime();
    for (let index = 0; index < width; index++) {
      const byte = expression(value).shiftRight(8 * index);
      this.code.call(this.links.writeByte, [address.add(index), byte.and(0xff)]);
    }
  }

  /** A device may ask what time it is. */
  private publishTime(): void {
    this.code.set(control("budget"), this.frame.budget.subtract(this.path.owed));
  }
}

/** A function that runs the instruction, or the routine, that `describe` describes. */
export function buildStepper(
  target: Target,
  describe: (instruction: Instruction) => void,
  links: StepperLinks,
): WasmFunction {
  const frame = new Frame(target);
  const emitter = new StepEmitter(frame, frame.newLocation(), links);
  emitter.writeToEnd(() => emitter.emit(describe));
  return frame.code;
}
