// Numbers and text as they are kept in memory, control blocks and files. Numbers are low byte first.

/** Bytes past the end count as zero. */
export function readNumber(bytes: ArrayLike<number>, offset: number, length: number): number {
  let value = 0;
  for (let index = length - 1; index >= 0; index--) value = value * 0x100 + (bytes[offset + index] ?? 0);
  return value;
}

/** A negative value is written in two's complement. The field may be wider than 32 bits, as the clock's is. */
export function writeNumber(bytes: Uint8Array, offset: number, length: number, value: number): void {
  for (let index = 0; index < length; index++, value = Math.floor(value / 0x100)) bytes[offset + index] = value % 0x100;
}

/** A number's lowest bytes, up to four of them. */
export const numberBytes = (value: number, length: number): number[] =>
  Array.from({ length }, (_, index) => (value >> (8 * index)) & 0xff);

/** The bytes of a string that has one character to a byte. */
export const textBytes = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0) & 0xff);

export const bytesText = (bytes: ArrayLike<number>): string =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

export const startsWith = (bytes: ArrayLike<number>, start: readonly number[]): boolean =>
  start.every((byte, index) => bytes[index] === byte);

/** One piece is given back as it is. */
export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const bytes = new Uint8Array(pieces.reduce((total, { length }) => total + length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}

/** A checksum of whole, aligned words that is quick enough for megabytes. A change to any one word changes it. */
export function checksumOf({ buffer, byteOffset, byteLength }: Uint8Array | Int32Array, sum = 0): number {
  const words = new Int32Array(buffer, byteOffset, byteLength >> 2);
  for (let index = 0; index < words.length; index++) sum = Math.imul(sum ^ words[index] ^ (sum >>> 15), 0x9e3779b1);
  return sum >>> 0;
}
