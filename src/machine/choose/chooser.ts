// Chooses the machine by what the software does. On certain evidence that it needs another, it is started again there
// with the same input. Where that must not or cannot be done, the user is given the whole of the advice.
import { type Advice, notice, type Notice } from "../../base/advice.ts";
import { InputError } from "../../base/errors.ts";
import { asksAboutTube } from "../../software/bbc-micro/evidence.ts";
import { bbcMicrosFor } from "../../software/bbc-micro/system.ts";
import { hasEndedInError } from "../../software/boot.ts";
import { findStrayBreak } from "../../software/client-6502.ts";
import type { Misfit, Software } from "../../software/system.ts";
import { SYSTEMS } from "../../software/systems.ts";
import type { Runner } from "../runner.ts";
import { volumeIn } from "../snapshot/snapshot-file.ts";
import { audition, type Part, type Understudy } from "./audition.ts";
import { KeyLog } from "./key-log.ts";
import { watchForMissingHardware } from "./missing-hardware.ts";
import { LONGEST_STALL, StallWatch } from "./stall-watch.ts";
import { Condition } from "./vital-signs.ts";
import { startedWith, watched } from "./watched.ts";

export type Changes = Misfit["cures"][number];

/** The machine's options, for trying with changes. */
export interface Alternatives {
  /** The options that the user gave, which are never overridden, and the changes that have been made to them since. */
  readonly named: Readonly<Record<string, unknown>>;
  readonly changes: Changes;
  /** Adds whatever else must change with them. */
  complete(changes: Changes): Changes;
  /** Throws an InputError if a machine could not be made with these changes. */
  check(changes: Changes): void;
  /** A machine that saves nothing, and says nothing. Absent if a run could have effects of its own. */
  openUnderstudy?(changes: Changes): Promise<Understudy>;
}

export interface Move {
  readonly problem: string;
  /** All that differs from the user's options. */
  readonly changes: Changes;
}

const WITH_A_TUBE: readonly Changes[] = [{ host: "master" }, { host: "b" }];

/** A loader that finds either of these wanting just stops, so as to give nothing away. */
const WANTED_BY_PROTECTION = ["a ROM that was sold with it", "more exact timing than this for its copy protection"];

const STARTED_BY_COMMAND = "to be fitted as a ROM ahead of BASIC and started by its own command, which *HELP may list";

/** After more than these, a crash may be of the user's own making. */
const MOST_KEYS_FOR_A_MENU = 6;
/** Each can keep the user waiting for a second. */
const MOST_AUDITIONS = 3;

export class Chooser {
  readonly keys = new KeyLog();
  /** Set once the machine is to be given up for another. */
  move: Move | undefined;
  private readonly software: Pick<Software, "kind" | "name"> | undefined;
  private readonly watchers: readonly (() => Misfit | undefined)[];
  /** The surest evidence that the user has been advised of. */
  private spokenOf: "likely" | "certain" | undefined;
  private readonly findMissingHardware: (() => string | undefined) | undefined;
  private readonly stalls: StallWatch | undefined;
  /** The parts of this machine, and of those that the software has left. */
  private readonly tried: Changes[];
  private auditions = 0;
  /** Likely problems that have been put to the test. */
  private readonly dismissed: string[] = [];
  private isBinaryRunning: boolean;

  constructor(
    private readonly runner: Runner,
    private readonly alternatives: Alternatives,
    private readonly notify: (notice: Notice) => void,
  ) {
    const machine = watched(runner);
    this.watchers = SYSTEMS.flatMap((system) => system.watchForMisfit?.(machine) ?? []);
    const { cpu, software: file, needs, names } = runner.build.plan;
    const software = (this.software = startedWith(runner));
    const isUnknown = cpu.runs6502 && !needs.service;
    this.findMissingHardware = isUnknown && software ? watchForMissingHardware(runner) : undefined;
    const mayStall = isUnknown && (software?.kind === "disc" || software?.kind === "language");
    this.stalls = mayStall ? new StallWatch(runner) : undefined;
    this.isBinaryRunning = Boolean(isUnknown && file?.kind === "program" && asksAboutTube(file.bytes));
    this.tried = [names];
  }

  /** The software is never sent back to a machine that it has left. */
  succeed({ tried }: Chooser): void {
    this.tried.push(...tried);
  }

  /**
   * For between stretches. The machine must wait for any promise that this gives.
   * @param crash What the client has died of, if anything.
   */
  review(crash?: string): Promise<void> | undefined {
    if (this.move || this.spokenOf === "certain") return undefined;
    const misfit = this.refused() ?? this.crashed(crash) ?? this.watchers.map((watch) => watch()).find(Boolean);
    const isDismissed =
      misfit?.isCuredOn && (this.dismissed.includes(misfit.problem) || this.dismissed.length >= MOST_AUDITIONS);
    if (misfit && misfit.evidence !== this.spokenOf && !isDismissed) {
      const canTest = misfit.isCuredOn && this.mayAudition && this.openAmong(misfit.cures).length > 0;
      if (canTest) return this.putToTheTest(misfit).then(() => this.reviewProgress());
      this.act(misfit);
    }
    return this.reviewProgress();
  }

  private reviewProgress(): Promise<void> | undefined {
    if (this.move) return undefined;
    const missing = this.findMissingHardware?.();
    if (missing) this.notify(notice(missing));
    if (!this.isStarting) return undefined;
    const stall = this.stalls?.find() ?? this.failedAtOnce();
    const crashed =
      stall === Condition.atPrompt && this.hasFailed && this.crashed(findStrayBreak(this.runner.follower.home));
    if (crashed && this.openAmong(crashed.cures).length > 0) return void this.act(crashed);
    if (stall !== undefined && this.mayAudition) return this.lookForBetter(stall);
    const longStall = this.stalls?.takeLongStall();
    if (longStall !== undefined) this.explain(longStall);
    return undefined;
  }

  /** The machines to try first when software gives no sign of which it wants. Most of it has no use for a Tube. */
  private get withNoTube(): Changes[] {
    return bbcMicrosFor(this.runner.build.plan);
  }

  private get usualMachines(): Changes[] {
    const hasTube = this.runner.build.plan.cpu.socket !== "empty";
    return [...this.withNoTube, ...(hasTube ? WITH_A_TUBE : [])];
  }

  /** Machine code that objects to a second processor does so as it starts, with an error. */
  private failedAtOnce(): Condition | undefined {
    const { programRunning, state, parasite } = this.runner;
    if (!this.isBinaryRunning || programRunning) return undefined;
    this.isBinaryRunning = false;
    return state.exitStatus && !state.quit && parasite.cycles < parasite.hz ? Condition.atPrompt : undefined;
  }

  /** For software that has come to a prompt. */
  private get hasFailed(): boolean {
    return hasEndedInError(this.runner.follower.home, this.runner.lastError);
  }

  private get isStarting(): boolean {
    return this.keys.strokes !== null && this.runner.breaks === 0;
  }

  private get mayAudition(): boolean {
    const { openUnderstudy } = this.alternatives;
    // Software whose contents chose its host is where it belongs.
    if (this.runner.build.plan.needs.host) return false;
    return Boolean(openUnderstudy) && this.auditions < MOST_AUDITIONS && this.isStarting && this.hasNothingToLose;
  }

  /** Likely evidence is as good as certain once a cure has been seen to work, and is dismissed if none is. */
  private async putToTheTest({ problem, cures, isCuredOn }: Misfit): Promise<void> {
    this.dismissed.push(problem);
    for (const cure of this.openAmong(cures)) {
      let isCured = false;
      const condition = await this.tryOut(cure, { observe: (other) => (isCured ||= Boolean(isCuredOn?.(other))) });
      if (isCured && condition > Condition.atPrompt) return void (this.move = { problem, changes: this.whole(cure) });
    }
  }

  /** A second machine like this one shows what is to come. It may be that the software has only paused. */
  private async lookForBetter(stall: Condition): Promise<void> {
    const isAtPrompt = stall === Condition.atPrompt;
    const bbcMicros = this.openAmong(isAtPrompt ? this.withNoTube : this.usualMachines);
    const others = bbcMicros.length > 0 ? bbcMicros : this.openAmong([{ cpu: "none" }]);
    if (others.length === 0) return;
    this.auditions++;
    const ahead = await this.tryOut({});
    if (!isAtPrompt && ahead === Condition.atPrompt) return;
    const mayHaveFinished = isAtPrompt && !this.hasFailed;
    // Many a machine that has crashed still shows its banner, which is no better than a prompt.
    let toBeat = ahead === Condition.atPrompt ? Condition.stillText : Math.max(ahead, Condition.atPrompt);
    const does = isAtPrompt ? "gives up" : stall === Condition.blank ? "shows nothing" : "stops";
    const problem = `${this.software?.name} ${does} on this machine, and gets further on another.`;
    for (const cure of others) {
      if (toBeat === Condition.lively) return;
      const condition = await this.tryOut(cure, { mayHaveFinished });
      if (condition > toBeat) [toBeat, this.move] = [condition, { problem, changes: this.whole(cure) }];
    }
  }

  private async tryOut(cure: Changes, more?: Pick<Part, "observe" | "mayHaveFinished">): Promise<Condition> {
    // A machine on which the software cannot even be launched is no better, and no concern of the user's.
    const understudy = await this.alternatives.openUnderstudy?.(this.whole(cure)).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
    const part = { strokes: this.keys.strokes ?? [], seconds: this.stalls?.secondsBusy ?? 0, ...more };
    return understudy ? audition(understudy, part) : Condition.blank;
  }

  /** No machine is known to do better, so all that can be said is what has been seen, and what it might mean. */
  private explain(stall: Condition): void {
    const { software } = this;
    const advice = this.othersToTry;
    const seen = stall === Condition.blank ? "nothing" : "nothing new";
    const [first] = this.runner.build.plan.discs;
    const isProtectedTape = software?.kind === "disc" && first?.contents === "tape" && first.flaw;
    const needs = [
      ...(advice ? ["another machine"] : []),
      ...(software?.kind === "language" ? [STARTED_BY_COMMAND] : []),
      ...(isProtectedTape ? WANTED_BY_PROTECTION : ["something that is not emulated"]),
    ];
    const problem = `${software?.name} has shown ${seen} for ${LONGEST_STALL} seconds. If that is wrong, it may need`;
    this.notify(notice(`${problem} ${needs.join(", or ")}.`, advice));
  }

  private act(misfit: Misfit): void {
    const { evidence } = misfit;
    const { refusal } = this.runner;
    const cures = this.untried(misfit.cures);
    const changes = cures.find((cure) => this.isOpenTo(cure));
    if (changes && evidence === "certain" && this.hasNothingToLose) {
      this.move = { problem: misfit.problem, changes: this.whole(changes) };
      return;
    }
    this.spokenOf = evidence;
    const advice = this.adviceFor(cures);
    // The software has been given a refusal as an error, and a front end follows that up in its own time.
    if (refusal) this.runner.refusal = { ...refusal, advice: advice ?? refusal.advice };
    else if (advice) this.notify(notice(misfit.problem, advice));
  }

  /** For a hang with no known cause: the machines left to try, if there are any. */
  get othersToTry(): Advice | undefined {
    const { plan } = this.runner.build;
    const others = this.untried(this.usualMachines);
    if (!plan.cpu.runs6502 || this.software?.kind !== "disc" || others.length === 0) return undefined;
    const roms = others.map((changes) => this.obstacleTo(changes)?.advice).find((advice) => advice?.kind === "roms");
    return { kind: "options", anyOf: others.map((changes) => this.whole(changes)), roms };
  }

  private get hasNothingToLose(): boolean {
    const { build, host, state, recorder } = this.runner;
    const { plan, recipe } = build;
    // Open files are written out when a machine is left.
    this.runner.flush();
    const hasSaved =
      (recipe.volume ? recipe.volume.hasChanged : volumeIn(state)?.files.length) ||
      host.discs.some((disc) => disc?.changed);
    const hasSameDiscs = host.discs.every((disc) => !disc || plan.discs.some((given) => given.disc === disc));
    return !hasSaved && hasSameDiscs && !recorder && this.keys.codes !== null;
  }

  private refused(): Misfit | undefined {
    const { problem, advice } = this.runner.refusal ?? {};
    if (!problem || advice?.kind !== "options" || !advice.use) return undefined;
    return { problem, cures: [advice.use], evidence: "certain" };
  }

  /** A disc that brings down the client was not written with one in mind. */
  private crashed(problem: string | undefined): Misfit | undefined {
    const { cpu, isBbcMicro } = this.runner.build.plan;
    const isDiscsDoing =
      this.software?.kind === "disc" && (this.keys.codes?.length ?? Infinity) <= MOST_KEYS_FOR_A_MENU;
    if (!problem || !cpu.runs6502 || !isDiscsDoing) return undefined;
    return {
      problem,
      cures: isBbcMicro ? [{ cpu: "none" }] : [...this.withNoTube, { cpu: "none" }],
      evidence: "certain",
    };
  }

  private whole(changes: Changes): Changes {
    return this.alternatives.complete({ ...this.alternatives.changes, ...changes });
  }

  private untried(cures: readonly Changes[]): Changes[] {
    const { names } = this.runner.build.plan;
    const isSame = (cure: Changes, parts: Changes) =>
      Object.entries({ ...names, ...cure }).every(([option, value]) => parts[option] === value);
    return cures.filter((cure) => !this.tried.some((parts) => isSame(cure, parts)));
  }

  private openAmong(cures: readonly Changes[]): Changes[] {
    return this.untried(cures).filter((cure) => this.isOpenTo(cure));
  }

  private isOpenTo(changes: Changes): boolean {
    return !this.overrides(changes) && !this.obstacleTo(changes);
  }

  private overrides(changes: Changes): boolean {
    const { named } = this.alternatives;
    const differs = (option: string, value: string) => String(named[option] ?? value).toLowerCase() !== value;
    return Object.entries(changes).some(([option, value]) => differs(option, value));
  }

  private obstacleTo(changes: Changes): InputError | undefined {
    try {
      return void this.alternatives.check(this.whole(changes));
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  /** The first cure that needs at most some ROMs, with every option that it takes. */
  private adviceFor(cures: readonly Changes[]): Advice | undefined {
    const respectful = cures.filter((cure) => !this.overrides(cure));
    for (const cure of [...respectful, ...cures]) {
      const obstacle = this.obstacleTo(cure);
      if (!obstacle) return { kind: "options", use: this.whole(cure) };
      if (obstacle.advice?.kind === "roms") return { kind: "options", use: this.whole(cure), roms: obstacle.advice };
    }
    return undefined;
  }
}
