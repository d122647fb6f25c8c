// Expressions over 32-bit integers. Each knows the range of values that it can take, and folds as it is built, so a
// description written for unknown operands turns into specialised code when the translator supplies known ones.

export type Operand = Expression | number;
export type Width = 1 | 2 | 4;

/** Binary operators, by their WebAssembly opcodes. */
const OPERATOR = {
  equal: 0x46,
  notEqual: 0x47,
  below: 0x49,
  signedBelow: 0x48,
  signedAtLeast: 0x4e,
  atLeast: 0x4f,
  add: 0x6a,
  subtract: 0x6b,
  multiply: 0x6c,
  signedDivide: 0x6d,
  divide: 0x6e,
  and: 0x71,
  or: 0x72,
  xor: 0x73,
  shiftLeft: 0x74,
  signedShiftRight: 0x75,
  shiftRight: 0x76,
  rotateRight: 0x78,
} as const;
const COUNT_LEADING_ZEROS = 0x67;
const COUNT_ONES = 0x69;

export const ALL_ONES = 0xffffffff;

/** `value` is a constant's value, a local's index, a load's offset or an operator's opcode. */
type Kind = "constant" | "local" | "load8" | "load16" | "load32" | "operator" | "select";

export class Expression {
  readonly isConstant: boolean;

  constructor(
    readonly kind: Kind,
    readonly value: number,
    /** The bounds of the result, taken as unsigned. */
    readonly min: number,
    readonly max: number,
    readonly left?: Expression,
    readonly right?: Expression,
    readonly condition?: Expression,
  ) {
    this.isConstant = kind === "constant";
  }

  add(operand: Operand): Expression {
    const other = expression(operand);
    if (other.isConstant) {
      if (this.isConstant) return constant(this.value + other.value);
      if (other.value === 0) return this;
      if (this.offset !== 0) return this.base.add(this.offset + other.value);
    } else if (this.isConstant) return other.add(this);
    return this.combine(OPERATOR.add, other, this.min + other.min, this.max + other.max);
  }

  subtract(operand: Operand): Expression {
    const other = expression(operand);
    if (other.isConstant && this.isConstant) return constant(this.value - other.value);
    if (other.max === 0) return this;
    return this.combine(OPERATOR.subtract, other, this.min - other.max, this.max - other.min);
  }

  and(operand: Operand): Expression {
    if (typeof operand === "number" && this.isConstant) return this.withValue(this.value & operand);
    const other = expression(operand);
    if (other.isConstant) {
      if (this.isConstant) return constant(this.value & other.value);
      const { possibleBits, left, right } = this;
      if ((possibleBits & ~other.value) === 0) return this;
      if ((possibleBits & other.value) === 0) return constant(0);
      // A word that has just been put together comes apart for nothing.
      if (this.is(OPERATOR.or) && left && right) {
        if ((right.possibleBits & other.value) === 0) return left.and(other);
        if ((left.possibleBits & other.value) === 0) return right.and(other);
      }
    } else if (this.isConstant) return other.and(this);
    return this.combine(OPERATOR.and, other, 0, Math.min(this.max, other.max));
  }

  or(operand: Operand): Expression {
    const other = expression(operand);
    if (this.isConstant && other.isConstant) return constant(this.value | other.value);
    if (other.max === 0) return this;
    if (this.max === 0) return other;
    const max = Math.min(fillBelow(this.max | other.max), this.max + other.max);
    return this.combine(OPERATOR.or, other, Math.max(this.min, other.min), max);
  }

  xor(operand: Operand): Expression {
    const other = expression(operand);
    if (this.isConstant && other.isConstant) return constant(this.value ^ other.value);
    return other.max === 0 ? this : this.combine(OPERATOR.xor, other, 0, fillBelow(this.max | other.max));
  }

  multiply(operand: Operand): Expression {
    const other = expression(operand);
    if (this.isConstant && other.isConstant) return constant(Math.imul(this.value, other.value));
    return this.combine(OPERATOR.multiply, other, this.min * other.min, this.max * other.max);
  }

  /** The caller must have ruled out a divisor of zero. */
  divide(operand: Operand): Expression {
    const other = expression(operand);
    const [least, most] = [Math.max(other.min, 1), Math.max(other.max, 1)];
    return this.combine(OPERATOR.divide, other, Math.floor(this.min / most), Math.floor(this.max / least));
  }

  /** The caller must have ruled out a divisor of zero, and the one quotient that overflows. */
  signedDivide(operand: Operand): Expression {
    return this.combine(OPERATOR.signedDivide, expression(operand), 0, ALL_ONES);
  }

  /** Like the other shifts, this takes its count modulo 32. */
  shiftLeft(operand: Operand): Expression {
    const bits = expression(operand);
    if (bits.max === 0) return this;
    if (this.isConstant && bits.isConstant) return constant(this.value << bits.value);
    const least = bits.max < 32 ? this.min * 2 ** bits.min : 0;
    return this.combine(OPERATOR.shiftLeft, bits, least, this.max * 2 ** Math.min(bits.max, 31));
  }

  shiftRight(operand: Operand): Expression {
    const bits = expression(operand);
    if (bits.max === 0) return this;
    if (!bits.isConstant) return this.combine(OPERATOR.shiftRight, bits, 0, this.max);
    return this.combine(OPERATOR.shiftRight, bits, this.min >>> bits.value, this.max >>> bits.value);
  }

  signedShiftRight(operand: Operand): Expression {
    const bits = expression(operand);
    if (this.isConstant && bits.isConstant) return constant(this.value >> bits.value);
    return bits.max === 0 ? this : this.combine(OPERATOR.signedShiftRight, bits, 0, ALL_ONES);
  }

  rotateRight(operand: Operand): Expression {
    const bits = expression(operand);
    if (this.isConstant && bits.isConstant) return constant((this.value >>> bits.value) | (this.value << -bits.value));
    return bits.max === 0 ? this : this.combine(OPERATOR.rotateRight, bits, 0, ALL_ONES);
  }

  countLeadingZeros(): Expression {
    if (this.isConstant) return constant(Math.clz32(this.value));
    return new Expression("operator", COUNT_LEADING_ZEROS, 0, 32, this);
  }

  countOnes(): Expression {
    if (this.isConstant) return constant(this.value.toString(2).replaceAll("0", "").length);
    return new Expression("operator", COUNT_ONES, 0, 32 - Math.clz32(this.max), this);
  }

  /** One bit, as 0 or 1. */
  bit(index: Operand): Expression {
    return this.shiftRight(index).and(1);
  }

  /** The low `bits` bits, read as two's complement. */
  signExtend(bits: number): Expression {
    return this.shiftLeft(32 - bits).signedShiftRight(32 - bits);
  }

  equals(operand: Operand): Expression {
    const other = expression(operand);
    const mask = fillBelow(this.max);
    const { base, offset } = this.beforeMask(mask);
    // The sum need not be worked out. A 6502's return address is one more than what it pulls.
    if (offset !== 0 && !this.isConstant && other.isConstant && Math.max(base.max, other.value) <= mask) {
      return base.equals((other.value - offset) & mask);
    }
    return this.compare(OPERATOR.equal, other, this.surelyEquals(other), this.surelyDiffers(other));
  }

  differsFrom(operand: Operand): Expression {
    const other = expression(operand);
    return this.compare(OPERATOR.notEqual, other, this.surelyDiffers(other), this.surelyEquals(other));
  }

  below(operand: Operand): Expression {
    const other = expression(operand);
    return this.compare(OPERATOR.below, other, this.max < other.min, this.min >= other.max);
  }

  atLeast(operand: Operand): Expression {
    const other = expression(operand);
    return this.compare(OPERATOR.atLeast, other, this.min >= other.max, this.max < other.min);
  }

  signedBelow(operand: Operand): Expression {
    return this.compare(OPERATOR.signedBelow, expression(operand), false, false);
  }

  signedAtLeast(operand: Operand): Expression {
    return this.compare(OPERATOR.signedAtLeast, expression(operand), false, false);
  }

  /** Whether this lies in `start` up to, but not including, `end`. */
  within(start: number, end: number): Expression {
    if (this.max < start || this.min >= end || start >= end) return constant(0);
    if (this.min >= start && this.max < end) return constant(1);
    return this.subtract(start).below(end - start);
  }

  /** `ifTrue` where this is not zero, otherwise `ifFalse`. Both are evaluated. */
  select(ifTrue: Operand, ifFalse: Operand): Expression {
    const left = expression(ifTrue);
    const right = expression(ifFalse);
    if (this.min > 0) return left;
    if (this.max === 0) return right;
    return new Expression("select", 0, Math.min(left.min, right.min), Math.max(left.max, right.max), left, right, this);
  }

  /** This is `base` plus the constant `offset`, and adding them cannot overflow. */
  get offset(): number {
    if (this.isConstant) return this.value;
    const isSum = this.is(OPERATOR.add) && this.max < ALL_ONES;
    return isSum && this.right?.isConstant ? this.right.value : 0;
  }

  get base(): Expression {
    return this.offset === 0 ? this : (this.left ?? constant(0));
  }

  /** What this was before it was masked with `mask`, if it was. */
  beforeMask(mask: number): Expression {
    return this.is(OPERATOR.and) && this.right?.isConstant && this.right.value === mask ? (this.left ?? this) : this;
  }

  /** The bits that can be set. */
  private get possibleBits(): number {
    const lowZeros = this.is(OPERATOR.shiftLeft) && this.right?.isConstant ? this.right.value : 0;
    return fillBelow(this.max) & (ALL_ONES << lowZeros);
  }

  private is(operator: number): boolean {
    return this.kind === "operator" && this.value === operator;
  }

  /** For a constant. Masking an address seldom changes it, and translation time is mostly allocation. */
  private withValue(value: number): Expression {
    return value === this.value ? this : constant(value);
  }

  private surelyEquals(other: Expression): boolean {
    return this.isConstant && other.isConstant && this.value === other.value;
  }

  private surelyDiffers(other: Expression): boolean {
    return this.max < other.min || this.min > other.max;
  }

  private compare(operator: number, other: Expression, always: boolean, never: boolean): Expression {
    return this.combine(operator, other, always ? 1 : 0, never ? 0 : 1);
  }

  private combine(operator: number, other: Expression, min: number, max: number): Expression {
    if (min < 0 || max > ALL_ONES) return new Expression("operator", operator, 0, ALL_ONES, this, other);
    return min === max ? constant(min) : new Expression("operator", operator, min, max, this, other);
  }
}

/** Sets every bit below the highest one that is set. */
function fillBelow(value: number): number {
  return value === 0 ? 0 : ALL_ONES >>> Math.clz32(value);
}

const newConstant = (value: number) => new Expression("constant", value, value, value);
/** Translation time is mostly allocation, and most constants are small. */
const SMALL_CONSTANTS = Array.from({ length: 0x101 }, (_, value) => newConstant(value));

export function constant(value: number): Expression {
  const unsigned = value >>> 0;
  return unsigned < SMALL_CONSTANTS.length ? SMALL_CONSTANTS[unsigned] : newConstant(unsigned);
}

export function expression(operand: Operand): Expression {
  return typeof operand === "number" ? constant(operand) : operand;
}

export function local(index: number, max = ALL_ONES, min = 0): Expression {
  return new Expression("local", index, min, max);
}

const LOADS = { 1: "load8", 2: "load16", 4: "load32" } as const;

/** The bytes of WebAssembly memory at `table` plus `index`. It can be read, or assigned to. */
export function memory(
  width: Width,
  table: number,
  index: Operand = 0,
  max = ALL_ONES >>> (32 - 8 * width),
): Expression {
  const { base, offset } = expression(index);
  return new Expression(LOADS[width], table + offset, 0, max, base);
}
