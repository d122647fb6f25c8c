// Chooses which of a folder's files go on its disc. The program comes first, then the files that its command line names,
// then those that are named inside any of these or a program that they name, then overlays and libraries, and then the rest from the smallest up.
// Room is left for new files.
import { bytesText } from "../../base/bytes.ts";
import { foreignName } from "../disc/tree.ts";
import { MosError } from "../mos-error.ts";
import { Access, type Entry, foldCase, type Path, type Volume } from "../volume.ts";
import type { DriveKind } from "./drive-kind.ts";
import { needsReturns, withReturns } from "./text-files.ts";

/** The share of the blocks and of the entries that other files may not take. */
const SPARE = 1 / 6;
/** A program may be run in a folder with a whole tree of projects beneath it. */
const MOST_SUBFOLDERS = 64;
const MOST_NAMES_SHOWN = 60;
/** Shorter names turn up in any code by chance, so they count only with their types. */
const SHORTEST_STEM = 3;
/** Overlays and libraries, whose names a tool may make up, or read from an object file. */
const SUPPORTING = /\.(OV.|LIB|IRL)$/;
const PROGRAM = /\.(COM|EXE|CMD|OV.)$/;
const ENTRY_BYTES = 32;

export interface Wishes {
  /** These go on the disc, whether or not the folder has them. The caller sees that they fit. */
  readonly programs?: readonly { readonly name: string; readonly bytes: Uint8Array }[];
  /** Text in which the names of files that are wanted may be found. */
  readonly mentions?: string;
  /** A program that is not on the disc, which may hold the names of its own files. */
  readonly code?: Uint8Array;
}

export interface Chosen {
  readonly onDisc: Path;
  /** Absent for a program from somewhere else. */
  readonly inFolder?: Path;
  /** Absent for a directory. */
  readonly bytes?: Uint8Array;
  readonly access?: number;
  readonly hasGainedReturns?: boolean;
}

type Found = Required<Pick<Chosen, "onDisc" | "inFolder">> & { readonly entry: Entry };

export const isReadOnly = ({ access }: Entry): boolean => !(access & Access.write) || (access & Access.locked) !== 0;
const stemOf = (name: string) => name.split(".")[0];

export class Selection {
  /** Each directory comes before what is in it. */
  readonly chosen: Chosen[] = [];
  private readonly misnamed: string[] = [];
  private readonly unreadable: string[] = [];
  private readonly crowdedOut: string[] = [];
  private readonly used = { blocks: 0, entries: 0 };

  constructor(
    private readonly kind: DriveKind,
    private readonly volume: Volume | undefined,
    { programs = [], mentions = "", code }: Wishes,
  ) {
    const files = this.walk();
    const named = (name: string) => files.find(({ onDisc }) => onDisc.join("/") === name);
    for (const { name, bytes } of programs) {
      Object.assign(this.used, this.usedWith(bytes.length, 0));
      this.chosen.push({ onDisc: [name], inFolder: named(name)?.inFolder, bytes });
    }
    const replaced = programs.map(({ name }) => named(name));
    const others = files.filter((file) => !replaced.includes(file));
    others.sort((a, b) => a.onDisc.length - b.onDisc.length || a.entry.length - b.entry.length);
    const stems = foldCase(mentions).split(/[^\w$-]/);
    const rest = this.takeIf(others, 1, (stem) => stems.includes(stem));
    const sources = [code, ...this.chosen.map(({ bytes }) => bytes)];
    const fitsWhole = this.hasRoom(
      rest.reduce((sum, { entry }) => sum + entry.length + kind.room.blockSize, 0),
      0,
      1 - SPARE,
    );
    // Searching takes a moment, and matters only if something must be left out.
    const unspoken = fitsWhole ? rest : this.takeSpokenOf(rest, sources);
    this.takeIf(
      this.takeIf(unspoken, 1 - SPARE, (_, name) => SUPPORTING.test(name)),
      1 - SPARE,
      () => true,
    );
  }

  /** All that was left out, and why. */
  get report(): string | undefined {
    const reasons = Object.entries({
      "Their names do not fit (8 characters, a dot and 3 more)": this.misnamed,
      "There is no room": this.crowdedOut,
      "They cannot be read": this.unreadable,
    }).flatMap(([reason, names]) => (names.length > 0 ? `${reason}: ${listed(names)}.` : []));
    return reasons.length > 0 ? `Some files are not on ${this.kind.title}. ${reasons.join(" ")}` : undefined;
  }

  /** Takes the directories, and gives the files. */
  private walk(): Found[] {
    const { kind, volume } = this;
    const files: Found[] = [];
    const folders: Omit<Found, "entry">[] = [{ onDisc: [], inFolder: [] }];
    for (const parent of folders) {
      const names = new Set<string>();
      const depth = parent.onDisc.length;
      for (const entry of this.reading(parent.inFolder, () => volume?.list(parent.inFolder)) ?? []) {
        const name = foreignName(entry.name);
        const found = { entry, onDisc: [...parent.onDisc, name], inFolder: [...parent.inFolder, entry.name] };
        const isFolder = entry.kind === "directory";
        if (isFolder && !kind.hasDirectory(name, depth)) continue;
        if (!kind.isName(name) || names.has(name)) this.misnamed.push(found.inFolder.join("/"));
        else if (!isFolder) files.push(found);
        else if (folders.length <= MOST_SUBFOLDERS && this.reserve(1, depth, 1 - SPARE)) {
          folders.push(found);
          this.chosen.push({ onDisc: found.onDisc, inFolder: found.inFolder });
        } else this.crowdedOut.push(`${found.inFolder.join("/")}/`);
        names.add(name);
      }
    }
    return files;
  }

  /** Takes the files that are named in some others, and then those named in any of them that is a program. Gives the rest. */
  private takeSpokenOf(files: readonly Found[], sources: readonly (Uint8Array | undefined)[]): readonly Found[] {
    if (sources.length === 0) return files;
    const text = foldCase(sources.map((bytes) => bytesText(bytes ?? [])).join());
    // Overlays are often numbered in turn.
    const isSpokenOf = (stem: string, name: string) =>
      text.includes(stem.length < SHORTEST_STEM ? name : stem.replace(/(?<=\D{3})\d$/, ""));
    const before = this.chosen.length;
    const rest = this.takeIf(files, 1 - SPARE, isSpokenOf);
    const programs = this.chosen.slice(before).filter(({ onDisc }) => PROGRAM.test(onDisc[onDisc.length - 1]));
    return this.takeSpokenOf(
      rest,
      programs.map(({ bytes }) => bytes),
    );
  }

  /** Gives the files that were not tried. */
  private takeIf(files: readonly Found[], share: number, isWanted: (stem: string, name: string) => boolean): Found[] {
    const wanted = new Set(
      files.filter(({ onDisc }) => isWanted(stemOf(onDisc[onDisc.length - 1]), onDisc[onDisc.length - 1])),
    );
    for (const file of wanted) this.take(file, share);
    return files.filter((file) => !wanted.has(file));
  }

  private take({ onDisc, inFolder, entry }: Found, share: number): void {
    const depth = onDisc.length - 1;
    if (!this.hasRoom(entry.length, depth, share)) return void this.crowdedOut.push(inFolder.join("/"));
    const own = this.reading(inFolder, () => this.volume?.read(inFolder));
    if (!own) return;
    const hasGainedReturns = needsReturns(onDisc[depth], own);
    const bytes = hasGainedReturns ? withReturns(own) : own;
    if (!this.reserve(bytes.length, depth, share)) return void this.crowdedOut.push(inFolder.join("/"));
    this.chosen.push({ onDisc, inFolder, bytes, hasGainedReturns, access: isReadOnly(entry) ? Access.locked : 0 });
  }

  private reading<Result>(path: Path, read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof MosError)) throw error;
      return void this.unreadable.push(path.join("/") || ".");
    }
  }

  private usedWith(length: number, depth: number): Selection["used"] {
    const { kind, used } = this;
    const entries = kind.entriesFor(length, depth);
    // An entry that is not in the top directory takes its share of a block.
    const blocks = Math.ceil(length / kind.room.blockSize) + (entries === 0 ? ENTRY_BYTES / kind.room.blockSize : 0);
    return { blocks: used.blocks + blocks, entries: used.entries + entries };
  }

  private hasRoom(length: number, depth: number, share: number): boolean {
    const { blocks, entries } = this.usedWith(length, depth);
    return blocks <= share * this.kind.room.blocks && entries <= share * this.kind.room.entries;
  }

  private reserve(length: number, depth: number, share: number): boolean {
    const fits = this.hasRoom(length, depth, share);
    if (fits) Object.assign(this.used, this.usedWith(length, depth));
    return fits;
  }
}

function listed(names: readonly string[]): string {
  const more = names.length - MOST_NAMES_SHOWN;
  return names.slice(0, MOST_NAMES_SHOWN).join(", ") + (more > 0 ? ` and ${more} more` : "");
}
