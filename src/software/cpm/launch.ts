// Runs a .COM file. CP/M is booted out of sight, and the program is put where its command processor
// would have loaded it.
import { numberBytes } from "../../base/bytes.ts";
import { InputError } from "../../base/errors.ts";
import { readSystem } from "../../media/cpm/system-tracks.ts";
import { FOLDER_DISC_NAME, FolderDrive } from "../../media/folder-drive/folder-drive.ts";
import { peekWord } from "../client-6502.ts";
import type { Parts, Stage } from "../system.ts";
import { setCommandLine } from "./command-line.ts";
import { RUNNING_MARK, Z80Errors } from "./ending.ts";

/** What CP/M 2.2 keeps where. The command processor, the BDOS and the BIOS lie in that order at the top of memory. */
const Cpm = {
  warmBoot: 0x0000,
  warmBootVector: 0x0001,
  currentDrive: 0x0004,
  bdos: 0x0005,
  bdosVector: 0x0006,
  program: 0x0100,
  commandProcessorSize: 0x0800,
  bdosSize: 0x0e00,
  /** The BIOS starts with a table of jumps, and the warm boot is the second. */
  warmBootEntry: 3,
} as const;

const CLEAR_SCREEN = 12;
const RETURN = 13;
const DRIVE_B = 1;
const ONLY_DRIVE_A = 1;
const Bdos = { selectDisc: 14, resetDrives: 37 } as const;
const OSWRCH = 0xffee;
/** Over the restarts that CP/M does not use. */
const STARTER = 0x0008;
const Z80 = {
  loadDe: 0x11,
  loadHl: 0x21,
  storeHl: 0x22,
  loadSp: 0x31,
  clearA: 0xaf,
  loadA: 0x3e,
  loadC: 0x0e,
  loadE: 0x1e,
  storeA: 0x32,
  jump: 0xc3,
  call: 0xcd,
  pushHl: 0xe5,
} as const;

/** Takes the place of the BDOS for one call. It puts the BDOS back, and has the program return to a warm boot. */
function starter(bdosEntry: number, stack: number, parts: Parts): number[] {
  const bdos = (call: number) => [Z80.loadC, call, Z80.call, ...numberBytes(Cpm.bdos, 2)];
  const toDriveB = [
    // CP/M would refuse to write to a disc that has been changed since it read the directory.
    [Z80.loadDe, ...numberBytes(ONLY_DRIVE_A, 2), ...bdos(Bdos.resetDrives)],
    [Z80.loadE, DRIVE_B, ...bdos(Bdos.selectDisc)],
    [Z80.loadA, DRIVE_B, Z80.storeA, ...numberBytes(Cpm.currentDrive, 2)],
  ];
  return [
    [Z80.loadHl, ...numberBytes(bdosEntry, 2)],
    [Z80.storeHl, ...numberBytes(Cpm.bdosVector, 2)],
    [Z80.loadSp, ...numberBytes(stack, 2)],
    [Z80.loadHl, ...numberBytes(Cpm.warmBoot, 2)],
    [Z80.pushHl],
    ...(hasFolder(parts) ? toDriveB : []),
    [Z80.loadA, CLEAR_SCREEN],
    [Z80.call, ...numberBytes(OSWRCH, 2)],
    [Z80.jump, ...numberBytes(Cpm.program, 2)],
  ].flat();
}

/**
 * Takes the place of the warm boot for one call, in the unused end of the BDOS. It removes the mark and sends a VDU 0,
 * so that the end is seen without waiting for CP/M to load itself again.
 */
const finisher = (jump: number, warmBoot: number, mark: number): number[] =>
  [
    [Z80.loadHl, ...numberBytes(warmBoot, 2), Z80.storeHl, ...numberBytes(jump, 2)],
    [Z80.clearA, Z80.storeA, ...numberBytes(mark, 2)],
    [Z80.loadSp, ...numberBytes(Cpm.program, 2), Z80.pushHl],
    [Z80.jump, ...numberBytes(OSWRCH, 2)],
  ].flat();

export const hasFolder = ({ discs }: Parts): boolean => discs[DRIVE_B]?.disc.name === FOLDER_DISC_NAME;

/** Many programs look for their own headers and overlays in drive A, so the store's disc gives way to the folder's files. */
export function showFolderInDriveA(stage: Stage, { discs, systemDiscs = [] }: Parts): void {
  const [boot, folder] = discs;
  const system = systemDiscs.includes(boot) && readSystem(boot.disc);
  if (system && folder instanceof FolderDrive) {
    stage.insertDisc(0, { ...boot, disc: folder.lockedCopy("A copy of the folder", system) });
  }
}

export const bootCpm = (stage: Stage, name: string): Promise<void> =>
  stage.bootSystem("cpm", () => runToPrompt(stage, name));

function runToPrompt(stage: Stage, name: string): void {
  const greeting = stage.converse([]);
  if (!/\n[A-P]>$/.test(greeting)) {
    const lastWords = greeting.replace(/\*$/, "").trim().split("\n").at(-1);
    throw new InputError(
      `${name} needs a CP/M system disc in drive 0, but CP/M did not reach its prompt: "${lastWords}".`,
    );
  }
}

/** CP/M is at its prompt. */
export function launchCpm(stage: Stage, name: string, bytes: Uint8Array, parts: Parts): void {
  const parasite = stage.home.memory;
  const bios = peekWord(parasite, Cpm.warmBootVector) - Cpm.warmBootEntry;
  const room = bios - Cpm.bdosSize - Cpm.commandProcessorSize - Cpm.program;
  if (bytes.length > room) throw new InputError(`${name} is ${bytes.length} bytes, and CP/M has room for ${room}.`);

  // Booting leaves odd bytes behind, which would hide a jump into empty memory.
  parasite.poke(Cpm.program, new Uint8Array(room));
  parasite.poke(Cpm.program, bytes);
  setCommandLine(parasite, parts.commandTail);
  parasite.poke(STARTER, starter(peekWord(parasite, Cpm.bdosVector), bios - Cpm.bdosSize, parts));
  parasite.poke(Cpm.bdosVector, numberBytes(STARTER, 2));
  stage.runToClearScreen([RETURN]);
  parasite.poke(bios - 1, [RUNNING_MARK]);
  // A BBC Micro may still have some of the program's text to print, until the warm boot makes it catch up.
  if (!parts.isBbcMicro) {
    const jump = bios + Cpm.warmBootEntry + 1;
    const code = finisher(jump, peekWord(parasite, jump), bios - 1);
    parasite.poke(bios - 1 - code.length, code);
    parasite.poke(jump, numberBytes(bios - 1 - code.length, 2));
  }
  parasite.poke(Z80Errors.latest, [0, 0]);
  const handler = peekWord(parasite, Z80Errors.handler);
  stage.follow({ kind: "cpm", markAddress: bios - 1, handler, latestError: 0 });
}
