// The video circuit in emulated time, for a host with a real processor. It does nothing until it is touched or its next
// event is due, and then catches up a scanline at a time. Times are cycles of the 2 MHz clock.
import {
  charactersToNextStep,
  Crtc,
  CRTC_REGISTERS,
  endlessSyncLines,
  newCounters,
  plainLines,
  rasterStride,
  REGISTER_MASK,
  step,
} from "./crtc.ts";
import { FRAME_LINES } from "./frame.ts";
import type { Frame } from "./frame.ts";
import { Renderer } from "./renderer.ts";
import { FLYBACK_LINE, LAST_LINE, NOTE_WORDS, newNotes, notePlainLines, noteScanline } from "./scanlines.ts";
import { Control } from "./video-ula.ts";
import { Video } from "./video.ts";

/** The screen's size for each value of bits 5 and 4 of the addressable latch. */
export const SCREEN_SIZES = [0x4000, 0x2000, 0x5000, 0x2800];

/** How far ahead a sync edge is looked for. If there is none, the search goes on from there when the time comes. */
const STEPS_AHEAD = 400;
/** While someone watches, screen bytes are read within a character row of when the beam passes them. */
const WATCHED_CYCLES = 8 * 128;
/** A change in one frame is just a change. Changes in this many running are a split screen. */
const FRAMES_TO_BE_SPLIT = 2;
/** Of the MOS's screens, which are not interlaced unless they are teletext. */
const FRAME_CYCLES = 312 * 128;

export class TimedVideo {
  readonly state;
  /** Addresses have been written that are only echoes here, and registers in those. This is no part of the state. */
  readonly mistakenFor = { videoNula: false, electron: false };

  private hasJustSelected = false;
  private readonly video: Video;
  private readonly newRenderer: () => Renderer;
  private readonly onVsync: (level: boolean, cycle: number) => void;
  private watcher: { renderer: Renderer; onFrame: (frame: Frame) => void; linesDrawn: number } | null = null;

  /** `ram` starts at address 0, and `shadow` ends at &7FFF. `onVsync` follows the CRTC's vertical sync pin. */
  constructor(
    ram: Uint8Array,
    shadow: Uint8Array | undefined,
    onVsync: (level: boolean, cycle: number) => void,
    video = new Video(ram, shadow),
  ) {
    this.video = video;
    this.newRenderer = () => new Renderer(ram, shadow);
    this.onVsync = onVsync;
    this.state = {
      settings: this.video.state,
      selectedRegister: 0,
      counters: newCounters(),
      /** When the CRTC reached its present column. */
      cycle: 0,
      /** When the sync pin next changes, or -1 if that has to be worked out again. */
      nextEdge: -1,
      /** The beam's line of the frame. */
      line: FLYBACK_LINE,
      notes: newNotes(),
      lastFrameNotes: newNotes(),
      /** What makes a split screen: writes under the beam, or several of the CRTC's frames to one of the monitor's. */
      changedUnderBeam: false,
      crtcFrames: 0,
      splitFrames: 0,
    };
  }

  /** The cycle by which `catchUp` must next be called. Any write may change it. */
  get nextEvent(): number {
    const { state } = this;
    if (state.nextEdge <= state.cycle) state.nextEdge = this.findNextEdge();
    return this.watcher ? Math.min(state.nextEdge, state.cycle + WATCHED_CYCLES) : state.nextEdge;
  }

  get isSplit(): boolean {
    return this.state.splitFrames >= FRAMES_TO_BE_SPLIT;
  }

  catchUp(now: number): void {
    const { state } = this;
    const { counters, settings } = state;
    const cyclesEach = this.cyclesPerCharacter;
    for (;;) {
      const due = state.cycle + charactersToNextStep(counters, settings.crtc) * cyclesEach;
      if (due > now) break;
      const { vsync, field } = counters;
      state.cycle = due;
      step(counters, settings.crtc);
      if (counters.column === 0) this.startLine(counters.field !== field);
      if (counters.vsync !== vsync) this.onVsync(counters.vsync, due);
      if (counters.field !== field) this.skipEndlessSync(now);
      this.scanPlainLines(now);
    }
    const characters = Math.max(0, Math.floor((now - state.cycle) / cyclesEach));
    counters.column = (counters.column + characters) & 0xff;
    state.cycle += characters * cyclesEach;
    this.drawUpTo(state.line);
  }

  /** For a circuit that nothing has been watching: leaves out the whole frames between where it is and a time. */
  skipTo(now: number): void {
    const { state } = this;
    if (now - state.cycle < FRAME_CYCLES) return;
    state.cycle += Math.floor((now - state.cycle) / FRAME_CYCLES) * FRAME_CYCLES;
    state.splitFrames = 0;
    this.forgetNextEdge();
  }

  /** Before a register is written other than through this. */
  expectChange(now: number): void {
    this.catchUp(now);
    this.forgetNextEdge();
    this.changed();
  }

  forgetNextEdge(): void {
    this.state.nextEdge = -1;
  }

  /** Only the start address, the cursor and the light pen can be read. */
  readCrtc(address: number): number {
    const { selectedRegister, settings } = this.state;
    const isReadable = address & 1 && selectedRegister >= Crtc.startHigh && selectedRegister < CRTC_REGISTERS;
    return isReadable ? settings.crtc[selectedRegister] : 0;
  }

  writeCrtc(address: number, value: number, now: number): void {
    const { state } = this;
    // An Electron's paging and control registers are at 5 and 7, and nothing is selected before they are written.
    if ((address & 5) === 5 && !this.hasJustSelected) this.mistakenFor.electron = true;
    this.hasJustSelected = !(address & 1);
    if (!(address & 1)) {
      state.selectedRegister = value & REGISTER_MASK;
      return;
    }
    this.catchUp(now);
    this.video.writeCrtc(state.selectedRegister, value);
    if (state.selectedRegister > Crtc.lastRaster) return;
    state.nextEdge = -1;
    this.changed();
  }

  writeUla(address: number, value: number, now: number): void {
    this.catchUp(now);
    if (address & 2) this.mistakenFor.videoNula = true;
    if (address & 1) {
      this.video.writePalette(value);
    } else {
      if ((value ^ this.state.settings.control) & Control.fastClock) this.state.nextEdge = -1;
      this.video.writeControl(value);
    }
    this.changed();
  }

  setScreenSize(bytes: number, now: number): void {
    if (bytes === this.state.settings.screenSize) return;
    this.catchUp(now);
    this.video.setScreenSize(bytes);
    this.changed();
  }

  showShadow(shown: boolean, now: number): void {
    if (shown === this.state.settings.shadow) return;
    this.catchUp(now);
    this.video.showShadow(shown);
    this.changed();
  }

  /**
   * The present screen bytes. A split screen is shown as the last whole frame split it. Any other is shown by the
   * present registers, so that a scroll or a change of mode is in the picture at once.
   */
  picture(): Frame {
    const { lastFrameNotes, counters } = this.state;
    const { field } = counters;
    if (!this.isSplit) return this.video.picture({ field });
    return this.video.pictureOf(lastFrameNotes, field);
  }

  /** Draws as the beam goes, and hands over each frame as it ends. The same frame is then drawn on again. */
  watch(onFrame: ((frame: Frame) => void) | null): void {
    this.watcher = onFrame && { renderer: this.newRenderer(), onFrame, linesDrawn: 0 };
  }

  private get cyclesPerCharacter(): number {
    return this.state.settings.control & Control.fastClock ? 1 : 2;
  }

  private get lineCycles(): number {
    return (this.state.settings.crtc[Crtc.horizontalTotal] + 1) * this.cyclesPerCharacter;
  }

  private findNextEdge(): number {
    const { counters, settings, cycle } = this.state;
    if (endlessSyncLines(counters, settings.crtc) > 0) return cycle + FRAME_CYCLES;
    const ahead = { ...counters };
    let characters = 0;
    for (let steps = 0; steps < STEPS_AHEAD && ahead.vsync === counters.vsync; steps++) {
      const plain = Math.min(plainLines(ahead, settings.crtc), STEPS_AHEAD - 1 - steps);
      steps += plain;
      characters += plain * (settings.crtc[Crtc.horizontalTotal] + 1) + charactersToNextStep(ahead, settings.crtc);
      ahead.raster += plain * rasterStride(settings.crtc);
      step(ahead, settings.crtc);
    }
    return cycle + characters * this.cyclesPerCharacter;
  }

  /** Straight after a step: a quicker way through as much of the character row as has begun by a time. */
  private scanPlainLines(now: number): void {
    const { state } = this;
    const { counters, settings, notes } = state;
    const { lineCycles } = this;
    const begun = Math.floor((now - state.cycle) / lineCycles);
    const lines = Math.min(plainLines(counters, settings.crtc), begun, LAST_LINE - 1 - state.line);
    if (lines === 0) return;
    notePlainLines(notes, state.line, lines, settings, counters);
    state.line += lines;
    state.cycle += lines * lineCycles;
  }

  /** Straight after a sync has started. The last few pulses are left to be scanned, as they decide `isSplit`. */
  private skipEndlessSync(now: number): void {
    const { state } = this;
    const period = endlessSyncLines(state.counters, state.settings.crtc) * this.lineCycles;
    if (period === 0) return;
    const pulses = Math.max(0, Math.floor((now - state.cycle) / period) - FRAMES_TO_BE_SPLIT);
    state.counters.field += pulses;
    state.cycle += pulses * period;
  }

  private startLine(syncHasStarted: boolean): void {
    const { state } = this;
    const { counters } = state;
    // Leaving out interlace's extra line puts both fields in the same place, so the picture does not shake.
    if (counters.inExtraLine) return;
    state.line++;
    if (syncHasStarted || state.line >= LAST_LINE) this.flyBack();
    if (counters.row === 0 && counters.raster === 0) state.crtcFrames++;
    this.noteScanline();
  }

  private noteScanline(): void {
    const { notes, line, settings, counters } = this.state;
    noteScanline(notes, line, settings, counters, counters.field);
  }

  /** A scanline is drawn one way from end to end: the way that it was set for the greater part. */
  private changed(): void {
    const { counters, settings } = this.state;
    if (counters.displaying) this.state.changedUnderBeam = true;
    if (counters.column * 2 < settings.crtc[Crtc.horizontalDisplayed]) this.noteScanline();
  }

  private flyBack(): void {
    const { state } = this;
    state.notes.fill(0, Math.max(0, state.line) * NOTE_WORDS);
    state.lastFrameNotes.set(state.notes);
    const wasSplit = state.changedUnderBeam || state.crtcFrames > 1;
    state.splitFrames = wasSplit ? Math.min(state.splitFrames + 1, FRAMES_TO_BE_SPLIT) : 0;
    state.changedUnderBeam = false;
    state.crtcFrames = 0;
    const linesScanned = state.line;
    state.line = FLYBACK_LINE;

    // Until the CRTC is set up, syncs can come every few cycles. A monitor makes no frame of those.
    const watcher = this.watcher;
    if (!watcher || linesScanned <= 0) return;
    this.drawUpTo(FRAME_LINES);
    watcher.linesDrawn = 0;
    watcher.onFrame(watcher.renderer.frame);
  }

  private drawUpTo(line: number): void {
    const watcher = this.watcher;
    const end = Math.min(line, FRAME_LINES);
    if (!watcher || end <= watcher.linesDrawn) return;
    watcher.renderer.draw(this.state.notes, watcher.linesDrawn, end, this.state.counters.field);
    watcher.linesDrawn = end;
  }
}
