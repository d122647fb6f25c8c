// The Disc Filing System, as version 2.24 behaves. A name is `:drive.directory.name`, where the directory is one
// character. Each side of a disc is a drive: 0 and 2 are the first disc, and 1 and 3 the second. An Opus disc's
// volumes are drives too, such as `0B`.
import { hexDigits } from "../../../base/hex.ts";
import { ENTRY_SIZE, LONGEST_NAME, LONGEST_TITLE } from "../../../media/disc/dfs-catalogue.ts";
import { DfsVolume, isDfsName } from "../../../media/disc/dfs-volume.ts";
import type { Disc } from "../../../media/disc/disc.ts";
import { VOLUME_LETTERS } from "../../../media/disc/opus.ts";
import { dfsError } from "../../../media/mos-error.ts";
import type { MosError, MosErrorKind } from "../../../media/mos-error.ts";
import { Access, DEFAULT_ACCESS, FilingSystemNumber, foldCase, inNameOrder } from "../../../media/volume.ts";
import type { Entry } from "../../../media/volume.ts";
import type { Command } from "../service.ts";
import { DfsCommands } from "./dfs-commands.ts";
import type { DfsDrives, Location } from "./dfs-commands.ts";
import { printColumns } from "./file-commands.ts";
import type { FilerContext } from "./filer-context.ts";
import type { Found, Names, Place } from "./filer.ts";
import { counted, matches } from "./names.ts";

const BOOT_OPTIONS = ["off", "LOAD", "RUN", "EXEC"];
/** A drive's number here goes up by this much for each Opus volume. */
const DRIVES = 4;
const TOP: Location = Object.freeze({ drive: 0, directory: "$" });
/** OSFILE locks a file if it is given "locked" or "writable", which meant "not writable" in the first manuals. */
const LOCKING_BITS = Access.locked | Access.write;

export class DfsFiler implements DfsDrives {
  readonly state = {
    current: TOP,
    library: TOP,
    /** The last command was `*ENABLE`, so the next need not ask. */
    enabled: false,
  };
  readonly name = "DISC";
  readonly number = FilingSystemNumber.dfs;
  readonly habits = { style: "dfs", handles: [0x11, 0x12, 0x13, 0x14, 0x15] } as const;
  readonly commands: readonly Command[];
  readonly discIn: (drive: number) => Disc;
  private readonly context: FilerContext;

  constructor(context: FilerContext, discIn: (drive: number) => Disc) {
    this.context = context;
    this.discIn = discIn;
    this.commands = new DfsCommands(this, context).all;
  }

  reset(): void {
    Object.assign(this.state, { current: TOP, library: TOP, enabled: false });
  }

  error(kind: MosErrorKind): MosError {
    return dfsError(kind);
  }

  volumeIn(drive: number): DfsVolume {
    return new DfsVolume(this.discIn(drive), (drive % DRIVES) >> 1, Math.floor(drive / DRIVES));
  }

  slotOf(drive: number): number {
    return drive & 1;
  }

  get here(): Place {
    return this.on(this.state.current.drive);
  }

  on(drive: number, name?: string): Place {
    return { filer: this, drive, volume: this.volumeIn(drive), path: name === undefined ? [] : [name] };
  }

  /** A drive's number, with or without a colon. None is the current drive. */
  driveNamed(text: string): number {
    if (!text) return this.state.current.drive;
    const [, digit, letter] = /^:?([0-3])([A-H]?)$/i.exec(text) ?? [];
    const drive = Number(digit);
    if (!digit || (letter && this.discIn(drive).geometry.dialect !== "Opus")) throw dfsError("badDrive");
    return drive + DRIVES * VOLUME_LETTERS.indexOf(letter.toUpperCase());
  }

  driveName(drive: number): string {
    return `${drive % DRIVES}${drive < DRIVES ? "" : VOLUME_LETTERS[Math.floor(drive / DRIVES)]}`;
  }

  /** `:drive`, `directory` or `:drive.directory`. What is left out is as in `from`. */
  locationNamed(text: string, from: Location): Location {
    const [, drive, directory] = /^(?:(:.|:\d[A-Ha-h])(?:\.|$))?(.*)$/s.exec(text) ?? [];
    if (directory.length > 1) throw dfsError("badDirectory");
    return { drive: drive ? this.driveNamed(drive) : from.drive, directory: directory || from.directory };
  }

  /** Only the commands that take a list of files have wildcards. Elsewhere, `*` and `#` are ordinary characters. */
  place(text: string, from = this.state.current): Place {
    const [, drive, directory = from.directory, leaf] =
      /^(?:(:.|:\d[A-Ha-h])(?:\.|$))?(?:(.)\.)?(.*)$/s.exec(text) ?? [];
    const number = drive ? this.driveNamed(drive) : from.drive;
    const name = `${directory}.${leaf}`;
    if (!isDfsName(name)) throw dfsError("badName");
    return this.on(number, name);
  }

  find(name: string, from = this.state.current): Found | undefined {
    const place = this.place(name, from);
    const entry = place.volume.find(place.path);
    return entry && { ...place, entry };
  }

  findInLibrary(name: string): Found | undefined {
    return this.find(name, this.state.library);
  }

  matching(pattern: string): Found[] {
    const { drive, volume, path } = this.place(pattern);
    const [directory, leaf] = [path[0][0], path[0].slice(2)];
    // Names are padded with spaces, which `#` matches.
    const fits = (name: string) => matches(leaf, name) || matches(leaf, name.padEnd(leaf.length));
    return volume
      .list([])
      .filter(({ name }) => matches(directory, name[0]) && fits(name.slice(2)))
      .map((entry) => ({ ...this.on(drive, entry.name), entry }));
  }

  accessByte({ access }: Entry): number {
    return access & Access.locked;
  }

  accessFrom(byte: number): number {
    return DEFAULT_ACCESS | (byte & LOCKING_BITS ? Access.locked : 0);
  }

  describe(entry: Entry): string {
    const numbers = [entry.load, entry.exec, entry.length].map((value) => hexDigits(value & 0xffffff, 6));
    return `${withLock(entry.name, entry)}  ${numbers.join(" ")} ${hexDigits(entry.sector ?? 0, 3)}`;
  }

  catalogue(driveName: string): void {
    const { output } = this.context;
    const drive = this.driveNamed(driveName);
    const { title, cycle, bootOption, files, dialect } = this.volumeIn(drive).catalogue;
    const shown = ({ drive: number, directory }: Location) => `:${this.driveName(number)}.${directory}`;
    output.printLine(`${title} (${hexDigits(cycle, 2)}) ${dialect ? "MFM" : "FM"}`);
    output.printLine(
      `${`Drive ${this.driveName(drive)}`.padEnd(20)}Option ${bootOption} (${BOOT_OPTIONS[bootOption]})`,
    );
    output.printLine(`${`Dir. ${shown(this.state.current)}`.padEnd(20)}Lib. ${shown(this.state.library)}`);
    output.newLine();
    const sorted = files.toSorted(inNameOrder);
    const near = sorted.filter((file) => this.isHere(file));
    const far = sorted.filter((file) => !this.isHere(file));
    const cell = (name: string, file: Entry) => `  ${withLock(name, file)} `;
    const nearCells = near.map((file) => cell(`  ${file.name.slice(2)}`, file));
    const farCells = far.map((file) => cell(file.name, file));
    printColumns(output, nearCells, 2);
    if (far.length > 0) output.newLine();
    printColumns(output, farCells, 2);
  }

  examine(name: string): void {
    const { drive, directory } = this.locationNamed(name, this.state.current);
    const files = this.matching(`:${this.driveName(drive)}.${directory}.*`);
    if (files.length === 0) throw dfsError("notFound");
    for (const { entry } of files) this.context.output.printLine(this.describe(entry));
  }

  titleBlock(): number[] {
    const { volume, drive } = this.here;
    return [...counted(volume.title.padEnd(LONGEST_TITLE, "\0")), volume.bootOption, drive];
  }

  directoryBlock(which: "current" | "library"): number[] {
    const { drive, directory } = this.state[which];
    return [...counted(this.driveName(drive)), ...counted(directory)];
  }

  /** The position is an offset in the catalogue. */
  names(first: number, count: number): Names {
    const { files, cycle } = this.volumeIn(this.state.current.drive).catalogue;
    const names: string[] = [];
    let index = Math.ceil(first / ENTRY_SIZE);
    for (; index < files.length && names.length < count; index++) {
      if (this.isHere(files[index])) names.push(files[index].name.slice(2).padEnd(LONGEST_NAME));
    }
    return { names, next: index * ENTRY_SIZE, cycle };
  }

  private isHere({ name }: Entry): boolean {
    return foldCase(name[0]) === foldCase(this.state.current.directory);
  }
}

const withLock = (name: string, { access }: Entry) => name.padEnd(11) + (access & Access.locked ? "L" : " ");
