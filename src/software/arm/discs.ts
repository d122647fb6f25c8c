// The Evaluation System's discs, which are ADFS, and the DFS discs that its programs have been copied to.
import { DIRECTORY_SIZE, parseDirectory, ROOT_SECTOR } from "../../media/disc/adfs-directory.ts";
import { CATALOGUE_SIZE, parseCatalogue, SECTORS_PER_PART } from "../../media/disc/dfs-catalogue.ts";
import { SECTOR_SIZE } from "../../media/disc/geometry.ts";
import type { RecognisedDisc } from "../../media/disc/recognise.ts";
import { PROGRAM_START } from "./client.ts";

const EIGHT_BIT_MEMORY = 0x10000;
const DFS_SECTORS = 10;

/** The files in the root that load and start where the ARM's programs do. */
export function armProgramsOn({ disc, contents }: RecognisedDisc): { name: string; length: number }[] {
  if (contents !== "adfs") return [];
  const root = new Uint8Array(DIRECTORY_SIZE);
  for (let offset = 0; offset < DIRECTORY_SIZE; offset += SECTOR_SIZE) {
    root.set(disc.read(0, 0, ROOT_SECTOR + offset / SECTOR_SIZE) ?? [], offset);
  }
  const entries = parseDirectory(root, ROOT_SECTOR)?.entries ?? [];
  return entries.filter(({ load, exec }) => load === PROGRAM_START && exec === PROGRAM_START);
}

/** The top byte of a branch that is always taken, with which a program starts. */
const BRANCH = 0xea;
/** A branch to somewhere in the next 256K leaves this byte clear. */
const NEAR = 0;

function hasArmProgramOnDfs({ disc, contents }: RecognisedDisc): boolean {
  if (contents !== "dfs") return false;
  const sectorAt = (sector: number) => disc.read(Math.floor(sector / DFS_SECTORS), 0, sector % DFS_SECTORS);
  const bytes = new Uint8Array(CATALOGUE_SIZE);
  for (let sector = 0; sector < SECTORS_PER_PART; sector++) bytes.set(sectorAt(sector) ?? [], sector * SECTOR_SIZE);
  return (parseCatalogue(bytes)?.files ?? []).some(({ load, exec, sector }) => {
    const start = load === PROGRAM_START && exec === PROGRAM_START ? sectorAt(sector) : undefined;
    return start?.[3] === BRANCH && start[2] === NEAR;
  });
}

/** Acorn's discs have no mark of their own. But each has a program that no 8-bit processor has room for. */
export const isArmDisc = (disc: RecognisedDisc): boolean =>
  hasArmProgramOnDfs(disc) || armProgramsOn(disc).some(({ length }) => length > EIGHT_BIT_MEMORY);
