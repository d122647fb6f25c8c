// Works out what disc a plain image holds. It has no header, so this goes by its size and the catalogue at its very
// start, and by its extension where those are unconvincing. Data further in settles only what is still open.
import { type Notice, notice, use } from "../../base/advice.ts";
import { readNumber } from "../../base/bytes.ts";
import { InputError } from "../../base/errors.ts";
import { DOS_DISCS, dosOrder, hasFat, startsFat } from "../fat/layout.ts";
import { DIRECTORY_SIZE, ROOT_SECTOR, parseDirectory } from "./adfs-directory.ts";
import { FreeSpaceMap, MAP_SIZE } from "./adfs-map.ts";
import { hasSoundFiles, isConvincing, parseCatalogue } from "./dfs-catalogue.ts";
import { DFS_EXTENSIONS, dfsShape, dialectOf } from "./dfs-shape.ts";
import { Disc } from "./disc.ts";
import { readText } from "./fields.ts";
import { GEOMETRIES, SECTOR_SIZE, capacity, fits, hardGeometry } from "./geometry.ts";
import type { SideOrder } from "./geometry.ts";
import { refuseImpostor } from "./impostors.ts";
import { extensionOf } from "./names.ts";
import type { Contents, Shape } from "./shape.ts";
import { adfsOrder, cpmOrder } from "./side-order.ts";

export type { Contents };

export interface RecognisedDisc {
  readonly disc: Disc;
  readonly contents: Contents;
  /** A warning for the user, when the order of the sides had to be guessed. */
  readonly doubt?: Notice;
  /** For a tape that has more on it than whole files: a sentence that says what. */
  readonly flaw?: string;
}

export interface RecogniseOptions {
  /** The order of a two-sided image's sides, if the user knows it. */
  readonly sides?: SideOrder;
  /** It is to be a hard disc, however small. */
  readonly isHard?: boolean;
  /** From a container: the extension that the image would have, and the places of sectors that could not be read. */
  readonly extension?: string;
  readonly unread?: ReadonlySet<number>;
}

const { dfs40, dfs80, dfs80Double, adfsSmall, adfsMedium, adfsLarge, adfs800, dos800, pc360, pc720 } = GEOMETRIES;
const ADFS_EXTENSIONS = ["ads", "adm", "adl", "adf"];
const CPM_TITLE = "Acorn CP/M";
/** Where an 800K ADFS disc's root directory has its mark, with the old map and with the new. */
const ADFS_800_ROOT_MARKS = [0x401, 0x801];
/** ADFS gives three bits of a sector's number to the drive. */
const MOST_HARD_SECTORS = 1 << 21;

export function recogniseDisc(name: string, bytes: Uint8Array, options: RecogniseOptions = {}): RecognisedDisc {
  const { sides, isHard = false, extension = extensionOf(name), unread } = options;
  if (bytes.length === 0) throw new InputError(`${name} is empty. \`tube disc create\` makes a blank disc.`);
  // A title may start with anything, so a catalogue that holds together comes before a signature.
  if (!isConvincing(parseCatalogue(startOf(bytes)))) refuseImpostor(name, bytes);
  const shape = shapeOf(bytes, extension, sides, isHard);
  const size = `${bytes.length} bytes`;
  if (isHard && shape?.geometry.density !== "hard")
    throw new InputError(`${name} is not a hard disc: it has no ADFS map and root.`);
  if (!shape) throw new InputError(`${name} is not a disc image: no format has its catalogue or its size, ${size}.`);
  if (!fits(bytes.length, shape.geometry)) throw new InputError(`${name} is too large for its format, at ${size}.`);

  const { geometry, contents, usualOrder = "interleaved", orderTest } = shape;
  const read = (sideOrder: SideOrder) => new Disc(bytes, geometry, { name, sideOrder, unread });
  if (sides || !orderTest) return { disc: read(sides ?? usualOrder), contents };

  const opposite = (order: SideOrder) => (order === "interleaved" ? "sequential" : "interleaved");
  const { disc, certain } = orderTest(read(usualOrder), read(opposite(usualOrder)));
  if (certain) return { disc, contents };
  const problem = `${name} could have its sides in either order, and is being read as ${disc.sideOrder}.`;
  const doubt = notice(`${problem} If its files are wrong, that is why.`, use({ sides: opposite(disc.sideOrder) }));
  return { disc, contents, doubt };
}

/** Whether these bytes are a plain image, with no help from a name. */
export function isImage(bytes: Uint8Array): boolean {
  const shape = shapeOf(bytes, "", undefined, false);
  return shape !== undefined && fits(bytes.length, shape.geometry);
}

/** As far as the end of an ADFS root directory. */
function startOf(bytes: Uint8Array): Uint8Array {
  const start = new Uint8Array(ROOT_SECTOR * SECTOR_SIZE + DIRECTORY_SIZE);
  start.set(bytes.subarray(0, start.length));
  return start;
}

function shapeOf(
  bytes: Uint8Array,
  extension: string,
  sides: SideOrder | undefined,
  isHard: boolean,
): Shape | undefined {
  const start = startOf(bytes);
  const dialect = dialectOf(bytes, extension);
  const catalogue = parseCatalogue(start, dialect);
  const root = parseDirectory(start.subarray(MAP_SIZE), ROOT_SECTOR);
  const map = new FreeSpaceMap(start);
  // Where a DFS disc's first file is, an ADFS disc has its root. The map's checksums tell them apart.
  if (root && (map.isSound || !isConvincing(catalogue))) {
    // The Master 512's boot disc has a map that is not to be believed.
    const isDosBoot = root.entries.some((entry) => /^dosboot$/i.test(entry.name));
    const claimed = map.sectors * SECTOR_SIZE;
    const claimsHard = map.isSound && !fits(claimed, adfsLarge) && !(isDosBoot && bytes.length === capacity(adfsLarge));
    if (!isHard && !claimsHard && fits(bytes.length, adfsLarge)) {
      return adfsShape(bytes.length, extension, claimed, isDosBoot ? "dos" : "adfs");
    }
    // A file server's partition lies beyond the size that ADFS knows of.
    const sectors = Math.max(map.sectors, Math.ceil(bytes.length / SECTOR_SIZE));
    return { geometry: hardGeometry(Math.min(sectors, MOST_HARD_SECTORS)), contents: "adfs" };
  }
  if (catalogue?.title === CPM_TITLE) return { geometry: dfs80Double, contents: "cpm", orderTest: cpmOrder };
  if (isConvincing(catalogue) && (dialect ?? DFS_EXTENSIONS.includes(extension)))
    return dfsShape(bytes, extension, sides);

  const other = otherShape(bytes, extension);
  if (other && (!DFS_EXTENSIONS.includes(extension) || hasFat(new Disc(bytes, other.geometry)))) return other;
  const isDfsSize = [dfs40, dfs80, dfs80Double].some((geometry) => capacity(geometry) === bytes.length);
  const isLikely =
    catalogue && (isConvincing(catalogue) || isDfsSize || (catalogue.files.length > 1 && hasSoundFiles(catalogue)));
  if (DFS_EXTENSIONS.includes(extension) || isLikely) return dfsShape(bytes, extension, sides);
  const isAdfsSize = ADFS_EXTENSIONS.includes(extension) || bytes.length === capacity(adfsLarge);
  return isAdfsSize ? adfsShape(bytes.length, extension, 0, "unknown") : undefined;
}

function adfsShape(length: number, extension: string, claimed: number, contents: Contents): Shape {
  const least = contents === "dos" ? adfsLarge : ({ adl: adfsLarge, adm: adfsMedium }[extension] ?? adfsSmall);
  const sizes = [adfsSmall, adfsMedium, adfsLarge];
  const exact = sizes.find((size) => capacity(size) === claimed && fits(length, size) && contents !== "dos");
  const geometry =
    exact ?? sizes.find((size) => capacity(size) >= Math.max(claimed, capacity(least)) && fits(length, size));
  const hasOrder = contents === "adfs" && (geometry ?? adfsLarge).sides === 2;
  const orderTest = contents === "dos" ? dosOrder : hasOrder ? adfsOrder : undefined;
  return { geometry: geometry ?? adfsLarge, contents, orderTest };
}

/** The boot disc's format, with nothing to boot. */
function isDos640(bytes: Uint8Array): boolean {
  const { geometry } = DOS_DISCS.dos640;
  const orders: SideOrder[] = ["interleaved", "sequential"];
  return (
    bytes.length === capacity(geometry) && orders.some((sideOrder) => hasFat(new Disc(bytes, geometry, { sideOrder })))
  );
}

/** DOS discs, which are known by their size or their boot sector, and the Archimedes' discs of the same size. */
function otherShape(bytes: Uint8Array, extension: string): Shape | undefined {
  const BootSector = { sectorSize: 11, sectors: 19 } as const;
  const claimed = readNumber(bytes, BootSector.sectorSize, 2) * readNumber(bytes, BootSector.sectors, 2);
  const sized = (size: number) => [pc360, pc720, dos800].find((geometry) => capacity(geometry) === size);
  const geometry = sized(bytes.length) ?? sized(claimed);
  // An 800K disc starts with its FAT.
  const startsWithFat = startsFat(bytes);
  if (
    geometry === dos800 &&
    ADFS_800_ROOT_MARKS.some((at) => /Hugo|Nick/.test(readText(bytes, at, 4))) &&
    !startsWithFat
  ) {
    return { geometry: adfs800, contents: "unknown" };
  }
  if (geometry) return { geometry, contents: "dos" };
  if (isDos640(bytes)) return { geometry: DOS_DISCS.dos640.geometry, contents: "dos", orderTest: dosOrder };
  // Three bytes are too little to go on, unless the name agrees.
  return startsWithFat && extension === "img" ? { geometry: dos800, contents: "dos" } : undefined;
}
