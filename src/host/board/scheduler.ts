// Runs the board and the parasite together. How a run is cut into pieces makes no difference to what happens in it.
import { hex } from "../../base/hex.ts";
import type { Stateful } from "../../base/state.ts";
import { polledRegisters, type TubeWait } from "../../tube/waiting.ts";
import type { Board } from "./board.ts";
import { HOST_HZ } from "./models.ts";

/** A host that is not using the Tube still looks this often, in cycles, for an interrupt from it. */
const TUBE_INTERVAL = 1024;
/** How many status reads in a row look like waiting. A loop that fails the test is tested less and less often. */
const PATIENCE = { first: 3, afterIdle: 1, most: 1024 } as const;
/** The longest polling loop that is recognised, in instructions. */
const LONGEST_IDLE_LOOP = 12;
/** A host that is idle still takes interrupts, but is seen back in its loop within this many cycles. */
const LONGEST_ABSENCE = HOST_HZ / 20;

export class Scheduler implements Stateful {
  readonly state = { nextLook: 0 };
  private stopping = false;
  private lastIdle = 0;
  private pollAddress = 0;
  private readonly loopStart: Int32Array;

  constructor(private readonly board: Board) {
    this.loopStart = board.cpu.state.registers.slice();
    board.tube.patience = PATIENCE.first;
    board.tube.onPolling = () => {
      this.pollAddress = board.cpu.instructionAddress;
      board.cpu.endRunBy(0);
    };
  }

  /** Null unless the host is in a loop that only polls the Tube. */
  get tubeWait(): TubeWait | null {
    const { cpu, tube } = this.board;
    if (tube.idleSince > this.lastIdle || Math.abs(cpu.state.cycles - this.lastIdle) > LONGEST_ABSENCE) return null;
    const seconds = (this.lastIdle - tube.idleSince) / HOST_HZ;
    return { registers: polledRegisters(tube.history), address: hex(this.pollAddress, 4), seconds };
  }

  /** Runs the host to the first instruction boundary at or after one of its cycles, and the parasite to match. */
  run(untilCycle: number): void {
    const { cpu, tube } = this.board;
    this.stopping = false;
    while (cpu.state.cycles < untilCycle && !this.stopping) {
      if (tube.state.polls < tube.patience) this.runCpu(untilCycle);
      else {
        const wasIdle = this.skipIdleLoop(untilCycle);
        if (tube.state.polls === 0) tube.patience = PATIENCE.first;
        else tube.patience = wasIdle ? PATIENCE.afterIdle : Math.min(2 * tube.patience, PATIENCE.most);
        tube.state.polls = 0;
      }
    }
    tube.runParasite(cpu.state.cycles);
  }

  /** Ends the run after the host's present instruction. */
  stop(): void {
    this.stopping = true;
    this.board.cpu.endRunBy(0);
  }

  private runCpu(untilCycle: number): void {
    const { board, state } = this;
    board.cpu.run(Math.min(untilCycle, board.nextEvent, state.nextLook));
    this.catchUp();
  }

  private catchUp(): void {
    const { board, state } = this;
    const { cycles } = board.cpu.state;
    board.catchUp(cycles);
    if (cycles < state.nextLook) return;
    state.nextLook = cycles - (cycles % TUBE_INTERVAL) + TUBE_INTERVAL;
    board.tube.catchUp(cycles);
    board.propagate(cycles);
  }

  /**
   * Steps once round what may be a loop that polls the Tube. If that leaves the registers and memory as they were, only
   * a chip's event or the parasite can end it. The parasite runs until one of them does, and the turns are just counted.
   */
  private skipIdleLoop(untilCycle: number): boolean {
    const { board, loopStart } = this;
    const { cpu, tube } = board;
    const { registers, cycles: start } = cpu.state;
    loopStart.set(registers);
    cpu.takeMemoryChanged();
    for (let count = 0; count < LONGEST_IDLE_LOOP && cpu.state.cycles < untilCycle; count++) {
      this.runCpu(0);
      if (tube.state.polls < tube.patience || this.stopping || cpu.interruptIsNear || cpu.takeMemoryChanged()) break;
      if (cpu.monitor?.everyInstruction) break;
      if (!isSame(registers, loopStart)) continue;
      const { cycles } = cpu.state;
      tube.idleSince = Math.min(tube.idleSince, cycles);
      const end = tube.runAhead(start, Math.min(untilCycle, board.nextEvent));
      // An access is timed at its end, so the turn that ends with the change might see it.
      cpu.skip(Math.max(0, Math.floor((end - 1 - cycles) / (cycles - start))) * (cycles - start));
      this.lastIdle = cpu.state.cycles;
      this.catchUp();
      return true;
    }
    return false;
  }
}

function isSame(one: Int32Array, other: Int32Array): boolean {
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}
