// The serial ULA, and a recorder whose PLAY key is always down. The ULA's relay starts and stops the tape, and it turns
// the tape's tones into bytes for the ACIA. Times are in microseconds.
import type { Stateful } from "../../base/state.ts";
import type { Acia6850 } from "../../chips/acia6850.ts";
import type { Disc } from "../../media/disc/disc.ts";
import { parseUef, type Signal } from "../../media/tape/uef.ts";

const Control = { rs423: 0x40, motor: 0x80 } as const;
/** The ULA reports a carrier once, when it has heard this much of it. The MOS takes that for the start of a block. */
const CARRIER_TIME = 180_000;
const MICROSECONDS = 1e6;

export class Cassette implements Stateful {
  /** `played` is how far the tape is into a signal: in bytes, or else in microseconds. It was there at `since`. */
  readonly state = { control: 0, signal: 0, played: 0, since: 0, carrierHeard: 0 };
  private tape: Disc | undefined;
  private signals: readonly Signal[] = [];

  constructor(private readonly acia: Acia6850) {}

  get isPlaying(): boolean {
    return (this.state.control & Control.motor) !== 0 && this.state.signal < this.signals.length;
  }

  get nextEvent(): number {
    return this.isPlaying ? this.state.since + this.nextStep : Infinity;
  }

  /** Keeps its place, as it must for a snapshot. */
  load(tape: Disc | undefined): void {
    if (tape !== this.tape) this.signals = tape ? parseUef(tape.original.image).signals : [];
    this.tape = tape;
  }

  rewind(now: number): void {
    Object.assign(this.state, { signal: 0, played: 0, since: now, carrierHeard: 0 });
  }

  write(control: number, now: number): void {
    const { state } = this;
    if ((control ^ state.control) & Control.motor) {
      // A byte that is cut short is played again whole.
      if (this.isPlaying && this.signals[state.signal].kind !== "bytes") state.played += now - state.since;
      [state.since, state.carrierHeard] = [now, 0];
    }
    state.control = control;
  }

  advance(now: number): void {
    const { state } = this;
    while (this.nextEvent <= now) {
      const [signal, step] = [this.signals[state.signal], this.nextStep];
      const acia = state.control & Control.rs423 ? undefined : this.acia;
      state.since += step;
      state.carrierHeard = signal.kind === "tone" ? state.carrierHeard + step : 0;
      if (state.carrierHeard === CARRIER_TIME && step > 0) acia?.detectCarrier();
      if (signal.kind === "bytes") acia?.receive(signal.bytes[state.played]);
      state.played += signal.kind === "bytes" ? 1 : step;
      const length = signal.kind === "bytes" ? signal.bytes.length : timeOf(signal);
      if (state.played >= length) [state.signal, state.played] = [state.signal + 1, 0];
    }
  }

  /** The time to the end of this byte, tone or silence, or until a carrier is reported. */
  private get nextStep(): number {
    const { signal: index, played, carrierHeard } = this.state;
    const signal = this.signals[index];
    if (signal.kind === "bytes") return timeOf(signal);
    const toCarrier = signal.kind === "tone" && carrierHeard < CARRIER_TIME ? CARRIER_TIME - carrierHeard : Infinity;
    return Math.max(0, Math.min(timeOf(signal) - played, toCarrier));
  }
}

const timeOf = ({ seconds }: Signal): number => Math.ceil(seconds * MICROSECONDS);
