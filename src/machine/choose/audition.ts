// Tries software on a machine out of sight, from power-on, with the keys that the user has pressed.
import type { WatchedMachine } from "../../software/system.ts";
import type { Runner } from "../runner.ts";
import { Condition, overall, VitalSigns } from "./vital-signs.ts";
import { watched } from "./watched.ts";

export interface Understudy {
  readonly runner: Runner;
  run(limit: { readonly seconds: number }): Promise<void>;
  screenText(): string[];
}

export interface Part {
  readonly keys: readonly number[];
  /** How long the software ran before it fell under suspicion. Nothing that it does sooner counts. */
  readonly seconds: number;
  /** Is called after each second. */
  readonly observe?: (machine: WatchedMachine) => void;
}

/** In emulated seconds, as all times are. */
const SPELL = 10;
/** A real drive can take this long to load what the native host has at once. */
const LONGEST_LOAD = 20;

/** How the software ends up. It is over as soon as it has been lively for a spell, or has ended. */
export async function audition(machine: Understudy, { keys, seconds, observe }: Part): Promise<Condition> {
  const { runner } = machine;
  const signs = new VitalSigns(runner);
  const looks: Condition[] = [];
  if (keys.length > 0) runner.type(keys);
  for (let second = 0; second < seconds + LONGEST_LOAD; second++) {
    await machine.run({ seconds: 1 });
    // A tape takes minutes, none of which count.
    while (runner.host.isLoadingTape && !runner.isStarved && !runner.state.quit) await machine.run({ seconds: 1 });
    if (runner.refusal || runner.deadlock) return Condition.blank;
    observe?.(watched(runner));
    if (runner.state.exitStatus === 0) return Condition.lively;
    const look = signs.look();
    if (look === Condition.atPrompt || isAtMastersPrompt(machine)) return Condition.atPrompt;
    if (second >= seconds) looks.push(look);
    if (looks.length >= SPELL && overall(looks.slice(-SPELL)) === Condition.lively) return Condition.lively;
  }
  return overall(looks.slice(-SPELL));
}

/** With no language, a Master has a prompt of its own. */
const isAtMastersPrompt = (machine: Understudy): boolean =>
  machine.runner.console.inputRequest === "line" && machine.screenText().join("\n").trimEnd().endsWith("\n*");
