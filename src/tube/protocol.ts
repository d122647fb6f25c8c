// The Tube's software protocol: what the bytes in the ULA's four registers mean. R1 carries output to the host, and
// Escape and events back. R2 carries OS calls and their replies. R4 announces errors and transfers, and R3 carries
// the transfers' data. The layouts here are tables, so that whatever serves calls or only watches them reads alike.
import { textBytes } from "../base/bytes.ts";

/** A call as it crosses R2. The request fills in some fields, and the reply is made from the same record. */
export type Call = {
  a: number;
  x: number;
  y: number;
  carry: boolean;
  /** A byte that says how the call ended: see `Status`. */
  status: number;
  /** A command, file name or typed line, one character to a byte, without its carriage return. */
  text: string;
  /** The control block of a filing call or of OSWORD 0, at the offsets that it has in the caller's memory. */
  readonly control: Uint8Array;
  /** The OSWORD block. Bytes that a call does not send keep their values from the call before. */
  readonly block: Uint8Array;
  /** How many bytes of `block` are to cross. */
  count: number;
};

const CONTROL_BYTES = 18;
const BLOCK_BYTES = 256;
/** Counts above this move nothing. */
export const LONGEST_BLOCK = 0x80;
/** A host keeps a string, and its carriage return, in one page. */
const LONGEST_TEXT = 255;
const CARRIAGE_RETURN = 0x0d;
const CARRY_BIT = 0x80;

export const newCall = (): Call => ({
  a: 0,
  x: 0,
  y: 0,
  carry: false,
  status: 0,
  text: "",
  control: new Uint8Array(CONTROL_BYTES),
  block: new Uint8Array(BLOCK_BYTES),
  count: 0,
});

export const Status = {
  done: 0x7f,
  /** Enter the code at the address of the last type 4 transfer. */
  enter: 0x80,
  /** Escape ended the line. */
  escape: 0xff,
} as const;

/** One part of a message. Blocks go last byte first. */
export interface Field {
  readonly part: keyof Call;
  /** For `control`: the highest and lowest offsets that cross. */
  readonly high: number;
  readonly low: number;
  /** If there is one, the field crosses only when this holds for what has crossed so far. */
  readonly when: ((call: Call) => boolean) | undefined;
}
export type Layout = readonly Field[];

const field = (part: keyof Call, when?: Field["when"]): Field => ({ part, high: 0, low: 0, when });
const control = (high: number, low: number): Field => ({ part: "control", high, low, when: undefined });
const [A, X, Y, CARRY, STATUS, TEXT, COUNT, BLOCK] = (
  ["a", "x", "y", "carry", "status", "text", "count", "block"] as const
).map((part) => field(part));

const OSBYTE_ENTER_LANGUAGE = 0x8e;
const OSBYTE_FAST_BPUT = 0x9d;
const returnsRegisters = ({ a }: Call) => a !== OSBYTE_ENTER_LANGUAGE && a !== OSBYTE_FAST_BPUT;

export type CallName =
  | "OSRDCH"
  | "OSCLI"
  | "OSBYTE"
  | "OSWORD"
  | "OSWORD0"
  | "OSARGS"
  | "OSBGET"
  | "OSBPUT"
  | "OSFIND"
  | "OSFILE"
  | "OSGBPB";

export interface CallFormat {
  /** The first byte of the request. */
  readonly code: number;
  readonly name: CallName;
  readonly request: Layout;
  /** The end of the request, which the host reads only after making the call. A handler may use R2 in between. */
  readonly trailer?: Layout;
  readonly reply: Layout;
}

/** Every call on R2, in order of code. The twelfth call, OSWRCH, is a bare byte on R1. */
export const CALLS: readonly CallFormat[] = [
  { code: 0x00, name: "OSRDCH", request: [], reply: [CARRY, A] },
  { code: 0x02, name: "OSCLI", request: [TEXT], reply: [STATUS] },
  { code: 0x04, name: "OSBYTE", request: [X, A], reply: [X] },
  {
    code: 0x06,
    name: "OSBYTE",
    request: [X, Y, A],
    reply: [
      field("status", ({ a }) => a === OSBYTE_ENTER_LANGUAGE),
      field("carry", returnsRegisters),
      field("y", returnsRegisters),
      field("x", returnsRegisters),
    ],
  },
  { code: 0x08, name: "OSWORD", request: [A, COUNT, BLOCK], trailer: [COUNT], reply: [BLOCK] },
  {
    code: 0x0a,
    name: "OSWORD0",
    request: [control(4, 0)],
    reply: [STATUS, field("text", ({ status }) => status !== Status.escape)],
  },
  { code: 0x0c, name: "OSARGS", request: [Y, control(3, 0), A], reply: [A, control(3, 0)] },
  { code: 0x0e, name: "OSBGET", request: [Y], reply: [CARRY, A] },
  { code: 0x10, name: "OSBPUT", request: [Y, A], reply: [STATUS] },
  {
    code: 0x12,
    name: "OSFIND",
    request: [A, field("y", ({ a }) => a === 0), field("text", ({ a }) => a !== 0)],
    // A handle after opening, and `Status.done` after closing.
    reply: [A],
  },
  { code: 0x14, name: "OSFILE", request: [control(17, 2), TEXT, A], reply: [A, control(17, 2)] },
  { code: 0x16, name: "OSGBPB", request: [control(12, 0), A], reply: [control(12, 0), CARRY, A] },
];

export const callFormat = (code: number): CallFormat | undefined => (code & 1 ? undefined : CALLS[code >> 1]);

export const blockLength = ({ count }: Call): number => (count > LONGEST_BLOCK ? 0 : count);

/** Fills in a call from a message's bytes, as they arrive. */
export class MessageReader {
  private layout: Layout = [];
  private index = 0;
  /** Where the next byte of a block goes. */
  private offset = 0;
  private readonly call: Call;

  constructor(call: Call) {
    this.call = call;
  }

  get done(): boolean {
    return this.index === this.layout.length;
  }

  start(layout: Layout): void {
    this.layout = layout;
    this.moveTo(0);
  }

  take(byte: number): void {
    const call = this.call;
    const { part, low } = this.layout[this.index];
    switch (part) {
      case "control":
      case "block":
        (part === "block" ? call.block : call.control)[this.offset] = byte;
        if (this.offset-- > low) return;
        break;
      case "text":
        if (byte === CARRIAGE_RETURN) break;
        if (call.text.length < LONGEST_TEXT) call.text += String.fromCharCode(byte);
        return;
      case "carry":
        call.carry = (byte & CARRY_BIT) !== 0;
        break;
      // A field that is named outright is quicker to reach than `call[part]`.
      case "a":
        call.a = byte;
        break;
      case "y":
        call.y = byte;
        break;
      case "x":
        call.x = byte;
        break;
      case "count":
        call.count = byte;
        break;
      case "status":
        call.status = byte;
    }
    this.moveTo(this.index + 1);
  }

  /** Moves to the first field, from this one on, that has any bytes. */
  private moveTo(index: number): void {
    const call = this.call;
    for (this.index = index; !this.done; this.index++) {
      const { part, high, when } = this.layout[this.index];
      if (when && !when(call)) continue;
      if (part === "text") call.text = "";
      this.offset = part === "block" ? blockLength(call) - 1 : high;
      if (this.offset >= 0) return;
    }
  }
}

/** Puts a message's bytes at the start of an array, in the order that they cross, and gives their number. */
export function writeMessage(layout: Layout, call: Call, bytes: number[]): number {
  let length = 0;
  for (let index = 0; index < layout.length; index++) {
    const { part, high, low, when } = layout[index];
    if (when && !when(call)) continue;
    switch (part) {
      case "control":
        for (let offset = high; offset >= low; offset--) bytes[length++] = call.control[offset];
        break;
      case "block":
        for (let offset = blockLength(call) - 1; offset >= 0; offset--) bytes[length++] = call.block[offset];
        break;
      case "text":
        for (const byte of textBytes(`${call.text}\r`)) bytes[length++] = byte;
        break;
      case "carry":
        bytes[length++] = call.carry ? CARRY_BIT : 0;
        break;
      default:
        bytes[length++] = byteOf(call, part);
    }
  }
  return length;
}

const byteOf = (call: Call, part: "a" | "x" | "y" | "status" | "count") =>
  part === "a" ? call.a : part === "x" ? call.x : part === "y" ? call.y : part === "status" ? call.status : call.count;

/** The client's banner on R1 ends with this. */
export const END_OF_BANNER = 0x00;

/** On R1 from the host, bit 7 marks a change of the Escape flag, and bit 6 is its new state. */
export const ESCAPE = { marker: 0x80, isSet: 0x40 } as const;
export const escapeMessage = (set: boolean): number[] => [ESCAPE.marker | (set ? ESCAPE.isSet : 0)];
/** On R1 from the host, a byte with bit 7 clear starts an event. */
export const eventMessage = (event: number, x: number, y: number): number[] => [0x00, y, x, event];

/** On R4, this says that an error follows on R2. Anything below &80 is a transfer type. */
export const ERROR_SIGNAL = 0xff;
/** A zero and the error's number come before its text. */
export const ERROR_HEADER = 2;
export const errorMessage = (number: number, message: string): number[] => [0x00, number, ...textBytes(message), 0x00];

export const Transfer = {
  bytesToHost: 0,
  bytesToParasite: 1,
  pairsToHost: 2,
  pairsToParasite: 3,
  setEntry: 4,
  release: 5,
  pageToHost: 6,
  pageToParasite: 7,
} as const;

export interface TransferFormat {
  readonly direction: "toHost" | "toParasite" | "none";
  /** The bytes that cross together. */
  readonly unit: number;
  /** True if the parasite polls R3, for exactly 256 bytes. If not, each unit interrupts it, until the next set-up. */
  readonly polled: boolean;
  /** The least time that a host which does not watch R3's status must leave for each unit. */
  readonly microseconds: number;
  /** What the host writes to the ULA's control register before the synchronising byte. */
  readonly control: number;
}

/** Indexed by transfer type. */
export const TRANSFERS: readonly TransferFormat[] = [
  { direction: "toHost", unit: 1, polled: false, microseconds: 24, control: 0x86 },
  { direction: "toParasite", unit: 1, polled: false, microseconds: 24, control: 0x88 },
  { direction: "toHost", unit: 2, polled: false, microseconds: 26, control: 0x96 },
  { direction: "toParasite", unit: 2, polled: false, microseconds: 26, control: 0x98 },
  { direction: "none", unit: 0, polled: false, microseconds: 0, control: 0x18 },
  { direction: "none", unit: 0, polled: false, microseconds: 0, control: 0x00 },
  { direction: "toHost", unit: 1, polled: true, microseconds: 10, control: 0x82 },
  { direction: "toParasite", unit: 1, polled: true, microseconds: 10, control: 0x18 },
];

/** The host's other writes to the ULA's control register. */
export const ControlWrite = {
  /** At start-up: R1 and R4 interrupt the parasite, and R3 raises its NMI. */
  enableInterrupts: 0x8e,
  /** Before each transfer: no NMI, and R3 in single bytes. */
  endTransfer: 0x18,
  /** After the synchronising byte of types 0 and 2. */
  enableNmi: 0x88,
} as const;

/** On R4: a transfer's type, its claimant and, but for a release, its address. A synchronising byte follows that. */
export function transferMessage(type: number, claimant: number, address: number): number[] {
  if (type === Transfer.release) return [type, claimant];
  return [type, claimant, address >>> 24, (address >>> 16) & 0xff, (address >>> 8) & 0xff, address & 0xff];
}

/** Where the host's own memory starts, among the 32-bit addresses that files have. */
export const HOST_ADDRESSES = 0xffff0000;

/** &FFFFxxxx means the host's own memory, and &FFFExxxx the screen on display. Any other is the parasite's. */
export const isHostAddress = (address: number): boolean => address >>> 16 >= 0xfffe;
