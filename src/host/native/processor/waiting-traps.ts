// The traps that are in progress. One that has had to wait is known again, after an interrupt, by its address and the
// stack pointer. None of this is state: a trap that is parked is simply begun again.
import type { Registers6502 } from "../../../cpu/mos6502/register-file.ts";
import { newTask, type Steps, type Task } from "../tube/link.ts";

export class WaitingTraps {
  private readonly frames: { readonly address: number; readonly stack: number; readonly task: Task }[] = [];

  constructor(private readonly perform: (registers: Registers6502) => Steps) {}

  get areParked(): boolean {
    return this.frames.every(({ task }) => task.isParked());
  }

  get latestIsParked(): boolean {
    return this.frames.at(-1)?.task.isParked() ?? false;
  }

  /** The work of the trap that the processor is at, begun if need be. */
  taskAt(registers: Registers6502): Task {
    const { pc: address, s: stack } = registers;
    const waiting = this.frames.at(-1);
    if (waiting?.address === address && waiting.stack === stack) return waiting.task;
    this.abandonFrom(stack);
    const task = newTask(this.perform(registers));
    this.frames.push({ address, stack, task });
    return task;
  }

  finishLatest(): void {
    this.frames.pop();
  }

  /** Ends the waits that the stack no longer holds, as after an error in an interrupt. */
  abandonFrom(stack: number): void {
    for (let frame; (frame = this.frames.at(-1)) && frame.stack <= stack;) {
      this.frames.pop();
      frame.task.steps.return();
    }
  }

  /** For when all state is being replaced, so that nothing must be tidied up. */
  forget(): void {
    this.frames.length = 0;
  }
}
