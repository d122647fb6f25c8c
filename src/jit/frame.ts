import type { Architecture, Target } from "./architecture.ts";
import { DeferringFunction } from "./deferring-function.ts";
import { constant, local, type Expression, type Operand } from "./expression.ts";
import { cachedRegister, control, Layout, storedRegister } from "./layout.ts";
import { DiscardedFunction, WasmFunction } from "./wasm-function.ts";

/** What every tier's function returns: what is to be done about the instruction that it stopped at. */
export const RESULT = { done: 0, needsStepper: 1, wantsAttention: 2 } as const;

/** Where the CPU is, in the parts that a description sees. */
export interface Place {
  readonly counter: Expression;
  /** Where the program counter counts from: 0, unless the CPU has segments. */
  readonly base: Expression;
  readonly mode: Expression;
}

/** The stepper or the interpreter; a translation; or a dry run of one, to find out what instructions do. */
type Purpose = "core" | "translation" | "trace";

function newFunction({ cachedRegisterCount, deferredRegisters }: Architecture, purpose: Purpose): WasmFunction {
  const signature = { parameters: 0, results: 1 } as const;
  if (purpose === "trace") return new DiscardedFunction(signature, cachedRegisterCount);
  return purpose === "translation" && deferredRegisters
    ? new DeferringFunction(signature, cachedRegisterCount, deferredRegisters)
    : new WasmFunction(signature, cachedRegisterCount);
}

/** A function that runs guest code, with the CPU's busiest registers and its cycle budget in locals. */
export class Frame {
  readonly code: WasmFunction;
  readonly layout: Layout;
  readonly budget: Expression;
  readonly counterMask: number;
  private readonly temporaries: number[] = [];
  private readonly registersInLocals: number;

  constructor(
    readonly target: Target,
    purpose: Purpose = "core",
  ) {
    const { cachedRegisterCount, indexesRegisters, segment } = target.architecture;
    this.layout = new Layout(target);
    this.counterMask = segment ? 2 ** segment.offsetBits - 1 : this.layout.addressMask;
    this.code = newFunction(target.architecture, purpose);
    this.registersInLocals = indexesRegisters && purpose === "core" ? 0 : cachedRegisterCount;
    if (this.registersInLocals === 0) {
      this.code.standIns = Array.from({ length: cachedRegisterCount }, (_, index) => storedRegister(index));
    }
    this.budget = this.code.newLocal();
    this.load();
  }

  /** Instructions share their temporaries: V8's compile time grows with locals times branches. */
  temporary(index: number, max: number, min = 0): Expression {
    this.temporaries[index] ??= this.code.newLocal().value;
    return local(this.temporaries[index], max, min);
  }

  /** A local that starts with the location where the CPU stopped. */
  newLocation(): Expression {
    const location = this.code.newLocal(this.layout.locations - 1);
    this.code.set(location, control("location"));
    return location;
  }

  charge(cycles: Expression | number): void {
    const left = this.budget.subtract(cycles);
    if (left !== this.budget) this.code.set(this.budget, left);
  }

  placeOf(location: Expression, base = this.target.architecture.segment?.base ?? constant(0)): Place {
    const counter = location.subtract(base).and(this.counterMask);
    return { counter, base, mode: location.shiftRight(this.target.architecture.addressBits) };
  }

  locationOf({ counter, base, mode }: Place): Expression {
    return counter.add(base).and(this.layout.addressMask).or(mode.shiftLeft(this.target.architecture.addressBits));
  }

  /** The address in memory of the code at a place. */
  addressOf(counter: Expression, base: Expression): Expression {
    return counter.shiftLeft(Math.log2(this.layout.unit)).add(base);
  }

  leave(location: Expression, result: Expression | number): void {
    this.store(location, 0);
    this.code.return(result);
  }

  /**
   * Writes a call to the board, which may ask where the CPU is and what time it is. No local is kept across the call,
   * or V8 would keep it on the stack everywhere else too.
   */
  callOut(location: number, owed: number, call: () => void): void {
    this.store(location, owed);
    call();
    this.load(owed);
  }

  private store(location: Operand, owed: number): void {
    this.code.set(control("location"), location);
    this.code.set(control("budget"), this.budget.subtract(owed));
    for (let index = 0; index < this.registersInLocals; index++) {
      this.code.set(storedRegister(index), cachedRegister(index));
    }
  }

  private load(owed = 0): void {
    this.code.set(this.budget, control("budget").add(owed));
    for (let index = 0; index < this.registersInLocals; index++) {
      this.code.set(cachedRegister(index), storedRegister(index));
    }
  }
}
