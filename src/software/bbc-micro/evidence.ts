// The signs that software was written for a BBC Micro with no second processor. Each is looked for between stretches,
// so none slows the machine.
import { hex } from "../../base/hex.ts";
import { MODES, opcodeTable } from "../../cpu/mos6502/opcodes.ts";
import { Client } from "../client-6502.ts";
import type { Memory } from "../names.ts";
import type { WatchedMachine } from "../system.ts";

const SHEILA = 0xfe00;
const SHEILA_IN_USE = 0x88;
const CRTC = { select: 0xfe00, data: 0xfe01, cursorRegisters: [10, 11] } as const;

/** On a second processor these addresses are RAM, in which the client lies. The built-in one never changes them. */
const DEVICES = [
  { name: "the 1 MHz bus", first: 0xfcff, last: 0xfcff },
  { name: "the video controller", first: CRTC.select, last: CRTC.data },
  { name: "the video ULA", first: 0xfe20, last: 0xfe21 },
  { name: "the memory paging", first: 0xfe30, last: 0xfe34 },
  { name: "the system VIA", first: 0xfe40, last: 0xfe4f },
  { name: "the user VIA", first: 0xfe60, last: 0xfe6f },
  { name: "the disc controller", first: 0xfe80, last: 0xfe87 },
] as const;

const deviceAt = (address: number) => DEVICES.find(({ first, last }) => address >= first && address <= last);

/** The cause, if the program has written to the hardware or is waiting on it. */
export function findHardwareUse(machine: WatchedMachine): string | undefined {
  const address = findWrite(machine) ?? findPoll(machine);
  if (address === undefined) return undefined;
  return `This program drives ${deviceAt(address)?.name} at ${hex(address, 4)}, which a second processor cannot reach.`;
}

function findWrite({ parasite, client }: WatchedMachine): number | undefined {
  const sheila = parasite.peek(SHEILA, SHEILA_IN_USE);
  const byteAt = (address: number) => sheila[address - SHEILA] ?? parasite.peek(address, 1)[0];
  const isChanged = (address: number) => byteAt(address) !== client[address - Client.start];
  // Until the client has copied itself to RAM, there is nothing to compare.
  if (isChanged(Client.start)) return undefined;
  // Many listings turn the cursor off this way, and do no more than leave it on.
  const onlyMovesCursor = CRTC.cursorRegisters.some((register) => register === byteAt(CRTC.select));
  for (const { first, last } of DEVICES) {
    if (first === CRTC.select && onlyMovesCursor) continue;
    for (let address = first; address <= last; address++) if (isChanged(address)) return address;
  }
  return undefined;
}

/** The most instructions in a loop that waits for a device. */
const LONGEST_POLL = 6;
const BRANCH = { mask: 0x1f, opcode: 0x10, length: 2 } as const;
const JMP = 0x4c;

const branchTarget = ([opcode, offset]: Uint8Array, address: number) =>
  (opcode & BRANCH.mask) === BRANCH.opcode ? address + BRANCH.length + ((offset << 24) >> 24) : undefined;

/** Follows the code that is running, round any short loop that it is in. */
function findPoll({ parasite, parasitePc: start }: WatchedMachine): number | undefined {
  const reach = 3 * LONGEST_POLL;
  if (start >= Client.start || !parasite.peek(start - reach, 2 * reach).includes(SHEILA >> 8)) return undefined;
  const opcodes = opcodeTable("r65c02");
  let device: number | undefined;
  for (let count = 0, address = start; count < LONGEST_POLL; count++) {
    const bytes = parasite.peek(address, 3);
    const length = 1 + MODES[opcodes[bytes[0]].mode].operandBytes;
    const operand = bytes[1] | (bytes[2] << 8);
    if (length === 3 && operand >= SHEILA && deviceAt(operand)) device = operand;
    const target = branchTarget(bytes, address);
    address = target !== undefined && target <= address ? target : address + length;
    if (address === start) return device;
  }
  return undefined;
}

const LDA_IMMEDIATE = 0xa9;
/** One reads the MOS's flag for a Tube, and the other says which processor the caller is on. */
const TUBE_QUESTIONS = [0xea, 0x82];
const CALL_OSBYTE = [0x20, 0xf4, 0xff];
/** Room to load X and Y as well. */
const LONGEST_SET_UP = 6;

export const asksAboutTube = (code: Uint8Array): boolean =>
  code.some((_, call) => {
    if (!CALL_OSBYTE.every((byte, offset) => code[call + offset] === byte)) return false;
    const setUp = code.subarray(Math.max(0, call - LONGEST_SET_UP), call);
    return setUp.some((byte, at) => byte === LDA_IMMEDIATE && TUBE_QUESTIONS.includes(setUp[at + 1]));
  });

function leadsToItself(memory: Memory, address: number): boolean {
  const bytes = memory.peek(address, 3);
  return (bytes[0] === JMP ? bytes[1] | (bytes[2] << 8) : branchTarget(bytes, address)) === address;
}

/** Longer than any loader waits for an interrupt to move it on. */
const HANG_SECONDS = 1;

/** Some software stops on purpose when it finds a Tube, and some runs for ever on its interrupts. */
export function watchForHostHang(machine: WatchedMachine): () => string | undefined {
  let stopped: { readonly address: number; readonly since: number } | undefined;
  return () => {
    const { hostPc: address, seconds } = machine;
    if (address === null || !leadsToItself(machine.host, address)) return (stopped = undefined);
    if (stopped?.address !== address) stopped = { address, since: seconds };
    if (seconds - stopped.since < HANG_SECONDS) return undefined;
    return `This program has stopped the host at ${hex(address, 4)}, and left the second processor waiting.`;
  };
}
