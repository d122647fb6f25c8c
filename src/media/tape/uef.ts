// A UEF file is a list of chunks, each with a type and a length. On a tape they are bytes, tones and silences.
import { joinBytes, readNumber } from "../../base/bytes.ts";

const HEADER_SIZE = 12;
const CHUNK_HEADER_SIZE = 6;
const Chunk = {
  bytes: 0x100,
  framedBytes: 0x104,
  tone: 0x110,
  toneWithByte: 0x111,
  silence: 0x112,
  securityCycles: 0x114,
  exactSilence: 0x116,
  baudRate: 0x117,
  firstOfState: 0x400,
  lastOfState: 0x4ff,
} as const;
/** Before the bytes: how many bits each has, their parity, and how many stop bits follow. */
const FRAMING_SIZE = 3;
const NO_PARITY = "N".charCodeAt(0);
/** Tones and silences are measured in cycles of the carrier. */
const CARRIER_HZ = 2400;
const USUAL_BAUD = 1200;
/** A start bit, eight bits and a stop bit. */
const USUAL_BITS = 10;
/** The MOS writes this before a file's first tone is over. */
const DUMMY_BYTE = Uint8Array.of(0xaa);
const LONGEST_SILENCE_SECONDS = 60;

/** A stretch of tape. Bytes take that many seconds each. */
export type Signal =
  | { readonly kind: "tone" | "silence"; readonly seconds: number }
  | { readonly kind: "bytes"; readonly seconds: number; readonly bytes: Uint8Array };

export interface Recording {
  readonly signals: readonly Signal[];
  /** Emulators keep their saved states in the same kind of file. */
  readonly hasState: boolean;
}

const lasting = (kind: "tone" | "silence", cycles: number): Signal => ({ kind, seconds: cycles / CARRIER_HZ });

function signalsIn(type: number, body: Uint8Array, baud: number): Signal[] {
  const sent = (bytes: Uint8Array, bits = USUAL_BITS): Signal => ({ kind: "bytes", seconds: bits / baud, bytes });
  switch (type) {
    case Chunk.bytes:
      return [sent(body)];
    case Chunk.framedBytes: {
      // A negative number of stop bits has one more short cycle after it.
      const [bits, parity, stopBits] = new Int8Array(body.subarray(0, FRAMING_SIZE));
      return [
        sent(body.subarray(FRAMING_SIZE), 1 + Math.abs(bits) + Number(parity !== NO_PARITY) + Math.abs(stopBits)),
      ];
    }
    case Chunk.tone:
      return [lasting("tone", readNumber(body, 0, 2))];
    case Chunk.toneWithByte:
      return [lasting("tone", readNumber(body, 0, 2)), sent(DUMMY_BYTE), lasting("tone", readNumber(body, 2, 2))];
    case Chunk.silence:
      return [lasting("silence", readNumber(body, 0, 2))];
    case Chunk.securityCycles:
      return [lasting("silence", readNumber(body, 0, 3))];
    case Chunk.exactSilence: {
      const [seconds] = new Float32Array(Uint32Array.of(readNumber(body, 0, 4)).buffer);
      return [{ kind: "silence", seconds: Math.min(seconds, LONGEST_SILENCE_SECONDS) }];
    }
    default:
      return [];
  }
}

export function parseUef(file: Uint8Array): Recording {
  const signals: Signal[] = [];
  let [baud, hasState] = [USUAL_BAUD, false];
  for (let at = HEADER_SIZE; at + CHUNK_HEADER_SIZE <= file.length;) {
    const [type, length] = [readNumber(file, at, 2), readNumber(file, at + 2, 4)];
    const body = file.subarray(at + CHUNK_HEADER_SIZE, (at += CHUNK_HEADER_SIZE + length));
    if (type === Chunk.baudRate) baud = readNumber(body, 0, 2) || USUAL_BAUD;
    const found = signalsIn(type, body, baud);
    signals.push(
      ...found.filter((signal) => signal.seconds > 0 && (signal.kind !== "bytes" || signal.bytes.length > 0)),
    );
    hasState ||= type >= Chunk.firstOfState && type <= Chunk.lastOfState;
  }
  return { signals, hasState };
}

/** The bytes between each stretch of carrier tone and the next. */
export function burstsOf(signals: readonly Signal[]): Uint8Array[] {
  const bursts: Uint8Array[][] = [[]];
  for (const signal of signals) {
    if (signal.kind === "bytes") bursts[bursts.length - 1].push(signal.bytes);
    else if (signal.kind === "tone") bursts.push([]);
  }
  return bursts.filter((pieces) => pieces.length > 0).map((pieces) => joinBytes(pieces));
}
