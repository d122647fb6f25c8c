// A host and a parasite, run together a stretch at a time. It never waits: the run loop decides when to call it.
import type { Refusal } from "../base/advice.ts";
import { Code } from "../base/vdu-codes.ts";
import type { BreakKind, Console, Host, HostListener, StopReason } from "../host/host.ts";
import { findDeadlock } from "../inspect/checker/deadlock.ts";
import type { Finding } from "../inspect/checker/finding.ts";
import { StandstillWatch } from "../inspect/checker/standstill.ts";
import type { Disc } from "../media/disc/disc.ts";
import type { Parasite } from "../parasite/parasite.ts";
import type { TubeUla } from "../tube/ula.ts";
import type { Build } from "./build/plan.ts";
import { followingState, ProgramFollower } from "./program-follower.ts";
import { patternOf } from "./snapshot/shape.ts";
import { Printout, type Watcher } from "./text/printout.ts";

/** How often the screen is read for a finder. Reading it costs about as much as running this long. */
const LOOKS_PER_SECOND = 4;

/** A system may send this to have the end of its program noticed at once. */
const VDU_NOTHING = 0;

export type Pause =
  /** The cycle asked for was reached. */
  | "time"
  /** The machine has just run out of input. */
  | "input"
  /** A finder's text was printed, or is on the screen. */
  | "found"
  /** The program ended, or `*QUIT` was given: see `exitStatus`. */
  | "ended";

/** Keeps a machine's past for the debugger, and so stands between the runner and all that is done to the machine. */
export interface Recorder {
  run(untilCycle: number): StopReason;
  /** Makes a change, and makes it again whenever the machine passes this moment. */
  change(action: () => void): void;
  flush(): void;
  /** The machine has become another, to which the past does not belong. */
  replaced(): void;
}

/** Decodes and checks the ULA's traffic. */
export interface Observer {
  /** How many bytes each side has written to R1 to R4 while anyone was listening. */
  readonly bytesSent: { readonly host: readonly number[]; readonly parasite: readonly number[] };
  afterRun(): void;
  /** Gives the calls that are still in progress. */
  finish(): void;
  /** Forgets all that was in progress. For when the machine's state has been replaced. */
  resync(): void;
  /** While suspended it sees nothing: the debugger is going over ground that it has seen already. */
  suspend(isSuspended: boolean): void;
}

export class Runner {
  readonly ula: TubeUla;
  readonly host: Host;
  /** The host itself, unless the resident system has one of its own. Input goes to it inside `change`. */
  readonly console: Console;
  readonly parasite: Parasite;
  readonly state;
  /** The shape of the state at power-on, which snapshots must fit. */
  readonly pattern: unknown;
  readonly printout = new Printout();
  readonly follower: ProgramFollower;
  recorder: Recorder | null = null;
  inspector: Observer | null = null;
  onTyped: ((codes: ArrayLike<number>) => void) | undefined;
  /** Has a run stop as soon as the software is refused, before it can act on the error. */
  stopsAtRefusal = false;
  hasDrives: boolean;
  /** What has gone to the printer and has yet to be handed on, with a character for each byte. */
  printed = "";
  /** The cycle at which the host cleared the screen for a program. It was between calls then. */
  clearedAt: number | undefined;
  /** The first sign since Break that the software needs another machine, and the error that the software was given. */
  refusal: (Refusal & { readonly error: string }) | undefined;
  /** The message of the latest error that the host has raised. */
  lastError: string | undefined;
  /** Is called in the middle of a run, as each line of text ends. */
  onLineEnd: (() => void) | undefined;
  hasBeenTypedAt = false;
  /** How many times Break has been pressed. */
  breaks = 0;
  private readonly standstill: StandstillWatch;

  constructor(
    { ula, host, console, parasite }: Pick<Runner, "ula" | "host" | "console" | "parasite">,
    readonly build: Build,
  ) {
    [this.ula, this.host, this.console, this.parasite] = [ula, host, console, parasite];
    const { plan, recipe } = build;
    this.hasDrives = Boolean(plan.isBbcMicro || recipe.emptyDrives || plan.discs.length > 0);
    this.state = {
      ula: ula.state,
      host: host.state,
      parasite: parasite.state,
      ...followingState(),
      /** True after `*QUIT`, which unlike the end of a program leaves nothing to go on with. */
      quit: false,
    };
    this.pattern = patternOf(this.state);
    const side = plan.cpu.socket === "empty" ? "host" : "parasite";
    const { clientShift } = build.board;
    this.follower = new ProgramFollower(this, { side, memory: side === "host" ? host : parasite, clientShift });
    this.standstill = new StandstillWatch(host, parasite, recipe.client?.isBuiltin ? undefined : recipe.client?.name);
    this.listen();
  }

  get programRunning(): boolean {
    return this.state.program !== null;
  }

  /** Between runs: null unless each processor is waiting for the other, or the second can never go on. */
  get deadlock(): Finding | null {
    return this.standstill.find() ?? findDeadlock(this.ula, this.host, this.parasite);
  }

  /** True if the machine wants input that will never time out, and has none. */
  get isStarved(): boolean {
    return this.console.waitingForInput && this.console.inputRequest !== "timed key";
  }

  /** Runs until a cycle, or until there is something to attend to. */
  advance(untilCycle: number): Pause {
    const { state, parasite, printout, follower } = this;
    if (state.quit) return "ended";
    if (!this.console.waitingForInput) follower.showPrompt();
    const wasRunning = this.programRunning;
    const nextLook = printout.isSearched ? parasite.cycles + Math.ceil(parasite.hz / LOOKS_PER_SECOND) : Infinity;
    const reason = (this.recorder ?? this.console).run(Math.min(untilCycle, nextLook));
    this.inspector?.afterRun();
    const isOnScreen = printout.look();
    if (reason === "quit") {
      Object.assign(state, { quit: true, program: null, exitStatus: this.host.exitStatus });
      this.inspector?.finish();
      return "ended";
    }
    follower.checkForEnd();
    if (wasRunning && !this.programRunning) return "ended";
    return reason === "stopped" || isOnScreen ? "found" : reason;
  }

  /** The text printed since this was last called. */
  takeText(): string {
    return this.follower.takeText();
  }

  /** Everything that is done to the machine from outside goes through here. */
  change(action: () => void): void {
    if (this.recorder) this.recorder.change(action);
    else action();
  }

  type(codes: ArrayLike<number>): void {
    this.onTyped?.(codes);
    const copy = Array.from(codes);
    this.hasBeenTypedAt = true;
    this.change(() => this.console.type(copy));
  }

  reset(kind: BreakKind, shift = false): void {
    const { state } = this;
    this.refusal = undefined;
    this.breaks++;
    this.change(() => {
      if (state.quit) Object.assign(state, { quit: false, exitStatus: null });
      state.program = state.afterProgram = null;
      this.console.reset(kind, shift);
    });
  }

  async fitDrives(): Promise<void> {
    if (this.hasDrives) return;
    await this.host.fitDrives?.();
    this.hasDrives = true;
    this.recorder?.replaced();
  }

  insertDisc(drive: number, disc: Disc | undefined): void {
    this.host.insertDisc(drive, disc);
    this.recorder?.replaced();
  }

  /** Writes out whatever open files still hold in memory. */
  flush(): void {
    (this.recorder ?? this.host).flush();
  }

  /** Has someone told of each character and control code as it is obeyed, in the middle of a run. */
  watch(watcher: Watcher | undefined): void {
    this.printout.watcher = watcher;
    this.listen();
  }

  /** Connects the console, with any further listeners for as long as it takes to set up. */
  listen(further: HostListener = {}): void {
    const { watcher } = this.printout;
    const listener: HostListener = {
      text: (code) => this.follower.print(code) && this.console.stop(),
      control: (code) => {
        watcher?.control(code);
        if (code === Code.down) this.onLineEnd?.();
        if (code === VDU_NOTHING && this.follower.checkForEnd()) this.console.stop();
      },
      error: ({ refusal, message }) => {
        if (refusal && !this.refusal && this.stopsAtRefusal) this.console.stop();
        this.lastError = message;
        this.refusal ??= refusal && { ...refusal, error: message };
      },
      printer: (byte) => void (this.printout.muted || (this.printed += String.fromCharCode(byte))),
      ...further,
    };
    this.console.listen(this.build.plan.resident?.filterText?.(listener) ?? listener);
  }
}
