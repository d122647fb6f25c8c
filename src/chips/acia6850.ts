// The 6850 serial interface. It sends each byte at once, to nobody, and receives whole bytes.
import type { Stateful } from "../base/state.ts";

const CONTROL = 0;
const Control = {
  divider: 0x03,
  masterReset: 0x03,
  eightBits: 0x10,
  transmitter: 0x60,
  interruptWhenEmpty: 0x20,
  receiverInterrupts: 0x80,
} as const;
const Status = { received: 0x01, transmitterEmpty: 0x02, carrier: 0x04, irq: 0x80 } as const;
const SEVEN_BITS = 0x7f;

export class Acia6850 implements Stateful {
  /** `latched` has the status bits that stay set until the data register is read. */
  readonly state: { control: number; latched: number; data: number } = {
    control: Control.masterReset,
    latched: 0,
    data: 0,
  };

  get irq(): boolean {
    const { control, latched } = this.state;
    if (latched !== 0 && control & Control.receiverInterrupts) return true;
    return !this.inReset && (control & Control.transmitter) === Control.interruptWhenEmpty;
  }

  read(register: number): number {
    const value = this.peek(register);
    if (register !== CONTROL) this.state.latched = 0;
    return value;
  }

  peek(register: number): number {
    if (register !== CONTROL) return this.state.data;
    return this.inReset ? 0 : this.state.latched | Status.transmitterEmpty | (this.irq ? Status.irq : 0);
  }

  write(register: number, value: number): void {
    if (register === CONTROL) this.state.control = value;
    if (this.inReset) this.state.latched = 0;
  }

  /** A byte that comes before the last has been read is lost. */
  receive(byte: number): void {
    const { state } = this;
    if (this.inReset || state.latched & Status.received) return;
    state.data = state.control & Control.eightBits ? byte : byte & SEVEN_BITS;
    state.latched |= Status.received;
  }

  /** A pulse on the DCD pin. */
  detectCarrier(): void {
    if (!this.inReset) this.state.latched |= Status.carrier;
  }

  private get inReset(): boolean {
    return (this.state.control & Control.divider) === Control.masterReset;
  }
}
