// The one rule for whether a program wants a key, when it only looks for one and never says so. It is waiting if it
// comes back to look with nothing changed, having printed nothing and made no other call. One that counts while it waits
// cannot be told from one at work, so it is given the benefit of the doubt once it has been silent for long enough.
import type { Stateful } from "../../base/state.ts";

/** In seconds. A program that has left the cursor in the middle of a line has probably asked a question. */
const Patience = { atPrompt: 3, otherwise: 30 } as const;
/** A loop may look from several places, and a BBC host catches the parasite at one of several instructions. */
const COMPARISONS = 16;
/** Comparing memory is costly, so the longer that a program has been at work, the less often it is done. */
const SHARE_OF_SILENCE = 1 / 8;

/** What the rule needs to know of a program. */
export interface Watched {
  readonly clock: { readonly cycles: number; readonly hz: number };
  /** Whatever else could end one of its waits, such as a clock in memory, has shown itself within this time. */
  steadySeconds(): number;
  /** Of all that it can change. NaN if it is known to have changed something. */
  checksum(): number;
  isAtPrompt?(): boolean;
}

export class WaitWatch implements Stateful {
  /** Times are cycles. */
  readonly state = {
    hasWorked: false,
    /** The first look of this silence. */
    since: null as number | null,
    checksum: null as number | null,
    compareAt: 0,
    comparisons: 0,
    isSteady: false,
    /** It has been given the benefit of the doubt, and keeps that for the rest of the line. */
    isExcused: false,
  };

  constructor(private readonly program: Watched) {}

  /** Nothing but a key can move it on. */
  get isStuck(): boolean {
    return this.state.isSteady && !this.state.hasWorked;
  }

  get wantsKey(): boolean {
    const { hasWorked, since, isSteady, isExcused } = this.state;
    if (hasWorked || since === null) return false;
    const { program } = this;
    const seconds = (program.clock.cycles - since) / program.clock.hz;
    if (isSteady || seconds >= Patience.otherwise || (isExcused && seconds >= program.steadySeconds())) return true;
    return seconds >= Patience.atPrompt && program.isAtPrompt?.() === true;
  }

  /** It has printed or made some other call, or has something new to find. This is all that a busy program pays. */
  disturb(): void {
    this.state.hasWorked = true;
  }

  /** It has looked, and found no key. */
  look(): void {
    const { state, program } = this;
    const now = program.clock.cycles;
    const steady = program.steadySeconds() * program.clock.hz;
    if (state.hasWorked || state.since === null) {
      this.restart();
      state.hasWorked = false;
      state.since = now;
      state.compareAt = now + steady / 4;
    }
    if (now < state.compareAt) return;
    const checksum = program.checksum();
    const isSame = checksum === state.checksum;
    const mayTryAgain = state.checksum !== null && now < state.compareAt + steady;
    if (!isSame && mayTryAgain && ++state.comparisons < COMPARISONS) return;
    state.isSteady = isSame;
    state.checksum = Number.isNaN(checksum) ? null : checksum;
    state.comparisons = 0;
    state.compareAt = now + Math.max(steady, (now - state.since) * SHARE_OF_SILENCE);
  }

  /** It has been given a key. */
  given(endsLine: boolean): void {
    const { state } = this;
    state.isExcused = !endsLine && (state.isExcused || (!state.isSteady && this.wantsKey));
    this.restart();
  }

  /** The silence begins again at the next look. */
  restart(): void {
    const { state } = this;
    state.since = state.checksum = null;
    state.isSteady = false;
  }
}
