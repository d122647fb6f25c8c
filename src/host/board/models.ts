// How the Model B and the Master 128 differ: their CPUs, and where their devices are in SHEILA, the page at &FE00.
import type { Variant } from "../../cpu/mos6502/opcodes.ts";
import { DRIVE_LATCHES, type DriveLatch } from "../floppy-drives.ts";

export const HOST_HZ = 2_000_000;
/** The slow chips, and the times that they keep, run at 1 MHz. */
export const CYCLES_PER_MICROSECOND = 2;

export type DeviceName =
  | "crtc"
  | "acia"
  | "serialUla"
  | "videoUla"
  | "romSelect"
  | "accessControl"
  | "systemVia"
  | "userVia"
  | "driveLatch"
  | "fdc"
  | "adc"
  | "tube"
  | "nothing";

/** A row lasts until the next one. A 1 MHz device stretches the CPU's clock. */
type SheilaRow = readonly [offset: number, device: DeviceName, megahertz: 1 | 2];

export interface Model {
  readonly cpu: Variant;
  readonly isMaster: boolean;
  readonly sheila: readonly SheilaRow[];
  readonly driveLatch: DriveLatch;
  /** Where the MOS keeps the two ends of the keyboard buffer. */
  readonly keyboardBuffer: { readonly remove: number; readonly insert: number };
}

export const MODELS = {
  b: {
    cpu: "nmos",
    isMaster: false,
    sheila: [
      [0x00, "crtc", 1],
      [0x08, "acia", 1],
      [0x10, "serialUla", 1],
      [0x20, "videoUla", 2],
      [0x30, "romSelect", 2],
      [0x40, "systemVia", 1],
      [0x60, "userVia", 1],
      [0x80, "driveLatch", 2],
      [0x84, "fdc", 2],
      [0x88, "nothing", 2],
      [0xc0, "adc", 1],
      [0xe0, "tube", 2],
    ],
    driveLatch: DRIVE_LATCHES.b,
    keyboardBuffer: { remove: 0x2d8, insert: 0x2e1 },
  },
  master: {
    cpu: "65c12",
    isMaster: true,
    sheila: [
      [0x00, "crtc", 1],
      [0x08, "acia", 1],
      [0x10, "serialUla", 1],
      [0x18, "adc", 1],
      [0x20, "videoUla", 2],
      [0x24, "driveLatch", 2],
      [0x28, "fdc", 1],
      [0x2c, "nothing", 2],
      [0x30, "romSelect", 2],
      [0x34, "accessControl", 2],
      [0x38, "nothing", 2],
      [0x40, "systemVia", 1],
      [0x60, "userVia", 1],
      [0x80, "nothing", 2],
      [0xe0, "tube", 2],
    ],
    driveLatch: DRIVE_LATCHES.master,
    keyboardBuffer: { remove: 0x2d7, insert: 0x2e0 },
  },
} as const satisfies Record<string, Model>;
