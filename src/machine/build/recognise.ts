// Works out what a file is. Each system says how sure it is that the file is one of its programs, and the surest has it.
import { supply } from "../../base/advice.ts";
import { InputError } from "../../base/errors.ts";
import { LARGEST, inMegabytes } from "../../base/limits.ts";
import { extensionOf, isDiscFile } from "../../media/disc/names.ts";
import type { RecognisedDisc } from "../../media/disc/recognise.ts";
import { readRomHeader, ROM_BYTES } from "../../media/rom-header.ts";
import { isWebPage } from "../../media/web-page.ts";
import { BOARDS, type CpuName } from "../../parasite/boards.ts";
import type { Candidate, Certainty, Claim, Needs, Software } from "../../software/system.ts";
import { SYSTEMS } from "../../software/systems.ts";
import { HOST_ADDRESSES } from "../../tube/protocol.ts";
import { isSnapshot } from "../snapshot/signature.ts";
import { FOR_A_CARRIER, isRomImage } from "./sideways.ts";

/** Where a sideways ROM runs, and where HI BASIC does. */
const LANGUAGE_ADDRESSES = [0x8000, 0xb800];

type File = Omit<Candidate, "extension" | "addresses"> & Partial<Pick<Candidate, "addresses">>;

export async function recognise(file: File): Promise<Software> {
  const { name, bytes } = file;
  if (bytes.length === 0) throw new InputError(`${name} is empty.`);
  if (isSnapshot(name, bytes)) return { kind: "snapshot", name, bytes };

  let known: [ReturnType<Candidate["addresses"]>] | undefined;
  const addresses = () => (known ??= [file.addresses?.()])[0];
  const candidate = { ...file, extension: extensionOf(name), addresses };
  const claims = SYSTEMS.flatMap((system): Claim | [] => system.claim?.(candidate) ?? []);
  const best = (certainty: Certainty) => claims.find((claim) => claim.certainty === certainty);

  const sure = best("stated") ?? best("certain");
  if (sure) return sure.open();
  if (isDiscFile(name, bytes)) return { kind: "disc", name, bytes };
  // A program may have a ROM's header too; the address that it loads at tells them apart.
  if (isRomImage(bytes) && !isOrdinaryProgram(bytes, addresses()?.load)) return language(name, bytes);
  // Every disc has a zero near its start, so ordinary text need not load the recogniser.
  const mayBeDisc = !addresses() && bytes.includes(0);
  if (mayBeDisc && (await import("../../media/disc/open.ts")).holdsDisc(bytes)) return { kind: "disc", name, bytes };
  const guess = best("likely") ?? best("possible");
  if (guess) return guess.open();

  if (bytes.length > LARGEST.source) {
    throw new InputError(`${name} is over ${inMegabytes(LARGEST.source)}, too large to be a program.`);
  }
  if (bytes.length % ROM_BYTES === 0 && readRomHeader(bytes)) {
    throw new InputError(`${name} is a ROM of more than 16K, for a carrier board that is not one of those emulated.`);
  }
  if (isWebPage(bytes)) throw new InputError(`${name} is a web page, not a program.`);
  throw new InputError(
    `${name} is not BASIC, assembly source, a language ROM or a disc. If it is machine code, it needs an .inf file or a load address.`,
    supply("load"),
  );
}

/** True of an address on the second processor at which no language runs. One for another CPU may run anywhere. */
function isOrdinaryProgram(bytes: Uint8Array, load: number | undefined): boolean {
  if (load === undefined || load >= HOST_ADDRESSES || LANGUAGE_ADDRESSES.includes(load)) return false;
  const cpu = boardFor(bytes);
  return !cpu || Boolean(BOARDS[cpu].runs6502) || !readRomHeader(bytes)?.isLanguage;
}

function boardFor(rom: Uint8Array): CpuName | undefined {
  const type = readRomHeader(rom)?.cpu;
  return (Object.keys(BOARDS) as CpuName[]).find((cpu) => BOARDS[cpu].romType === type);
}

function language(name: string, bytes: Uint8Array): Software {
  return { kind: "language", name, bytes, needs: bytes.length > ROM_BYTES ? FOR_A_CARRIER : { cpu: boardFor(bytes) } };
}

/** A program decides, if there is one. Otherwise the disc in drive 0 does. */
export function needsOf(software: Software | undefined, disc: RecognisedDisc | undefined): Needs {
  if (software && software.kind !== "disc" && !(disc && software.yieldsTo?.(disc))) return software.needs ?? {};
  return (disc && SYSTEMS.find(({ discs }) => discs?.includes(disc))?.discs?.needs) ?? {};
}
