// When a 6502 program is over, BASIC or the client just prompts for its next command. A program can print the same
// prompt and ask for a line too, so the two are told apart by where in memory the line is wanted.
import { bytesText, readNumber } from "../base/bytes.ts";
import { hex } from "../base/hex.ts";
import { ROM_ADDRESS } from "../media/rom-header.ts";
import type { Memory } from "./names.ts";
import type { Home } from "./system.ts";

/** What every 6502 client keeps where. */
export const Client = {
  /** The MOS has this in the same place. */
  lastError: 0xfd,
  commandBuffer: 0x236,
  start: 0xf800,
  /** Some for the 65816 are larger, but none reaches below this. */
  lowest: 0xf000,
} as const;

/** Its pointers, where Acorn's client has them. */
const POINTERS = { currentProgram: 0xee, lineInputBlock: 0xf8 } as const;

/** A program that was started by the client's `caller`: for BASIC, that is where the language is. */
export type CalledProgram = { readonly kind: string; readonly caller: number };

export const peekWord = (memory: Memory, address: number): number => readNumber(memory.peek(address, 2), 0, 2);

export const clientPointer = ({ memory, clientShift = 0 }: Home, name: keyof typeof POINTERS): number =>
  peekWord(memory, POINTERS[name] + clientShift);

export const currentProgram = (home: Home): number =>
  home.side === "host" ? ROM_ADDRESS : clientPointer(home, "currentProgram");

const LONGEST_ERROR = 255;

/** An error's message follows its number, and ends with a zero. */
export function errorMessageAt(memory: Memory, number: number): string {
  const text = memory.peek(number + 1, LONGEST_ERROR);
  return bytesText(text.subarray(0, text.indexOf(0)));
}

/** Zero is BRK, so to run into empty memory raises error 0, with no message. */
export function ranIntoEmptyMemory({ memory }: Home): string | undefined {
  const number = peekWord(memory, Client.lastError);
  const isEmpty = number > 0 && memory.peek(number - 1, 3).every((byte) => byte === 0);
  return isEmpty ? `The program ran into empty memory at ${hex(number - 1, 4)}.` : undefined;
}

/**
 * Only for after an error, since a client points at code that it enters too. A BRK that was not meant as an error takes
 * whatever follows it for a message. Only a language's own messages hold tokens.
 */
export function findStrayBreak(home: Home): string | undefined {
  const { memory } = home;
  const number = peekWord(memory, Client.lastError);
  // Code that was entered at Break and has returned is still the current program, as it would be after an error.
  if (number === currentProgram(home)) return undefined;
  const isStray = number > 0 && number < ROM_ADDRESS && /[^ -~\r\n]/.test(errorMessageAt(memory, number));
  return isStray ? "The program has crashed, by running into its data." : undefined;
}
