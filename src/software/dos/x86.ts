// The few 8086 instructions that the launcher is written in.
import { numberBytes } from "../../base/bytes.ts";

export const [AX, CX, DX, BX, SP, SI, DI] = [0, 1, 2, 3, 4, 6, 7];
export const [JNC, JZ, JNZ] = [0x73, 0x74, 0x75];

export const word = (value: number): number[] => numberBytes(value, 2);
export const load = (register: number, value: number): number[] => [0xb8 + register, ...word(value)];
export const loadAl = (value: number): number[] => [0xb0, value];
export const loadAh = (value: number): number[] => [0xb4, value];
export const storeCs = (address: number): number[] => [0x8c, 0x0e, ...word(address)];
export const storeWord = (address: number, bytes: number[]): number[] => [0xc7, 0x06, ...word(address), ...bytes];
/** A short jump over some code. */
export const skip = (opcode: number, code: number[]): number[] => [opcode, code.length, ...code];

export const DOS_INTERRUPT = 0x21;
export const Dos = {
  print: 0x09,
  selectDrive: 0x0e,
  setVector: 0x25,
  parseName: 0x29,
  getVector: 0x35,
  read: 0x3f,
  write: 0x40,
  seek: 0x42,
  allocate: 0x48,
  resize: 0x4a,
  run: 0x4b,
  exit: 0x4c,
  result: 0x4d,
  programSegment: 0x51,
} as const;
export const dos = (call: number): number[] => [...loadAh(call), 0xcd, DOS_INTERRUPT];
