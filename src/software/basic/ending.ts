// When a program in 6502 BASIC is over, and how it went.
import { ROM_ADDRESS, ROM_BYTES } from "../../media/rom-header.ts";
import {
  type CalledProgram,
  Client,
  clientPointer,
  errorMessageAt,
  peekWord,
  ranIntoEmptyMemory,
} from "../client-6502.ts";
import type { Ending, Home } from "../system.ts";

/** What every 6502 version of BASIC keeps where. */
export const Basic = {
  himem: 0x06,
  errorLine: 0x08,
  pageHighByte: 0x18,
  expressionPointer: 0x19,
  lineInputBlock: 0x37,
  /** INPUT reads into &0600 instead. */
  commandBuffer: 0x700,
} as const;

/** The MOS does not keep the address of OSWORD 0's block, as a client does, but it does keep the buffer's. */
const MOS_LINE_BUFFER = 0xe8;

/** Asked while a line is wanted. */
export function wantsCommand(home: Home): boolean {
  const { side, memory } = home;
  const isAsking =
    side === "host"
      ? peekWord(memory, MOS_LINE_BUFFER) === Basic.commandBuffer
      : clientPointer(home, "lineInputBlock") === Basic.lineInputBlock;
  return isAsking && peekWord(memory, Basic.lineInputBlock) === Basic.commandBuffer;
}

const Mos = { pagedRom: 0xf4, errorHandler: 0x202, languageRom: 0x28c } as const;

/** A program that is itself a BASIC has only begun when it prompts. It takes the errors, and pages the language out. */
const isAnotherBasic = ({ side, memory }: Home): boolean =>
  side === "host" &&
  peekWord(memory, Mos.errorHandler) < ROM_ADDRESS &&
  memory.peek(Mos.pagedRom, 1)[0] !== memory.peek(Mos.languageRom, 1)[0];

export const BASIC_ENDING: Ending<CalledProgram> = {
  prompt: ">",
  isOver: ({ inputRequest, home }) => inputRequest === "line" && wantsCommand(home) && !isAnotherBasic(home),
  status({ memory }, { caller: language }) {
    // The default error handler is a line of BASIC inside the ROM. If that ran, it held the last expression.
    const offset = peekWord(memory, Basic.expressionPointer) - language;
    return offset >= 0 && offset < ROM_BYTES ? 1 : 0;
  },
  cause: ranIntoEmptyMemory,
  fault({ memory }) {
    const message = errorMessageAt(memory, peekWord(memory, Client.lastError));
    return { message, lineNumber: peekWord(memory, Basic.errorLine) };
  },
};
