// The Tube ULA: the one chip that the host and the parasite share. It has four registers, each a separate queue in
// each direction, and seven control flags that say which of them interrupt whom. It never stalls either side.
//
//   Register   To the host   To the parasite   Carries
//   R1         24 bytes      1                 VDU output; Escape and events back
//   R2         1             1                 OS calls and their replies
//   R3         2             2                 Block data
//   R4         1             1                 Transfer set-up and errors
//
// The corner cases follow David Banks's measurements of real chips.

import type { Stateful } from "../base/state.ts";
import type { ParasiteLines, ParasitePort } from "./lines.ts";
import { drain, empty, fill, front, isFull, newFifo, newLatch, pop, push } from "./queue.ts";
import {
  CONTROL,
  DATA_WAITING,
  FLAG_CLEAR_QUEUES,
  FLAG_HOST_R4_IRQ,
  FLAG_PARASITE_RESET,
  FLAG_R1_IRQ,
  FLAG_R3_NMI,
  FLAG_R3_PAIRS,
  FLAG_R4_IRQ,
  R1_DATA,
  R1_STATUS,
  R2_DATA,
  R2_STATUS,
  R3_DATA,
  R3_STATUS,
  R4_DATA,
  ROOM_TO_WRITE,
  SET_FLAGS,
} from "./registers.ts";

export * from "./registers.ts";

interface HostLines {
  /** Called with the new level, true for asserted, when that changes. */
  irq?(asserted: boolean): void;
  /**
   * Called after each parasite access to a data register, once the lines are up to date. A host that answers at once
   * may read and write the ULA from inside it.
   */
  parasiteAccessed?(offset: number, isWrite: boolean): void;
}

export type Side = "host" | "parasite";

/**
 * Is told of each data access and control write just before it has its effect. A reset shows as the control write that
 * would do the same. It must only watch.
 */
type UlaObserver = (side: Side, offset: number, value: number, isWrite: boolean) => void;

const R1_DEPTH = 24;
const R3_DEPTH = 2;
/** Status bits 0 to 5: the control flags in R1, and all ones elsewhere. */
const LOW_BITS = 0x3f;

const isData = (offset: number) => (offset & 1) !== 0;
const status = (waiting: boolean, room: boolean, lowBits: number) =>
  (waiting ? DATA_WAITING : 0) | (room ? ROOM_TO_WRITE : 0) | lowBits;

export class TubeUla implements ParasitePort, Stateful {
  readonly state = {
    flags: 0,
    toHost: { r1: newFifo(R1_DEPTH), r2: newLatch(), r3: newFifo(R3_DEPTH), r4: newLatch() },
    toParasite: { r1: newLatch(), r2: newLatch(), r3: newFifo(R3_DEPTH), r4: newLatch() },
    lines: { hostIrq: false, irq: false, nmi: false, reset: false },
  };
  observer: UlaObserver | undefined = undefined;
  private host: HostLines = {};
  private parasite: ParasiteLines | undefined = undefined;

  constructor() {
    this.clearQueues();
  }

  connectHost(lines: HostLines): void {
    this.host = lines;
  }

  connectParasite(lines: ParasiteLines): void {
    this.parasite = lines;
  }

  /** A pulse on the host's reset line, which the ULA passes on to the parasite. */
  reset(): void {
    this.observer?.("host", CONTROL, SET_FLAGS | FLAG_CLEAR_QUEUES | FLAG_PARASITE_RESET, true);
    this.clearQueues();
    this.setFlags(FLAG_PARASITE_RESET);
    this.setFlags(0);
  }

  /** What `hostRead` would give, with no side effects. */
  hostPeek(offset: number): number {
    const { toHost, flags } = this.state;
    switch (offset) {
      case R1_DATA:
        return front(toHost.r1);
      case R2_DATA:
        return toHost.r2.byte;
      case R3_DATA:
        return front(toHost.r3);
      case R4_DATA:
        return toHost.r4.byte;
      default:
        return status(this.hostHasData(offset), this.hostHasRoom(offset), offset === R1_STATUS ? flags : LOW_BITS);
    }
  }

  /** Bit 7 of one of the host's status registers. */
  hostHasData(offset: number): boolean {
    const { toHost } = this.state;
    if (offset === R1_STATUS) return toHost.r1.ready;
    if (offset === R2_STATUS) return toHost.r2.full;
    return offset === R3_STATUS ? toHost.r3.ready : toHost.r4.full;
  }

  /** Bit 6 of one. */
  hostHasRoom(offset: number): boolean {
    const { toParasite } = this.state;
    if (offset === R1_STATUS) return !toParasite.r1.full;
    if (offset === R2_STATUS) return !toParasite.r2.full;
    return !(offset === R3_STATUS ? toParasite.r3.ready : toParasite.r4.full);
  }

  hostRead(offset: number): number {
    if (!isData(offset)) return this.hostPeek(offset);
    this.observer?.("host", offset, this.hostPeek(offset), false);
    const { toHost } = this.state;
    let value;
    if (offset === R1_DATA) value = pop(toHost.r1);
    else if (offset === R2_DATA) value = drain(toHost.r2);
    else if (offset === R3_DATA) value = pop(toHost.r3);
    else value = drain(toHost.r4);
    if (offset === R3_DATA) this.updateNmi();
    else if (offset === R4_DATA) this.updateHostIrq();
    return value;
  }

  hostWrite(offset: number, value: number): void {
    if (!isData(offset) && offset !== CONTROL) return;
    this.observer?.("host", offset, value, true);
    const { toParasite, flags } = this.state;
    switch (offset) {
      case CONTROL:
        if (value & SET_FLAGS && value & FLAG_CLEAR_QUEUES) this.clearQueues();
        return this.setFlags(value & SET_FLAGS ? flags | (value & LOW_BITS) : flags & ~value);
      case R1_DATA:
        fill(toParasite.r1, value);
        return this.updateIrq();
      case R2_DATA:
        return fill(toParasite.r2, value);
      case R3_DATA:
        push(toParasite.r3, value, this.r3Unit());
        return this.updateNmi();
      case R4_DATA:
        fill(toParasite.r4, value);
        return this.updateIrq();
    }
  }

  parasitePeek(offset: number): number {
    if (!isData(offset)) return this.parasiteStatus(offset);
    const { toParasite } = this.state;
    if (offset === R3_DATA) return front(toParasite.r3);
    return (offset === R1_DATA ? toParasite.r1 : offset === R2_DATA ? toParasite.r2 : toParasite.r4).byte;
  }

  parasiteStatus(offset: number): number {
    const { toHost, toParasite, flags } = this.state;
    if (offset === R2_STATUS) return status(toParasite.r2.full, !toHost.r2.full, LOW_BITS);
    if (offset === R1_STATUS) return status(toParasite.r1.full, !isFull(toHost.r1), flags);
    if (offset === R3_STATUS) return status(this.r3WantsParasite(), !toHost.r3.ready, LOW_BITS);
    return status(toParasite.r4.full, !toHost.r4.full, LOW_BITS);
  }

  parasiteRead(offset: number): number {
    if (!isData(offset)) return this.parasiteStatus(offset);
    this.observer?.("parasite", offset, this.parasitePeek(offset), false);
    const { toParasite } = this.state;
    let value;
    if (offset === R1_DATA) value = drain(toParasite.r1);
    else if (offset === R2_DATA) value = drain(toParasite.r2);
    else if (offset === R3_DATA) value = pop(toParasite.r3);
    else value = drain(toParasite.r4);
    if (offset === R3_DATA) this.updateNmi();
    else if (offset !== R2_DATA) this.updateIrq();
    this.host.parasiteAccessed?.(offset, false);
    return value;
  }

  parasiteWrite(offset: number, value: number): void {
    if (!isData(offset)) return;
    this.observer?.("parasite", offset, value, true);
    const { toHost } = this.state;
    switch (offset) {
      case R1_DATA:
        push(toHost.r1, value, 1);
        break;
      case R2_DATA:
        fill(toHost.r2, value);
        break;
      case R3_DATA:
        push(toHost.r3, value, this.r3Unit());
        this.updateNmi();
        break;
      case R4_DATA:
        fill(toHost.r4, value);
        this.updateHostIrq();
    }
    this.host.parasiteAccessed?.(offset, true);
  }

  private clearQueues(): void {
    const { toHost, toParasite } = this.state;
    empty(toHost.r1);
    empty(toHost.r3);
    empty(toParasite.r3);
    toHost.r2.full = toHost.r4.full = false;
    toParasite.r1.full = toParasite.r2.full = toParasite.r4.full = false;
    // An empty R3 would ask the parasite for data, by NMI, before any transfer had begun.
    push(toHost.r3, 0, 1);
  }

  private r3Unit(): number {
    return this.state.flags & FLAG_R3_PAIRS ? 2 : 1;
  }

  /** The ULA does not know a transfer's direction: it calls the parasite when there is data to take or room to give. */
  private r3WantsParasite(): boolean {
    return this.state.toParasite.r3.ready || !this.state.toHost.r3.ready;
  }

  private setFlags(flags: number): void {
    const { state } = this;
    state.flags = flags;
    this.updateHostIrq();
    this.updateIrq();
    this.updateNmi();
    const level = (flags & FLAG_PARASITE_RESET) !== 0;
    if (level === state.lines.reset) return;
    state.lines.reset = level;
    this.parasite?.reset(level);
  }

  private updateHostIrq(): void {
    const { flags, toHost, lines } = this.state;
    const level = (flags & FLAG_HOST_R4_IRQ) !== 0 && toHost.r4.full;
    if (level === lines.hostIrq) return;
    lines.hostIrq = level;
    this.host.irq?.(level);
  }

  private updateIrq(): void {
    const { flags, toParasite, lines } = this.state;
    const level =
      ((flags & FLAG_R1_IRQ) !== 0 && toParasite.r1.full) || ((flags & FLAG_R4_IRQ) !== 0 && toParasite.r4.full);
    if (level === lines.irq) return;
    lines.irq = level;
    this.parasite?.irq(level);
  }

  private updateNmi(): void {
    const { flags, lines } = this.state;
    const level = (flags & FLAG_R3_NMI) !== 0 && this.r3WantsParasite();
    if (level === lines.nmi) return;
    lines.nmi = level;
    this.parasite?.nmi(level);
  }
}
