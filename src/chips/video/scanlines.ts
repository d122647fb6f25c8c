// What lies between the chips and the renderer: a note, for each scanline of a frame, of where its bytes are and how
// they are to be shown. Making the notes is cheap, so timing never depends on whether a picture is wanted.
import { CRTC_REGISTERS, Crtc, cursorColumn, displayedCharacters, isCursorRow, rasterStride } from "./crtc.ts";
import type { Counters } from "./crtc.ts";
import { BORDER, FRAME_LINES } from "./frame.ts";
import { Control, characterWidth } from "./video-ula.ts";

/** Everything that software sets. */
export function newSettings() {
  return {
    crtc: new Uint8Array(CRTC_REGISTERS),
    control: 0,
    palette: new Uint8Array(16),
    /** What the board takes off an address that has run past &7FFF, so that a scrolled screen wraps. */
    screenSize: 0x5000,
    shadow: false,
  };
}

export type Settings = ReturnType<typeof newSettings>;

/** The words of one scanline's note. With no characters it is blank, and the rest mean nothing. */
export const Note = {
  characters: 0,
  left: 1,
  address: 2,
  raster: 3,
  cursor: 4,
  control: 5,
  paletteLow: 6,
  paletteHigh: 7,
  screenSize: 8,
  shadow: 9,
} as const;
export const NOTE_WORDS = 10;

/** In the standard modes, the display starts this long after the vertical sync does, in scanlines... */
const STANDARD_TOP = 32;
/** ...and this long after the middle of the horizontal sync, in pixels. */
const STANDARD_LEFT = 208;
/** The frame's line that the beam is on as the vertical sync starts. */
export const FLYBACK_LINE = BORDER / 2 - STANDARD_TOP;
/** With no vertical sync, a monitor flies back by itself about here. */
export const LAST_LINE = FLYBACK_LINE + 384;

/** The teletext generator's pixels come out this many characters after their byte is read. */
const TELETEXT_DELAY = 3;
/** MODE 7's sync makes up for only two of them. The frame leaves out the third, so that all modes line up. */
const TELETEXT_SHIFT = 2;
/** Far enough left that no segment of it shows. */
const NO_CURSOR = -1000;

export const newNotes = (): Int32Array => new Int32Array(FRAME_LINES * NOTE_WORDS);

/** The frame's pixel at which the display starts. */
export function leftEdge({ crtc, control }: Settings): number {
  const sinceSync = crtc[Crtc.horizontalTotal] + 1 - crtc[Crtc.horizontalSync] - (crtc[Crtc.syncWidths] & 15) / 2;
  const shift = control & Control.teletext ? TELETEXT_SHIFT : 0;
  return (sinceSync + shift) * characterWidth(control) - STANDARD_LEFT + BORDER;
}

/** Notes the scanline that the CRTC is on as a line of the frame, if it is one. */
export function noteScanline(
  notes: Int32Array,
  line: number,
  settings: Settings,
  counters: Counters,
  field: number,
): void {
  if (line < 0 || line >= FRAME_LINES) return;
  const { crtc, control, palette } = settings;
  const at = line * NOTE_WORDS;
  const characters = (notes[at + Note.characters] = displayedCharacters(counters, crtc));
  if (characters === 0) return;

  const isTeletext = (control & Control.teletext) !== 0;
  const cursor = cursorColumn(counters, crtc, field);
  notes[at + Note.left] = leftEdge(settings);
  notes[at + Note.address] = counters.address;
  notes[at + Note.raster] = counters.raster;
  notes[at + Note.cursor] = cursor < 0 ? NO_CURSOR : cursor - (isTeletext ? TELETEXT_DELAY : 0);
  notes[at + Note.control] = control;
  notes[at + Note.paletteLow] = packEntries(palette, 0);
  notes[at + Note.paletteHigh] = packEntries(palette, 8);
  notes[at + Note.screenSize] = settings.screenSize;
  notes[at + Note.shadow] = settings.shadow ? 1 : 0;
}

/** Moves the CRTC down some of its `plainLines` from a line that has just been noted, and notes each. */
export function notePlainLines(
  notes: Int32Array,
  from: number,
  count: number,
  settings: Settings,
  counters: Counters,
): void {
  const stride = rasterStride(settings.crtc);
  const isShown = from >= 0 && from + count < FRAME_LINES && notes[from * NOTE_WORDS + Note.characters] !== 0;
  // Away from the cursor, the notes of a row differ only in their rasters.
  const canCopy = isShown && !isCursorRow(counters, settings.crtc);
  for (let line = from + 1; line <= from + count; line++) {
    counters.raster += stride;
    if (canCopy) copyNote(notes, from * NOTE_WORDS, line * NOTE_WORDS, counters.raster);
    else noteScanline(notes, line, settings, counters, counters.field);
  }
}

/** Written out, as it runs for nearly every scanline, and a loop over the words is slower. */
function copyNote(notes: Int32Array, from: number, to: number, raster: number): void {
  notes[to + Note.characters] = notes[from + Note.characters];
  notes[to + Note.left] = notes[from + Note.left];
  notes[to + Note.address] = notes[from + Note.address];
  notes[to + Note.raster] = raster;
  notes[to + Note.cursor] = notes[from + Note.cursor];
  notes[to + Note.control] = notes[from + Note.control];
  notes[to + Note.paletteLow] = notes[from + Note.paletteLow];
  notes[to + Note.paletteHigh] = notes[from + Note.paletteHigh];
  notes[to + Note.screenSize] = notes[from + Note.screenSize];
  notes[to + Note.shadow] = notes[from + Note.shadow];
}

function packEntries(palette: Uint8Array, first: number): number {
  let word = 0;
  for (let index = 7; index >= 0; index--) word = (word << 4) | palette[first + index];
  return word;
}
