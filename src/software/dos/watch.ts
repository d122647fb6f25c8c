// DOS Plus never asks its host for a key. It is told which are down fifty times a second, and waits for one in a loop
// of its own. So to know when it wants input, this follows the CPU for a moment whenever the Tube has gone quiet. If
// the CPU comes round to where it was with nothing changed, only an interrupt can move it on. It changes nothing itself,
// and leaves the verdict to the hosts' own rule.
import type { Stateful } from "../../base/state.ts";
import { WaitWatch } from "../../host/typing/wait-watch.ts";
import { type Board80186, type BusWatcher, FURTHEST_REACH } from "../../parasite/board-80186.ts";
import { VSYNC_STREAM, commandIn } from "./protocol.ts";
import { R1_DATA, R4_DATA } from "../../tube/registers.ts";

/** As on a PC: where the ends of the keyboard buffer are kept, and its size in bytes. */
export const KEY_BUFFER = { head: 0x41a, tail: 0x41c, size: 32 } as const;

/** In the vector of the interrupt by which CP/M-86 programs call the kernel. */
const KERNEL_SEGMENT_AT = 0xe0 * 4 + 2;

/** The XIOS is the part of DOS Plus that drives the hardware. Its segment is in the video interrupt's vector. */
const XIOS = { segmentAt: 0x10 * 4 + 2, dataSegment: 6, sleepers: 0xf00 } as const;

const segmentAt = (ram: Uint8Array, address: number) => (ram[address] | (ram[address + 1] << 8)) << 4;
export const xiosStart = (ram: Uint8Array): number => segmentAt(ram, XIOS.segmentAt);

/** The kernel idles in the same loop while a program sleeps, but sets a flag that asks the XIOS for every tick. */
const isAsleep = (ram: Uint8Array) => ram[segmentAt(ram, xiosStart(ram) + XIOS.dataSegment) + XIOS.sleepers] === 0xff;

const TICK = 200_000;
const Cycles = {
  /** Before the first look. Later ones come at longer and longer intervals, to cost a busy program little. */
  quiet: 2 * TICK,
  longestInterval: 500 * TICK,
  /** From the latest access to the ULA, for the work of a tick to be over. */
  afterTick: TICK / 2,
} as const;
/** A loop that reads the clock shows a change within this time, even if it reads only seconds. */
const STEADY_SECONDS = 1.1;
/** The dispatcher's idle loop is about 460. */
const MOST_INSTRUCTIONS = 2000;
/** Printing looks for CTRL-S once. More looks than that, with nothing printed, are a wait for a key. */
const LEAST_POLLS = 2;
/**
 * While there is a key to give, each tick shows the latest call, which finds most polls however far apart they are. For the
 * rest, a look goes on to count them for this share of the time until the next.
 */
const LISTENING_SHARE = 1 / 16;
/** The calls that look for a key without waiting: the values of AH for the BIOS's keyboard interrupt, and for DOS's. */
const POLLING_CALLS: Readonly<Record<number, readonly number[] | undefined>> = {
  0x16: [0x01, 0x11],
  0x21: [0x06, 0x0b],
};
const VDU_MODE = 22;

/** A timed key is wanted by a loop that may yet end by itself. */
type Wanted = "key" | "timed key" | null;

function mix(address: number, value: number): number {
  const product = Math.imul((address << 8) | value, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b);
}

export class DosWatch implements Stateful, BusWatcher {
  readonly state;
  /** Called before the host gets a byte that may clear the screen by changing its mode. */
  beforeMode = (): void => {};
  hasKeyToGive = (): boolean => false;
  private readonly rule: WaitWatch;

  private readonly cpu: Board80186["cpu"];

  constructor(private readonly board: Board80186) {
    const cpu = (this.cpu = board.cpu);
    board.watcher = this;
    this.rule = new WaitWatch({
      clock: board,
      steadySeconds: () => STEADY_SECONDS,
      // Each tick changes memory, so only what a loop reads is compared.
      checksum: () => (this.isInLoop ? this.state.look.reads : NaN),
    });
    this.state = {
      /** Vertical syncs that DOS has answered. None means that it is not running. */
      ticks: 0,
      parametersDue: 0,
      wanted: null as Wanted,
      /** The loop has looked for a key, or is the kernel's. Any other may be waiting only for a tick. */
      isPolling: false,
      /** Cycles. */
      lastDrawn: 0,
      lastAccess: 0,
      quietSince: 0,
      nextLook: 0,
      /** The end of the counting that may follow a look, or 0. */
      listenUntil: 0,
      rule: this.rule.state,
      look: { instructionsLeft: 0, registers: cpu.state.registers.slice(), reads: 0, changes: 0, polls: 0 },
    };
  }

  get looking(): boolean {
    return this.isStepping || this.state.listenUntil > 0;
  }

  private get isStepping(): boolean {
    return this.state.look.instructionsLeft > 0;
  }

  private get isInLoop(): boolean {
    const { look } = this.state;
    return look.changes === 0 && this.cpu.state.registers.every((value, index) => value === look.registers[index]);
  }

  /** DOS's own looks leave a key where it is, so a program that has been seen to look is taken at its word. */
  get wantsKey(): boolean {
    const { wanted, isPolling } = this.state;
    return wanted === "key" || (wanted !== null && isPolling);
  }

  get nextEventCycle(): number {
    const { ticks, wanted, nextLook, lastAccess } = this.state;
    if (this.looking) return this.isStepping ? this.cpu.cycles + 1 : this.state.listenUntil;
    return ticks === 0 || wanted === "key" ? Infinity : Math.max(nextLook, lastAccess + Cycles.afterTick);
  }

  reset(): void {
    this.state.ticks = this.state.parametersDue = 0;
    this.disturb();
  }

  /** Something has happened that a waiting program may answer. */
  disturb(): void {
    const { state, cpu } = this;
    this.endLook();
    this.rule.disturb();
    state.wanted = null;
    state.look.polls = 0;
    cpu.takeCall();
    state.quietSince = cpu.cycles;
    state.nextLook = cpu.cycles + Cycles.quiet;
  }

  /** For each access to the ULA. A look that meets one has been interrupted, and is tried again. */
  ulaAccessed(): void {
    this.state.lastAccess = this.cpu.cycles;
    if (this.isStepping) this.endLook();
  }

  ulaWritten(offset: number, value: number): void {
    const { state } = this;
    this.ulaAccessed();
    if (offset === R4_DATA) return this.answeredTick(value);
    this.disturb();
    if (offset !== R1_DATA) return;
    state.lastDrawn = this.cpu.cycles;
    if (value === VDU_MODE) this.beforeMode();
  }

  /** These two are for each access to memory during a look. */
  read(address: number, value: number): void {
    const { look } = this.state;
    look.reads = (look.reads + mix(address, value)) | 0;
    if (address === KEY_BUFFER.tail) look.polls++;
  }

  written(address: number, old: number, value: number): void {
    this.state.look.changes ^= mix(address, old) ^ mix(address, value);
  }

  /** After each run of the CPU. */
  catchUp(): void {
    if (this.isStepping) this.followInstruction();
    else if (this.cpu.cycles < this.nextEventCycle) return;
    else if (this.looking) this.stopListening();
    // During a disc command, DOS waits as it would for a key.
    else if (this.board.isTransferring || isAsleep(this.cpu.state.ram)) this.disturb();
    else this.beginLook();
  }

  private answeredTick(byte: number): void {
    const { state } = this;
    if (state.parametersDue > 0) return void state.parametersDue--;
    const { name, parameters } = commandIn(VSYNC_STREAM, byte);
    state.parametersDue = parameters.length;
    if (name !== "end") return;
    state.ticks++;
    const { interrupt, ah } = this.cpu.takeCall();
    if (this.looking || !this.hasKeyToGive() || !POLLING_CALLS[interrupt]?.includes(ah)) return;
    state.look.polls++;
    this.heedPolls();
  }

  private beginLook(): void {
    const { look } = this.state;
    Object.assign(look, { instructionsLeft: MOST_INSTRUCTIONS, reads: 0, changes: 0 });
    look.registers.set(this.cpu.state.registers);
    this.cpu.intercept({ start: 0, end: FURTHEST_REACH });
  }

  private listenUntil(cycle: number): void {
    this.state.listenUntil = cycle;
    this.cpu.intercept({ start: 0, end: FURTHEST_REACH });
  }

  private stopListening(): void {
    this.endLook();
    this.heedPolls();
  }

  private heedPolls(): void {
    const { state } = this;
    if (state.look.polls < LEAST_POLLS) return;
    state.wanted ??= "timed key";
    state.isPolling = true;
  }

  private endLook(): void {
    if (!this.looking) return;
    this.state.look.instructionsLeft = this.state.listenUntil = 0;
    // Any poll that this made has been counted.
    if (this.state.look.polls > 0) this.cpu.takeCall();
    this.cpu.intercept(undefined);
  }

  private followInstruction(): void {
    const { state, cpu } = this;
    const { look } = state;
    const isLoop = this.isInLoop;
    if (!isLoop && look.instructionsLeft > 1) return void look.instructionsLeft--;
    this.rule.look();
    this.endLook();
    const now = cpu.cycles;
    const interval = Math.min(Math.ceil((now - state.quietSince) / 2), Cycles.longestInterval);
    state.nextLook = now + interval;
    state.wanted = isLoop || look.polls >= LEAST_POLLS ? "timed key" : null;
    state.isPolling = look.polls > 0 || cpu.registers.cs << 4 === segmentAt(cpu.state.ram, KERNEL_SEGMENT_AT);
    if (state.wanted) look.polls = 0;
    else if (this.hasKeyToGive()) this.listenUntil(now + Math.ceil(interval * LISTENING_SHARE));
    if (isLoop && this.rule.isStuck) state.wanted = "key";
  }
}
