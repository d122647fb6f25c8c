// The fastest tier: turns a traced region into one WebAssembly function, with the guest's loops as real loops.
import type { Target } from "./architecture.ts";
import { BUS_FUNCTION, type BusFunction, readUnlessForetold } from "./bus.ts";
import type { CodeMap } from "./code-map.ts";
import type { Transfer } from "./emitter.ts";
import type { Expression, Operand } from "./expression.ts";
import { FlowGraph, type FlowNode } from "./flow-graph.ts";
import { Frame, RESULT, type Place } from "./frame.ts";
import { KnownEmitter } from "./known-emitter.ts";
import { BUDGET_MARGIN, byteAt, control, ENTRY_INDEX_BITS, wordAt } from "./layout.ts";
import type { Trace } from "./trace.ts";
import type { Label, WasmFunction } from "./wasm-function.ts";

/** A store that stays within this many addresses, none of them code, needs no test. */
const WIDEST_UNWATCHED_STORE = 512;

export interface CompiledRegion {
  readonly code: WasmFunction;
  /** The locations where it can be entered, by index. */
  readonly entries: readonly number[];
  /** The addresses that it may store to with no test. No translation may depend on them while it lives. */
  readonly unwatchedStores: ReadonlySet<number>;
}

/** A place in the code being written. */
interface Position {
  readonly node: FlowNode;
  /** Cycles not yet taken from the budget. */
  readonly owed: number;
  /** The most cycles that can have been run since the budget was last tested. */
  readonly unchecked: number;
}

class RegionEmitter extends KnownEmitter {
  constructor(
    private readonly region: RegionCompiler,
    private readonly start: Position,
  ) {
    super(region.frame, region.codeMap, start.node.location, region.baseAt(start.node), start.owed);
  }

  protected goTo(location: number): void {
    const { node, owed, unchecked } = this.start;
    const spent = this.path.owed - owed + this.path.charged;
    this.region.follow({ node, owed: this.path.owed, unchecked: unchecked + spent }, location);
  }

  protected dispatch(location: Expression): void {
    for (const likely of this.region.trace.predictions.get(this.location) ?? []) {
      this.code.if(location.equals(likely), () => this.goTo(likely));
    }
    this.region.branchWith(location, this.path.owed, this.region.dispatcher);
  }

  protected abandonIf(condition: Expression): void {
    this.code.if(condition, () => this.region.branchWith(this.location, this.start.owed, this.region.toStepper));
  }

  protected callBoard(name: BusFunction, operands: readonly Operand[], result?: Expression): void {
    const { code, frame, location, path } = this;
    const call = () => frame.callOut(location, path.owed, () => code.call(BUS_FUNCTION[name], operands, result));
    if (name === "busRead" && result) readUnlessForetold(code, operands[0], result, call);
    else call();
  }

  protected outlastsCall(): void {
    throw new Error("the trace should have left this instruction to the stepper");
  }

  protected override continueAt(place: Place, transfer: Transfer): void {
    const { code, frame, path, region } = this;
    if (path.calledBoard) {
      code.if(control("attention"), () => region.branchWith(frame.locationOf(place), path.owed, region.toAttend));
    }
    super.continueAt(place, transfer);
  }

  protected mustWatch({ min, max }: Expression, length: number): boolean {
    const last = max + length - 1;
    if (last < this.frame.target.architecture.scratchEnd) return false;
    if (last - min >= WIDEST_UNWATCHED_STORE || this.codeMap.anyWatched(min, last)) return true;
    for (let address = min; address <= last; address++) this.region.unwatchedStores.add(address);
    return false;
  }
}

class RegionCompiler {
  readonly frame: Frame;
  readonly unwatchedStores = new Set<number>();
  readonly toAttend: Label;
  readonly toStepper: Label;
  readonly dispatcher: Label;
  readonly graph: FlowGraph;
  private readonly code: WasmFunction;
  private readonly location: Expression;
  private readonly done: Label;
  private readonly notAnEntry: Label;
  private readonly joinLabels = new Map<FlowNode, Label>();
  private readonly loopLabels = new Map<FlowNode, Label>();
  private readonly uncheckedAtJoin = new Map<FlowNode, number>();

  constructor(
    target: Target,
    readonly codeMap: CodeMap,
    readonly trace: Trace,
  ) {
    this.graph = new FlowGraph(trace.successorsInSegment(), trace.entries);
    this.frame = new Frame(target, "translation");
    this.code = this.frame.code;
    this.location = this.frame.newLocation();
    this.toAttend = this.code.openBlock();
    this.toStepper = this.code.openBlock();
    this.done = this.code.openBlock();
    this.notAnEntry = this.code.openBlock();
    this.dispatcher = this.code.openLoop();
  }

  write(slot: number): void {
    const { code, frame, location } = this;
    const { root } = this.graph;
    code.branchIf(frame.budget.signedBelow(BUDGET_MARGIN), this.done);
    this.openJoins(root);
    const index = wordAt(frame.layout.entryTable, location).subtract(slot << ENTRY_INDEX_BITS);
    const entryLabels = root.successors.map((entry) => labelOf(this.joinLabels, entry));
    code.branchTable(index, entryLabels, this.notAnEntry);
    this.writeJoins(root);
    code.close(); // dispatcher
    code.close(); // notAnEntry
    code.set(byteAt(frame.layout.landedTable, location), 1);
    code.close(); // done
    frame.leave(location, RESULT.done);
    code.close(); // toStepper
    frame.leave(location, RESULT.needsStepper);
    code.close(); // toAttend
    frame.leave(location, RESULT.wantsAttention);
  }

  /** Writes a node and everything that it dominates. */
  private writeFrom(position: Position): void {
    const { node } = position;
    const { segment, describe } = this.frame.target.architecture;
    if (node.isEntry && segment) {
      this.code.if(segment.base.differsFrom(this.baseAt(node)), () =>
        this.branchWith(node.location, 0, this.toStepper),
      );
    }
    if (node.isLoopHead) {
      if (position.unchecked >= BUDGET_MARGIN / 2) position = this.checkBudget(position);
      this.frame.charge(position.owed);
      this.loopLabels.set(node, this.code.openLoop());
      position = { ...position, owed: 0 };
    } else if (position.unchecked >= BUDGET_MARGIN) position = this.checkBudget(position);
    this.openJoins(node);
    new RegionEmitter(this, position).emit(describe);
    this.writeJoins(node);
    if (node.isLoopHead) this.code.close();
  }

  /** Writes a branch to a location, or its code if this is the only way there. */
  follow({ node: from, owed, unchecked }: Position, location: number): void {
    const node = this.graph.nodes.get(location);
    if (!node) {
      // The stepper does not look at the budget, which may have run out.
      const goesToStepper = this.trace.stepperOnly.has(location) && unchecked < BUDGET_MARGIN;
      this.branchWith(location, owed, goesToStepper ? this.toStepper : this.done);
    } else if (!from.successors.includes(node)) {
      this.branchWith(location, owed, this.dispatcher);
    } else if (node.order <= from.order) {
      // With no way out at the loop's head, V8 can see that flags which the loop overwrites need not be carried round.
      this.frame.charge(owed);
      this.checkBudget({ node, owed: 0, unchecked });
      this.code.branch(labelOf(this.loopLabels, node));
    } else if (node.isJoin) {
      this.uncheckedAtJoin.set(node, Math.max(unchecked, this.uncheckedAtJoin.get(node) ?? 0));
      this.frame.charge(owed);
      this.code.branch(labelOf(this.joinLabels, node));
    } else this.writeFrom({ node, owed, unchecked });
  }

  baseAt({ location }: FlowNode): number {
    return this.trace.bases.get(location) ?? 0;
  }

  branchWith(location: Expression | number, owed: number, label: Label): void {
    this.frame.charge(owed);
    this.code.set(this.location, location);
    this.code.branch(label);
  }

  private checkBudget(position: Position): Position {
    const { node, owed } = position;
    const isLow = this.frame.budget.signedBelow(BUDGET_MARGIN + owed);
    this.code.if(isLow, () => this.branchWith(node.location, owed, this.done));
    return { node, owed, unchecked: 0 };
  }

  /** A join's code follows the end of a block that encloses every branch to it. */
  private openJoins({ joins }: FlowNode): void {
    for (const join of joins.toReversed()) this.joinLabels.set(join, this.code.openBlock());
  }

  private writeJoins({ joins }: FlowNode): void {
    for (const node of joins) {
      this.code.close();
      this.writeFrom({ node, owed: 0, unchecked: this.uncheckedAtJoin.get(node) ?? 0 });
    }
  }
}

function labelOf(labels: Map<FlowNode, Label>, node: FlowNode): Label {
  const label = labels.get(node);
  if (!label) throw new Error(`no enclosing label for location ${node.location}`);
  return label;
}

/** The trace's trusted bytes must be watched already, so that stores which could reach them get their tests. */
export function compileRegion(target: Target, codeMap: CodeMap, trace: Trace, slot: number): CompiledRegion {
  const compiler = new RegionCompiler(target, codeMap, trace);
  compiler.write(slot);
  const entries = compiler.graph.root.successors.map(({ location }) => location);
  return { code: compiler.frame.code, entries, unwatchedStores: compiler.unwatchedStores };
}
