// Notices when software has failed in a way that leaves the machine looking well, or that gives no cause, and says so.
import { notice, type Notice } from "../base/advice.ts";
import type { StrayJump } from "../parasite/parasite.ts";
import { wantsCommand } from "../software/basic/ending.ts";
import {
  type BootFailure,
  commandBefore,
  countLanguages,
  findBootFailure,
  findLanguageFailure,
  unknownCommandError,
} from "../software/boot.ts";
import type { Runner } from "./runner.ts";

/** Enough for the longest error, and a prompt. */
const TEXT_KEPT = 300;

export class Verdicts {
  /** The file, or the disc that was to be booted, has failed since Break. */
  hasFailed = false;
  private text = "";
  private isBooting: boolean;
  /** Held back for as long as there may yet be commands to make it beside the point. */
  private mild: BootFailure | undefined;
  /** A boot file goes on after an error, so the last of its errors may be only the result of this one. */
  private unknown: { readonly error: string; command?: string } | undefined;
  /** How many language ROMs a BBC host had when it printed its banner. */
  private languages: number | undefined;
  private stray: StrayJump | undefined;
  private wasRunning: boolean;
  private breaks = 0;

  constructor(
    private readonly runner: Runner,
    private readonly notify: (notice: Notice) => void,
  ) {
    const { plan, recipe } = runner.build;
    const { software, needs, discs } = plan;
    const isBooted = software ? software.kind === "disc" : Boolean(recipe.boot ?? needs.bootsItself);
    this.isBooting = (software?.kind === "language" || (isBooted && discs.length > 0)) && runner.parasite.cycles === 0;
    this.wasRunning = runner.programRunning;
    if (this.isBooting && plan.cpu.runs6502) runner.onLineEnd = () => this.watchBoot();
  }

  notePrinted(text: string): void {
    if (!text) return;
    const { unknown } = this;
    if (unknown && this.isBooting) unknown.command ??= commandBefore(unknown.error, this.text + text);
    this.text = (this.text + text).slice(-TEXT_KEPT);
  }

  private watchBoot(): void {
    const { build, follower, host } = this.runner;
    if (build.plan.isBbcMicro) this.languages ??= countLanguages(host);
    const error = this.isBooting && unknownCommandError(follower.home);
    if (error) this.unknown = { error };
    if (error || !this.isBooting) this.runner.onLineEnd = undefined;
  }

  /** Any wild jump that the second processor has made, and that has yet to be reported. */
  get crash(): string | undefined {
    this.stray = this.runner.build.board.takeStrayJump?.() ?? this.stray;
    return this.stray && describeJump(this.stray);
  }

  /** For between stretches. */
  review(inputMayCome: boolean): void {
    const { runner } = this;
    const { board, plan } = runner.build;
    this.allowForUser();
    this.stray = board.takeStrayJump?.() ?? this.stray;
    // Zero is the 6502's BRK, so there empty memory raises an error, and is mentioned only if that ends the program.
    const isFatal = this.stray && (this.stray.kind === "reset vector" || !plan.cpu.runs6502);
    const hasEnded = this.wasRunning && !runner.programRunning && !runner.state.quit;
    const isAtPrompt = runner.isStarved;
    this.wasRunning = runner.programRunning;

    if (this.isBooting && isAtPrompt) this.reviewBoot();
    if (isFatal && (hasEnded || isAtPrompt || runner.deadlock)) this.fail(this.takeStray());
    else if (hasEnded && runner.state.exitStatus !== 0) this.fail(this.causeOfEnd());
    const advice = hasEnded && plan.software?.explainEnd?.(runner.follower.home, this.text, plan);
    if (advice) this.notify(advice);
    if (this.mild && !inputMayCome) {
      this.fail(this.mild);
      this.mild = undefined;
    }
  }

  /** Whatever comes of typing is the user's affair, and Break starts afresh. */
  private allowForUser(): void {
    const { hasBeenTypedAt, breaks } = this.runner;
    if (hasBeenTypedAt || breaks > 0) [this.isBooting, this.mild] = [false, undefined];
    if (breaks !== this.breaks)
      [this.breaks, this.hasFailed, this.wasRunning, this.stray] = [breaks, false, false, undefined];
  }

  private reviewBoot(): void {
    const { follower, build, lastError, refusal } = this.runner;
    this.isBooting = false;
    if (refusal) return;
    const { software } = build.plan;
    const prompt = { home: follower.home, text: this.text, error: lastError, unknownCommand: this.unknown?.command };
    const failure =
      software?.kind === "language" ? findLanguageFailure(prompt, software.name) : findBootFailure(prompt, build.plan);
    if (failure?.isMild) this.mild = failure;
    else if (failure) this.fail(failure);
    else if (software?.kind !== "language") this.mentionNewLanguage();
  }

  private mentionNewLanguage(): void {
    const { build, follower, host } = this.runner;
    if (countLanguages(host) <= (this.languages ?? Infinity) || !wantsCommand(follower.home)) return;
    const problem = `${build.plan.discs[0].disc.name} has loaded a language into sideways RAM, but has not started it.`;
    this.notify(notice(`${problem} Boot the disc again, with Shift and Break, or give the language's command.`));
  }

  private causeOfEnd(): Notice | undefined {
    const { follower, build } = this.runner;
    if (follower.cause) return this.takeStray() ?? notice(follower.cause);
    return build.plan.software?.explainError?.(build.plan);
  }

  private takeStray(): Notice | undefined {
    const { stray } = this;
    this.stray = undefined;
    return stray && notice(describeJump(stray));
  }

  private fail(cause: Notice | undefined): void {
    if (!cause) return;
    // With no file, what is typed is a conversation, in which a crash is only a reply.
    const { software, needs } = this.runner.build.plan;
    this.hasFailed ||= Boolean(software ?? needs.bootsItself);
    this.notify(notice(cause.problem, cause.advice));
  }
}

function describeJump(stray: StrayJump): string {
  const where = stray.kind === "reset vector" ? "through the reset vector" : `into empty memory at ${stray.to}`;
  return `The program jumped from ${stray.from} ${where}.`;
}
