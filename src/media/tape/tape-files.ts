// Acorn's cassette format. A file is a run of numbered blocks of up to 256 bytes, each behind a header that repeats
// the file's name and addresses. Header and data each end with a CRC.
import { joinBytes, readNumber } from "../../base/bytes.ts";
import { crc16 } from "../../base/crc16.ts";
import { InputError } from "../../base/errors.ts";
import { printable } from "../../base/printable.ts";
import { readText } from "../disc/fields.ts";
import type { TreeFile } from "../disc/tree.ts";
import { Access, DEFAULT_ACCESS } from "../volume.ts";
import { burstsOf, parseUef } from "./uef.ts";

const SYNC = 0x2a;
const LONGEST_NAME = 10;
/** After the name and its zero. */
const Field = { load: 0, exec: 4, number: 8, length: 10, flags: 12, crc: 17 } as const;
const Flag = { locked: 0x01, last: 0x80 } as const;
const CRC_SIZE = 2;
/** Recorders leave a stray byte or two around a block. More than this, in no block, is a loader's own format. */
const MOST_STRAY_BYTES = 32;
const MOST_FILES = 4096;

interface Block {
  readonly name: string;
  readonly load: number;
  readonly exec: number;
  readonly number: number;
  readonly flags: number;
  readonly data: Uint8Array;
  readonly isSound: boolean;
  /** Where it ends in its burst. */
  readonly end: number;
}

export interface Tape {
  /** In the order that they were recorded. Names may repeat. */
  readonly files: readonly TreeFile[];
  /** Sentences about what could not be read. */
  readonly flaws: readonly string[];
}

function blockAt(burst: Uint8Array, at: number): Block | undefined {
  if (burst[at] !== SYNC) return undefined;
  const nameLength = burst.subarray(at + 1, at + 2 + LONGEST_NAME).indexOf(0);
  const fields = at + nameLength + 2;
  const start = fields + Field.crc + CRC_SIZE;
  if (nameLength < 0 || start > burst.length || crc16(burst.subarray(at + 1, start), 0) !== 0) return undefined;
  const length = readNumber(burst, fields + Field.length, 2);
  const end = length === 0 ? start : start + length + CRC_SIZE;
  return {
    name: readText(burst, at + 1, nameLength, 0xff),
    load: readNumber(burst, fields + Field.load, 4),
    exec: readNumber(burst, fields + Field.exec, 4),
    number: readNumber(burst, fields + Field.number, 2),
    flags: burst[fields + Field.flags],
    data: burst.subarray(start, start + length),
    isSound: end <= burst.length && crc16(burst.subarray(start, end), 0) === 0,
    end,
  };
}

function joined(blocks: readonly Block[]): TreeFile {
  const bytes = joinBytes(blocks.map(({ data }) => data));
  const [{ name, load, flags }] = blocks;
  const { exec } = blocks[blocks.length - 1];
  return { kind: "file", name, load, exec, access: DEFAULT_ACCESS | (flags & Flag.locked ? Access.locked : 0), bytes };
}

export function readTape(name: string, uef: Uint8Array): Tape {
  const { signals, hasState } = parseUef(uef);
  const runs: Block[][] = [];
  let strayBytes = 0;
  for (const burst of burstsOf(signals)) {
    let strays = 0;
    for (let at = 0; at < burst.length;) {
      const block = blockAt(burst, at);
      at = block?.end ?? at + 1;
      const last = runs.at(-1)?.at(-1);
      if (!block) strays++;
      else if (last && !(last.flags & Flag.last) && block.name === last.name && block.number > last.number)
        runs.at(-1)?.push(block);
      else if (runs.push([block]) > MOST_FILES)
        throw new InputError(`${name} has over ${MOST_FILES} files, which no tape could.`);
    }
    if (strays > MOST_STRAY_BYTES) strayBytes += strays;
  }
  if (runs.length === 0) {
    throw new InputError(
      hasState
        ? `${name} is another emulator's saved state, not a tape.`
        : `${name} is a tape with no files in Acorn's format.`,
    );
  }
  const isWhole = (run: Block[]) =>
    run.every((block, index) => block.isSound && block.number === index) && run[run.length - 1].flags & Flag.last;
  const broken = runs.filter((run) => !isWhole(run));
  const names = [...new Set(broken.map(([first]) => `"${printable(first.name)}"`))];
  const faults = [
    ...(strayBytes > 0 ? [`${strayBytes} bytes are in no file`] : []),
    ...(broken.length > 0
      ? [`blocks of ${names.slice(0, 3).join(", ")}${names.length > 3 ? " and others" : ""} are missing or wrong`]
      : []),
  ];
  const flaws = faults.length > 0 ? [`${name} is copy-protected or damaged: ${faults.join(", and ")}.`] : [];
  return { files: runs.map(joined), flaws };
}
