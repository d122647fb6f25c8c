// The system VIA and all that hangs from it.
//
//   Port A   The slow data bus, shared by the keyboard, the sound chip and the Master's clock
//   PB0-3    An addressable latch, whose outputs enable those and set the size of the screen
//   PB4-5    The joysticks' fire buttons
//   PB6-7    The Master's clock: chip select and address strobe
//   CA1 vertical sync, CA2 keyboard, CB1 end of analogue conversion
import type { Stateful } from "../../base/state.ts";
import type { Rtc146818 } from "../../chips/rtc146818.ts";
import { Sn76489 } from "../../chips/sn76489.ts";
import { Via6522 } from "../../chips/via6522.ts";
import { KeyMatrix } from "./keyboard.ts";

const Latch = {
  notSound: 0x01,
  clockReads: 0x02,
  clockDataStrobe: 0x04,
  keyboardScans: 0x08,
  screenSize: 0x30,
} as const;
const PortB = {
  latchAddress: 0x07,
  latchData: 0x08,
  fireButtons: 0x30,
  clockSelect: 0x40,
  clockAddress: 0x80,
} as const;
/** With a handshake, and without. */
const PORT_A_REGISTERS = [1, 15];
const KEY_IS_DOWN = 0x80;
const MICROSECOND = 1e-6;

export class SystemVia implements Stateful {
  readonly state;
  readonly keyboard = new KeyMatrix();
  readonly sound = new Sn76489();
  readonly via: Via6522 = new Via6522({
    readA: () => this.slowBusInputs(),
    readB: () => ~(this.state.fireButtons << 4) & 0xff,
  });
  /** How many times the CPU has read whether a key is down. It is no part of the state. */
  keyReads = 0;
  /** A host that has a sound chip already replaces this. */
  writeSound = (byte: number, seconds: number): void => this.sound.write(byte, seconds);

  constructor(
    private readonly clock: Rtc146818 | undefined,
    private readonly setScreenSize: (code: number, now: number) => void,
  ) {
    this.state = {
      via: this.via.state,
      keyboard: this.keyboard.state,
      sound: this.sound.state,
      clock: clock?.state ?? null,
      latch: 0xff,
      /** A bit for each joystick, set while its button is pressed. */
      fireButtons: 0,
    };
  }

  read(register: number, now: number): number {
    const value = this.via.read(register, now);
    if (!(this.state.latch & Latch.keyboardScans) && PORT_A_REGISTERS.includes(register)) this.keyReads++;
    this.scanKeyboard();
    return value;
  }

  write(register: number, value: number, now: number): void {
    const { via, state } = this;
    const [latchBefore, busBefore] = [state.latch, via.portA];
    via.write(register, value, now);
    const { portA, portB } = via;
    const output = 1 << (portB & PortB.latchAddress);
    const latch = (state.latch = portB & PortB.latchData ? latchBefore | output : latchBefore & ~output);

    if (!(latch & Latch.notSound) && (latchBefore & Latch.notSound || portA !== busBefore)) {
      this.writeSound(portA, now * MICROSECOND);
    }
    if ((latch ^ latchBefore) & Latch.screenSize) this.setScreenSize((latch & Latch.screenSize) >> 4, now);
    this.clock?.setLines(
      {
        selected: (portB & PortB.clockSelect) !== 0,
        addressStrobe: (portB & PortB.clockAddress) !== 0,
        dataStrobe: (latch & Latch.clockDataStrobe) !== 0,
        reading: (latch & Latch.clockReads) !== 0,
        bus: portA,
      },
      now,
    );
    this.scanKeyboard();
  }

  /** For a host that has set the screen's size without going through the latch. */
  presetScreenSize(code: number): void {
    this.state.latch = (this.state.latch & ~Latch.screenSize) | ((code << 4) & Latch.screenSize);
  }

  setKey(key: number, down: boolean): void {
    this.keyboard.set(key, down);
    this.scanKeyboard();
  }

  private scanKeyboard(): void {
    const { via, keyboard } = this;
    if (!(this.state.latch & Latch.keyboardScans)) return via.setLine("ca2", keyboard.columnInterrupts(via.portA));
    // The scan passes a held key every 16 microseconds, so there is always a fresh edge.
    via.setLine("ca2", false);
    via.setLine("ca2", keyboard.anyInterrupts);
  }

  private slowBusInputs(): number {
    const keyIsUp = !(this.state.latch & Latch.keyboardScans) && !this.keyboard.isDown(this.via.portA);
    return (this.clock?.state.output ?? 0xff) & (keyIsUp ? ~KEY_IS_DOWN : 0xff);
  }
}
