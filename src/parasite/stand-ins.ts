// What a host is given in place of a second processor's board as it was made.
import { InputError } from "../base/errors.ts";
import type { Parasite } from "./parasite.ts";

/** No second processor: only a clock, which counts the host's cycles. */
export class EmptySocket implements Parasite {
  readonly state = { cycles: 0 };
  readonly hz = 2_000_000;
  readonly idle = true;
  readonly tubeWait = null;
  readonly address = "";

  get cycles(): number {
    return this.state.cycles;
  }

  run(untilCycle: number): void {
    this.state.cycles = Math.max(this.state.cycles, untilCycle);
  }

  stop(): void {}

  peek(): never {
    throw new InputError('With the CPU "none" there is no second processor. Use the host\'s memory.');
  }

  poke(): never {
    this.peek();
  }
}

/** The same board with another crystal. A BBC host keeps its own speed, and runs the parasite in proportion. */
export const clockedAt = (hz: number, board: Parasite): Parasite => ({
  hz,
  state: board.state,
  cpu: board.cpu,
  alwaysLooks: board.alwaysLooks,
  get cycles() {
    return board.cycles;
  },
  get idle() {
    return board.idle;
  },
  get tubeWait() {
    const wait = board.tubeWait;
    return wait && { ...wait, seconds: (wait.seconds * board.hz) / hz };
  },
  get address() {
    return board.address;
  },
  run: (untilCycle) => board.run(untilCycle),
  stop: () => board.stop(),
  peek: (address, length) => board.peek(address, length),
  poke: (address, bytes) => board.poke(address, bytes),
});
