// The half of the `Machine` that never runs it: its keys, pointers, drives, screen and memory. Each call is checked, and
// passed to the runner.
import { notice } from "../base/advice.ts";
import { InputError } from "../base/errors.ts";
import { keyNumber, keysFor, PRESSED_NOW } from "../base/keys.ts";
import { LARGEST } from "../base/limits.ts";
import type { Frame } from "../chips/video/frame.ts";
import type { JoystickPosition, MouseMove } from "../host/host.ts";
import { screenCells, type ScreenCells, screenText } from "../host/screen-text.ts";
import type { Memory } from "../software/names.ts";
import { type AcornFile, withInf } from "./acorn-files.ts";
import { DRIVES } from "./build/plan.ts";
import { checkNumbers, checkOptions, checkWhole, oneOf } from "./checks.ts";
import type { Chooser } from "./choose/chooser.ts";
import type { DiscShelf, DiscSource } from "./disc-shelf.ts";
import { copyOfFrame } from "./feeds.ts";
import type { Listeners } from "./listeners.ts";
import type { Machine, MachineParts, PictureSize } from "./machine.ts";
import type { RunLoop } from "./play/run-loop.ts";
import type { Runner } from "./runner.ts";
import { sharpView } from "./sharp-view.ts";
import { volumeIn } from "./snapshot/snapshot-file.ts";

const CTRL_C = 3;

export abstract class Peripherals {
  abstract readonly parts: MachineParts;
  protected abstract readonly loop: RunLoop;
  protected abstract readonly chooser: Chooser | undefined;

  /** @param runner Is there for tests and benchmarks. It is no part of `Machine`. */
  constructor(
    readonly runner: Runner,
    protected readonly fittings: { readonly listeners: Listeners; readonly shelf: DiscShelf },
  ) {}

  queueKeys(keys: string | ArrayLike<number>): void {
    const codes = typeof keys === "string" ? this.keysFor(keys) : Uint8Array.from(checkNumbers("The keys", keys));
    this.runner.type(codes.length === 1 ? [codes[0] | PRESSED_NOW] : codes);
    this.loop.wake();
  }

  escape(): void {
    this.change(() => this.runner.console.escape());
  }

  interrupt(): void {
    const { console } = this.runner;
    // A line is read by the client's own prompt, and never by CP/M.
    const isKey = this.parts.usesControlKeys && console.inputRequest !== "line";
    if (console.interrupt) this.change(() => console.interrupt?.());
    else if (isKey) this.queueKeys([CTRL_C]);
    else this.escape();
  }

  reset(kind: Parameters<Machine["reset"]>[0] = "soft"): void {
    const name = oneOf("kind of reset", kind, ["soft", "hard", "boot", "hard boot"]);
    this.runner.reset(name.startsWith("hard") ? "hard" : "soft", name.endsWith("boot"));
    this.loop.wake();
  }

  keyDown(legend: string): void {
    const key = keyNumber(legend);
    this.chooser?.keys.keyChanged(key, true);
    this.change(() => this.runner.console.keyDown(key));
  }

  keyUp(legend: string): void {
    const key = keyNumber(legend);
    this.chooser?.keys.keyChanged(key, false);
    this.change(() => this.runner.host.keyUp(key));
  }

  mouse(move: MouseMove): void {
    const copy = { ...checkOptions("mouse", move, ["dx", "dy", "buttons"]) };
    const { dx = 0, dy = 0, buttons = 0 } = copy;
    if (![dx, dy, buttons].every(Number.isInteger)) throw new InputError("dx, dy and buttons must be whole numbers.");
    const { console } = this.runner;
    this.change(() => console.mouse(copy));
  }

  joystick(position: JoystickPosition): void {
    const copy = { ...checkOptions("joystick", position, ["x", "y", "fire"]) };
    const { x = 0, y = 0 } = copy;
    if (![x, y].every(Number.isFinite)) throw new InputError("x and y must be numbers, from -1 to 1.");
    this.change(() => this.runner.host.joystick(copy));
  }

  async insertDisc(drive: number, disc: DiscSource): Promise<void> {
    const { runner } = this;
    checkDrive(drive);
    const inUse = runner.host.discs.filter((_, other) => other !== drive);
    const opened = await this.fittings.shelf.open("The disc", disc, inUse);
    await runner.fitDrives();
    this.changeDisc(drive, opened.disc);
  }

  async nextDisc(drive: number): Promise<string | null> {
    const next = this.fittings.shelf.nextAfter(this.runner.host.discs, checkDrive(drive));
    if (next) this.changeDisc(drive, next);
    return next?.name ?? null;
  }

  async ejectDisc(drive: number): Promise<void> {
    if (this.runner.host.discs[checkDrive(drive)]) this.changeDisc(drive, undefined);
  }

  async discImage(drive: number): Promise<Uint8Array> {
    const { discs } = this.runner.host;
    const disc = discs[checkWhole("A drive", drive, Math.max(DRIVES, discs.length) - 1)];
    if (!disc) throw new InputError(`There is no disc in drive ${drive}.`);
    this.loop.checkNotBusy();
    this.runner.flush();
    return disc.toImage();
  }

  memoryFiles(): AcornFile[] {
    this.loop.checkNotBusy();
    this.runner.flush();
    return (volumeIn(this.runner.state)?.files ?? []).map(({ entry, bytes }) => withInf({ ...entry, bytes }));
  }

  screenText(): string[] {
    return screenText(this.runner.host.screen, this.runner.console.font);
  }

  screenCells(): ScreenCells {
    return screenCells(this.runner.host.screen, this.runner.console.font);
  }

  screenshot(earlier?: Frame): Frame {
    const frame = this.runner.host.screenshot();
    if (earlier === undefined) return copyOfFrame(frame);
    if (!ArrayBuffer.isView(earlier?.rgba) || earlier.rgba.length !== frame.rgba.length) {
      throw new InputError("Only an earlier screenshot can be drawn in again.");
    }
    earlier.rgba.set(frame.rgba);
    return earlier;
  }

  sharpView(size: PictureSize): Frame | null {
    return sharpView(this.runner.host, size);
  }

  private keysFor(text: string): number[] {
    return keysFor(text, (problem) => this.fittings.listeners.notify(notice(problem)));
  }

  private change(action: () => void): void {
    this.runner.change(action);
    this.loop.wake();
  }

  protected changeDisc(drive: number, disc: Parameters<Runner["insertDisc"]>[1]): void {
    this.loop.checkNotBusy();
    this.runner.flush();
    this.fittings.shelf.save();
    this.runner.insertDisc(drive, disc);
    this.loop.wake();
  }

  protected memoryOf(part: Memory): Memory {
    const checkAddress = (address: number) => {
      if (!Number.isInteger(address)) checkWhole("An address", address);
      return address;
    };
    return {
      peek: (address, length) => part.peek(checkAddress(address), checkWhole("A length", length, LARGEST.snapshot)),
      poke: (address, bytes) => {
        const [start, copy] = [checkAddress(address), checkNumbers("The bytes to poke", bytes)];
        this.change(() => part.poke(start, copy));
      },
    };
  }
}

const checkDrive = (drive: number): number => checkWhole("A drive", drive, DRIVES - 1);
