// The launcher pauses before and after its program, until the console has read the screen. That is how the program's
// text is told from DOS's own. They meet in the area that a PC's BIOS leaves for programs to talk to each other in.
import { textBytes } from "../../base/bytes.ts";
import type { Ending } from "../system.ts";

/** The launcher writes the mark and waits. The console lets it go by clearing the mark's first byte. */
export const Mailbox = { mark: 0x4f0, returnCode: 0x4f4, phase: 0x4f5, segment: 0x4f6 } as const;
export const MARK = textBytes("TUBE");
export const Phase = { starting: 1, ended: 2 } as const;

export const isPaused = (ram: Uint8Array): boolean => MARK.every((byte, at) => ram[Mailbox.mark + at] === byte);

export const DOS_ENDING: Ending = {
  prompt: "",
  isOver({ home: { memory } }) {
    const [first, ...rest] = memory.peek(Mailbox.mark, MARK.length);
    const wasReleased = first === 0 && rest.every((byte, at) => byte === MARK[at + 1]);
    return wasReleased && memory.peek(Mailbox.phase, 1)[0] === Phase.ended;
  },
  status: ({ memory }) => memory.peek(Mailbox.returnCode, 1)[0],
};
