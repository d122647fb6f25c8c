// `play`: its options, and what ends it.
import { asFlags, notice } from "../../base/advice.ts";
import { InputError } from "../../base/errors.ts";
import { checkOptions, checkSeconds, checkText, shown } from "../checks.ts";
import type { Chooser } from "../choose/chooser.ts";
import type { PlayOptions, PlayStop } from "../machine.ts";
import { TextFinder } from "../text/text-finder.ts";
import { Player, type Surroundings } from "./player.ts";
import type { Goal } from "./run-loop.ts";
import { Script } from "./script.ts";

export function checkSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  if (signal === undefined || typeof signal?.addEventListener === "function") return signal;
  throw new InputError(`signal must be an AbortSignal, not ${shown(signal)}.`);
}

/** Makes the goal of each `play`, and keeps what lasts from one to the next. */
export class Plays {
  private hasEnded = false;
  private script: Script | undefined;
  private isAttended = false;
  /** A deadlock stops one play. The next carries on, as someone may yet press BREAK. */
  private wasDeadlocked = false;

  constructor(
    private readonly machine: Surroundings,
    private readonly readScreen: () => string[],
    private readonly chooser?: Chooser,
  ) {}

  /** For between stretches. The machine must wait for any promise that this gives. */
  review(crash?: string): Promise<void> | undefined {
    return this.machine.runner.stopsAtRefusal ? this.chooser?.review(crash) : undefined;
  }

  /** Takes over the input of a machine that has been given up. */
  succeed({ script, chooser }: Plays): void {
    const { runner, listeners } = this.machine;
    if (chooser) this.chooser?.succeed(chooser);
    if (chooser?.keys.codes?.length) runner.type(chooser.keys.codes);
    this.script = script?.passTo(runner, (problem) => listeners.notify(notice(problem)));
  }

  /** False once a script has ended, or when there is someone at the keyboard to be told how things stand. */
  get inputMayCome(): boolean {
    return !this.isAttended && !this.script?.hasEnded;
  }

  goal(options: PlayOptions): Goal {
    const { runner } = this.machine;
    checkOptions("play", options, ["speed", "signal", "seconds", "until", "input", "adapt"]);
    const { speed = "real", seconds = Infinity, until, input } = options;
    const limits = { seconds: checkSeconds(seconds), signal: checkSignal(options.signal) };
    const hz = this.rateOf(speed);
    // What is on the screen already is none of the program's doing.
    const finder = until === undefined ? undefined : new TextFinder(checkText("until", until), this.readScreen, true);
    const player = new Player(this.machine, hz, input === undefined ? undefined : this.scriptOf(input));
    this.isAttended = input === undefined;
    const removeFinder = finder && runner.printout.addFinder(finder);
    runner.stopsAtRefusal = Boolean(options.adapt);
    // Whoever plays on after the end of a program is going to use the prompt.
    if (this.hasEnded && !runner.state.quit) runner.follower.showPrompt();
    return {
      ...limits,
      player,
      check: (stop) => {
        this.hasEnded = stop?.reason === "ended";
        const move = options.adapt ? this.chooser?.move : undefined;
        if (move) return { reason: "moved", message: `${move.problem} Starting again with ${asFlags(move.changes)}.` };
        if (finder?.found) return { reason: "found", message: `${JSON.stringify(until)} has appeared.` };
        return stop?.reason === "ended" ? { ...stop, fault: this.fault } : this.newDeadlock();
      },
      close() {
        runner.stopsAtRefusal = false;
        removeFinder?.();
        player.close();
      },
    };
  }

  private rateOf(speed: PlayOptions["speed"]): number {
    if (speed === "max") return Infinity;
    if (speed === "real") return this.machine.runner.parasite.hz;
    if (typeof speed === "number" && speed > 0) return speed * 1e6;
    throw new InputError(`speed must be "max", "real" or a number of megahertz above 0, not ${shown(speed)}.`);
  }

  private scriptOf(input: AsyncIterable<string>): Script {
    if (typeof input?.[Symbol.asyncIterator] !== "function") {
      throw new InputError(`input must be an async iterable of strings, not ${shown(input)}.`);
    }
    const { runner, listeners } = this.machine;
    if (this.script?.source !== input)
      this.script = new Script(input, runner, (problem) => listeners.notify(notice(problem)));
    return this.script;
  }

  private get fault(): PlayStop["fault"] {
    const { follower, build, state } = this.machine.runner;
    const { fault } = follower;
    const line = fault && !state.quit ? build.plan.software?.fileLineOf?.(fault.lineNumber) : undefined;
    return fault && line ? { message: `${fault.message} at line ${fault.lineNumber}`, line } : undefined;
  }

  private newDeadlock(): PlayStop | undefined {
    const { deadlock } = this.machine.runner;
    const isNew = !this.wasDeadlocked;
    this.wasDeadlocked = deadlock !== null;
    if (!deadlock || !isNew) return undefined;
    const advice = this.chooser?.othersToTry;
    return {
      reason: "deadlock",
      ...notice(deadlock.message + (advice ? " It may need another machine." : ""), advice),
    };
  }
}
