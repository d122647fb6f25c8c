// BBC BASIC programs, as listings or tokenised. They run in the 6502's BASIC, or in that of the resident system.
import { notice, type Notice, omit, use } from "../../base/advice.ts";
import { InputError } from "../../base/errors.ts";
import { LARGEST } from "../../base/limits.ts";
import { decodeText } from "../../base/text.ts";
import { isPlainText, looksNumbered, parseListing } from "../../base/basic/listing.ts";
import { fromZ80Format, programLines, startsLikeTokenised, tokenisedLength } from "../../base/basic/program.ts";
import { findBasicV } from "../../base/basic/basic-v.ts";
import { ROM_ADDRESS } from "../../media/rom-header.ts";
import { isDiscFile } from "../../media/disc/names.ts";
import { isWebPage } from "../../media/web-page.ts";
import { Client, currentProgram, errorMessageAt, peekWord } from "../client-6502.ts";
import type { BasicProgram, Candidate, Claim, Home, Software, System } from "../system.ts";
import { BASIC_ENDING } from "./ending.ts";
import { launch6502Basic } from "./launch.ts";
import { tokeniseForLoad } from "./load-listing.ts";

const LISTING_EXTENSIONS = ["bas", "txt"];

export const BASIC: System = { claim, asLoaded: tokeniseForLoad, endings: { basic: BASIC_ENDING } };

/** The program, in Acorn's format, if the bytes are a whole one. */
export const asTokenised = (bytes: Uint8Array): Uint8Array | undefined =>
  tokenisedLength(bytes) === undefined ? fromZ80Format(bytes) : bytes;

function claim(file: Candidate): Claim | undefined {
  const { name, bytes, extension } = file;
  const tokenised = asTokenised(bytes);
  if (tokenised) return { certainty: "certain", open: () => basicProgram(file, { tokenised }) };
  if (bytes.length > LARGEST.source || isDiscFile(name, bytes)) return undefined;

  const hasAddresses = file.addresses() !== undefined;
  if (!hasAddresses && isWebPage(bytes)) return undefined;
  const text = decodeText(bytes);
  const open = () => listing(file, text);
  if (isPlainText(text) && (!hasAddresses || looksLikeListing(text, extension))) return { certainty: "likely", open };
  if (!startsLikeTokenised(bytes))
    return looksLikeListing(text, extension) ? { certainty: "possible", open } : undefined;
  return {
    certainty: "likely",
    open() {
      throw new InputError(`${name} is a tokenised BASIC program that is damaged or cut short ("Bad program").`);
    },
  };
}

const looksLikeListing = (text: string, extension: string): boolean =>
  LISTING_EXTENSIONS.includes(extension) || looksNumbered(text);

function listing(file: Candidate, text: string): Software {
  const lines = parseListing(text, file.name);
  if (lines.length === 0) throw new InputError(`${file.name} has no program lines in it.`);
  return {
    ...basicProgram(file, { lines }),
    kind: "listing",
    async source(cpu, side, home) {
      if (side !== home.side) return undefined;
      return (await import("./source/source.ts")).basicSource(file.name, lines, cpu, currentProgram(home));
    },
    // A later line of the same number replaces an earlier one.
    fileLineOf: (number) => lines.findLast((line) => line.number === number)?.fileLine,
  };
}

function dialectNotice(name: string, program: BasicProgram): Notice | undefined {
  const found = findBasicV("lines" in program ? program.lines : programLines(program.tokenised));
  if (!found) return undefined;
  const { line, word } = found;
  const place = "fileLine" in line ? `${name}:${line.fileLine}` : `${name}, line ${line.number}`;
  return notice(`${place}: ${word} is BASIC V, which only the ARM runs, from its BASIC disc.`, use({ cpu: "arm" }));
}

/** The number of the error for a DIM that does not fit. */
const DIM_SPACE = 11;

/** Some programs trap that error to find out how much memory there is, but those do not print it. */
function memoryNotice(name: string, home: Home, text: string): Notice | undefined {
  if (home.side === "host" || currentProgram(home) !== ROM_ADDRESS) return undefined;
  const error = peekWord(home.memory, Client.lastError);
  if (home.memory.peek(error, 1)[0] !== DIM_SPACE) return undefined;
  // A keyword in the message is kept as its token.
  const message = errorMessageAt(home.memory, error).replace(/[^ -~]/g, "");
  if (!message || !text.includes(message)) return undefined;
  return notice(`${name} has run out of memory, and HIBASIC leaves 14K more.`, use({ rom: "hibasic3" }));
}

const basicProgram = ({ name, bytes }: Candidate, program: BasicProgram): Software => ({
  name,
  kind: "tokenised",
  bytes,
  check(parts) {
    const { cpu, resident } = parts;
    if (resident?.basic) return resident.basic.check?.(name, parts);
    if (!cpu.runs6502) throw new InputError(`${name} is BASIC, and the ${cpu.title} has none to run it.`, omit("cpu"));
  },
  explainError: ({ resident }) => (resident?.basic ? undefined : dialectNotice(name, program)),
  explainEnd: (home, text, { resident }) => (resident?.basic ? undefined : memoryNotice(name, home, text)),
  needsBasicRom: ({ resident }) => !resident?.basic,
  systemDiscs: (parts) => parts.resident?.basic?.systemDiscs?.(parts) ?? [],
  fillDrives: (bay, parts) => parts.resident?.basic?.fillDrives?.(bay, parts),
  program: (parts) => parts.resident?.basic?.program?.(parts),
  launch: (stage, parts) =>
    parts.resident?.basic
      ? parts.resident.basic.launch(stage, name, program, parts)
      : launch6502Basic(stage, name, program, parts),
});
