// The one way from options to a machine, for both entry points.
import { warningText } from "../../asm/result.ts";
import { notice, omit } from "../../base/advice.ts";
import { InputError } from "../../base/errors.ts";
import { KNOWN_ROMS } from "../../base/known-roms.ts";
import type { HostService } from "../../host/native/services/host-service.ts";
import type { RecognisedDisc } from "../../media/disc/recognise.ts";
import { isHard } from "../../media/disc/slots.ts";
import { readOnly } from "../../media/read-only-volume.ts";
import { BOARDS } from "../../parasite/boards.ts";
import type { Software } from "../../software/system.ts";
import { checkList, oneOf, shown } from "../checks.ts";
import type { Changes } from "../choose/chooser.ts";
import { DiscShelf, type DiscSource } from "../disc-shelf.ts";
import { Listeners } from "../listeners.ts";
import { LiveMachine } from "../live-machine.ts";
import { CLOCKS, type NodeMachineOptions } from "../options.ts";
import { asPath, type Platform } from "../platform.ts";
import { MachineClock } from "../play/machine-clock.ts";
import type { Runner } from "../runner.ts";
import { compose } from "./compose.ts";
import { fillDrives, openSwaps, resumeFolderDrive } from "./drives.ts";
import { chooseParts, DRIVES, plan, type Recipe } from "./plan.ts";
import { readFile } from "./read-file.ts";
import { chooseRoms, givenRoms } from "./roms.ts";
import { howToStart, isLanguage } from "./sideways.ts";

/** The options, once the file and discs that they name have been read. */
interface Order {
  readonly options: NodeMachineOptions;
  readonly platform: Platform;
  readonly shelf: DiscShelf;
  readonly listeners: Listeners;
  readonly software?: Software;
  /** As they were given. An empty drive is undefined. */
  readonly discs: readonly (RecognisedDisc | undefined)[];
  readonly recipe: Pick<Recipe, "preferVolume" | "services" | "wallClock" | "pace">;
  openFolder(): Recipe["volume"];
}

/** @param changes What the software has shown that it needs, beyond the options that were `named`. */
export async function openMachine(
  named: NodeMachineOptions,
  platform: Platform,
  changes: Changes = {},
): Promise<LiveMachine> {
  const options = { ...named, ...changes };
  // A mistake in the options is reported ahead of a missing ROM, which might mean a needless download.
  const { has64K = false } = BOARDS[chooseParts(options).cpu];
  const clock = oneOf("clock", options.clock ?? "emulated", CLOCKS) === "wall" ? new MachineClock() : undefined;
  const listeners = new Listeners(platform.warn);
  const shelf = new DiscShelf(platform, options, (notice) => listeners.notify(notice));

  const { software, path } =
    options.file === undefined || options.file === null ? {} : await readFile(options.file, platform, has64K);
  for (const warning of software?.assembly?.warnings ?? []) listeners.notify(notice(warningText(warning)));
  const isService = software?.kind === "language" && !isLanguage(software);
  // It has been said already, if this is the ROM's second machine.
  if (isService && Object.keys(changes).length === 0) listeners.notify(notice(howToStart(software)));
  const fileAsDisc = software?.kind === "disc" ? [software.assembly ? software : (path ?? software)] : [];
  const discs = await openDiscs(
    shelf,
    [...fileAsDisc, ...(checkList("discs", options.discs) ?? [])],
    checkList("hardDiscs", options.hardDiscs) ?? [],
  );
  const swaps = await openSwaps(shelf, options);
  if (options.write && !shelf.hasFiles) {
    throw new InputError("Changes are saved only to disc image files, and there are none.", omit("write"));
  }

  const { files } = platform;
  const [dir] = asPath("dir", options.dir, platform) ?? [];
  if (dir === undefined && options.dir !== undefined)
    throw new InputError(`dir must be a path, not ${shown(options.dir)}.`);
  const folder = dir ?? (path === undefined || !files ? "." : files.folderOf(path));
  const order: Order = {
    options,
    platform,
    shelf,
    listeners,
    software,
    discs,
    recipe: {
      preferVolume: dir !== undefined,
      services: await readServices(options, platform),
      wallClock: clock?.now,
      pace: options.pace,
    },
    openFolder: () => files?.folder(folder, (note) => listeners.notify(notice(note))),
  };
  const runner = await (software?.kind === "snapshot" ? resumed(software, order) : composed(order));
  const alternatives = {
    named: { ...named },
    changes,
    // A program that leaves the native host takes its folder with it.
    complete: (others: Changes) =>
      files && discs.length === 0 && !runner.build.plan.isBbcMicro && (others.host ?? "native") !== "native"
        ? { ...others, dir: folder }
        : others,
    check: (others: Changes) =>
      void fitted({
        ...order,
        options: { ...named, ...others },
        recipe: { ...order.recipe, preferVolume: "dir" in others || dir !== undefined },
      }),
    open: (others: Changes) => openMachine(named, platform, others),
    openUnderstudy: named.services?.length
      ? undefined
      : (others: Changes) => openMachine({ ...named, write: false, clock: "emulated" }, outOfSight(platform), others),
  };
  return new LiveMachine(runner, {
    alternatives: software?.kind === "snapshot" ? undefined : alternatives,
    listeners,
    shelf,
    swaps,
    clock,
    deflate: platform.deflate,
    file: software?.kind,
  });
}

/** For a machine that must say nothing and change nothing. */
function outOfSight({ files, volume, ...platform }: Platform): Platform {
  return {
    ...platform,
    warn: undefined,
    files: files && { ...files, folder: (path, note) => readOnly(files.folder(path, note)) },
    volume: volume && (() => readOnly(volume())),
  };
}

async function openDiscs(
  shelf: DiscShelf,
  sources: readonly (DiscSource | null)[],
  hard: readonly DiscSource[],
): Promise<Order["discs"]> {
  const discs: (RecognisedDisc | undefined)[] = [];
  for (const [drive, source] of sources.entries()) {
    const inUse = discs.map((other) => other?.disc);
    // A zip that is alone fills both drives.
    const most = sources.length === 1 ? DRIVES : 1;
    discs.push(...(source === null ? [undefined] : await shelf.openSet(`discs[${drive}]`, source, inUse, { most })));
  }
  for (const [unit, source] of hard.entries()) {
    const inUse = discs.map((other) => other?.disc);
    discs.push(await shelf.open(`hardDiscs[${unit}]`, source, inUse, true));
  }
  return discs;
}

/** By drive. */
const floppiesAmong = (discs: Order["discs"]) => discs.filter((entry) => !entry || !isHard(entry.disc));

function readServices({ services }: NodeMachineOptions, platform: Platform): Promise<HostService[]> {
  const read = (source: unknown) => {
    const [path, files] = (platform.files && asPath("A service", source, platform)) ?? [];
    return path !== undefined && files ? files.service(path) : (source as HostService);
  };
  return Promise.all((checkList("services", services) ?? []).map(read));
}

/** Settles the parts and their ROMs, and makes nothing. */
function fitted({ options, platform, software, discs }: Order) {
  // A disc behind an empty drive 0 has no say in what the machine is, and goes in afterwards.
  const [first, second] = floppiesAmong(discs);
  const late = first ? undefined : second;
  const chosen = plan(
    options,
    software,
    discs.flatMap((disc) => (disc && disc !== late ? disc : [])),
  );
  const { mhz } = options;
  if (mhz !== undefined && !(Number.isFinite(mhz) && mhz > 0)) throw new InputError("mhz must be a number above 0.");
  return { chosen, late, roms: chooseRoms(chosen, options, platform) };
}

/** Software that prefers a real host has the native one, if the ROMs for that are missing and no host was named. */
function fittedAsBestItCan(order: Order): ReturnType<typeof fitted> {
  try {
    return fitted(order);
  } catch (error) {
    const lacksRoms = error instanceof InputError && error.advice?.kind === "roms";
    if (!lacksRoms || order.options.host !== undefined || !order.software?.needs?.host) throw error;
    return fitted({ ...order, options: { ...order.options, host: "native" } });
  }
}

async function composed(order: Order): Promise<Runner> {
  const { options, discs, recipe, openFolder } = order;
  const { chosen, late, roms } = fittedAsBestItCan(order);
  const { mhz } = options;
  const loaded = await fillDrives(chosen, { ...order, isFolderNamed: recipe.preferVolume === true });
  // A program that takes the folder for a disc is given it on every host, unless it has a real one.
  const isFolderItsDisc =
    Boolean(chosen.resident?.folderPosesAs && chosen.software) && discs.length + chosen.discs.length === 0;
  const wantsFolder = recipe.preferVolume || (chosen.isBbcMicro && isFolderItsDisc);
  const preferVolume = wantsFolder && !order.shelf.hasFolderDrive;
  const runner = await compose(loaded, {
    ...recipe,
    preferVolume,
    volume: chosen.isBbcMicro && !wantsFolder ? undefined : (openFolder() ?? order.platform.volume?.()),
    ...roms,
    boot: options.boot,
    bootCache: order.platform.cache && { files: order.platform.cache, deflate: order.platform.deflate },
    emptyDrives: discs.length > 0 || Boolean(options.swaps?.length),
    parasiteHz: mhz && chosen.isBbcMicro && chosen.cpu.socket !== "empty" ? mhz * 1e6 : undefined,
  });
  if (late && !order.shelf.hasFolderDrive) runner.insertDisc(1, late.disc);
  return runner;
}

async function resumed(snapshot: Software, order: Order): Promise<Runner> {
  const { options, platform, discs, recipe, openFolder } = order;
  const { isRom, resume } = await import("../snapshot/resume.ts");
  const { cpu, host, ram, engine } = options;
  const runner = await resume(snapshot, {
    ...{ cpu, host, ram, engine },
    ...recipe,
    roms: givenRoms(options, platform),
    findRom: (wanted) =>
      KNOWN_ROMS.filter(({ size }) => size === wanted.size)
        .map((rom) => platform.store?.find(rom))
        .find((bytes) => isRom(wanted, bytes)),
    discs,
    volume: openFolder(),
  });
  await resumeFolderDrive(runner, order);
  return runner;
}
