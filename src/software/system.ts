// What the machine asks of each piece of software that the project knows. Each folder here fills in a `System`, with
// as much as applies to it, and has a row in systems.ts. Whatever is large is loaded only when it is used.
import type { Assembly } from "../asm/result.ts";
import type { AssemblyTime } from "../asm/time.ts";
import type { Notice } from "../base/advice.ts";
import type { Console, Host, HostListener, InputRequest, Load, ParasiteClock, Program } from "../host/host.ts";
import type { NativeHost } from "../host/native/native-host.ts";
import type { NativeHostOptions } from "../host/native/options.ts";
import type { HostService } from "../host/native/services/host-service.ts";
import type { CpuView } from "../inspect/debugger/cpu-view.ts";
import type { DialectMaker } from "../inspect/decoder/dialect.ts";
import type { Source } from "../inspect/source/source.ts";
import type { ListingLine } from "../base/basic/listing.ts";
import type { DriveKind } from "../media/folder-drive/drive-kind.ts";
import type { FolderDrive } from "../media/folder-drive/folder-drive.ts";
import type { Volume } from "../media/volume.ts";
import type { RecognisedDisc } from "../media/disc/recognise.ts";
import type { RomHeader } from "../media/rom-header.ts";
import type { BoardKind, CpuName } from "../parasite/boards.ts";
import type { Parasite } from "../parasite/parasite.ts";
import type { TubeUla } from "../tube/ula.ts";
import type { HostName, Memory, PaceName, SoftwareKind } from "./names.ts";

export interface System {
  /** Says whether a file is one of its programs, and how sure it is. */
  claim?(file: Candidate): Claim | undefined;
  /** Its discs, and the machine that they need. */
  readonly discs?: {
    includes(disc: RecognisedDisc): boolean;
    readonly needs: Needs;
    /** Which of them must go first, if only some have the system on them. */
    readonly bootDisc?: string;
    /** What is typed at the client's prompt to boot one that has no boot option, if anything. */
    bootCommand?(disc: RecognisedDisc): string;
  };
  /** How to tell that one of its programs is over, by the `kind` that it was followed as. */
  readonly endings?: Readonly<Record<string, Ending>>;
  /** What a running program is to get when it loads a file from a folder, if not the file as it is. */
  asLoaded?(load: Load, home: Home, parts: Parts): Uint8Array | undefined;
  /** Gives a function that looks, between stretches, for signs that its software is on the wrong machine. */
  watchForMisfit?(machine: WatchedMachine): (() => Misfit | undefined) | undefined;
  /** What it adds to the Tube's protocol, for traces. */
  dialect?(isResident: boolean): Promise<DialectMaker>;

  /** The family of boards on which it is resident. The rest apply to those, whatever they are running. */
  readonly family?: string;
  /** The BBC BASIC that runs listings there. */
  readonly basic?: Basic;
  /** Has machine code that the host has just started followed to its end. */
  followCode?(stage: Stage): void;
  /** The number of the filing system that its programs are told a folder is, while there are no discs. */
  readonly folderPosesAs?: number;
  readonly usesMouse?: boolean;
  /** It reads CTRL-C, CTRL-Z and the like as keys, and ESCAPE does not stop its programs. */
  readonly usesControlKeys?: boolean;
  /** The floppies for drives 0 and 1, if those are not simply the first two that were given. */
  fillDrives?(bay: Bay, parts: Parts): Promise<readonly RecognisedDisc[]>;
  /** Throws an InputError if the client would not survive being sent this language by Acorn's MOS. */
  checkLanguage?(header: RomHeader): void;
  /** The disc that it is given in place of a folder, if it cannot use the host's filing system. */
  driveKind?(): Promise<DriveKind>;
  /** Stands between the host and a listener, to leave out of the text whatever is not text. */
  filterText?(listener: HostListener): HostListener;
  /** The native host, with what the client expects of it. */
  nativeHost?(ula: TubeUla, parasite: ParasiteClock, options: NativeHostOptions): Promise<NativeHost>;
  /** For software that the host's own text and typing do not reach. */
  console?(host: Host, board: Parasite): Promise<Console>;
}

/** The machine that something needs, where that is not the usual one. */
export interface Needs {
  readonly cpu?: CpuName;
  readonly host?: HostName;
  /** It is to be played, so it runs at its true speed for someone who is watching. */
  readonly game?: boolean;
  /** The client finds the disc by itself, so SHIFT is not held to boot it. */
  readonly bootsItself?: boolean;
  /** What stands in, on the native host, for the code that it would run on a real one. Snapshots keep the name. */
  readonly service?: { readonly name: string; load(pace: PaceName): Promise<HostService> };
}

/** A file that is to be recognised. */
export interface Candidate {
  readonly name: string;
  /** In lower case, without the dot. */
  readonly extension: string;
  readonly bytes: Uint8Array;
  /** The addresses that the user has given. */
  readonly load?: number;
  readonly exec?: number;
  /** Those in its `.inf` file. Files of every kind have these. */
  addresses(): { readonly load: number; readonly exec: number } | undefined;
  /** Reads a file that it includes. */
  readonly readFile?: (path: string) => Uint8Array;
  readonly time?: AssemblyTime;
}

/**
 * Surest first: the user or the extension has said so; the contents leave no doubt; it looks so; nothing better fits.
 * Discs and language ROMs come between the second and the third.
 */
export type Certainty = "stated" | "certain" | "likely" | "possible";

export interface Claim {
  readonly certainty: Certainty;
  /** Called only for the best claim. It may throw an InputError. */
  open(): Software | Promise<Software>;
}

/** Something to run. */
export interface Software {
  readonly name: string;
  readonly kind: SoftwareKind;
  readonly bytes: Uint8Array;
  readonly needs?: Needs;
  /** True if a disc in drive 0 has more say in what the machine is than its own `needs` have. */
  yieldsTo?(disc: RecognisedDisc): boolean;
  /** Throws an InputError if it cannot run on these parts. This comes before any ROM is looked for. */
  check?(parts: Parts): void;
  /** True if the language that is entered must be BASIC. */
  needsBasicRom?(parts: Parts): boolean;
  /** The names of the discs that it needs from the ROM store. */
  systemDiscs?(parts: Parts): readonly string[];
  /** A hard disc that it makes for itself, which goes ahead of any that were given. */
  hardDisc?(parts: Parts): RecognisedDisc;
  /** As the resident system's, and ahead of that. */
  fillDrives?(bay: Bay, parts: Parts): Promise<readonly RecognisedDisc[]> | undefined;
  /** Code for the host to load and start. */
  program?(parts: Parts): Program | undefined | Promise<Program | undefined>;
  /** Takes a machine that has just been switched on to the start of the program. */
  launch?(stage: Stage, parts: Parts): void | Promise<void>;
  /** For the debugger: its first instruction, and its labels. */
  readonly entry?: { readonly inHost: boolean; readonly address: number };
  readonly symbols?: Readonly<Record<string, number | string>>;
  /** What it was assembled from and into: the source map, the scopes, the files read and any warnings. */
  readonly assembly?: Assembly;
  /** For the debugger and the profiler: it as a 6502 runs it, line by line. Undefined if that one does not. */
  source?(cpu: CpuView, side: Home["side"], home: Home): Promise<Source | undefined>;
  /** Once it has ended in an error: a likely reason, and its cure. */
  explainError?(parts: Parts): Notice | undefined;
  /** Once it has ended, perhaps by trapping an error, with these as its last words: what would let it go on. */
  explainEnd?(home: Home, text: string, parts: Parts): Notice | undefined;
  /** Where in the file the line of some number is, from 1. */
  fileLineOf?(lineNumber: number): number | undefined;
}

/** What a machine is to be made of. */
export interface Parts {
  readonly cpu: BoardKind;
  readonly isBbcMicro: boolean;
  /** Those in the drives at power-on. A disc that is the software is the first. */
  readonly discs: readonly RecognisedDisc[];
  /** The system of the CPU's family. */
  readonly resident?: System;
  /** The program's arguments, with spaces between them. */
  readonly commandTail?: string;
  /** None of the program may run while it is being launched, as it otherwise can beside a slow host. */
  readonly waitsAtStart?: boolean;
  /** Copies of those that the software asked for, once the drives are being filled. */
  readonly systemDiscs?: readonly RecognisedDisc[];
  /** Floppies that were given, and are in no drive. */
  readonly spareDiscs?: readonly RecognisedDisc[];
}

/** All that a system can fill the drives from. */
export interface Bay {
  readonly software?: Software;
  /** Those that were given, which may be more than there are drives. */
  readonly floppies: readonly RecognisedDisc[];
  /** A copy of a system disc, if the ROM store has it. */
  stored(name: string): Promise<RecognisedDisc | undefined>;
  /** The one that was named, or else the program's. Undefined where there are no folders. */
  openFolder(): Volume | undefined;
  readonly isFolderNamed: boolean;
  /** Has a drive's changes saved to its folder from now on. */
  keep(drive: FolderDrive): void;
  notify(message: string): void;
}

export type BasicProgram = { readonly lines: readonly ListingLine[] } | { readonly tokenised: Uint8Array };

/** A BBC BASIC that is not a 6502 language ROM. */
export interface Basic extends Pick<Software, "systemDiscs" | "fillDrives" | "program"> {
  /** Where it keeps its program. */
  readonly page?: number;
  check?(name: string, parts: Parts): void;
  launch(stage: Stage, name: string, program: BasicProgram, parts: Parts): Promise<void>;
}

/** The processor that the language runs on: the host's own, if the socket is empty. */
export interface Home {
  readonly side: "parasite" | "host";
  readonly memory: Memory;
  readonly clientShift?: Parasite["clientShift"];
}

/** A machine that is being set up, out of sight. Each run throws an InputError if it does not get there. */
export interface Stage {
  readonly home: Home;
  readonly host: Memory;
  /** Types a line, and gives what is printed after its echo until more is wanted. A slow job may be given `seconds`. */
  converse(codes: ArrayLike<number>, seconds?: number): string;
  /** Types a line, and runs only until it has been echoed. */
  enterCommand(codes: ArrayLike<number>): void;
  /** Runs until the host starts the program at an address. */
  runToEntry(address: number): void;
  /** Types a line, and runs only until it has cleared the screen. */
  runToClearScreen(codes: ArrayLike<number>): void;
  /**
   * Does the first steps from power-on, or recalls their result by name. They must be the same for every program, so drive 1
   * is empty meanwhile, unless they put a disc in it.
   */
  bootSystem(name: string, boot: () => void): Promise<void>;
  /** As `converse`, for a system that only ever looks for keys. It wants more once its text ends in a `prompt`. */
  converseUntil(codes: ArrayLike<number>, prompt: RegExp): string;
  /** Types a line, and runs until the system's console stops by itself. */
  runToPause(codes: ArrayLike<number>): void;
  insertDisc(drive: number, disc: RecognisedDisc): void;
  /** Ends the setting up: from here on, the output is the program's. */
  follow<Notes extends RunningProgram>(program: Notes): void;
}

/** The name of an `Ending`, and any plain data that it needs. Snapshots keep it. */
export type RunningProgram = { readonly kind: string };

/** What can be seen of a running program. */
export interface Scene {
  readonly home: Home;
  readonly inputRequest: InputRequest | null;
  /** The last thing printed was the ending's prompt, and the host has nothing more to print. */
  readonly showsPrompt: boolean;
}

/** No call tells a host that a program is over, so each system has its own way to tell. */
export interface Ending<Notes extends RunningProgram = RunningProgram> {
  /** The character that has been printed by the time that it is over, if any, which is no part of its output. */
  readonly prompt: string;
  /** Asked after each run, and before each character is printed. */
  isOver(scene: Scene, program: Notes): boolean;
  status(home: Home, program: Notes): number;
  /** After a failure: a sentence that gives its cause, if the user would not otherwise be told. */
  cause?(home: Home, program: Notes): string | undefined;
  /** After a failure: the error, and the number of the line that raised it. */
  fault?(home: Home): { readonly message: string; readonly lineNumber: number };
}

/** A running machine, for looking at. */
export interface WatchedMachine {
  readonly parts: Parts;
  readonly client: Uint8Array;
  readonly hasBuiltinClient: boolean;
  readonly host: Memory;
  readonly parasite: Memory;
  /** Where each processor is. The host's is null while it has none at work. */
  readonly hostPc: number | null;
  readonly parasitePc: number;
  readonly seconds: number;
  readonly mode: number;
  readonly file?: SoftwareKind;
  readonly programRunning: boolean;
  /** It wants a key, and will wait for ever. */
  readonly isStarved: boolean;
}

/** Why software cannot run where it is, and the options that would run it, the best first. */
export interface Misfit {
  readonly problem: string;
  readonly cures: readonly Readonly<Record<string, string>>[];
  /** Certain evidence moves the software, and likely evidence only advises. */
  readonly evidence: "certain" | "likely";
  /** Has likely evidence put to the test. The cures are tried out of sight, and this is asked of each as it runs. */
  readonly isCuredOn?: (other: WatchedMachine) => boolean;
}
