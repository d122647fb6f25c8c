import { expect, test } from "vitest";
import { Crtc } from "../../../src/chips/video/crtc.ts";
import { TimedVideo } from "../../../src/chips/video/timed-video.ts";
import { seededRandom } from "../../support/random.js";
import { MODES, colourAt, litArea, samePicture, twoColours } from "./support.js";

const LINE = 128;
/** Scanlines from the start of the vertical sync to the first that is displayed. */
const TOP = 32;

/** Runs the video as a board does, from one event to the next. */
class Board {
  ram = new Uint8Array(0x8000);
  now = 0;
  edges = [];
  video = new TimedVideo(this.ram, undefined, (level, cycle) => this.edges.push({ level, cycle, seenAt: this.now }));

  constructor(mode, registers) {
    this.video.writeUla(0, MODES[mode].control, 0);
    this.crtc({ ...MODES[mode].crtc, ...registers });
    this.palette(0, 7);
    for (let frame = 0; frame < 3; frame++) this.toVsync();
    this.edges.length = 0;
  }

  crtc(registers) {
    for (const [register, value] of Object.entries(registers)) {
      this.video.writeCrtc(0, Number(register), this.now);
      this.video.writeCrtc(1, value, this.now);
    }
  }

  palette(paper, ink) {
    for (const value of twoColours(paper, ink)) this.video.writeUla(1, value, this.now);
  }

  run(cycles) {
    const end = this.now + cycles;
    while (this.now < end) this.video.catchUp((this.now = Math.min(end, this.video.nextEvent)));
  }

  toVsync() {
    const count = this.edges.length;
    while (this.edges.length === count || !this.edges.at(-1).level) this.run(this.video.nextEvent - this.now);
  }
}

test.each([
  [0, 1, 40_000],
  [0, 0, 39_936],
  [3, 1, 40_000],
  [4, 1, 40_000],
  [7, 147, 40_000],
])("MODE %i with R8=%i has a sync two lines long every %i cycles", (mode, interlace, period) => {
  const board = new Board(mode, { [Crtc.interlaceAndSkew]: interlace });
  const start = board.now;
  board.run(3 * period);
  expect(board.edges.map(({ level, cycle }) => [level, cycle - start])).toEqual(
    [0, 1, 2].flatMap((frame) => [
      [false, frame * period + 2 * LINE],
      [true, (frame + 1) * period],
    ]),
  );
});

test("whatever is written, and whenever, each edge comes at the cycle that was foretold", () => {
  const random = seededRandom(3);
  const board = new Board(0);
  for (let round = 0; round < 400; round++) {
    const register = random(10);
    board.crtc({ [register]: random(3) ? MODES[0].crtc[register] : random(256) });
    if (random(4) === 0) board.video.writeUla(0, random(256), board.now);
    board.run(random(60_000));
  }
  expect(board.edges.length).toBeGreaterThan(200);
  expect(board.edges.filter(({ cycle, seenAt }) => cycle !== seenAt)).toEqual([]);
});

test("only the start address and the cursor can be read back", () => {
  const { video, now } = new Board(0, { [Crtc.cursorHigh]: 0xff });
  const read = (register) => (video.writeCrtc(0, register, now), video.readCrtc(1));
  expect([0, 11, 12, 14, 31].map(read)).toEqual([0, 0, 6, 0x3f, 0]);
});

function splitFrame(board, column = 100) {
  board.palette(4, 7);
  board.run((TOP + 191) * LINE + column);
  board.palette(2, 7);
  board.toVsync();
}

test.each([
  [100, 192],
  [10, 191],
])("a change in column %i of line 191 shows from line %i, in a picture taken at any time", (column, line) => {
  const board = new Board(0, { [Crtc.interlaceAndSkew]: 0 });
  for (let frame = 0; frame < 2; frame++) splitFrame(board, column);
  for (let part = 0; part < 4; part++, board.run(9000)) {
    const frame = board.video.picture();
    expect([0, line * 2 - 1, line * 2, 511].map((y) => colourAt(frame, 0, y))).toEqual([4, 4, 2, 2]);
  }
});

test("a change that is not repeated is in the whole picture at once", () => {
  const board = new Board(0);
  splitFrame(board);
  board.ram[0x3280] = 0x80;
  board.crtc({ [Crtc.startLow]: 80 });
  const frame = board.video.picture();
  expect([colourAt(frame, 0, 0), colourAt(frame, 1, 0)]).toEqual([7, 2]);
});

test("two of the CRTC's frames in one of the monitor's show two parts of memory", () => {
  const board = new Board(0, { [Crtc.interlaceAndSkew]: 0 });
  board.ram[0x1000] = 0x80;
  for (let frame = 0; frame < 3; frame++) {
    board.crtc({ [Crtc.startHigh]: 6 });
    board.run((TOP + 8) * LINE);
    board.crtc({ [Crtc.verticalTotal]: 15, [Crtc.verticalSync]: 100, [Crtc.startHigh]: 2 });
    board.run(128 * LINE);
    board.crtc({ [Crtc.verticalTotal]: 22, [Crtc.verticalDisplayed]: 16, [Crtc.verticalSync]: 19 });
    board.toVsync();
  }
  expect(litArea(board.video.picture())).toEqual([0, 256, 1, 2]);
});

test("a watcher gets a steady frame at each sync, with memory as the beam found it", () => {
  const board = new Board(0);
  const areas = [];
  board.video.watch((frame) => areas.push(litArea(frame)));
  for (let frame = 0; frame < 2; frame++) {
    board.ram.fill(0xff);
    board.run((TOP + 128.5) * LINE);
    board.ram.fill(0);
    board.toVsync();
  }
  expect(areas).toEqual(Array(2).fill([0, 0, 640, 256]));
  board.video.watch(null);
  board.toVsync();
  expect(areas).toHaveLength(2);
});

test("a watcher and a picture show the same split, and watching does not change the state", () => {
  const [watched, unwatched] = [0, 1].map(() => new Board(0, { [Crtc.interlaceAndSkew]: 0 }));
  let last;
  watched.video.watch((frame) => (last = frame));
  for (const board of [watched, unwatched]) for (let frame = 0; frame < 2; frame++) splitFrame(board);
  expect(samePicture(last, unwatched.video.picture())).toBe(true);
  expect(watched.video.state).toEqual(unwatched.video.state);
});

test("catching up in long strides leaves all as catching up a few cycles at a time does", () => {
  const random = seededRandom(21);
  for (const mode of Object.keys(MODES)) {
    const cursor = { [Crtc.cursorStart]: 2, [Crtc.cursorHigh]: MODES[mode].crtc[Crtc.startHigh] + 1 };
    const [long, short] = [new Board(mode, cursor), new Board(mode, cursor)];
    for (let round = 0; round < 12; round++) {
      const cycles = random(100_000);
      long.run(cycles);
      while (short.now < long.now) short.run(Math.min(LINE / 4, long.now - short.now));
      expect(JSON.stringify(long.video.state)).toBe(JSON.stringify(short.video.state));
      expect(long.edges).toEqual(short.edges);
      const change = { [Crtc.verticalTotal + random(6)]: random(64) };
      for (const board of [long, short]) board.crtc(change);
    }
  }
});

test.each([0x00, 0x31])("a CRTC that is not set up is the same after one stride, with sync widths of %i", (widths) => {
  const after = (stride) => {
    const edges = [];
    const video = new TimedVideo(new Uint8Array(0x8000), undefined, (...edge) => edges.push(edge));
    video.writeCrtc(0, Crtc.syncWidths, 0);
    video.writeCrtc(1, widths, 0);
    for (let now = stride; now <= 9009; now += stride) video.catchUp(now);
    return { edges, ...video.state };
  };
  expect(after(9009).counters.field).toBeGreaterThan(200);
  expect(after(9009)).toEqual(after(1));
});
