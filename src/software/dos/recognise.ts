// The programs that only DOS Plus runs, apart from `.COM` files.
import { bytesText, readNumber } from "../../base/bytes.ts";
import type { Candidate } from "../system.ts";

const Exe = { mark: "MZ", lastPageBytes: 2, pageSize: 512, newHeaderAt: 0x3c } as const;
/** A CP/M-86 program starts with a record of descriptors: a group's type, then its length in paragraphs. */
const Cmd = { headerSize: 128, codeTypes: [1, 9], paragraph: 16 } as const;

export const isExe = (bytes: Uint8Array): boolean =>
  bytesText(bytes.subarray(0, 2)) === Exe.mark && readNumber(bytes, Exe.lastPageBytes, 2) <= Exe.pageSize;

const isCmd = (bytes: Uint8Array) =>
  Cmd.codeTypes.some((type) => type === bytes[0]) &&
  Cmd.headerSize + readNumber(bytes, 1, 2) * Cmd.paragraph <= bytes.length;

export const isDosProgram = ({ bytes, extension }: Candidate): boolean =>
  isExe(bytes) || (extension === "cmd" && isCmd(bytes));

/** One of those has only a stub for DOS, which says that it cannot run there. */
export function isForWindows(bytes: Uint8Array): boolean {
  if (!isExe(bytes) || bytes.length < Exe.newHeaderAt + 4) return false;
  const header = readNumber(bytes, Exe.newHeaderAt, 4);
  return bytesText(bytes.subarray(header, header + 4)) === "PE\0\0";
}
