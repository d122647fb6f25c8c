// Tries software on a machine out of sight, from power-on, with the keys that the user has pressed.
import type { WatchedMachine } from "../../software/system.ts";
import type { Runner } from "../runner.ts";
import type { Stroke } from "./key-log.ts";
import { Condition, overall, VitalSigns } from "./vital-signs.ts";
import { watched } from "./watched.ts";

export interface Understudy {
  readonly runner: Runner;
  run(limit: { readonly seconds: number }): Promise<void>;
  screenText(): string[];
}

export interface Part {
  readonly strokes: readonly Stroke[];
  /** How long the software ran before it fell under suspicion. Nothing that it does sooner counts. */
  readonly seconds: number;
  /** It may have come to a proper end, which a slower machine must be given the time to reach too. */
  readonly mayHaveFinished?: boolean;
  /** Is called after each second. */
  readonly observe?: (machine: WatchedMachine) => void;
}

/** In emulated seconds, as all times are. */
const SPELL = 10;
/** A real drive can take this long to load what the native host has at once. */
const LONGEST_LOAD = 20;
/** A BBC Micro by itself has a slower processor, which must also do the drawing that the native host does in no time. */
const SLOWEST_RATIO = 3;
const LONGEST_DRAWING = 90;

/** The MOS reads the keyboard too, as it starts, and a menu may not be ready for a key as soon as it looks for one. */
const BEFORE_A_KEY = 4;
const KEY_HELD = 0.25;

/** How the software ends up. It is over as soon as it has been lively for a spell, or has ended. */
export async function audition(machine: Understudy, part: Part): Promise<Condition> {
  const { strokes, seconds, mayHaveFinished, observe } = part;
  const limit = mayHaveFinished ? SLOWEST_RATIO * seconds + LONGEST_DRAWING : seconds + LONGEST_LOAD;
  const { runner } = machine;
  const signs = new VitalSigns(runner);
  const waiting = [...strokes];
  let looks: Condition[] = [];
  for (let second = 0; second < limit; second++) {
    await machine.run({ seconds: 1 });
    // A tape takes minutes, none of which count.
    while (runner.host.isLoadingTape && !runner.isStarved && !runner.state.quit) await machine.run({ seconds: 1 });
    if (runner.refusal || runner.deadlock) return Condition.blank;
    observe?.(watched(runner));
    if (runner.state.exitStatus === 0) return Condition.lively;
    const look = signs.look();
    const stroke = runner.isStarved || signs.looksWantingKey >= BEFORE_A_KEY ? waiting.shift() : undefined;
    if (stroke) {
      await perform(machine, stroke);
      [looks, second, signs.looksWantingKey] = [[], second - signs.looksWantingKey, 0];
      continue;
    }
    if (look === Condition.atPrompt || isAtMastersPrompt(machine)) return Condition.atPrompt;
    if (second >= seconds) looks.push(look);
    const mayYetFinish = mayHaveFinished && !runner.console.waitingForInput;
    if (!mayYetFinish && looks.length >= SPELL && overall(looks.slice(-SPELL)) === Condition.lively)
      return Condition.lively;
  }
  return overall(looks.slice(-SPELL));
}

async function perform(machine: Understudy, stroke: Stroke): Promise<void> {
  const { runner } = machine;
  if ("codes" in stroke) return runner.type(stroke.codes);
  runner.console.keyDown(stroke.key);
  await machine.run({ seconds: KEY_HELD });
  runner.host.keyUp(stroke.key);
}

/** With no language, a Master has a prompt of its own. */
const isAtMastersPrompt = (machine: Understudy): boolean =>
  machine.runner.console.inputRequest === "line" && machine.screenText().join("\n").trimEnd().endsWith("\n*");
