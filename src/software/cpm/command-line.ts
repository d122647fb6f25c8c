// What CP/M's command processor leaves in page zero for a program: its arguments, and the first two as file names.
import { textBytes } from "../../base/bytes.ts";
import type { Memory } from "../names.ts";

const FILE_CONTROL_BLOCKS = [0x5c, 0x6c];
const CURRENT_RECORD = 0x7c;
const TAIL = 0x80;
/** A drive, a name and a type. Each part ends at a space or at one of the processor's marks. */
const FILE_NAME = /^ *(?:([A-P]):)?([^ =_.:;<>]*)(?:\.([^ =_.:;<>]*))?/;

const field = (text: string, length: number) =>
  textBytes(text.replace(/\*.*/s, "?".repeat(length)).padEnd(length).slice(0, length));

export function setCommandLine(memory: Memory, commandTail: string | undefined): void {
  const tail = commandTail === undefined ? "" : ` ${commandTail.toUpperCase()}`;
  let rest = tail;
  for (const block of FILE_CONTROL_BLOCKS) {
    const [whole = "", drive = "", name = "", type = ""] = FILE_NAME.exec(rest) ?? [];
    rest = rest.slice(whole.length);
    const driveNumber = drive ? drive.charCodeAt(0) - "@".charCodeAt(0) : 0;
    memory.poke(block, [driveNumber, ...field(name, 8), ...field(type, 3), 0, 0, 0, 0]);
  }
  memory.poke(CURRENT_RECORD, [0]);
  memory.poke(TAIL, [tail.length, ...textBytes(tail), 0]);
}
