// A Model B or a Master 128 as a host: the real board running Acorn's ROMs, and what is watched from outside it to give
// a machine its text, its requests for input and its typing.
import { textBytes } from "../../base/bytes.ts";
import { hex } from "../../base/hex.ts";
import { clamp } from "../../base/numbers.ts";
import type { SoundListener } from "../../chips/sn76489.ts";
import type { Frame } from "../../chips/video/frame.ts";
import type { Disc } from "../../media/disc/disc.ts";
import { isTape } from "../../media/disc/slots.ts";
import { startingCommand } from "../../media/tape/tape-volume.ts";
import { HOST_ADDRESSES } from "../../tube/protocol.ts";
import type { TubeUla } from "../../tube/ula.ts";
import type { TubeWait } from "../../tube/waiting.ts";
import type { Font } from "../font.ts";
import type { BreakKind, Host, HostListener, InputRequest, JoystickPosition, MouseMove } from "../host.ts";
import type { ParasiteClock, Pen, Program, StopReason } from "../host.ts";
import { Key } from "../../base/keys.ts";
import type { Screen } from "../screen-text.ts";
import { AdfsKey } from "./adfs-key.ts";
import type { HostProcessor } from "../board/host-processor.ts";
import { Board } from "../board/board.ts";
import { Commands } from "./commands.ts";
import { FilingPause } from "./filing-pause.ts";
import { Fingers } from "./fingers.ts";
import { configureClock, fitRoms, suitsAdfs } from "./fittings.ts";
import { CYCLES_PER_MICROSECOND, HOST_HZ, MODELS } from "../board/models.ts";
import { MosCalls } from "./mos-calls.ts";
import type { BbcHostOptions } from "./options.ts";
import { penOf } from "./pen.ts";
import { PrintedText } from "./printed-text.ts";
import { Scheduler } from "../board/scheduler.ts";
import { TubeMessages } from "./tube-messages.ts";
import { TubeSocket } from "../board/tube-socket.ts";
import { TypedKeys } from "../typing/typed-keys.ts";
import { Typist } from "./typist.ts";

/**
 * On a Model B, these two links choose the quickest steps for the drives. They are made only while the MOS reads them,
 * since a game that scans the whole keyboard would take them for keys.
 */
const DRIVE_SPEED_LINKS = [0x04, 0x05];
/** The longest that SHIFT or CTRL is held after BREAK is let go. */
const BREAK_KEY_TIME = HOST_HZ;
const LANGUAGE_ENTRY = 0x8000;
const FULL_SCALE = 0xffff;
const CENTISECOND = 0.01;
/** The MOS keeps a byte for each event, which is zero while it is disabled. */
const EVENT_FLAGS = { address: 0x2bf, count: 10 } as const;
/** The Model B's characters are at the start of its MOS. The Master's are in its private RAM. */
const Glyphs = { first: 32, inModelB: [0, 0x300], inMaster: [0x8900, 0x9000] } as const;

/** A program can be started only in a parasite whose memory can be filled. */
type Parasite = ParasiteClock & { poke?(address: number, bytes: ArrayLike<number>): void };

export class BbcHost implements Host {
  readonly state;
  readonly board: Board;
  readonly processor: HostProcessor;
  readonly font: Font;
  /** Real time never hurries or waits for this host: it is only ever paced. */
  readonly waitingForTime = false;
  readonly secondsToNextEvent = CENTISECOND;

  private readonly scheduler: Scheduler;
  private readonly calls: MosCalls;
  private readonly keys: TypedKeys;
  private readonly typist: Typist;
  private readonly fingers: Fingers;
  private readonly filingPause: FilingPause;
  private readonly adfsKey: AdfsKey | undefined;
  private readonly messages = new TubeMessages(() => this.listener);
  private listener: HostListener = {};
  private stopReason: StopReason | undefined;

  constructor(
    ula: TubeUla,
    private readonly parasite: Parasite,
    private readonly options: BbcHostOptions,
  ) {
    const { program, socket = "external", discs = [], filingRom } = options;
    const model = MODELS[options.model];
    const { mos, roms } = fitRoms(options);
    const clock = model.isMaster ? configureClock(roms, options) : undefined;
    const tube = new TubeSocket(ula, parasite);
    tube.connect();
    const board = (this.board = new Board({ model, mos, roms, clock, discs, tube, socket }));
    board.cassette.load(discs.find(isTape));
    const { ram } = board.memory.state;
    this.processor = {
      variant: model.cpu,
      board,
      boardIfMade: board,
      leads: true,
      get cycles() {
        return board.cpu.state.cycles;
      },
      setMonitor: (monitor) => void (board.cpu.monitor = monitor),
    };
    this.scheduler = new Scheduler(board);
    this.font = {
      first: Glyphs.first,
      glyphs: model.isMaster ? ram.subarray(...Glyphs.inMaster) : mos.subarray(...Glyphs.inModelB),
    };

    const calls = (this.calls = new MosCalls(board.cpu));
    const keys = (this.keys = new TypedKeys(parasite, { ram, column: () => this.pen.column }));
    const text = new PrintedText(calls, ram, keys.watch, () => {
      // The MOS has read CTRL before it prints anything.
      this.fingers.release(Key.ctrl);
      return this.listener;
    });
    this.typist = new Typist(calls, ram, model.keyboardBuffer, keys, {
      starved: () => this.endRun("input"),
      pressEscape: () => this.escape(),
    });
    this.filingPause = new FilingPause(
      calls,
      () => this.now,
      () => this.endRun("time"),
    );
    this.fingers = new Fingers(board.system, this.typist);
    if (!model.isMaster) this.adfsKey = new AdfsKey(calls, (key, down) => board.system.setKey(key, down));
    const skipLanguage = socket !== "empty" && (program ? !this.isForHost(program) : options.language === null);
    const commands = new Commands(calls, board.cpu, program, skipLanguage, {
      quit: (status) => this.quit(status),
      isTaken: (line) => filingRom?.takesCommand(line) ?? false,
      load: (program) => this.load(program),
    });
    if (filingRom) {
      filingRom.fit(board, roms.indexOf(filingRom.image));
      calls.on(filingRom.trap, () => filingRom.arrive());
    }
    board.printer.onPrint = (byte) => this.listener.printer?.(byte);
    tube.onWrite = (offset, value) => this.messages.hostWrote(offset, value);
    commands.answerForFilers(calls, this, options.commandTail, filingRom);
    if (socket === "empty" && !program) calls.on(LANGUAGE_ENTRY, () => this.listener.entered?.(LANGUAGE_ENTRY));

    this.state = {
      board: board.state,
      scheduler: this.scheduler.state,
      calls: calls.state,
      text: text.state,
      keys: keys.state,
      typist: this.typist.state,
      fingers: this.fingers.state,
      adfsKey: this.adfsKey?.state ?? null,
      commands: commands.state,
      messages: this.messages.state,
      ...(filingRom && { filingRom: filingRom.state }),
      exitStatus: 0,
    };
    this.restart(true, options.boot ? Key.shift : undefined);
    if (program) this.type(textBytes(`*${program.command ?? ""}\r`));
  }

  run(untilCycle: number): StopReason {
    this.typist.endAsking();
    const { board, fingers } = this;
    const until = board.tube.hostCycleAt(untilCycle);
    while (!this.stopReason && (this.now < until || this.parasite.cycles < untilCycle)) {
      this.scheduler.run(Math.min(until, fingers.nextEvent));
      fingers.advance(this.now);
      board.propagate(this.now);
    }
    board.system.sound.catchUp(this.now / HOST_HZ);
    const reason = this.stopReason ?? "time";
    this.stopReason = undefined;
    return reason;
  }

  pauseBetweenFilingCalls(): boolean {
    return this.filingPause.request();
  }

  stop(): void {
    this.endRun("stopped");
  }

  listen(listener: HostListener): void {
    this.listener = listener;
  }

  get inputRequest(): InputRequest | null {
    return this.typist.inputRequest;
  }

  get waitingForInput(): boolean {
    return this.typist.waitingForInput;
  }

  get tubeWait(): TubeWait | null {
    const wait = this.scheduler.tubeWait;
    return wait && { ...wait, mayRaiseEvent: this.peek(EVENT_FLAGS.address, EVENT_FLAGS.count).some(Boolean) };
  }

  get isLoadingTape(): boolean {
    return this.board.cassette.isPlaying;
  }

  get address(): string {
    return hex(this.board.cpu.instructionAddress, 4);
  }

  get exitStatus(): number {
    return this.state.exitStatus;
  }

  get keyScans(): number {
    return this.typist.keyScans;
  }

  get typedAhead(): number {
    return this.keys.count;
  }

  takeBack(): number[] {
    return this.keys.takeBack();
  }

  type(codes: ArrayLike<number>): void {
    this.typist.type(codes);
  }

  escape(): void {
    this.fingers.tap(Key.escape, this.now);
    this.inputChanged();
  }

  /** A hard Break with SHIFT is a power-on, because SHIFT and CTRL together would stop the screen scrolling. */
  reset(kind: BreakKind, shift = false): void {
    this.restart(kind === "hard" && shift, shift ? Key.shift : kind === "hard" ? Key.ctrl : undefined);
  }

  keyDown(key: number): void {
    this.fingers.hold(key, true, this.now);
    this.inputChanged();
  }

  keyUp(key: number): void {
    this.fingers.hold(key, false, this.now);
    this.inputChanged();
  }

  mouse({ dx = 0, dy = 0, buttons }: MouseMove): void {
    this.board.mouse.move(dx, -dy, buttons, Math.ceil(this.now / CYCLES_PER_MICROSECOND));
    this.inputChanged();
  }

  /** On Acorn's joysticks, left and up give the highest voltage. */
  joystick({ x = 0, y = 0, fire = false }: JoystickPosition): void {
    const { adc, system } = this.board;
    [x, y].forEach((position, channel) => {
      adc.state.inputs[channel] = Math.round(((1 - clamp(position, -1, 1)) / 2) * FULL_SCALE);
    });
    system.state.fireButtons = Number(fire);
  }

  insertDisc(drive: number, disc: Disc | undefined): void {
    this.board.drives.insert(drive, disc);
    this.board.cassette.load(this.discs.find(isTape));
    if (isTape(disc)) this.board.cassette.rewind(this.now / CYCLES_PER_MICROSECOND);
  }

  get discs(): readonly (Disc | undefined)[] {
    return this.board.drives.discs;
  }

  /** DFS and ADFS keep their open files in the machine's own memory, as they would on a real one. */
  flush(): void {
    this.options.filingRom?.flush();
  }

  get folder(): Host["folder"] {
    return this.options.filingRom?.folder;
  }

  get settled(): boolean {
    return this.options.filingRom?.settled ?? true;
  }

  screenshot(): Frame {
    this.board.video.catchUp(this.now);
    return this.board.video.picture();
  }

  watchFrames(watcher: ((frame: Frame) => void) | null): void {
    this.board.video.catchUp(this.now);
    this.board.video.watch(watcher);
    this.board.propagate(this.now);
  }

  listenToSound(listener: SoundListener | null): void {
    this.board.system.sound.listen(listener, this.now / HOST_HZ);
  }

  get pen(): Pen {
    return penOf(this.board.memory.main);
  }

  get screen(): Screen {
    const { memory, video } = this.board;
    const { settings } = video.state;
    return { memory: settings.shadow ? memory.shadow : memory.main, settings };
  }

  peek(address: number, length: number): Uint8Array {
    return Uint8Array.from({ length }, (_, offset) => this.board.peek((address + offset) & 0xffff));
  }

  poke(address: number, bytes: ArrayLike<number>): void {
    for (let offset = 0; offset < bytes.length; offset++)
      this.board.cpu.poke((address + offset) & 0xffff, bytes[offset]);
  }

  resume(): void {
    const { memory } = this.board;
    this.stopReason = undefined;
    memory.selectRom(memory.state.romSelect);
    memory.controlAccess(memory.state.accessControl);
    this.calls.resume();
    this.typist.resume();
    this.options.filingRom?.resume();
    this.board.propagate(this.now);
  }

  private get now(): number {
    return this.board.cpu.state.cycles;
  }

  private restart(isPowerOn: boolean, heldKey: number | undefined): void {
    this.calls.unwind();
    this.messages.reset();
    this.keys.reset();
    const { filingRom } = this.options;
    filingRom?.reset(isPowerOn || heldKey === Key.ctrl ? "hard" : "soft");
    this.stopReason = undefined;
    const [tape] = this.discs;
    if (tape && isTape(tape) && heldKey === Key.shift) {
      this.board.cassette.rewind(this.now / CYCLES_PER_MICROSECOND);
      this.type(textBytes(`*TAPE\r${startingCommand(tape)}`));
    } else if (heldKey !== undefined) this.fingers.holdUntil(heldKey, this.now + BREAK_KEY_TIME);
    if (this.options.model === "b")
      for (const link of DRIVE_SPEED_LINKS) this.fingers.holdUntil(link, this.now + BREAK_KEY_TIME);
    if (this.adfsKey) this.adfsKey.state.isDue = !filingRom?.startsFirst && suitsAdfs(this.board.drives.discs[0]);
    this.board.reset(isPowerOn);
  }

  private inputChanged(): void {
    this.keys.watch.disturb();
    this.board.propagate(this.now);
    this.scheduler.stop();
  }

  private endRun(reason: StopReason): void {
    if (reason === "input") this.fingers.release(Key.shift);
    if (reason === "quit" || !this.stopReason || this.stopReason === "time") this.stopReason = reason;
    this.scheduler.stop();
  }

  private quit(status: number): void {
    this.state.exitStatus = status;
    this.endRun("quit");
  }

  private isForHost({ load }: Program): boolean {
    return this.options.socket === "empty" || load >>> 0 >= HOST_ADDRESSES;
  }

  private load(program: Program): boolean {
    const isForHost = this.isForHost(program);
    (isForHost ? this : this.parasite).poke?.(program.load, program.bytes);
    if (isForHost) this.listener.entered?.(program.exec);
    return isForHost;
  }
}
