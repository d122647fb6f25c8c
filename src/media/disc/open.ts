// From a file's name and bytes to a disc. Every front end comes this way, whatever the file is called or wrapped in.
import { InputError } from "../../base/errors.ts";
import { printable } from "../../base/printable.ts";
import type { Choice, Image } from "./containers/container.ts";
import { isMmb, takeFromMmb } from "./containers/mmb.ts";
import { isIdeImage, takeFromIdeImage } from "./containers/ide.ts";
import { Disc } from "./disc.ts";
import { TAPE_GEOMETRY } from "./geometry.ts";
import { isUnreadFormat, refuseImpostor } from "./impostors.ts";
import { extensionOf, signatureOf, splitChoice } from "./names.ts";
import { isImage, recogniseDisc } from "./recognise.ts";
import type { RecogniseOptions, RecognisedDisc } from "./recognise.ts";

export interface OpenOptions extends RecogniseOptions {
  /** Which disc to take from a zip or an MMB. Unless this is given, or null, it may follow the name after a colon. */
  readonly choice?: string | null;
}

export interface OpenedDisc extends RecognisedDisc {
  /** What the image was taken out of, if anything. Changes cannot be saved there. */
  readonly container?: "zip" | "gzip" | "HFE" | "UEF" | "MMB" | "IDE";
  /** A name for the bytes of `disc.toImage()`. */
  readonly imageName: string;
  /** What the user should know about how well it could be read. */
  readonly notes: readonly string[];
  /** If there were several discs and none was chosen: all of them, with the one that was taken first. */
  readonly choices: readonly Choice[];
}

/** A zip of a gzipped HFE is as deep as real files go. */
const MOST_LAYERS = 4;

function containerOf({ name, bytes }: Image): OpenedDisc["container"] {
  return signatureOf(bytes) ?? (isMmb(name, bytes) ? "MMB" : isIdeImage(bytes) ? "IDE" : undefined);
}

/** Whether a file's contents show it to be for `openDisc`, though its name does not. */
export const holdsDisc = (bytes: Uint8Array): boolean =>
  containerOf({ name: "", bytes }) !== undefined || isUnreadFormat(bytes) || isImage(bytes);

const UNWRAP = {
  zip: async (image: Image) => (await import("./containers/zip.ts")).takeFromZip(image, holdsDisc),
  gzip: async (image: Image) => (await import("./containers/gzip.ts")).takeFromGzip(image),
  HFE: async (image: Image) => (await import("./containers/hfe.ts")).takeFromHfe(image),
  MMB: takeFromMmb,
  IDE: takeFromIdeImage,
};

export async function openDisc(name: string, bytes: Uint8Array, options: OpenOptions = {}): Promise<OpenedDisc> {
  const container = containerOf({ name: splitChoice(name)[0], bytes });
  const [file, choice] =
    container && options.choice === undefined ? splitChoice(name) : [name, options.choice ?? undefined];
  let image: Image = { name: file, bytes, choice };
  for (let layer = 0, kind = container; kind && kind !== "UEF"; layer++, kind = containerOf(image)) {
    if (layer === MOST_LAYERS) throw new InputError(`${file} is packed too many times over to be a disc image.`);
    const { choice, choices } = image;
    image = { choice, choices, ...(await UNWRAP[kind](image)) };
    // What an HFE gives is sectors, whatever they start with.
    if (kind === "HFE") break;
  }
  if (image.choice !== undefined) {
    throw new InputError(`${file} holds only one disc, so leave out ":${printable(image.choice)}".`);
  }
  const { imageName = image.name, notes = [], choices = [] } = image;
  const opened = { container, imageName, notes, choices };
  if (signatureOf(image.bytes) === "UEF") {
    const { flaws } = (await import("../tape/tape-files.ts")).readTape(image.name, image.bytes);
    const disc = new Disc(image.bytes, TAPE_GEOMETRY, { name: image.name, writeProtected: true });
    return { ...opened, disc, contents: "tape", notes: flaws, flaw: flaws[0] };
  }
  const claim = image.imageName ? undefined : CLAIMS[extensionOf(image.name)];
  if (claim && !isImage(image.bytes)) {
    refuseImpostor(image.name, image.bytes);
    throw new InputError(`${image.name} is not ${claim}.`);
  }
  return { ...opened, ...recogniseDisc(image.name, image.bytes, { ...options, ...image.layout }) };
}

/** What a file with each extension would have been known as by now, if it were one. */
const CLAIMS: Readonly<Record<string, string | undefined>> = {
  zip: "a zip, or is one with nothing in it",
  hfe: "an HFE image: it does not start as one",
  uef: "a UEF tape: it does not start as one",
};
