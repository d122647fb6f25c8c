// The translator's view of an instruction: its location is known, and so are its bytes unless they are volatile.
// An instruction that is sure to meet a device calls the board itself, so long as that is the last access that it makes.
import type { BusFunction } from "./bus.ts";
import type { CodeMap } from "./code-map.ts";
import { Emitter, type Access, type Transfer } from "./emitter.ts";
import { constant, expression, local, type Expression, type Operand, type Width } from "./expression.ts";
import type { Frame, Place } from "./frame.ts";
import { control } from "./layout.ts";

/** So few at the top of memory that a pointer seldom leads there. */
const FEW_ADDRESSES = 0x200;

export abstract class KnownEmitter extends Emitter {
  private readonly startMode: Expression;
  private latestFetch = 0;

  /** `base` is the segment's, or 0. */
  constructor(
    frame: Frame,
    protected readonly codeMap: CodeMap,
    protected readonly location: number,
    base: number,
    owed: number,
  ) {
    super(frame, frame.placeOf(constant(location), constant(base)), owed);
    this.startMode = this.mode;
  }

  /** Emits the way to a known location. */
  protected abstract goTo(location: number, transfer: Transfer): void;

  /** Emits the way to a location that is worked out as the code runs. */
  protected abstract dispatch(location: Expression): void;

  protected abstract callBoard(name: BusFunction, operands: readonly Operand[], result?: Expression): void;

  /** The instruction goes on to another access or test, which the board may have changed the outcome of. */
  protected abstract outlastsCall(): void;

  /** The translation is about to depend on the value of this byte. */
  protected trust(_address: number): void {}

  protected override fetchFrom(address: Expression): Expression {
    const { target, layout } = this.frame;
    const start = (this.latestFetch = address.value);
    this.rarely(address.within(target.devices.start, target.devices.end));
    if (this.path.ended) return constant(0);
    for (let at = start; at < start + layout.unit; at++)
      if (this.codeMap.isVolatile(at)) return super.fetchFrom(address);
    for (let at = start; at < start + layout.unit; at++) this.trust(at);
    return this.latestUnit();
  }

  private latestUnit(): Expression {
    let value = 0;
    for (let index = this.frame.layout.unit; index-- > 0;)
      value = (value << 8) | this.codeMap.ram[this.latestFetch + index];
    return constant(value);
  }

  override fetchForm(): Expression {
    const unit = this.fetch();
    if (unit.isConstant) return unit;
    const expected = this.latestUnit();
    this.rarely(unit.differsFrom(expected));
    return expected;
  }

  override fetchPrefixed(...[isPrefix, note]: Parameters<Emitter["fetchPrefixed"]>) {
    for (let summary = constant(0); ;) {
      const opcode = this.fetchForm();
      if (!isPrefix(opcode, summary).value) return { summary, opcode };
      summary = note(opcode, summary);
    }
  }

  override decode(byte: Expression, rest: (value: number) => void): void {
    if (byte.isConstant) return super.decode(byte, rest);
    const address = this.latestFetch;
    for (const value of this.codeMap.likelyValues(address)) {
      this.code.if(byte.equals(value), () => this.finishWith(() => rest(value)));
    }
    this.code.set(control("strayAddress"), address + 1);
    this.code.set(control("strayValue"), byte);
    this.rarely(constant(1));
  }

  override prepare(address: Expression, access: Access, width: Width = 1): void {
    if (!this.isDevice(address, width)) super.prepare(address, access, width);
  }

  /** Where the devices are near the top, one test leaves them, the little above them and any wrapping to the stepper. */
  override prepareWrapped(sum: Expression, size: number): Expression {
    const { start } = this.frame.target.devices;
    const nearTop = size - FEW_ADDRESSES;
    if (start < nearTop || start >= size || sum.isConstant || sum.min >= nearTop)
      return super.prepareWrapped(sum, size);
    const address = this.hold(sum);
    this.rarely(address.atLeast(start));
    return local(address.value, Math.min(address.max, start - 1), address.min);
  }

  override rarely(condition: Expression): void {
    if (condition.max > 0) this.checkNotCalled();
    super.rarely(condition);
  }

  override read(address: Expression, width: Width = 1): Expression {
    this.checkNotCalled();
    return this.isDevice(address, width) ? this.readBoard("busRead", address) : super.read(address, width);
  }

  override write(address: Expression, value: Operand, width: Width = 1): void {
    this.checkNotCalled();
    if (this.isDevice(address, width)) this.accessBoard("busWrite", [address, expression(value).and(0xff)]);
    else super.write(address, value, width);
  }

  override input(port: Expression): Expression {
    return this.readBoard("portRead", port);
  }

  override output(port: Expression, value: Operand): void {
    this.accessBoard("portWrite", [port, value]);
  }

  private isDevice(address: Expression, width: Width): boolean {
    const { start, end } = this.frame.target.devices;
    return width === 1 && address.isConstant && address.value >= start && address.value < end;
  }

  private readBoard(name: BusFunction, address: Expression): Expression {
    const byte = this.newTemporary(0xff);
    this.accessBoard(name, [address], byte);
    return byte;
  }

  private accessBoard(name: BusFunction, operands: readonly Operand[], result?: Expression): void {
    this.checkNotCalled();
    if (this.path.ended) return;
    this.callBoard(name, operands, result);
    this.path.calledBoard = true;
  }

  private checkNotCalled(): void {
    if (this.path.calledBoard && !this.path.ended) this.outlastsCall();
  }

  protected continueAt(place: Place, transfer: Transfer): void {
    const location = this.frame.locationOf(place);
    if (location.isConstant) return this.goTo(location.value, transfer);
    // An instruction that loads the mode seldom changes it.
    const unchanged = this.frame.locationOf({ ...place, mode: this.startMode });
    if (unchanged.isConstant)
      this.code.if(place.mode.equals(this.startMode), () => this.goTo(unchanged.value, transfer));
    this.dispatch(location);
  }
}
