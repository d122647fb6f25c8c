// The host is the BBC Micro's end of the Tube: screen, keyboard, clocks and files. This is all that a machine knows
// of one, whether it is the native host or an emulated BBC Micro. Times are the parasite's cycles since power-on.
import type { Refusal } from "../base/advice.ts";
import type { Stateful } from "../base/state.ts";
import type { SoundListener } from "../chips/sn76489.ts";
import type { Frame } from "../chips/video/frame.ts";
import type { Disc } from "../media/disc/disc.ts";
import type { Volume } from "../media/volume.ts";
import type { CommandTable } from "../tube/command-table.ts";
import type { TubeWait } from "../tube/waiting.ts";
import type { HostProcessor } from "./board/host-processor.ts";
import type { BreakKind, InputRequest, JoystickPosition, MouseMove, Pen } from "./controls.ts";
import type { Font } from "./font.ts";
import type { Screen } from "./screen-text.ts";

export type { BreakKind, InputRequest, JoystickPosition, MouseMove, Pen };

/** How many sideways ROMs a host has room for. */
export const SLOTS = 16;

/** Machine code. A load address of &FFFFxxxx is in the host. */
export interface Program {
  readonly bytes: Uint8Array;
  readonly load: number;
  readonly exec: number;
  /** The line that starts it, for a client that keeps that for the program to read. The default is an empty one. */
  readonly command?: string;
}

/** What every kind of host is built from. Each adds options of its own. */
/** A file from a folder, on its way to an address that the caller has chosen. */
export interface Load {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly address: number;
}

export interface HostOptions {
  /** Gives other bytes for OSFILE to load in place of a file's own, if there should be any. It may throw a MosError. */
  readonly asLoaded?: (load: Load) => Uint8Array | undefined;
  /** Sideways ROM images by slot, 0 to 15. Slots may be left empty. */
  readonly roms?: readonly (Uint8Array | undefined)[];
  /** The slot entered on a hard Break, or null for the client's `*` prompt. */
  readonly language?: number | null;
  /** Started once, as a command from the first prompt, so that RTS has somewhere to go. */
  readonly program?: Program;
  /** What OSARGS 1 gives, as if it had followed the name of a program that was run. */
  readonly commandTail?: string;
  /** Switches on with SHIFT held, which boots the disc in drive 0. */
  readonly boot?: boolean;
  /** Local time in milliseconds since 1970. */
  readonly wallClock?: () => number;
}

export type { ParasiteClock } from "./parasite-clock.ts";

export type StopReason =
  /** The cycle asked for was reached. */
  | "time"
  /**
   * The machine has just found that it wants input and has none: see `inputRequest`. This is said once for each time
   * that it runs dry, so running on with nothing typed lets time pass, and a timed request time out.
   */
  | "input"
  /** `*QUIT` was given: see `exitStatus`. */
  | "quit"
  /** A listener called `stop()`. */
  | "stopped";

export interface HostError {
  readonly number: number;
  readonly message: string;
  /** Set if the software needs another machine. */
  readonly refusal?: Refusal;
}

/** Called in the middle of a run. A listener may call `stop()`, `type()` and `escape()`, but not `run()`. */
export interface HostListener {
  /**
   * One character of plain text, as a UTF-16 code unit: something printable (with `£` for the BBC's pound sign),
   * 10 for a new line, or 127 when the last character is rubbed out. VDU codes and their parameters never appear.
   * While `inputRequest` is "line", the text is the echo of what is typed.
   */
  text?(code: number): void;
  /**
   * A VDU code below 32 or DELETE, once it is obeyed, or one of teletext's attributes, 128 to 159, ahead of anything that
   * `text` is given for it. Parameters are left out: their effects are on the screen and in `pen`.
   */
  control?(code: number): void;
  /** A byte that has been sent to the printer. */
  printer?(byte: number): void;
  /** The host has raised an error in the parasite, which the program may yet trap. */
  error?(error: HostError): void;
  /** The host has told the parasite to enter a language or a program. The banner and title are out by now. */
  entered?(address: number): void;
}

/**
 * The part of a host through which a machine is run, typed at and read. Software that draws its own text and scans the
 * keyboard itself needs a console of its own, which lies over the host.
 */
export type Console = Pick<
  Host,
  | ("run" | "stop" | "listen" | "reset")
  | ("inputRequest" | "waitingForInput" | "typedAhead" | "keyScans" | "font" | "pen")
  | ("type" | "takeBack" | "escape" | "interrupt" | "keyDown" | "mouse")
>;

export interface Host extends Stateful {
  /** Runs both processors until the parasite's clock reaches a cycle, or there is a reason to stop sooner. */
  run(untilCycle: number): StopReason;
  /** From a listener: ends the current run once the parasite's instruction is done. */
  stop(): void;
  /** Replaces the listener. */
  listen(listener: HostListener): void;

  /** The call for input that is in progress, if any. */
  readonly inputRequest: InputRequest | null;
  /** True while that call has used up all that was typed, so that only input or a timed event can change anything. */
  readonly waitingForInput: boolean;
  /** True while a call waits for nothing but time, as `*FX 19` does. With a wall clock, running on cannot hurry it. */
  readonly waitingForTime: boolean;
  /** How long a front end may sleep during either kind of wait, by the clock that TIME follows. Infinity if for ever. */
  readonly secondsToNextEvent: number;
  /** True while a tape is playing at its true speed, for which nobody wants to wait. */
  readonly isLoadingTape?: boolean;
  /** What the host is polling, if nothing but the parasite can end its wait. */
  readonly tubeWait: TubeWait | null;
  /** The instruction that the host's processor is running or has just run, such as "&06A1". Null while it sleeps. */
  readonly address: string | null;
  readonly processor: HostProcessor;
  /** The services that have been added to the host. The last sees a call first. */
  readonly hostServices?: readonly {
    readonly service: { readonly name: string; readonly table?: CommandTable };
    readonly handlers: { readonly active?: boolean };
  }[];
  /** The number given to the last `*QUIT`. */
  readonly exitStatus: number;

  /** Queues BBC character codes (13 is RETURN), any number of them. They are taken as the machine asks for input. */
  type(codes: ArrayLike<number>): void;
  /** Removes those that have not been taken yet, and gives them. */
  takeBack(): number[];
  /** How many typed characters have not been taken yet. */
  readonly typedAhead: number;
  /** How many times software has asked the MOS which keys are down. It is no part of the state. */
  readonly keyScans?: number;
  /** Presses ESCAPE. */
  escape(): void;
  /** Stops the program, for software in which ESCAPE does not. */
  interrupt?(): void;
  /** Presses BREAK, with SHIFT to boot a disc. A new host starts as if from a hard one. */
  reset(kind: BreakKind, shift?: boolean): void;
  /** A key's number is its place in the keyboard's matrix, row times 16 plus column: SHIFT is 0, and ESCAPE is &70. */
  keyDown(key: number): void;
  keyUp(key: number): void;
  mouse(move: MouseMove): void;
  joystick(position: JoystickPosition): void;
  /** A host that was made with no drives must be given them before it takes a disc. */
  fitDrives?(): Promise<void>;
  /** Changes the disc in drive 0 or 1. */
  insertDisc(drive: number, disc: Disc | undefined): void;
  readonly discs: readonly (Disc | undefined)[];
  /** What is served as a filing system, if anything is. The debugger puts a journal in front of it. */
  readonly folder: { served: Volume } | undefined;
  /** Writes out whatever open files still hold in memory. They stay open. */
  flush(): void;
  /**
   * Between runs: true if no filing call is half done, and otherwise has a run end when that is so. Absent from a host
   * whose calls change a disc all at once.
   */
  pauseBetweenFilingCalls?(): boolean;

  /** The screen as it is now. `screenText` and `screenCells` read characters from these two. */
  readonly screen: Screen;
  readonly font: Font;
  readonly pen: Pen;
  /** A picture of the screen, which lasts only until the next is taken. New pixels cost more than drawing does. */
  screenshot(): Frame;
  /** Draws a host service's sharp view into a frame of any size. False if there is none. */
  drawSharp?(frame: Frame): boolean;
  /** Gives a picture at every vertical sync, which may be reused once the call returns. Null stops the drawing. */
  watchFrames(watcher: ((frame: Frame) => void) | null): void;
  /** Gives the sound chip's samples, by the end of each run. Null stops them being made. */
  listenToSound(listener: SoundListener | null): void;

  /** True when `state` is the whole story. Anything else is over in a moment. */
  readonly settled: boolean;
  /** Carries on from `state`, once a copy taken while `settled` has been put back into it in place. */
  resume(): void;
  /** Keeps the wall clock out of it, so that TIME depends on `state` alone, until the function given is called. */
  holdClock?(): () => void;

  /** The host's memory, without side effects. */
  peek(address: number, length: number): Uint8Array;
  poke(address: number, bytes: ArrayLike<number>): void;
}
