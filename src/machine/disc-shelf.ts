// The discs that a machine has been given. One that has a file is opened once, so it keeps its changes when it is taken
// out and put back.
import { notice, type Notice } from "../base/advice.ts";
import { InputError } from "../base/errors.ts";
import { type KnownRom, knownRom, missingRoms } from "../base/known-roms.ts";
import type { Disc } from "../media/disc/disc.ts";
import { isHard } from "../media/disc/slots.ts";
import type { FolderDrive } from "../media/folder-drive/folder-drive.ts";
import type { RecognisedDisc, RecogniseOptions } from "../media/disc/recognise.ts";
import { asBytes, checkBytes, oneOf } from "./checks.ts";
import { type DiscImage, type NodeMachineOptions, type Path, SIDE_ORDERS } from "./options.ts";
import { asPath, type Files, type GivenDisc, type Platform, type StoredDisc } from "./platform.ts";

export type DiscSource = Path | DiscImage;

interface Opener {
  readonly name: string;
  /** Takes the name, with or without a choice of disc after it. */
  open(name: string): Promise<GivenDisc>;
}

export class DiscShelf {
  /** By their files' identities. */
  private readonly stored = new Map<string, StoredDisc>();
  /** Copies of the store's, by name. */
  private readonly systemDiscs = new Map<string, RecognisedDisc>();
  /** All that have been opened, in order. */
  private readonly discs = new Set<Disc>();
  private readonly folderDrives: FolderDrive[] = [];
  private readonly sides;

  constructor(
    private readonly platform: Platform,
    private readonly options: Pick<NodeMachineOptions, "sides" | "write" | "host">,
    private readonly notify: (notice: Notice) => void,
  ) {
    this.sides = options.sides === undefined ? undefined : oneOf("order of sides", options.sides, SIDE_ORDERS);
  }

  get hasFolderDrive(): boolean {
    return this.folderDrives.length > 0;
  }

  get hasFiles(): boolean {
    return this.stored.size > 0;
  }

  /** Goes up whenever there may be more to save. */
  get writesToSave(): number {
    const saved = [...(this.options.write ? this.stored.values() : []), ...this.folderDrives];
    return saved.reduce((sum, { disc }) => sum + disc.writes, 0);
  }

  /**
   * @param what The option or argument that it came as.
   * @param inUse The discs that are in other drives.
   */
  async open(what: string, source: DiscSource, inUse: readonly unknown[], isHard = false): Promise<RecognisedDisc> {
    const [first] = await this.openSet(what, source, inUse, { isHard, most: 1 });
    return first;
  }

  /** The first few discs of a zip that holds several and has had none chosen. Otherwise, just the one. */
  async openSet(
    what: string,
    source: DiscSource,
    inUse: readonly unknown[],
    { isHard = false, most }: { isHard?: boolean; most: number },
  ): Promise<RecognisedDisc[]> {
    const named = await this.openNamed(source);
    if (named) return [named];
    const { name, open } = this.opener(what, source, inUse, isHard);
    const discs = [await open(name)];
    const [{ choices }] = discs;
    // An MMB's discs have titles, and nothing to do with each other.
    for (const { choice, title } of choices.slice(1, most))
      if (title === undefined) discs.push(await open(`${name}:${choice}`));
    if (choices.length > 0) {
      const { choiceNote } = await import("../media/disc/containers/container.ts");
      const used = choices.slice(0, discs.length).map(({ choice }) => choice);
      this.notify(notice(`Using ${used.join(" and ")}. ${choiceNote(name, choices)}`));
    }
    for (const { disc } of discs) this.discs.add(disc);
    for (const { notes, doubt, flaw } of discs) {
      // A BBC host plays the whole of a tape.
      const worthSaying = notes.filter((note) => note !== flaw || (this.options.host ?? "native") === "native");
      for (const note of [...worthSaying.map((note) => notice(note)), ...(doubt ? [doubt] : [])]) this.notify(note);
    }
    return discs;
  }

  async fromStore(known: KnownRom | undefined): Promise<RecognisedDisc | undefined> {
    const bytes = known && this.platform.store?.find(known);
    if (!bytes) return undefined;
    const name = `${known.name}.${known.discExtension}`;
    const copy = this.systemDiscs.get(name) ?? (await this.open(name, { name, bytes }, []));
    this.systemDiscs.set(name, copy);
    return copy;
  }

  keep(drive: FolderDrive): void {
    this.folderDrives.push(drive);
    this.discs.add(drive.disc);
  }

  /** The floppy that follows the one in a drive, of those that are in none. */
  nextAfter(inDrives: readonly (Disc | undefined)[], drive: number): Disc | undefined {
    const all = [...this.discs];
    const place = all.findIndex((disc) => disc === inDrives[drive]);
    return [...all.slice(place + 1), ...all].find((disc) => !isHard(disc) && !inDrives.includes(disc));
  }

  /** The discs have been put back as they were in a snapshot. */
  restored(): void {
    for (const drive of this.folderDrives) drive.startAfresh();
  }

  save(): void {
    for (const disc of [...this.stored.values(), ...this.folderDrives]) disc.save();
  }

  finish(): void {
    for (const [name, { disc }] of this.systemDiscs) {
      if (disc.changed)
        this.notify(notice(`Changes to ${name} were not kept: the store's discs are never written to.`));
    }
    this.finishEach([...this.stored.values(), ...this.folderDrives]);
  }

  /** For the end of a call, where changes that are not to be saved need no mention. */
  finishSaving(): void {
    this.finishEach([...(this.options.write ? this.stored.values() : []), ...this.folderDrives]);
  }

  /** One disc that cannot be saved does not stop the others. */
  private finishEach([disc, ...others]: readonly Pick<StoredDisc, "finish">[]): void {
    if (!disc) return;
    try {
      const note = disc.finish();
      if (note) this.notify(notice(note));
    } finally {
      this.finishEach(others);
    }
  }

  /** A system disc goes by its name, unless a file has that name too. */
  private async openNamed(source: DiscSource): Promise<RecognisedDisc | undefined> {
    const known = typeof source === "string" && !this.platform.files?.exists(source) ? knownRom(source) : undefined;
    if (!known?.discExtension) return undefined;
    const copy = await this.fromStore(known);
    if (!copy) throw missingRoms([known]);
    return copy;
  }

  private opener(what: string, source: DiscSource, inUse: readonly unknown[], isHard: boolean): Opener {
    const options = { sides: this.sides, isHard };
    const [path, files] = asPath(what, source, this.platform) ?? [];
    if (path !== undefined && files) return { name: path, open: (name) => this.openFile(name, files, inUse, options) };
    const isNamed = typeof source === "object" && source !== null && !asBytes(source) && "bytes" in source;
    const [name, bytes] = isNamed ? [String(source.name ?? what), source.bytes] : [what, source];
    const open = async (chosen: string) => {
      const { openDisc } = await import("../media/disc/open.ts");
      return openDisc(name, checkBytes(name, bytes), {
        ...options,
        choice: chosen.slice(name.length + 1) || undefined,
      });
    };
    return { name, open };
  }

  private async openFile(path: string, files: Files, inUse: readonly unknown[], options: RecogniseOptions) {
    const { write } = this.options;
    const identity = files.identity(path);
    const earlier = this.stored.get(identity);
    if (earlier && !inUse.includes(earlier.disc)) return earlier;
    if (earlier && write) {
      throw new InputError(`${path} is in both drives, so saving would lose one's changes. Give it once.`);
    }
    const disc = await files.disc(path, { ...options, write, notify: (note) => this.notify(notice(note)) });
    this.stored.set(earlier ? `${identity}\0${this.stored.size}` : identity, disc);
    return disc;
  }
}
