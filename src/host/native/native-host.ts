// The native host: the Tube host code and the MOS behind it, in TypeScript and with no ROM. It answers from inside the
// parasite's accesses to the ULA, so the parasite never waits for it. Its own 6502 runs only what is put there.
import { hex } from "../../base/hex.ts";
import type { SoundListener } from "../../chips/sn76489.ts";
import type { Frame } from "../../chips/video/frame.ts";
import type { Disc } from "../../media/disc/disc.ts";
import type { Volume } from "../../media/volume.ts";
import type { TubeUla } from "../../tube/ula.ts";
import type { TubeWait } from "../../tube/waiting.ts";
import type { HostProcessor } from "../board/host-processor.ts";
import type { Font } from "../font.ts";
import type {
  BreakKind,
  Host,
  HostListener,
  InputRequest,
  JoystickPosition,
  MouseMove,
  ParasiteClock,
  Pen,
  StopReason,
} from "../host.ts";
import type { Screen } from "../screen-text.ts";
import { CallServer } from "./tube/calls.ts";
import { ESCAPE_KEY } from "./input/keyboard.ts";
import { buildMos, callHandlers, type Mos, throughVectors } from "./mos.ts";
import type { NativeHostOptions } from "./options.ts";
import { putRequest } from "./processor/conventions.ts";
import { SmallVectors } from "./processor/small-vectors.ts";
import { errorCode, STACK } from "./processor/stack.ts";
import { makeTraps } from "./processor/traps.ts";
import type { Service } from "./service.ts";
import type { HostService, ServiceHandlers } from "./services/host-service.ts";
import { LastBreak, Variable } from "./variables.ts";
import { penOf } from "./vdu/pen.ts";

const FRAMES_PER_SECOND = 50;
/** How often the board interrupts. */
const TICK_SECONDS = 0.01;

export class NativeHost implements Host {
  /** Each service's state, by name. */
  readonly state: Record<string, Host["state"]> = {};
  readonly mos: Mos;
  /** The host services that have been installed, in order. */
  readonly hostServices: { readonly service: HostService; readonly handlers: ServiceHandlers }[] = [];

  private readonly ula: TubeUla;
  private readonly parasite: ParasiteClock;
  private readonly calls: CallServer;
  private readonly services: Service[] = [];
  private listener: HostListener = {};
  private frameWatcher: ((frame: Frame) => void) | null = null;
  private stopReason: "quit" | "stopped" | undefined;

  constructor(ula: TubeUla, parasite: ParasiteClock, options: NativeHostOptions = {}) {
    this.ula = ula;
    this.parasite = parasite;
    const mos = (this.mos = buildMos(ula, parasite, options, () => this.quit()));
    const handlers = callHandlers(mos);
    this.calls = new CallServer(mos.link, throughVectors(mos, handlers), (error) => {
      // Whatever had taken R1 has been abandoned.
      mos.startUp.connectOutput();
      mos.memory.poke(STACK, errorCode(error));
      this.listener.error?.(error);
    });
    this.calls.onCall = mos.noteCall;
    this.calls.onHandover = ({ address, registers }, name, call) => {
      // A command is in memory already, unless what it loaded has gone over it.
      mos.processor.call(address, { ...(name !== "OSCLI" && putRequest(mos.memory, name, call)), ...registers });
    };
    mos.processor.onRefusal = ({ number, message, refusal }) => this.listener.error?.({ number, message, refusal });
    mos.output.onPrinter = (byte) => this.listener.printer?.(byte);
    mos.transfers.onEnter = (address) => this.listener.entered?.(address);
    this.state.calls = this.calls.state;
    this.state.link = mos.link.state;
    for (const [name, service] of Object.entries(mos.services)) this.addService(name, service);
    const smallVectors = new SmallVectors(mos);
    this.addService("smallVectors", smallVectors);
    mos.processor.makeTraps = () => makeTraps(mos, smallVectors, handlers);
    this.reset("hard");
    mos.variables.set(Variable.lastBreak, LastBreak.powerOn);
  }

  addService(name: string, service: Service): void {
    this.services.push(service);
    this.mos.dispatcher.add(service);
    if (service.state) this.state[name] = service.state;
  }

  run(untilCycle: number): StopReason {
    const reason = this.frameWatcher ? this.runByFrames(untilCycle) : this.runUntilStopped(untilCycle);
    this.mos.sound.catchUp();
    return reason;
  }

  private runByFrames(untilCycle: number): StopReason {
    const parasite = this.parasite;
    const period = Math.round(parasite.hz / FRAMES_PER_SECOND);
    for (;;) {
      const frameEnd = (Math.floor(parasite.cycles / period) + 1) * period;
      const reason = this.runUntilStopped(Math.min(untilCycle, frameEnd));
      if (parasite.cycles >= frameEnd) this.frameWatcher?.(this.screenshot());
      if (reason !== "time" || parasite.cycles >= untilCycle) return reason;
    }
  }

  private runUntilStopped(untilCycle: number): StopReason {
    const { link, clock, keyboard, processor } = this.mos;
    for (;;) {
      if (processor.isAsleep) {
        clock.raiseDueEvents();
        link.serve();
      }
      const reason = this.stopReason;
      this.stopReason = undefined;
      if (reason) return reason;
      if (keyboard.starvationIsNews && processor.isAsleep) {
        keyboard.starvationIsNews = false;
        if (keyboard.waitingForInput) return "input";
      }
      if (this.parasite.cycles >= untilCycle && !processor.isBefore(untilCycle)) return "time";
      processor.takeInterrupt();
      if (processor.isAsleep)
        link.runParasite(Math.min(untilCycle, clock.nextEventCycle, processor.nextInterruptCycle));
      else processor.run(untilCycle);
    }
  }

  stop(): void {
    this.stopReason ??= "stopped";
    this.endRun();
  }

  listen(listener: HostListener): void {
    this.listener = listener;
    this.mos.vdu.onText = listener.text?.bind(listener) ?? (() => {});
    this.mos.vdu.onControl = listener.control?.bind(listener) ?? null;
  }

  get screen(): Screen {
    return this.mos.vdu.screen;
  }

  get font(): Font {
    return this.mos.vdu.font;
  }

  get pen(): Pen {
    return penOf(this.mos.vdu);
  }

  screenshot(): Frame {
    const { circuit, vdu } = this.mos;
    const video = circuit.state.attended ? circuit.fitted?.board.video : undefined;
    return video?.isSplit ? video.picture() : vdu.picture();
  }

  drawSharp(frame: Frame): boolean {
    return this.hostServices.findLast(({ handlers }) => handlers.drawSharp?.(frame)) !== undefined;
  }

  watchFrames(watcher: ((frame: Frame) => void) | null): void {
    this.frameWatcher = watcher;
  }

  listenToSound(listener: SoundListener | null): void {
    this.mos.sound.listen(listener);
  }

  get inputRequest(): InputRequest | null {
    return this.mos.lineInput.state.isVectored ? "line" : this.mos.keyboard.inputRequest;
  }

  get waitingForInput(): boolean {
    return this.mos.keyboard.waitingForInput;
  }

  get waitingForTime(): boolean {
    return this.mos.clock.state.alarm !== null && this.inputRequest === null;
  }

  get tubeWait(): TubeWait | null {
    const { link, events, processor, circuit } = this.mos;
    if (this.waitingForInput || this.waitingForTime) return null;
    const wait = processor.isAsleep ? link.tubeWait : circuit.fit().scheduler.tubeWait;
    return wait && { ...wait, mayRaiseEvent: events.state.enabled.some(Boolean) };
  }

  get processor(): HostProcessor {
    return this.mos.processor;
  }

  get address(): string | null {
    const { processor } = this.mos;
    return processor.state.phase === "running" ? hex(processor.board.cpu.instructionAddress, 4) : null;
  }

  get secondsToNextEvent(): number {
    const { clock, circuit } = this.mos;
    return Math.min(clock.secondsToNextEvent, circuit.state.attended ? TICK_SECONDS : Infinity);
  }

  get exitStatus(): number {
    return this.mos.system.state.exitStatus;
  }

  get keyScans(): number {
    return this.mos.heldKeys.scans;
  }

  get typedAhead(): number {
    return this.mos.keyboard.typedAhead;
  }

  takeBack(): number[] {
    return this.mos.keys.takeBack();
  }

  type(codes: ArrayLike<number>): void {
    this.mos.keyboard.type(codes);
  }

  escape(): void {
    this.mos.keyboard.press(ESCAPE_KEY);
    this.notice();
  }

  keyDown(key: number): void {
    this.mos.heldKeys.press(key);
    this.mos.circuit.setKey(key, true);
    this.notice();
  }

  keyUp(key: number): void {
    this.mos.heldKeys.release(key);
    this.mos.circuit.setKey(key, false);
    this.notice();
  }

  mouse(move: MouseMove): void {
    this.mos.circuit.moveMouse(move);
    this.notice();
  }

  joystick(position: JoystickPosition): void {
    this.mos.analogue.move(position);
    this.mos.circuit.moveJoystick();
    this.notice();
  }

  /** Something has been done to the machine from outside, which may end a wait. */
  private notice(): void {
    this.mos.polls.disturb();
    this.mos.link.endRunBy(0);
  }

  reset(kind: BreakKind, shift = false): void {
    const { link, startUp, filing } = this.mos;
    this.flush();
    filing.channels.close(0);
    if (shift) filing.bootOnNextBreak();
    this.ula.reset();
    for (const service of this.services) service.reset?.(kind);
    this.calls.state.code = null;
    link.state.busyUntil = 0;
    link.start(this.calls.serve(startUp.boot(kind)));
  }

  async fitDrives(): Promise<void> {
    const { Drives } = await import("./filing/drives.ts");
    const { filing, dispatcher } = this.mos;
    if (filing.state.drives) return;
    filing.fitDrives(new Drives([]));
    // A service that has taken one of these calls keeps it.
    for (const [a, handler] of Object.entries(filing.oswords ?? {})) dispatcher.oswords[Number(a)] ??= handler;
  }

  insertDisc(drive: number, disc: Disc | undefined): void {
    this.mos.filing.insertDisc(drive, disc);
  }

  get discs(): readonly (Disc | undefined)[] {
    return this.mos.filing.discs;
  }

  flush(): void {
    this.mos.filing.flush();
  }

  get folder(): { served: Volume } {
    return this.mos.filing.folder;
  }

  peek(address: number, length: number): Uint8Array {
    return this.mos.memory.peek(address, length);
  }

  poke(address: number, bytes: ArrayLike<number>): void {
    this.mos.memory.poke(address, bytes);
  }

  /** Between calls, or in a long wait. */
  get settled(): boolean {
    return this.mos.link.parked && this.mos.processor.parked;
  }

  resume(): void {
    this.stopReason = undefined;
    const { startUp, link, processor } = this.mos;
    startUp.holdOutput(startUp.state.outputHeld);
    link.start(this.calls.serve(startUp.carryOn()));
    processor.resume();
  }

  holdClock(): () => void {
    return this.mos.clock.hold();
  }

  private quit(): void {
    this.mos.filing.channels.flush(0);
    this.stopReason = "quit";
    this.endRun();
  }

  private endRun(): void {
    this.mos.link.endRunBy(0);
    this.mos.processor.stop();
  }
}
