// Follows a running program to its end, by its system's `Ending`, and keeps the prompt that comes after it out of its text.
import type { Console, InputRequest } from "../host/host.ts";
import type { Ending, Home, RunningProgram, Scene } from "../software/system.ts";
import { SYSTEMS } from "../software/systems.ts";
import type { TubeUla } from "../tube/ula.ts";
import type { Printout } from "./text/printout.ts";

/** BASIC and the client ask for a line within a few hundred cycles of printing their prompt. */
const PROMPT_CYCLES = 20_000;
const NO_PROMPT = -1;

export const ENDINGS: ReadonlyMap<string, Ending> = new Map(
  SYSTEMS.flatMap(({ endings = {} }) => Object.entries(endings)),
);

export const followingState = () => ({
  program: null as RunningProgram | null,
  /** The prompt that followed the program, and any echo after it, kept back unless someone goes on to use it. */
  afterProgram: null as string | null,
  /** The end of the text, kept back because it may turn out to be that prompt. */
  heldText: "",
  endsWithPrompt: false,
  lastPromptCycle: 0,
  /** Set when the program ends or `*QUIT` is given. */
  exitStatus: null as number | null,
});

interface Followed {
  readonly state: ReturnType<typeof followingState>;
  readonly ula: TubeUla;
  readonly console: Console;
  readonly parasite: { readonly cycles: number };
  readonly printout: Printout;
}

export class ProgramFollower implements Scene {
  /** The error that ended the latest program, where its system can tell. */
  fault: { readonly message: string; readonly lineNumber: number } | undefined;
  /** Why it failed, if what it printed does not say. */
  cause: string | undefined;
  /** The ending is wanted for every character, which is too often to look it up. */
  private latestKind = "";
  private latestEnding: Ending | undefined;
  private promptCode = NO_PROMPT;

  constructor(
    private readonly machine: Followed,
    readonly home: Home,
  ) {}

  get inputRequest(): InputRequest | null {
    return this.machine.console.inputRequest;
  }

  get showsPrompt(): boolean {
    const { state, ula } = this.machine;
    return state.endsWithPrompt && ula.state.toHost.r1.count === 0;
  }

  /** Takes a character that the host has printed. True if the run must stop. */
  print(code: number): boolean {
    const { state } = this.machine;
    // Keys typed ahead are echoed at the prompt without a pause. The run must stop before they are obeyed as a command.
    const hasEnded = this.checkForEnd();
    if (state.afterProgram === null) return this.keep(code) || hasEnded;
    state.afterProgram += String.fromCharCode(code);
    return hasEnded;
  }

  takeText(): string {
    const { state, console, parasite, printout } = this.machine;
    const prompt = this.ending?.prompt;
    const text = this.gatherText();
    const mayBePrompt =
      prompt &&
      text.endsWith(prompt) &&
      !printout.isFound &&
      !console.waitingForInput &&
      parasite.cycles - state.lastPromptCycle < PROMPT_CYCLES;
    if (mayBePrompt) state.heldText = prompt;
    return mayBePrompt ? text.slice(0, -1) : text;
  }

  /** Once the program has ended, lets the prompt that followed it be seen. */
  showPrompt(): void {
    const { state } = this.machine;
    const text = state.afterProgram ?? "";
    state.afterProgram = null;
    for (const character of text) this.keep(character.charCodeAt(0));
  }

  /** True if the program has just ended. */
  checkForEnd(): boolean {
    const { program } = this.machine.state;
    const { ending } = this;
    if (!program || !ending?.isOver(this, program)) return false;
    this.end(program, ending);
    return true;
  }

  private end(program: RunningProgram, ending: Ending): void {
    const { state, printout } = this.machine;
    state.exitStatus = ending.status(this.home, program);
    this.fault = state.exitStatus === 0 ? undefined : ending.fault?.(this.home);
    this.cause = state.exitStatus === 0 ? undefined : ending.cause?.(this.home, program);
    state.program = null;
    const text = this.gatherText();
    state.afterProgram = text.endsWith(ending.prompt) ? ending.prompt : "";
    printout.putBack(text.slice(0, text.length - state.afterProgram.length));
    if (state.afterProgram) printout.watcher?.retractPrompt();
  }

  private get ending(): Ending | undefined {
    const { program } = this.machine.state;
    if (!program) return undefined;
    if (program.kind !== this.latestKind) this.findEnding(program.kind);
    return this.latestEnding;
  }

  private findEnding(kind: string): void {
    this.latestKind = kind;
    this.latestEnding = ENDINGS.get(kind);
    this.promptCode = this.latestEnding?.prompt.length === 1 ? this.latestEnding.prompt.charCodeAt(0) : NO_PROMPT;
  }

  private gatherText(): string {
    const { state, printout } = this.machine;
    const text = state.heldText + printout.take();
    state.heldText = "";
    return text;
  }

  /** True if the character completes a finder's text. */
  private keep(code: number): boolean {
    const { state, parasite, printout } = this.machine;
    state.endsWithPrompt = this.ending !== undefined && code === this.promptCode;
    if (state.endsWithPrompt) state.lastPromptCycle = parasite.cycles;
    return printout.add(code);
  }
}
