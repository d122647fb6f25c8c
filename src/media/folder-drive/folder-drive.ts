// A folder as a drive, for a system that reads and writes its own sectors. The folder's files are put on a disc at the
// start, and whatever then differs on the disc is done to the folder, through a volume that keeps what would be lost.
import { InputError } from "../../base/errors.ts";
import type { Disc } from "../disc/disc.ts";
import type { RecognisedDisc } from "../disc/recognise.ts";
import { ROOT, type TreeDirectory, type TreeItem } from "../disc/tree.ts";
import { MosError, mosError } from "../mos-error.ts";
import { Access, DEFAULT_ACCESS, type Path, PLAIN_FILE, type Volume } from "../volume.ts";
import type { DriveKind } from "./drive-kind.ts";
import { type Chosen, isReadOnly, Selection, type Wishes } from "./selection.ts";
import { withoutPadding, withoutReturns } from "./text-files.ts";

/** Snapshots keep a disc's name, so this tells them which one it is. */
export const FOLDER_DISC_NAME = "The folder";

/** By path. A directory has no bytes. */
type Contents = Map<string, { readonly path: Path; readonly bytes?: Uint8Array }>;

const keyOf = (path: Path) => path.join("\n");
const isSame = (a?: Uint8Array, b?: Uint8Array) =>
  a === b || (a?.length === b?.length && a?.every((byte, at) => byte === b?.[at]));

export class FolderDrive implements RecognisedDisc {
  readonly contents;
  /** As the disc was when it was last saved. */
  private saved: Contents | undefined;
  private finishedAt: number;
  private copy: { readonly disc: Disc; writes: number } | undefined;

  /** @param origins What was put on the disc, by its path there. */
  private constructor(
    readonly disc: Disc,
    private readonly kind: DriveKind,
    private readonly volume: Volume | undefined,
    private readonly origins: ReadonlyMap<string, Chosen>,
  ) {
    this.contents = kind.format.contents;
    this.finishedAt = disc.writes;
    this.startAfresh();
  }

  /** With no volume, the disc holds only the program. `report` names the files that were left out. */
  static make(kind: DriveKind, volume: Volume | undefined, wishes: Wishes): { drive: FolderDrive; report?: string } {
    const { chosen, report } = new Selection(kind, volume, wishes);
    const disc = kind.blank(FOLDER_DISC_NAME);
    fill(disc, kind, chosen);
    const origins = new Map(chosen.map((item) => [keyOf(item.onDisc), item]));
    return { drive: new FolderDrive(disc, kind, volume, origins), report };
  }

  /** For a disc that a snapshot has brought back. */
  static resume(kind: DriveKind, volume: Volume | undefined, disc: Disc): FolderDrive {
    return new FolderDrive(disc, kind, volume, new Map());
  }

  /** Another disc, with the same files marked read-only, and the system tracks of one that has them. */
  lockedCopy(name: string, system: Uint8Array): Disc {
    const { kind, origins } = this;
    const disc = kind.blank(name);
    const locked = [...origins.values()].map((item) => ({ ...item, access: Access.locked }));
    fill(disc, kind, [...locked, { onDisc: [kind.systemFile ?? ""], bytes: system }]);
    this.copy = { disc, writes: disc.writes };
    return disc;
  }

  /** The disc has gone back to an earlier time, which the folder is not to follow. */
  startAfresh(): void {
    this.saved = this.volume && this.read().contents;
  }

  /** For the middle of a run. A file that is empty or gone may be on its way to being written again, so those wait. */
  save(): void {
    const { contents, doubt } = this.read();
    if (!doubt) this.apply(contents, false);
  }

  /** Throws if a change cannot be made, once all the others have been. Gives a note if the copy has been written to. */
  finish(): string | undefined {
    this.finishSaving();
    const { copy } = this;
    if (!copy || copy.writes === copy.disc.writes) return undefined;
    copy.writes = copy.disc.writes;
    return `What was written to drive A was not kept. Only ${this.kind.title} is saved.`;
  }

  private finishSaving(): void {
    if (this.finishedAt === this.disc.writes || !this.volume) return;
    const { contents, doubt } = this.read();
    const failures = this.apply(contents, !doubt);
    this.finishedAt = this.disc.writes;
    if (doubt) failures.push(`Nothing was deleted, because the disc is not sound: ${doubt}`);
    if (failures.length > 0) {
      throw new InputError(`Not all the changes to ${this.kind.title} reached the folder. ${failures.join(" ")}`);
    }
  }

  private read(): { contents: Contents; doubt?: string } {
    const contents: Contents = new Map();
    let doubt: string | undefined;
    const note = ({ items }: TreeDirectory, parent: Path) => {
      for (const item of items) {
        const path = [...parent, item.name];
        if (item.kind === "directory") {
          contents.set(keyOf(path), { path });
          note(item, path);
        } else if (item.name !== this.kind.systemFile) contents.set(keyOf(path), { path, bytes: item.bytes });
      }
    };
    try {
      note(
        this.kind.format.unpack(this.disc, (warning) => (doubt ??= warning)),
        [],
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      doubt = error.message;
    }
    return { contents, doubt };
  }

  /** Gives what went wrong. New files come before deletions, so that a file that is renamed is always somewhere. */
  private apply(contents: Contents, isLast: boolean): string[] {
    const { saved, volume } = this;
    const failures: string[] = [];
    if (!saved || !volume) return failures;
    const attempt = (path: Path, change: (path: Path) => void, rescue = (_path: Path) => "") => {
      try {
        change(this.inFolder(path));
        return true;
      } catch (error) {
        if (!(error instanceof MosError)) throw error;
        failures.push(`${path.join("/")}: ${error.message}.${isLast ? rescue(path) : ""}`);
        return false;
      }
    };
    const gone = [...saved].filter(([key, { bytes }]) => !contents.has(key) || !contents.get(key)?.bytes !== !bytes);
    const remove = ([key, { path }]: (typeof gone)[number]) =>
      attempt(path, (own) => this.remove(volume, own)) && saved.delete(key);
    if (isLast) gone.filter(([key]) => contents.has(key)).forEach(remove);
    for (const [key, item] of contents) {
      const { path, bytes } = item;
      if ((saved.has(key) && isSame(saved.get(key)?.bytes, bytes)) || (!isLast && bytes?.length === 0)) continue;
      const own = bytes && this.asInFolder(path, bytes);
      const rescue = () => (own && volume.keepInstead ? ` It is kept in ${volume.keepInstead(path, own)}` : "");
      if (attempt(path, (path) => put(volume, path, own), rescue)) saved.set(key, item);
    }
    if (isLast)
      gone
        .filter(([key]) => !contents.has(key))
        .toReversed()
        .forEach(remove);
    return failures;
  }

  private inFolder(path: Path): Path {
    if (path.length === 0) return path;
    return this.origins.get(keyOf(path))?.inFolder ?? [...this.inFolder(path.slice(0, -1)), path[path.length - 1]];
  }

  private asInFolder(path: Path, bytes: Uint8Array): Uint8Array {
    const cut = withoutPadding(path[path.length - 1], bytes);
    return this.origins.get(keyOf(path))?.hasGainedReturns ? withoutReturns(cut) : cut;
  }

  /** A subfolder stays if it holds files that the disc never had. */
  private remove(volume: Volume, path: Path): void {
    const entry = volume.find(path);
    if (!entry || (entry.kind === "directory" && volume.list(path).length > 0)) return;
    if (entry.kind === "file" && isReadOnly(entry)) throw mosError("accessViolation");
    volume.remove(path);
  }
}

function put(volume: Volume, path: Path, bytes: Uint8Array | undefined): void {
  const old = volume.find(path);
  if (!bytes) return old?.kind === "directory" ? undefined : volume.makeDirectory(path);
  if (old && isReadOnly(old)) throw mosError("accessViolation");
  volume.write(path, bytes, old ?? PLAIN_FILE, { isForeign: true });
}

function fill(disc: Disc, kind: DriveKind, chosen: readonly Chosen[]): void {
  const ignore = () => {};
  kind.format.add(disc, { ...ROOT, items: treeOf(chosen, []) }, ignore, ignore);
}

function treeOf(chosen: readonly Chosen[], parent: Path): TreeItem[] {
  const here = chosen.filter(({ onDisc }) => keyOf(onDisc.slice(0, -1)) === keyOf(parent));
  here.sort((a, b) => (keyOf(a.onDisc) < keyOf(b.onDisc) ? -1 : 1));
  return here.map(({ onDisc, bytes, access: marks = 0 }) => {
    const [name, access] = [onDisc[parent.length], DEFAULT_ACCESS | marks];
    if (bytes) return { ...PLAIN_FILE, kind: "file", name, bytes, access };
    return { kind: "directory", name, access, items: treeOf(chosen, onDisc) };
  });
}
