// A tape as a volume. Names may repeat, so a path is a file's name and then its place on the tape.
import { textBytes } from "../../base/bytes.ts";
import { startsLikeTokenised } from "../../base/basic/program.ts";
import type { Disc } from "../disc/disc.ts";
import type { TreeFile } from "../disc/tree.ts";
import { mosError } from "../mos-error.ts";
import { PLAIN_FILE } from "../volume.ts";
import type { Entry, Path, Volume } from "../volume.ts";
import { readTape } from "./tape-files.ts";

const BOOT_BY_EXEC = 3;
/** A path of just this name is a file that is not on the tape, and types what its user would to start it. */
const BOOT_FILE = "!BOOT";

/** What loads the first file of a tape and runs it. */
export function startingCommand({ name, original }: Disc): string {
  const [first] = readTape(name, original.image).files;
  return startsLikeTokenised(first.bytes) ? 'CHAIN ""\r' : "*RUN\r";
}

function refuse(): never {
  throw mosError("discProtected", "a tape can only be read");
}

export class TapeVolume implements Volume {
  readonly title = "";
  readonly bootOption = BOOT_BY_EXEC;
  readonly write = refuse;
  readonly setAttributes = refuse;
  readonly remove = refuse;
  readonly rename = refuse;
  readonly makeDirectory = refuse;
  readonly setTitle = refuse;
  readonly setBootOption = refuse;
  private readonly files: readonly TreeFile[];

  constructor(readonly tape: Disc) {
    this.files = readTape(tape.name, tape.original.image).files;
  }

  list(): Entry[] {
    return this.files.map(entryOf);
  }

  find(path: Path): Entry | undefined {
    const file = this.fileAt(path);
    return file && entryOf(file);
  }

  /** Winds the tape on to the next file. */
  read(path: Path): Uint8Array {
    const file = this.fileAt(path);
    if (!file) throw mosError("notFound");
    this.tape.state.position = this.files.indexOf(file) + 1;
    return file.bytes;
  }

  private fileAt([name, place]: Path): TreeFile | undefined {
    if (place !== undefined) return this.files[Number(place)];
    if (name !== BOOT_FILE) return undefined;
    return { ...PLAIN_FILE, kind: "file", name, bytes: Uint8Array.from(textBytes(startingCommand(this.tape))) };
  }
}

const entryOf = ({ name, load, exec, access, bytes }: TreeFile): Entry => ({
  kind: "file",
  name,
  load,
  exec,
  access,
  length: bytes.length,
});
