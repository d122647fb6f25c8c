// Sideways ROMs, and starting a language: its title is printed, its 16K are copied across, and the parasite enters it.
import { use } from "../../base/advice.ts";
import { hexDigits } from "../../base/hex.ts";
import { MosError, mosError, refusalError } from "../../media/mos-error.ts";
import { ROM_ADDRESS, readRomHeader } from "../../media/rom-header.ts";
import type { RomHeader } from "../../media/rom-header.ts";
import { relocated, unrelocated } from "../../media/rom-relocation.ts";
import { Transfer } from "../../tube/protocol.ts";
import type { BreakKind } from "../host.ts";
import { SLOTS } from "../host.ts";
import type { CommandLine } from "./command-line.ts";
import { ROM_TYPE_TABLE } from "./dispatch.ts";
import { Stub } from "./generated/stub.ts";
import type { HostMemory } from "./memory.ts";
import type { NativeHostOptions } from "./options.ts";
import type { Output } from "./output.ts";
import { type Circuit, ROM_SELECT_COPY } from "./processor/circuit.ts";
import { Handover } from "./processor/handover.ts";
import type { Command, Registers, Service } from "./service.ts";
import type { Link, Steps } from "./tube/link.ts";
import { Claimant } from "./tube/transfers.ts";
import type { Transfers } from "./tube/transfers.ts";
import { Variable } from "./variables.ts";
import type { Variables } from "./variables.ts";

const NO_SLOT = 0xff;
/** Added to OSBYTE 142's slot, to copy a language to where it was built. */
const NO_RELOCATION = 0x40;

/** The MOS knows BASIC by its having no service entry. Later versions have one, and use it to say where they are. */
const isBasic = (header: RomHeader | undefined): boolean =>
  header !== undefined && header.isLanguage && (!header.hasServiceEntry || /^BASIC\b/.test(header.title));

interface LanguageNeeds {
  readonly link: Link;
  readonly transfers: Transfers;
  readonly output: Output;
  readonly variables: Variables;
  readonly memory: HostMemory;
  readonly circuit: Circuit;
}

export class Languages implements Service {
  /** The slot of the language that has been started, and where it went. */
  readonly state = { current: null as number | null, address: ROM_ADDRESS };
  readonly commands: Command[] = [
    { name: "BASIC", syntax: "", run: () => this.enterBasic() },
    { name: "ROMS", syntax: "", run: () => this.list() },
  ];
  readonly osbytes = { 0x8e: ({ x }: Registers) => this.enter(x & (SLOTS - 1), !(x & NO_RELOCATION)) };

  /** What is in each slot: a ROM, a bank of RAM or nothing. */
  private readonly images: readonly (Uint8Array | undefined)[];
  private readonly startUpSlot: number | null;
  private readonly relocatesAtStart: boolean;
  /** The spare BASIC has a slot's number, to be the current language by, but nothing can see it there. */
  private readonly spareSlot: number | undefined;

  constructor(
    private readonly mos: LanguageNeeds,
    { roms = [], language, spareBasic, relocatesAtStart = true }: NativeHostOptions,
  ) {
    const images = Array.from({ length: SLOTS }, (_, slot) => roms[slot] ?? mos.memory.ram.bank(slot));
    const spareSlot = images.lastIndexOf(undefined);
    if (spareBasic && spareSlot >= 0) {
      images[spareSlot] = spareBasic;
      this.spareSlot = spareSlot;
      this.commands.push({ name: "HIBASIC", syntax: "", run: (line) => this.enterHighBasic(spareSlot, line) });
    }
    this.images = images;
    this.relocatesAtStart = relocatesAtStart;
    const highest = this.headers.findLastIndex((header) => header?.isLanguage);
    this.startUpSlot = language === undefined && highest >= 0 ? highest : (language ?? null);
    const high = this.headers.findLastIndex((header) => header && isBasic(header) && header.tubeAddress > ROM_ADDRESS);
    if (high >= 0) this.commands.push({ name: "HIBASIC", syntax: "", run: (line) => this.enterHighBasic(high, line) });
  }

  /** Starts what a Break should, and returns only if there is no language to start. */
  *startAfter(kind: BreakKind): Steps {
    const { current } = this.state;
    if (kind === "soft" && current !== null) {
      this.announce(current);
      if (!this.mos.link.hasTube) yield* this.start(current);
      yield* this.mos.transfers.reenter(Claimant.language, this.state.address);
    }
    if (this.startUpSlot !== null) yield* this.enter(this.startUpSlot, this.relocatesAtStart);
  }

  *enter(slot: number, relocate = false): Steps {
    this.announce(slot);
    yield* this.start(slot, relocate);
  }

  /** With no title. If there is no second processor, the language runs where it is. */
  *start(slot: number, relocate = false): Steps {
    const { link, transfers } = this.mos;
    const { rom } = this.languageIn(slot);
    if (!link.hasTube) {
      this.state.current = slot;
      transfers.onEnter(ROM_ADDRESS);
      throw new Handover(Stub.toEnterLanguage, { x: slot });
    }
    const { address, image } = (relocate && relocated(this.images, slot)) || unrelocated(rom);
    yield* transfers.move(Transfer.pageToParasite, Claimant.language, address, image);
    Object.assign(this.state, { current: slot, address });
    yield* transfers.enter(Claimant.language, address);
  }

  reset(kind: BreakKind): void {
    const { headers } = this;
    if (kind === "hard") this.state.current = null;
    this.mos.memory.state.bytes.set(
      headers.map((header) => header?.type ?? 0),
      ROM_TYPE_TABLE,
    );
    const basic = headers.findLastIndex(isBasic);
    this.mos.variables.set(Variable.basicSlot, basic < 0 ? NO_SLOT : basic);
  }

  private get headers(): (RomHeader | undefined)[] {
    return this.images.map((image, slot) => (image && slot !== this.spareSlot ? readRomHeader(image) : undefined));
  }

  private enterBasic(): Steps {
    const fitted = this.mos.variables.get(Variable.basicSlot);
    const slot = fitted < SLOTS ? fitted : this.spareSlot;
    if (slot === undefined) throw mosError("badCommand");
    return this.enter(slot);
  }

  /** A BASIC with a service entry answers this command for itself. One that was built for a high address has none. */
  private enterHighBasic(slot: number, line: CommandLine): Steps {
    if (this.headers[slot]?.hasServiceEntry) throw new Handover(Stub.toUnknownCommand);
    line.end();
    return this.enter(slot, true);
  }

  private list(): void {
    for (const [slot, header] of [...this.headers.entries()].reverse()) {
      const description = header ? `${header.title} ${hexDigits(header.versionNumber, 2)}` : "?";
      this.mos.output.printLine(`ROM ${hexDigits(slot, 1)} ${description}`);
    }
  }

  private languageIn(slot: number): { rom: Uint8Array; header: RomHeader } {
    const rom = this.images[slot];
    const header = rom && readRomHeader(rom);
    // Only a Model B with no Tube takes a ROM's word for it, and some ROMs rely on that to keep off a second processor.
    const isItsOwnCall = this.mos.memory.state.bytes[ROM_SELECT_COPY] === slot;
    if (header && !header.isLanguage && isItsOwnCall) {
      throw refusalError(
        `${header.title} starts as a language, though it is not marked as one`,
        use({ host: "b", cpu: "none" }),
      );
    }
    if (!rom || !header?.isLanguage) throw new MosError(0, "This is not a language");
    return { rom, header };
  }

  /** Makes a slot the current language and prints its title. */
  private announce(slot: number): void {
    const { variables, circuit, output } = this.mos;
    const { title } = this.languageIn(slot).header;
    variables.set(Variable.languageSlot, slot);
    circuit.selectRom(slot);
    output.printLine(title);
    output.newLine();
  }
}
