// Why a disc has not booted. No call says so: the machine just arrives at a prompt that it should not have.
import { notice, type Notice } from "../base/advice.ts";
import type { RecognisedDisc } from "../media/disc/recognise.ts";
import { ROM_ADDRESS } from "../media/rom-header.ts";
import { BASIC_ENDING, wantsCommand } from "./basic/ending.ts";
import { currentProgram, findStrayBreak } from "./client-6502.ts";
import type { Home, Parts } from "./system.ts";

/** The first time that a machine asks for a line. */
export interface FirstPrompt {
  readonly home: Home;
  /** The end of what it has printed. */
  readonly text: string;
  /** The latest error that the host has raised. */
  readonly error?: string;
}

export interface BootFailure extends Notice {
  /** There was nothing to boot, which is no failure to someone who goes on to type commands. */
  readonly isMild?: boolean;
}

/** Every client's prompt ends so, the ARM's with a space. */
const CLIENT_PROMPT = /(^|\n)\w?\* ?$/;

/** The `*OPT 4` setting. Both filing systems keep it in the disc's second sector. */
export function bootOptionOf({ disc, contents }: RecognisedDisc): number | undefined {
  const sector = disc.read(0, 0, 1);
  if (contents === "adfs") return sector?.[0xfd];
  return contents === "dfs" && sector ? (sector[6] >> 4) & 3 : undefined;
}

const basicHasFailed = (home: Home): boolean =>
  BASIC_ENDING.status(home, { kind: "basic", caller: currentProgram(home) }) !== 0;

/**
 * For a 6502 at a prompt. `error` is the latest that the host has raised. A client's current program goes back to being
 * the language when code returns, but not after an error.
 */
export const hasEndedInError = (home: Home, error: string | undefined): boolean =>
  error !== undefined || currentProgram(home) < ROM_ADDRESS || basicHasFailed(home);

/** For a language that was given as the file. Only an error that it does not handle leads to the client's prompt. */
export function findLanguageFailure({ home, text, error }: FirstPrompt, name: string): BootFailure | undefined {
  if (home.side !== "parasite" || !error || !CLIENT_PROMPT.test(text)) return undefined;
  const problem = `${name} did not start: it stopped with the error "${error}". If it is one of a set, fit the other ROMs too.`;
  return notice(problem);
}

/** For the disc in drive 0. */
export function findBootFailure({ home, text, error }: FirstPrompt, parts: Parts): BootFailure | undefined {
  const { cpu, resident, discs } = parts;
  const [first] = discs;
  const { name } = first.disc;
  const atClient = home.side === "parasite" && CLIENT_PROMPT.test(text);
  const system = resident?.discs?.includes(first) ? resident.discs.bootDisc : undefined;
  if (system)
    return atClient ? notice(`${name} has no system to boot. Put ${system} first, and this disc second.`) : undefined;

  const atBasic = (cpu.runs6502 || home.side === "host") && wantsCommand(home);
  if (!atClient && !atBasic) return undefined;
  const failedInBasic = atBasic && basicHasFailed(home);
  const cause = failedInBasic ? BASIC_ENDING.fault?.(home).message : error && text.includes(error) ? error : undefined;
  const crash = cause && findStrayBreak(home);
  if (crash) return notice(`${name} did not boot. ${crash}`);
  if (cause) return notice(`${name} did not boot: it stopped with the error "${cause}".`);
  if (bootOptionOf(first) !== 0) return undefined;
  return { ...notice(`${name} does not boot by itself: its boot option is off. *CAT lists its files.`), isMild: true };
}
