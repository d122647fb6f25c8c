// A ROM of more than 16K in a sideways socket. Its board switches banks whenever certain addresses are touched.
import type { Stateful } from "../../base/state.ts";
import { type Carrier, HALF_BYTES, zoneAt } from "../../media/rom-carriers.ts";

export class RomCarrier implements Stateful {
  readonly state = { bank: 0 };

  /** @param socket The 16K that the CPU sees. */
  constructor(
    private readonly carrier: Carrier,
    private readonly image: Uint8Array,
    private readonly socket: Uint8Array,
  ) {}

  touch(address: number): void {
    const zone = zoneAt(this.carrier, address);
    if (!zone || zone.bank === this.state.bank || (zone.onlyFromFirst && this.state.bank !== 0)) return;
    this.state.bank = zone.bank;
    this.show();
  }

  show(): void {
    this.carrier.layout(this.state.bank).forEach((piece, half) => {
      this.socket.set(this.image.subarray(piece * HALF_BYTES, (piece + 1) * HALF_BYTES), half * HALF_BYTES);
    });
  }
}
