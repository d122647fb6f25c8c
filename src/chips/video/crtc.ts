// The Hitachi HD6845S CRT controller counts characters along a scanline, scanlines down a character row and rows down
// a frame. From those counts it gives a memory address, display enable, the cursor and the sync pulses. It ends a count
// only when it equals a register, so one that is already past its register runs on until it wraps.

export const Crtc = {
  horizontalTotal: 0,
  horizontalDisplayed: 1,
  horizontalSync: 2,
  syncWidths: 3,
  verticalTotal: 4,
  verticalAdjust: 5,
  verticalDisplayed: 6,
  verticalSync: 7,
  interlaceAndSkew: 8,
  lastRaster: 9,
  cursorStart: 10,
  cursorEnd: 11,
  startHigh: 12,
  startLow: 13,
  cursorHigh: 14,
  cursorLow: 15,
} as const;

/** The registers are chosen by this many bits of a number. */
export const REGISTER_MASK = 0x1f;
/** Two bits of the cursor's start register, and the value of them that hides it. */
export const CURSOR_MODE = 0x60;
export const CURSOR_OFF = 0x20;

/** The last two are the light pen's, and nothing here strobes it. */
export const CRTC_REGISTERS = 18;
/** The bits that each writable register has. */
export const REGISTER_BITS = [255, 255, 255, 255, 127, 31, 127, 127, 0xf3, 31, 127, 31, 63, 255, 63, 255];

export const ADDRESS_MASK = 0x3fff;
const ROW_MASK = 0x7f;
const RASTER_MASK = 0x1f;
const INTERLACE_SYNC = 1;
const INTERLACE_SYNC_AND_VIDEO = 3;
/** A skew of 3 turns its signal off. */
const SKEW_OFF = 3;
const CursorMode = { steady: 0, off: 1, fast: 2, slow: 3 } as const;

export function newCounters() {
  return {
    column: 0,
    raster: 0,
    row: 0,
    /** The address of this row's first character. */
    address: 0,
    /** Whether the displayed rows are still going. */
    displaying: true,
    /** Scanlines since the last row ended, or -1 before that. */
    adjustLine: -1,
    /** The vertical sync pin, and the scanlines of the pulse still to come. */
    vsync: false,
    vsyncLines: 0,
    /** Interlace makes every other pulse half a line late, and adds a scanline to the frame that has it. */
    vsyncIsLate: false,
    extraLineIsDue: false,
    inExtraLine: false,
    /** Vertical syncs so far. */
    field: 0,
  };
}

export type Counters = ReturnType<typeof newCounters>;

/** Characters until the scanline ends or a late sync pulse changes, which is at least 1. */
export function charactersToNextStep(counters: Counters, registers: Uint8Array): number {
  const total = registers[Crtc.horizontalTotal];
  const middle = (total + 1) >> 1;
  if (counters.vsync !== counters.vsyncLines > 0 && counters.column < middle) return middle - counters.column;
  return ((total - counters.column) & 0xff) + 1;
}

/** Moves on by `charactersToNextStep`. The column is 0 afterwards if a scanline has begun. */
export function step(counters: Counters, registers: Uint8Array): void {
  const column = (counters.column + charactersToNextStep(counters, registers) - 1) & 0xff;
  const atLineEnd = column === registers[Crtc.horizontalTotal];
  counters.column = atLineEnd ? 0 : column + 1;
  counters.vsync = counters.vsyncLines > 0;
  if (!atLineEnd) return;
  nextLine(counters, registers);
  if (!counters.vsyncIsLate) counters.vsync = counters.vsyncLines > 0;
}

/** How many of the coming steps are whole scanlines that change nothing but the raster. Most are. */
export function plainLines(counters: Counters, registers: Uint8Array): number {
  const { column, vsync, vsyncLines, inExtraLine, adjustLine, raster } = counters;
  if (column !== 0 || vsync || vsyncLines > 0 || inExtraLine || adjustLine >= 0) return 0;
  const shift = rasterStride(registers) - 1;
  return Math.max(0, (registers[Crtc.lastRaster] >> shift) - (raster >> shift));
}

/**
 * With its vertical registers all 0, as at power-on, each scanline is a whole frame and each sync pulse runs into the
 * next. Nothing then changes from one pulse to another but `field`. This gives a pulse's scanlines then, or else 0.
 */
export function endlessSyncLines(counters: Counters, registers: Uint8Array): number {
  const { column, vsync, vsyncLines, row, raster, adjustLine, extraLineIsDue, inExtraLine } = counters;
  if (registers[Crtc.verticalTotal] !== 0 || !vsync || vsyncLines === 0) return 0;
  const isPlain = column === 0 && row === 0 && raster === 0 && adjustLine < 0 && !extraLineIsDue && !inExtraLine;
  const settings = registers[Crtc.verticalAdjust] | registers[Crtc.verticalSync] | registers[Crtc.lastRaster];
  return isPlain && (settings | registers[Crtc.interlaceAndSkew]) === 0 ? syncLines(registers) : 0;
}

const syncLines = (registers: Uint8Array) => registers[Crtc.syncWidths] >> 4 || 16;

/** With interlaced video each field has every other raster. */
export function rasterStride(registers: Uint8Array): number {
  return interlacesVideo(registers) ? 2 : 1;
}

export function startFrame(counters: Counters, registers: Uint8Array): void {
  counters.row = counters.raster = 0;
  counters.adjustLine = -1;
  counters.inExtraLine = false;
  counters.displaying = true;
  counters.address = (registers[Crtc.startHigh] << 8) | registers[Crtc.startLow];
  startRow(counters, registers);
}

function nextLine(counters: Counters, registers: Uint8Array): void {
  if (counters.vsyncLines > 0) counters.vsyncLines--;
  if (counters.inExtraLine) return startFrame(counters, registers);

  const stride = rasterStride(registers);
  const rowHasEnded = (counters.raster ^ registers[Crtc.lastRaster]) < stride;
  if (counters.adjustLine >= 0) counters.adjustLine = (counters.adjustLine + 1) & RASTER_MASK;
  else if (rowHasEnded && counters.row === registers[Crtc.verticalTotal]) counters.adjustLine = 0;

  if (counters.adjustLine === registers[Crtc.verticalAdjust]) {
    if (!counters.extraLineIsDue) return startFrame(counters, registers);
    counters.extraLineIsDue = false;
    counters.inExtraLine = true;
  } else if (rowHasEnded) {
    // The next row's address is noted as the displayed characters end, so it stays put if they never do.
    const width = registers[Crtc.horizontalDisplayed];
    if (width <= registers[Crtc.horizontalTotal]) counters.address = (counters.address + width) & ADDRESS_MASK;
    counters.raster = 0;
    counters.row = (counters.row + 1) & ROW_MASK;
    startRow(counters, registers);
  } else {
    counters.raster = (counters.raster + stride) & RASTER_MASK;
  }
}

function startRow(counters: Counters, registers: Uint8Array): void {
  if (counters.row === registers[Crtc.verticalDisplayed]) counters.displaying = false;
  if (counters.row !== registers[Crtc.verticalSync] || counters.vsyncLines > 0) return;
  counters.vsyncLines = syncLines(registers);
  counters.field++;
  const isInterlaced = (registers[Crtc.interlaceAndSkew] & INTERLACE_SYNC) !== 0;
  counters.vsyncIsLate = counters.extraLineIsDue = isInterlaced && (counters.field & 1) === 1;
}

function interlacesVideo(registers: Uint8Array): boolean {
  return (registers[Crtc.interlaceAndSkew] & INTERLACE_SYNC_AND_VIDEO) === INTERLACE_SYNC_AND_VIDEO;
}

/** How many characters this scanline displays. */
export function displayedCharacters(counters: Counters, registers: Uint8Array): number {
  if (!counters.displaying || ((registers[Crtc.interlaceAndSkew] >> 4) & 3) === SKEW_OFF) return 0;
  return Math.min(registers[Crtc.horizontalDisplayed], registers[Crtc.horizontalTotal] + 1);
}

function charactersToCursor({ address }: Counters, registers: Uint8Array): number {
  return ((registers[Crtc.cursorHigh] << 8) + registers[Crtc.cursorLow] - address) & ADDRESS_MASK;
}

export function isCursorRow(counters: Counters, registers: Uint8Array): boolean {
  return charactersToCursor(counters, registers) < registers[Crtc.horizontalDisplayed];
}

/** The column at which the cursor pin pulses on this scanline, skew included, or -1. */
export function cursorColumn(counters: Counters, registers: Uint8Array, field: number): number {
  if (!isCursorRow(counters, registers)) return -1;

  const skew = registers[Crtc.interlaceAndSkew] >> 6;
  const mode = registers[Crtc.cursorStart] >> 5;
  const isDark = (mode === CursorMode.fast && field & 8) || (mode === CursorMode.slow && field & 16);
  if (skew === SKEW_OFF || mode === CursorMode.off || isDark) return -1;

  const lowest = interlacesVideo(registers) ? counters.raster | 1 : counters.raster;
  const covers = lowest >= (registers[Crtc.cursorStart] & RASTER_MASK) && counters.raster <= registers[Crtc.cursorEnd];
  return covers ? charactersToCursor(counters, registers) + skew : -1;
}
