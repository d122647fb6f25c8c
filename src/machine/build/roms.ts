// The one rule for ROMs: finds those that a machine is given by name or path, and those that it has by default.
import { InputError } from "../../base/errors.ts";
import { BASIC_ROMS, isFetchable, KNOWN_ROMS, type KnownRom, knownRom, missingRoms } from "../../base/known-roms.ts";
import { didYouMean, nearest } from "../../base/suggest.ts";
import { isAdfsShape } from "../../media/disc/geometry.ts";
import { BASIC_ROM } from "../../software/basic/generated/basic-rom.ts";
import { checkBytes, checkList, oneOf } from "../checks.ts";
import { type MachineOptions, PROMPTS, type RomSource } from "../options.ts";
import { asPath, type Platform } from "../platform.ts";
import type { Plan, Recipe } from "./plan.ts";
import { isLanguage, languagesIn, type RomImage } from "./sideways.ts";

type RomOptions = Pick<MachineOptions, "client" | "mos" | "roms" | "prompt">;

export const BUILTIN_BASIC: RomImage = { name: "builtin", bytes: BASIC_ROM, isBuiltin: true };

export const runsBuiltinBasic = ({ cpu, names }: Plan): boolean =>
  cpu.runs6502 === true && !(cpu.socket === "empty" && names.host === "b");

/** Looks for ROMs, and keeps a list of those that are missing, so that one error can name them all. */
class RomSearch {
  private readonly missing = new Set<KnownRom>();

  constructor(private readonly platform: Platform) {}

  /** The first of some known ROMs that is in the store. */
  find(names: readonly string[]): RomImage | undefined {
    for (const rom of knownRoms(names)) {
      const bytes = this.platform.store?.find(rom);
      if (bytes) return { name: rom.name, bytes };
    }
    return undefined;
  }

  /** The same, but one must be there. */
  need(names: readonly string[]): RomImage | undefined {
    const found = this.find(names);
    const roms = knownRoms(names);
    if (!found && roms.length > 0) this.missing.add(roms.find(isFetchable) ?? roms[0]);
    return found;
  }

  read(option: string, source: RomSource): RomImage | undefined {
    if (typeof source === "string" && this.platform.store && knownRom(source)) return this.need([source]);
    const [path, files] = asPath(option, source, this.platform) ?? [];
    if (path === undefined || !files) return { name: option, bytes: checkBytes(option, source) };
    if (files.exists(path)) return { name: path, bytes: files.read(path) };
    const names = [...KNOWN_ROMS.map(({ name }) => name), ...(option === "client" ? ["acorn"] : []), "builtin"];
    const cure = didYouMean(nearest(path, names)) || " `tube roms` lists the names.";
    throw new InputError(`${path} is neither a file nor the name of a ROM.${cure}`);
  }

  readAll(sources: readonly RomSource[] = []): RomImage[] {
    return sources.flatMap((source, index) =>
      source === "builtin" ? BUILTIN_BASIC : (this.read(`roms[${index}]`, source) ?? []),
    );
  }

  get isComplete(): boolean {
    return this.missing.size === 0;
  }

  checkComplete(): void {
    if (!this.isComplete) throw missingRoms([...this.missing]);
  }
}

const knownRoms = (names: readonly string[]) => names.flatMap((name) => knownRom(name) ?? []);

/** ADFS takes &600 bytes of a Model B's memory, which only matters to a program with no second processor to run on. */
const mayWantAdfs = ({ cpu, discs }: Plan): boolean =>
  cpu.socket !== "empty" || discs.some(({ disc }) => isAdfsShape(disc.geometry));

/** A tape's programs need all the memory that a disc filing system would take. */
const hasOnlyTape = ({ cpu, discs }: Plan): boolean =>
  cpu.socket === "empty" && discs.length > 0 && discs.every(({ contents }) => contents === "tape");

/** With no store there are no defaults, but for the built-in client and BASIC. */
export function chooseRoms(
  plan: Plan,
  options: RomOptions,
  platform: Platform,
): Pick<Recipe, "client" | "mos" | "roms" | "noSpareBasic"> {
  const { cpu, host, software } = plan;
  const search = new RomSearch(platform);
  const hasStore = platform.store !== undefined;
  const firmware = hasStore ? host.firmware : undefined;

  const mosSource = options.mos ?? firmware?.mos;
  const mos = mosSource === undefined ? undefined : search.read("mos", mosSource);

  const wanted = options.client ?? (cpu.builtinClient || !hasStore ? "builtin" : "acorn");
  const isAcorns = wanted === "acorn" && hasStore;
  const client = isAcorns
    ? search.need(cpu.acornClients)
    : wanted === "builtin"
      ? undefined
      : search.read("client", wanted);

  const sources = checkList("roms", options.roms);
  const given = search.readAll(sources);
  const filingSystems = hasOnlyTape(plan) ? [] : firmware?.roms;
  const roms = [
    ...search.readAll(filingSystems?.filter((name) => name !== firmware?.adfs || mayWantAdfs(plan))),
    ...given,
  ];
  // BASIC is added unless there is a language already, or the list is empty. A ROM that is missing may be one.
  const mayHaveLanguage =
    given.length < (sources?.length ?? 0) || (mosSource !== undefined && !mos && !firmware?.roms.length);
  const hasLanguage = mayHaveLanguage || given.some(isLanguage) || (mos && languagesIn(mos).size > 0);
  const wantsNone = sources?.length === 0;
  const prompt = oneOf("prompt", options.prompt ?? "star", PROMPTS);
  const wantsPrompt = prompt === "basic" && (software?.kind ?? "disc") === "disc";
  if (!hasLanguage && !wantsNone && (firmware || !cpu.ignoresLanguages)) {
    const isNeeded = firmware !== undefined || software?.needsBasicRom?.(plan) || cpu.socket === "empty";
    const builtin = (isNeeded || wantsPrompt) && runsBuiltinBasic(plan) ? BUILTIN_BASIC : undefined;
    const basic = search.find(BASIC_ROMS) ?? builtin ?? (isNeeded && hasStore ? search.need(BASIC_ROMS) : undefined);
    if (basic) roms.push(basic);
  }
  for (const disc of software?.systemDiscs?.(plan) ?? []) search.need([disc]);
  search.checkComplete();
  return { client, mos, roms, noSpareBasic: wantsNone };
}

/** Every ROM that the options name, whatever its place, for a snapshot to choose among. */
export function givenRoms({ client, mos, roms }: RomOptions, platform: Platform): RomImage[] {
  const search = new RomSearch(platform);
  const sources = [client === "acorn" ? undefined : client, mos, ...(checkList("roms", roms) ?? [])].filter(
    (source) => source !== "builtin",
  );
  const images = sources.flatMap((source) => (source === undefined ? [] : (search.read("given", source) ?? [])));
  search.checkComplete();
  return images;
}
