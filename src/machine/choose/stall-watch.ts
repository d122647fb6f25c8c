// Notices when software that has just been started seems to have stopped getting anywhere. That is only a suspicion: it
// may be working something out, or have finished.
import { bootOptionOf } from "../../software/boot.ts";
import type { Runner } from "../runner.ts";
import { Condition, VitalSigns } from "./vital-signs.ts";
import { isAtPrompt, startedWith } from "./watched.ts";

/** In emulated seconds, as all times are. Taking a picture costs about as much as running for this long. */
const BETWEEN_LOOKS = 1;
const PATIENCE = 5;
/** Software that has run for this long, not counting its waits for a key, has started. */
const LONGEST_START = 90;
export const LONGEST_STALL = 20;
/** From above the MOS's timers to the top of a BBC Micro's RAM. */
const VARIABLES = { start: 0x400, bytes: 0x7c00 } as const;

export class StallWatch {
  /** How long it has run, not counting its waits for a key. */
  secondsBusy = 0;
  private readonly signs: VitalSigns;
  private variables: Uint8Array | undefined;
  private lastLook = 0;
  private secondsLifeless = 0;
  private readonly longStalls = new Set<Condition>();
  private condition: Condition = Condition.lively;
  private wasStarved = false;
  /** Each stall is reported once. */
  private isReported = false;
  private isBooting: boolean;

  constructor(private readonly runner: Runner) {
    const [first] = runner.build.plan.discs;
    this.signs = new VitalSigns(runner);
    this.isBooting = startedWith(runner)?.kind === "disc" && bootOptionOf(first) !== 0;
  }

  /** For between stretches. Gives the software's condition when it has newly stalled. */
  find(): Condition | undefined {
    const { runner } = this;
    if (this.secondsBusy > LONGEST_START) return undefined;
    if (this.isBooting && isAtPrompt(runner)) {
      this.isBooting = false;
      return Condition.atPrompt;
    }
    const condition = runner.deadlock ? Condition.blank : this.look();
    if (condition === undefined || this.isReported) return undefined;
    this.isReported = true;
    return condition;
  }

  /** Gives each of the software's conditions once, when it has been stalled for longer than anyone would wait. */
  takeLongStall(): Condition | undefined {
    if (this.longStalls.has(this.condition) || this.secondsLifeless < LONGEST_STALL) return undefined;
    this.longStalls.add(this.condition);
    return this.condition;
  }

  /** A program that is working something out keeps changing its variables. */
  private isWorking(): boolean {
    const before = this.variables;
    const now = (this.variables = this.runner.follower.home.memory.peek(VARIABLES.start, VARIABLES.bytes).slice());
    return before !== undefined && now.some((byte, offset) => byte !== before[offset]);
  }

  private look(): Condition | undefined {
    const { parasite, isStarved } = this.runner;
    const now = parasite.cycles / parasite.hz;
    const seconds = now - this.lastLook;
    // A run with no more input ends as soon as a key is wanted.
    const isNewlyStarved = isStarved && !this.wasStarved;
    if (seconds < BETWEEN_LOOKS && !isNewlyStarved) return undefined;
    const condition = this.signs.look();
    const isStill = condition === Condition.stillText || condition === Condition.stillPicture;
    const isLifeless = condition === Condition.blank || (isStill && !this.isWorking());
    if (!this.wasStarved && !this.runner.host.isLoadingTape) this.secondsBusy += seconds;
    [this.lastLook, this.wasStarved] = [now, isStarved];
    this.condition = condition;
    this.secondsLifeless = isLifeless ? this.secondsLifeless + seconds : 0;
    this.isReported &&= isLifeless;
    return isLifeless && (isStarved || this.secondsLifeless >= PATIENCE) ? condition : undefined;
  }
}
