// A machine as the systems see it, when they look for signs that it is the wrong one.
import type { Software, WatchedMachine } from "../../software/system.ts";
import { ENDINGS } from "../program-follower.ts";
import type { Runner } from "../runner.ts";

const addressIn = (text: string): number => parseInt(text.replace(/^&/, ""), 16);

/** The endings that are known by a prompt say when that prompt is up, whether or not there has been a program. */
export const isAtPrompt = ({ isStarved, follower }: Runner): boolean =>
  isStarved && [...ENDINGS].some(([kind, ending]) => ending.prompt && ending.isOver(follower, { kind }));

/** A disc that is booted from drive 0, as the page does it, is the software as much as one that is the file. */
export function startedWith({ build: { plan, recipe } }: Runner): Pick<Software, "kind" | "name"> | undefined {
  const [first] = plan.discs;
  return plan.software ?? (recipe.boot && first ? { kind: "disc", name: first.disc.name } : undefined);
}

export function watched(runner: Runner): WatchedMachine {
  const { build, host, parasite } = runner;
  return {
    parts: build.plan,
    client: build.client,
    hasBuiltinClient: build.recipe.client?.isBuiltin ?? !build.recipe.client,
    host,
    parasite,
    get hostPc() {
      return host.address === null ? null : addressIn(host.address);
    },
    get parasitePc() {
      return addressIn(parasite.address);
    },
    file: startedWith(runner)?.kind,
    get mode() {
      return host.pen.mode;
    },
    get programRunning() {
      return runner.programRunning;
    },
    get isStarved() {
      return runner.isStarved;
    },
    get seconds() {
      return parasite.cycles / parasite.hz;
    },
  };
}
