// A disc image in a file. The machine works on a copy in memory, and the file changes only if that was asked for.
import { accessSync, constants, existsSync, realpathSync, rmSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import type { Disc } from "../media/disc/disc.ts";
import type { OpenedDisc } from "../media/disc/open.ts";
import type { Contents, RecogniseOptions } from "../media/disc/recognise.ts";
import { fileError, writeWholeFile } from "../base/node/files.ts";
import { readDiscSource } from "./disc-source.ts";
import { type ImageStore, storeFor } from "./image-store.ts";
import { keepInstead, type Notify, warnInNode } from "./kept-copies.ts";
import { finishSaves } from "../base/node/save-file.ts";

interface DiscFileOptions extends RecogniseOptions {
  /** Save the disc's changes. */
  readonly write?: boolean;
  readonly notify?: Notify;
}

export class DiscFile {
  readonly path: string;
  readonly disc: Disc;
  readonly contents: Contents;
  readonly doubt: OpenedDisc["doubt"];
  readonly flaw: OpenedDisc["flaw"];
  readonly notes: OpenedDisc["notes"];
  readonly choices: OpenedDisc["choices"];
  private readonly container: OpenedDisc["container"];
  private readonly write: boolean;
  private readonly notify: Notify;
  private readonly store: ImageStore;
  /** Where saves go once something else has changed the file. */
  private rival: string | undefined;
  /** While saves are failing: why, and where they go instead. */
  private failure: string | undefined;
  private rescued: string | undefined;

  /** An image that could not be saved is refused now, before there are changes to lose. */
  static async open(name: string, options: DiscFileOptions = {}): Promise<DiscFile> {
    const source = readDiscSource(name);
    const { path } = source;
    const opened = await source.open({ sides: options.sides, isHard: options.isHard });
    if (options.write) {
      checkWritable(path, opened);
      finishSaves(dirname(realpathSync(path)));
      source.finishSave();
    }
    return new DiscFile(path, opened, options);
  }

  private constructor(
    path: string,
    { disc, contents, doubt, flaw, container, notes, choices }: OpenedDisc,
    options: DiscFileOptions,
  ) {
    this.path = path;
    this.disc = disc;
    this.contents = contents;
    this.doubt = doubt;
    this.flaw = flaw;
    this.write = options.write ?? false;
    this.notify = options.notify ?? warnInNode;
    this.store = storeFor(path, disc);
    this.container = container;
    this.notes = notes;
    this.choices = choices;
  }

  /**
   * Saves any changes, all at once, if they are to be saved. When the file cannot take them they go to a copy, and the
   * user is told at once, but only once.
   */
  save(): void {
    this.saveOr(this.notify);
  }

  private saveOr(report: Notify): void {
    const { disc, store } = this;
    if (!this.write || !(this.failure ?? store.isBehind)) return;
    try {
      if (this.rival || !store.isAsLeft) this.saveBesideRival(disc.toImage());
      else {
        store.write();
        if (this.failure) this.notify(`${this.path} has now been saved.`);
      }
      if (this.rescued) rmSync(this.rescued, { force: true });
      this.failure = this.rescued = undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const failure = `${error.message} ${this.rescue(disc.toImage())}`;
      if (failure !== this.failure) report(failure);
      this.failure = failure;
    }
  }

  /** The last save, which is an error if it fails. Gives a note if there are changes that were not to be saved. */
  finish(): string | undefined {
    const { path, disc } = this;
    const cure = this.container ? cureFor(this.container) : "--write saves them.";
    if (!this.write) return disc.changed ? `Changes to ${path} were not saved. ${cure}` : undefined;
    this.saveOr(() => {});
    if (this.failure) throw new InputError(this.failure);
    return undefined;
  }

  private saveBesideRival(image: Uint8Array): void {
    const { path } = this;
    const copy = this.rival ?? unusedCopy(path);
    writeWholeFile(copy, image);
    if (!this.rival || this.failure) {
      this.notify(`Something else changed ${path} during the run, so it is left alone. This run's disc is in ${copy}.`);
    }
    this.rival = copy;
    this.store.noteSavedElsewhere();
  }

  /** Says where the image has gone instead. */
  private rescue(image: Uint8Array): string {
    try {
      if (this.rescued) writeWholeFile(this.rescued, image);
      else this.rescued = keepInstead(resolve(this.path), image);
      return `This run's disc is in ${this.rescued}`;
    } catch {
      return this.rescued ? `An earlier copy is in ${this.rescued}` : "No copy could be kept anywhere else, either.";
    }
  }
}

/** In a container every run has the same process number, so that alone might name an earlier run's copy. */
function unusedCopy(path: string): string {
  for (let number = process.pid; ; number++) {
    const copy = path.replace(/(\.[^./\\]*)?$/, `.${number}$1`);
    if (!existsSync(copy)) return copy;
  }
}

function cureFor(container: OpenedDisc["container"]): string {
  if (container === "zip" || container === "gzip") return "Unzip it, and name the image.";
  return `${container} files are only read: \`tube disc extract\` and then \`create\` make a plain image.`;
}

function checkWritable(path: string, { container, doubt }: OpenedDisc): void {
  if (container) throw new InputError(`Changes cannot be saved inside ${path}. ${cureFor(container)}`);
  if (doubt) throw new InputError(`${path} could have its sides in either order. To write to it, give --sides too.`);
  try {
    if (!statSync(path).isFile()) throw new Error("it is a pipe, not a file");
    // It is replaced by a new file, so its folder must be writable too.
    for (const target of [path, dirname(realpathSync(path))]) accessSync(target, constants.W_OK);
  } catch (error) {
    throw fileError("write", path, error);
  }
}
