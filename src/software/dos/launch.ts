// Runs a program under DOS Plus. A small launcher is started as part of the boot, and waits to be told the program's name.
// It has DOS load that from the folder's disc in the usual way, and then asks for its return code.
import { readNumber, textBytes } from "../../base/bytes.ts";
import { InputError } from "../../base/errors.ts";
import { foreignName } from "../../media/disc/tree.ts";
import { isDosName } from "../../media/fat/directory.ts";
import { FolderDrive } from "../../media/folder-drive/folder-drive.ts";
import type { Wishes } from "../../media/folder-drive/selection.ts";
import type { Candidate, Stage } from "../system.ts";
import { DOS_DRIVE } from "./drive.ts";
import { Mailbox, MARK, Phase } from "./pause.ts";
import { isExe } from "./recognise.ts";
import { HANDLER, INSTALL, PARAGRAPH, paragraphsDue, REMOVE, Repairs } from "./repairs.ts";
import { BX, CX, DI, dos, Dos, DX, JNC, JNZ, JZ, load, loadAh, loadAl, SI, skip, SP } from "./x86.ts";
import { storeCs, storeWord, word } from "./x86.ts";

const LAUNCHER = "G";
const RETURN = 13;
const DRIVE_B = 1;
/** A Model B has no calendar, so DOS asks for the date and the time before it gives its prompt. */
const MOST_QUESTIONS = 2;
const PROMPT = /(^|\n)[A-P](:\\.*)?>$|new (date|time)[^\n]*: $/i;

/** Where the launcher keeps things, in its own segment. `Repairs` has the space before the tail. */
const At = {
  fcb1: 0x5c,
  fcb2: 0x6c,
  start: 0x100,
  pause: 0x1d0,
  block: 0x200,
  path: 0x210,
  clear: 0x230,
  complaint: 0x240,
  tail: 0x380,
  stack: 0x500,
} as const;
/** The kernel's own call, which makes it forget the discs in some drives. */
const ResetDrives = { interrupt: 0xe0, call: 37, aAndB: 3 } as const;

const print = (address: number) => [...load(DX, address), ...dos(Dos.print)];
const pause = (phase: number) => [...loadAh(phase), ...load(BX, At.pause), 0xff, 0xd3]; // CALL BX
const SKIP_SEPARATORS = 1;

const MAIN = [
  load(SP, At.stack),
  [...load(BX, At.stack / PARAGRAPH), ...dos(Dos.resize)],
  INSTALL,
  print(At.clear),
  pause(Phase.starting),
  [0x80, 0x3e, ...word(At.path), 0, JZ, -7 & 0xff], // CMP BYTE [path],0 until it is not
  [...load(CX, ResetDrives.call), ...load(DX, ResetDrives.aAndB), 0xcd, ResetDrives.interrupt],
  [0x0e, 0x07], // PUSH CS: POP ES
  [...load(DX, DRIVE_B), ...dos(Dos.selectDrive)],
  load(SI, At.tail + 1),
  ...[At.fcb1, At.fcb2].map((fcb) => [...load(DI, fcb), ...loadAl(SKIP_SEPARATORS), ...dos(Dos.parseName)]),
  ...[4, 8, 12].map((offset) => storeCs(At.block + offset)),
  [...load(DX, At.path), ...load(BX, At.block), ...loadAl(0), ...dos(Dos.run)],
  // MOV BX,CS: MOV DS,BX: MOV SS,BX, since the program may have changed every register.
  [0x8c, 0xcb, 0x8e, 0xdb, 0x8e, 0xd3, ...load(SP, At.stack)],
  [0x9c, ...REMOVE, 0x9d], // PUSHF and POPF
  skip(JNC, [...print(At.complaint), ...loadAl(1), ...pause(Phase.ended), ...dos(Dos.exit)]),
  dos(Dos.result),
  // AH says why a program was stopped, such as by Ctrl-C. OR AL,AL: and if that is 0, MOV AL,AH.
  [0x08, 0xc0, ...skip(JNZ, [0x88, 0xe0])],
  [...pause(Phase.ended), ...dos(Dos.exit)],
].flat();

const PAUSE = [
  [0x1e, ...load(BX, 0), 0x8e, 0xdb], // PUSH DS, and make it 0
  [0xa3, ...word(Mailbox.returnCode)], // MOV [returnCode],AX
  storeCs(Mailbox.segment),
  storeWord(Mailbox.mark + 2, MARK.slice(2)),
  storeWord(Mailbox.mark, MARK.slice(0, 2)),
  [0x80, 0x3e, ...word(Mailbox.mark), 0, JNZ, -7 & 0xff], // CMP BYTE [mark],0 until it is
  [0x1f, 0xc3], // POP DS: RET
].flat();

function launcher(): Uint8Array {
  const bytes = new Uint8Array(At.stack);
  bytes.set(MAIN, At.start);
  bytes.set(PAUSE, At.pause);
  bytes.set(HANDLER, Repairs.handler);
  bytes.set([0, At.tail, 0, At.fcb1, 0, At.fcb2, 0].flatMap(word), At.block);
  bytes.set(textBytes("\x1bE$"), At.clear);
  bytes.set(textBytes("DOS Plus cannot load the program.\r\n$"), At.complaint);
  return bytes.subarray(At.start);
}

function nameOnDisc({ name, extension }: Candidate): string {
  const leaf = foreignName(name.replace(/.*[\\/]/, ""));
  const type = ["com", "cmd"].includes(extension) ? extension.toUpperCase() : "EXE";
  return isDosName(leaf) && leaf.endsWith(`.${type}`) ? leaf : `PROGRAM.${type}`;
}

/** What must be on the folder's disc. */
export function dosWishes(file: Candidate, commandTail = ""): Wishes {
  const { name, bytes } = file;
  const { blockSize, blocks } = DOS_DRIVE.room;
  const room = blocks * blockSize;
  if (bytes.length > room)
    throw new InputError(`${name} is ${bytes.length} bytes, and DOS's disc has room for ${room}.`);
  const onDisc = nameOnDisc(file);
  return { programs: [{ name: onDisc, bytes }], mentions: `${onDisc} ${commandTail}` };
}

/** Goes as far as the launcher's first pause. */
function boot(stage: Stage): void {
  let text = stage.converseUntil([], PROMPT);
  for (let asked = 0; asked < MOST_QUESTIONS && !text.endsWith(">"); asked++)
    text = stage.converseUntil([RETURN], PROMPT);
  const programs = [{ name: `${LAUNCHER}.COM`, bytes: launcher() }];
  stage.insertDisc(DRIVE_B, FolderDrive.make(DOS_DRIVE, undefined, { programs }).drive);
  stage.runToPause([...textBytes(`B:${LAUNCHER}`), RETURN]);
}

export async function launchDos(stage: Stage, file: Candidate, commandTail: string | undefined): Promise<void> {
  await stage.bootSystem("dos-plus", () => boot(stage));
  const { memory } = stage.home;
  const start = readNumber(memory.peek(Mailbox.segment, 2), 0, 2) * PARAGRAPH;
  const tail = commandTail === undefined ? "" : ` ${commandTail}`;
  memory.poke(start + At.tail, [tail.length, ...textBytes(tail), RETURN]);
  if (isExe(file.bytes)) memory.poke(start + Repairs.paragraphs, word(paragraphsDue(file.bytes)));
  memory.poke(start + At.path, textBytes(`B:\\${nameOnDisc(file)}`));
  stage.follow({ kind: "dos" });
}
