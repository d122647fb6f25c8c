// DOS Plus 1.2 differs from MS-DOS in three ways that stop ordinary programs. The launcher makes up for them, with a handler
// that stands in front of DOS's own for as long as its program runs.
//
// - It refuses to write no bytes to an empty file, which Microsoft's later C libraries do to each file that they create.
// - It gives an `.EXE` all the memory, however little its header asks for, so the program can never allocate any.
// - It takes a line that is only CTRL-Z as text, and not as the end of the keyboard's input.
import { readNumber } from "../../base/bytes.ts";
import { AX, dos, Dos, DOS_INTERRUPT, DX, JNZ, JZ, load, loadAl, skip, storeWord, word } from "./x86.ts";

/** Offsets in the launcher's segment: the handler, the vector that it replaced, and the paragraphs that a program is due. */
export const Repairs = { oldVector: 0x270, paragraphs: 0x274, handler: 0x280 } as const;

export const PARAGRAPH = 16;
const ExeHeader = { pages: 4, paragraphs: 8, leastExtra: 10, mostExtra: 12, pageSize: 512 } as const;
const PREFIX_PARAGRAPHS = 16;
const Seek = { fromStart: 0, fromHere: 1, fromEnd: 2 } as const;
const IN_CS = 0x2e;

const when = (call: number, code: number[][]) => [0x80, 0xfc, call, ...skip(JNZ, code.flat())]; // CMP AH,call
/** CX is 0 already. Leaves Z set if the file's pointer is then 0. After an error, AX holds its number. */
const seek = (from: number) => [...load(DX, 0), ...loadAl(from), ...dos(Dos.seek), 0x09, 0xd0]; // OR AX,DX

const SHRINK = [
  [0x50, 0x53, 0x06], // PUSH AX, BX, ES
  [...dos(Dos.programSegment), 0x8e, 0xc3], // MOV ES,BX
  [IN_CS, 0x8b, 0x1e, ...word(Repairs.paragraphs), ...dos(Dos.resize)], // MOV BX,[paragraphs]
  [0x07, 0x5b, 0x58], // POP ES, BX, AX
].flat();

/** STI: RETF 2, which gives the caller the carry as it is now. */
const RETURN = [0xfb, 0xca, ...word(2)];
/** OR has cleared the carry. POP DX, AX. */
const SUCCEED = [0x5a, 0x58, ...load(AX, 0), ...RETURN];

const WRITE_NOTHING = [
  [0x50, 0x52], // PUSH AX, DX
  seek(Seek.fromHere),
  skip(JNZ, [...seek(Seek.fromEnd), ...skip(JNZ, SUCCEED), ...seek(Seek.fromStart)]),
  [0x5a, 0x58], // POP DX, AX
].flat();

const END_LINE = [0x1a, 0x0d, 0x0a];
/** MOV [SI],AX, since MS-DOS would leave no CTRL-Z in the buffer. */
const NOTHING_READ = [...load(AX, 0), 0x89, 0x04];
const READ_KEYBOARD = [
  [0x9c, IN_CS, 0xff, 0x1e, ...word(Repairs.oldVector)], // PUSHF: CALL FAR [oldVector]
  [0x9c, 0x56, 0x89, 0xd6, 0x3d, ...word(END_LINE.length)], // PUSHF: PUSH SI: MOV SI,DX: CMP AX,length
  skip(JNZ, [0x81, 0x3c, ...END_LINE.slice(0, 2), ...skip(JNZ, NOTHING_READ)]), // CMP WORD [SI],line
  [0x5e, 0x9d, ...RETURN], // POP SI: POPF
].flat();

export const HANDLER = [
  when(Dos.resize, [[IN_CS, ...storeWord(Repairs.paragraphs, word(0))]]),
  when(Dos.allocate, [[IN_CS, 0x83, 0x3e, ...word(Repairs.paragraphs), 0], skip(JZ, SHRINK)]), // CMP [paragraphs],0
  when(Dos.read, [[0x09, 0xdb], skip(JNZ, READ_KEYBOARD)]), // OR BX,BX
  when(Dos.write, [[0x09, 0xc9], skip(JNZ, WRITE_NOTHING)]), // OR CX,CX
  [IN_CS, 0xff, 0x2e, ...word(Repairs.oldVector)], // JMP FAR [oldVector]
].flat();

const vectorCall = (call: number) => [...loadAl(DOS_INTERRUPT), ...dos(call)];

/** This changes ES. */
export const INSTALL = [
  vectorCall(Dos.getVector),
  [0x89, 0x1e, ...word(Repairs.oldVector), 0x8c, 0x06, ...word(Repairs.oldVector + 2)], // From BX and ES
  [...load(DX, Repairs.handler), ...vectorCall(Dos.setVector)],
].flat();

/** PUSH DS: LDS DX,[oldVector], and POP DS. */
export const REMOVE = [0x1e, 0xc5, 0x16, ...word(Repairs.oldVector), ...vectorCall(Dos.setVector), 0x1f];

/** The memory that MS-DOS would give an `.EXE`, or 0 if that is all there is. */
export function paragraphsDue(exe: Uint8Array): number {
  const field = (offset: number) => readNumber(exe, offset, 2);
  const image = (field(ExeHeader.pages) * ExeHeader.pageSize) / PARAGRAPH - field(ExeHeader.paragraphs);
  const due = PREFIX_PARAGRAPHS + image + Math.max(field(ExeHeader.leastExtra), field(ExeHeader.mostExtra));
  // A program that asks for nothing extra is loaded at the top of all the memory.
  return field(ExeHeader.mostExtra) === 0 || due > 0xffff ? 0 : due;
}
