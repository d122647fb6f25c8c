// Fits a machine's turns to real time. It rests to keep a pace, and sleeps while the machine can only wait.
import { LONGEST_SILENCE_SECONDS } from "../../base/limits.ts";
import type { Feeds } from "../feeds.ts";
import type { Listeners } from "../listeners.ts";
import type { Runner } from "../runner.ts";
import type { MachineClock } from "./machine-clock.ts";
import { Pacer, TURN_SECONDS } from "./pacer.ts";
import { LONGEST_SLEEP_SECONDS, nextRealTurn, realSeconds, Sleeper } from "./real-time.ts";
import type { Script } from "./script.ts";

/** Long enough for data that is already in a pipe to arrive, so that even INKEY(0) sees it. */
const PIPE_GRACE_SECONDS = 0.25;
/** The least that is run after a wait, for the host to act on whatever ended it. */
const LEAST_CYCLES = 1000;
/** The event loop is left alone for no longer than this, and one turn. */
const LONGEST_HOLD_SECONDS = 0.004;
const FRAME_SECONDS = 0.02;
/** About a hundredth of a second's work for a BBC host. */
const HURRIED_CYCLES = 1_000_000;

export interface Surroundings {
  readonly runner: Runner;
  readonly listeners: Listeners;
  readonly feeds: Feeds;
  readonly clock?: MachineClock;
}

export class Player {
  /** True once the machine wants input that will never come. */
  isOutOfInput = false;
  private readonly pacer: Pacer;
  private readonly sleeper = new Sleeper();
  private isClosed = false;
  private isCatchingUp = false;
  private lastYield = realSeconds();
  private frameDue = 0;

  /** @param hz Cycles in each real second, or Infinity. */
  constructor(
    private readonly machine: Surroundings,
    hz: number,
    private readonly script?: Script,
  ) {
    this.pacer = new Pacer(hz);
    if (script) script.onAnswer = () => this.wake();
    machine.feeds.setSampling(!this.isTrueSpeed);
  }

  /** Something has happened that may end a wait. */
  wake(): void {
    this.sleeper.wake();
  }

  close(): void {
    const { runner, feeds, clock } = this.machine;
    this.isClosed = true;
    feeds.setSampling(false);
    clock?.follow(runner.parasite, runner.parasite.hz);
    this.wake();
  }

  /** Rests or waits for as long as it should, and gives the cycles to run next. With none, it must be asked again. */
  async nextTurn(deadline: number): Promise<number> {
    const { runner, clock } = this.machine;
    const { parasite, console, host } = runner;
    const isHurried = host.isLoadingTape === true && !console.waitingForInput;
    this.machine.feeds.setSampling(isHurried || !this.isTrueSpeed);
    clock?.follow(parasite, this.clockRate);
    if (isHurried) return this.hurry();
    const secondsLeft = (deadline - parasite.cycles) / parasite.hz;
    const isWaiting = console.waitingForInput || (clock?.followsWall && host.waitingForTime);
    let waited;
    if (this.script && console.waitingForInput) waited = await this.waitForScript(this.script, secondsLeft);
    // At a steady pace, pictures and sound carry on through a wait as they do at any other time.
    else if (isWaiting && !(this.isWatched && this.pacer.hz < Infinity))
      waited = (await this.wait(secondsLeft)).seconds;
    else await this.rest();

    this.isCatchingUp = waited !== undefined;
    if (this.isClosed || this.isOutOfInput) return 0;
    if (waited === undefined) return this.pacer.cyclesForTurn(this.isWatched);
    this.pacer.restart();
    return Math.max(LEAST_CYCLES, Math.ceil(waited * parasite.hz));
  }

  ran(cycles: number, seconds: number): void {
    if (!this.isCatchingUp) this.pacer.ran(cycles, seconds);
    const now = realSeconds();
    if (!this.machine.feeds.samplesFrames || now < this.frameDue) return;
    this.frameDue = Math.max(this.frameDue + FRAME_SECONDS, now + FRAME_SECONDS / 2);
    this.machine.feeds.sampleFrame();
  }

  private get isTrueSpeed(): boolean {
    return this.pacer.hz === this.machine.runner.parasite.hz;
  }

  private get isWatched(): boolean {
    const { listeners } = this.machine;
    return listeners.has("frame") || listeners.has("sound");
  }

  /** While someone watches, a paced machine's time is its cycles. So is a game's, so that going faster hurries all of it. */
  private get clockRate(): number {
    const { parasite, build } = this.machine.runner;
    if (!this.isWatched) return Infinity;
    return build.plan.needs.game ? parasite.hz : this.pacer.hz;
  }

  /** A turn that is not held to any pace. */
  private async hurry(): Promise<number> {
    await nextRealTurn();
    this.isCatchingUp = true;
    return this.isClosed ? 0 : HURRIED_CYCLES;
  }

  private async rest(): Promise<void> {
    const { rest } = this.pacer;
    if (rest === 0 && realSeconds() - this.lastYield < LONGEST_HOLD_SECONDS) return;
    await (rest > 0 ? this.sleeper.sleep(rest) : nextRealTurn());
    this.lastYield = realSeconds();
  }

  /** Sleeps until the machine's next event. Gives the real time that went by, for the machine to catch up on. */
  private async wait(secondsLeft: number, least = 0): Promise<{ seconds: number; wasWoken: boolean }> {
    const longest = Math.min(secondsLeft, this.isWatched ? TURN_SECONDS : LONGEST_SLEEP_SECONDS);
    const seconds = Math.max(least, Math.min(this.machine.runner.host.secondsToNextEvent, longest));
    const before = realSeconds();
    const wasWoken = seconds > 0 ? await this.sleeper.sleep(seconds) : Boolean(await nextRealTurn());
    this.lastYield = realSeconds();
    return { seconds: wasWoken ? this.lastYield - before : seconds, wasWoken };
  }

  /** Stops the machine's clock until the script answers. One that is left open and never used cannot do so for ever. */
  private async waitOutOfTime(script: Script, secondsLeft: number): Promise<number | undefined> {
    const patience = secondsLeft < Infinity ? Math.max(secondsLeft, LONGEST_SILENCE_SECONDS) : LONGEST_SILENCE_SECONDS;
    const wasWoken = await this.sleeper.sleep(patience);
    this.lastYield = realSeconds();
    script.throwFailure();
    if (!wasWoken) script.giveUp(secondsLeft < Infinity ? patience : undefined);
    return this.machine.runner.console.waitingForInput && !this.isClosed
      ? this.waitForScript(script, secondsLeft)
      : undefined;
  }

  /** Undefined if the machine should simply run on. */
  private async waitForScript(script: Script, secondsLeft: number): Promise<number | undefined> {
    const { runner, clock } = this.machine;
    const { console, host } = runner;
    let least = 0;
    if (script.hasEnded) {
      if (script.endLastLine()) return undefined;
      const eventsDue = secondsLeft < Infinity && host.secondsToNextEvent < Infinity;
      this.isOutOfInput = console.inputRequest !== "timed key" && !eventsDue;
      if (this.isOutOfInput) return undefined;
      if (!clock?.followsWall) return void (await this.rest());
    } else {
      script.ask();
      // A poll that nothing will cut off can go on until the answer comes.
      const mustWait = !clock?.followsWall && (secondsLeft < Infinity || console.inputRequest !== "timed key");
      if (mustWait && !script.isGivenUp) return this.waitOutOfTime(script, secondsLeft);
      if (!script.isSilent) least = PIPE_GRACE_SECONDS;
      script.isSilent = true;
    }
    const { seconds, wasWoken } = await this.wait(secondsLeft, least);
    script.throwFailure();
    if (!wasWoken) return seconds;
    // A script's input counts as having been there all along, so that the run does not depend on how fast it came.
    const wantsMore = script.hasEnded && console.waitingForInput && !this.isClosed;
    return wantsMore ? this.waitForScript(script, secondsLeft) : undefined;
  }
}
