// The middle tier: a fetch and dispatch loop that runs until its budget is spent or it needs the stepper.
// Beside the translator it also counts where jumps land, and stops when it reaches translated code.
import type { Target } from "./architecture.ts";
import type { Expression } from "./expression.ts";
import { Emitter, type Transfer } from "./emitter.ts";
import { Frame, RESULT, type Place } from "./frame.ts";
import { BUDGET_MARGIN, byteAt, control, wordAt } from "./layout.ts";
import { countIndirectJump } from "./predictions.ts";
import { checkForEmptyMemory, checkForReset, rememberJump } from "./stray-jumps.ts";
import type { Label, WasmFunction } from "./wasm-function.ts";

interface InterpreterLoop {
  readonly place: Place;
  /** The location, less its mode. */
  readonly here: Expression;
  readonly profiling: boolean;
  readonly continuations: Record<Transfer, Label>;
  readonly toStepper: Label;
}

class InterpreterEmitter extends Emitter {
  private hasDecoded = false;

  constructor(
    frame: Frame,
    private readonly loop: InterpreterLoop,
  ) {
    super(frame, loop.place);
  }

  /** Empty memory starts with opcode 0, so no other opcode need look for it. */
  override decode(byte: Expression, rest: (value: number) => void): void {
    const isOpcode = !this.hasDecoded && this.frame.target.architecture.decodesOpcodeFirst;
    this.hasDecoded = true;
    super.decode(byte, (value) => {
      if (isOpcode && value === 0) checkForEmptyMemory(this.frame, this.loop.here);
      rest(value);
    });
  }

  protected continueAt({ counter, mode }: Place, transfer: Transfer): void {
    const { place } = this.loop;
    this.frame.charge(this.path.owed);
    this.code.set(place.counter, counter);
    if (mode !== place.mode) this.code.set(place.mode, mode);
    this.code.branch(this.loop.continuations[transfer]);
  }

  protected abandonIf(condition: Expression): void {
    this.code.branchIf(condition, this.loop.toStepper);
  }

  protected mustWatch(address: Expression): boolean {
    return this.loop.profiling && address.max >= this.frame.target.architecture.scratchEnd;
  }
}

function countArrival({ code, layout, budget, target }: Frame, location: Expression, leave: Label): void {
  code.if(wordAt(layout.entryTable, location), () => code.branchIf(budget.signedAtLeast(BUDGET_MARGIN), leave));
  const heat = wordAt(layout.heatTable, location);
  code.if(heat.equals(0), () => {
    code.set(wordAt(layout.visitedTable, control("visitedCount")), location);
    code.set(control("visitedCount"), control("visitedCount").add(1));
  });
  code.set(heat, heat.add(1));
  const { segment } = target.architecture;
  if (segment) code.set(wordAt(layout.segmentTable, location), segment.base);
}

export function buildInterpreter(target: Target, profiling: boolean, monitored: boolean): WasmFunction {
  const frame = new Frame(target);
  const { code, layout } = frame;
  const { architecture, devices } = target;
  const start = frame.placeOf(control("location"));
  const place = {
    counter: code.newLocal(frame.counterMask),
    base: start.base,
    mode: code.newLocal(2 ** architecture.modeBits - 1),
  };
  const location = frame.locationOf(place);
  const here = place.counter.add(place.base).and(layout.addressMask);
  /** Where the latest instruction began. */
  const from = code.newLocal();
  code.set(place.counter, start.counter);
  code.set(place.mode, start.mode);

  const instruction = (continuations: Record<Transfer, Label>, done: Label, toStepper: Label) => {
    code.branchIf(frame.budget.signedBelow(1), done);
    if (monitored) code.branchIf(byteAt(layout.breakpointTable, location), toStepper);
    if (devices.start < devices.end) {
      const address = frame.addressOf(place.counter, place.base);
      code.branchIf(address.within(devices.start - architecture.longestInstructionBytes + 1, devices.end), toStepper);
    }
    code.set(from, place.counter.add(place.base));
    new InterpreterEmitter(frame, { place, here, profiling, continuations, toStepper }).emit(architecture.describe);
  };

  code.block((toStepper) => {
    code.block((done) => {
      if (profiling) countArrival(frame, location, done);
      code.loop((onward) => {
        code.block((direct) => {
          code.block((indirect) => instruction({ onward, direct, indirect }, done, toStepper));
          checkForReset(frame, from, here);
          if (profiling) {
            code.set(byteAt(layout.landedTable, location), 1);
            countIndirectJump(frame, from, location);
          }
        });
        rememberJump(frame, from, here);
        if (!architecture.decodesOpcodeFirst) checkForEmptyMemory(frame, here);
        if (profiling) countArrival(frame, location, done);
        code.branch(onward);
      });
    });
    frame.leave(location, RESULT.done);
  });
  frame.leave(location, RESULT.needsStepper);
  return code;
}
