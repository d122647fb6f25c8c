// Why a disc has not booted. No call says so: the machine just arrives at a prompt that it should not have.
import { notice, type Notice } from "../base/advice.ts";
import type { RecognisedDisc } from "../media/disc/recognise.ts";
import { ROM_ADDRESS } from "../media/rom-header.ts";
import { BASIC_ENDING, wantsCommand } from "./basic/ending.ts";
import { Client, currentProgram, errorMessageAt, findStrayBreak, peekWord } from "./client-6502.ts";
import type { Memory } from "./names.ts";
import type { Home, Parts } from "./system.ts";

/** The first time that a machine asks for a line. */
export interface FirstPrompt {
  readonly home: Home;
  /** The end of what it has printed. */
  readonly text: string;
  /** The latest error that the host has raised. */
  readonly error?: string;
  /** The first command that nothing answered to, as it was echoed. */
  readonly unknownCommand?: string;
}

export interface BootFailure extends Notice {
  /** There was nothing to boot, which is no failure to someone who goes on to type commands. */
  readonly isMild?: boolean;
}

/** Every client's prompt ends so, the ARM's with a space. */
const CLIENT_PROMPT = /(^|\n)\w?\* ?$/;

/** The number of the error that is raised when no ROM and no file answers to a `*` command. */
const UNKNOWN_COMMAND = 0xfe;

/** The message of a 6502's latest error, if that was for an unknown command. */
export function unknownCommandError({ memory }: Home): string | undefined {
  const number = peekWord(memory, Client.lastError);
  return memory.peek(number, 1)[0] === UNKNOWN_COMMAND ? errorMessageAt(memory, number) : undefined;
}

/** A boot file's lines are echoed at the prompt, so the command that failed is the last thing before its error. */
export function commandBefore(error: string, text: string): string | undefined {
  const at = text.indexOf(`\n${error}\n`);
  return at < 0 ? undefined : /(?:^|\n)[>*] *\*? *(\w\S*).*\n*$/.exec(text.slice(0, at))?.[1];
}

/** The MOS notes each slot's type here as it starts, and so knows of a ROM in sideways RAM only after a restart. */
const ROM_TYPES = { start: 0x2a1, slots: 16, language: 0x40 } as const;

export const countLanguages = (host: Memory): number =>
  host.peek(ROM_TYPES.start, ROM_TYPES.slots).filter((type) => type & ROM_TYPES.language).length;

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
export function findBootFailure(prompt: FirstPrompt, parts: Parts): BootFailure | undefined {
  const { home, text, error, unknownCommand } = prompt;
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
  const lack = unknownCommand
    ? ` Nothing here answers to its command *${unknownCommand}. If that belongs to a ROM, fit the ROM too.`
    : "";
  if (cause) return notice(`${name} did not boot: it stopped with the error "${cause}".${lack}`);
  if (bootOptionOf(first) !== 0) return undefined;
  return { ...notice(`${name} does not boot by itself: its boot option is off. *CAT lists its files.`), isMild: true };
}
