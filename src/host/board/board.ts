// The main board of a Model B or a Master 128: the CPU, the address decoding, and the wires between the chips.
// Nothing ticks. A chip is brought up to date when the CPU touches it, or when its next event falls due.
import type { Stateful } from "../../base/state.ts";
import { Acia6850 } from "../../chips/acia6850.ts";
import { Adc7002 } from "../../chips/adc7002.ts";
import type { Rtc146818 } from "../../chips/rtc146818.ts";
import type { ScsiAdapter } from "../../chips/scsi-adapter.ts";
import { Via6522 } from "../../chips/via6522.ts";
import { SCREEN_SIZES, TimedVideo } from "../../chips/video/timed-video.ts";
import type { Video } from "../../chips/video/video.ts";
import { Wd1770 } from "../../chips/wd1770.ts";
import { encodeHostCore, HostCpu, type TimedBus } from "../../cpu/mos6502/host-cpu.ts";
import type { Disc } from "../../media/disc/disc.ts";
import { ROM_ADDRESS, ROM_BYTES } from "../../media/rom-header.ts";
import { FloppyDrives } from "../floppy-drives.ts";
import { Cassette } from "./cassette.ts";
import { Access, Memory, Ram } from "./memory.ts";
import { CYCLES_PER_MICROSECOND, type DeviceName, type Model, MODELS } from "./models.ts";
import { Mouse } from "./mouse.ts";
import { prebuiltCore } from "./prebuilt-core.ts";
import { Printer } from "./printer.ts";
import { SystemVia } from "./system-via.ts";
import type { TubeSocket } from "./tube-socket.ts";
import { WINCHESTER, fitWinchester } from "./winchester.ts";

/** The two pages of the 1 MHz bus, then SHEILA. */
export const DEVICES = { start: 0xfc00, end: 0xff00 };
const SHEILA = 0xfe00;
const PULLED_UP = 0xff;
/** Where nothing answers, the bus still holds the last byte fetched: as a rule, the high byte of the address. */
const FLOATING = SHEILA >> 8;

/** Each is given the low byte of the address, and the cycle at which the access ends. */
interface Device {
  read?(offset: number, cycle: number): number;
  write?(offset: number, value: number, cycle: number): void;
  /** For a device that a read would disturb. */
  peek?(offset: number, cycle: number): number;
}

interface BoardParts {
  readonly model: Model;
  readonly mos: Uint8Array;
  readonly roms: readonly (Uint8Array | undefined)[];
  readonly clock: Rtc146818 | undefined;
  readonly discs: readonly (Disc | undefined)[];
  readonly tube: TubeSocket;
  /** Where the second processor is plugged in. A Model B has only the one socket. */
  readonly socket: "external" | "internal" | "empty";
  /** For a host that works these without the CPU too, and so has them already. */
  readonly ram?: Ram;
  readonly video?: Video;
  /** For a board with no drives: takes the disc controller's commands, by the address that each is written to. */
  readonly onDiscCommand?: (address: number, command: number) => void;
}

/** ADFS writes there to find out whether there is a hard disc. */
const isWinchester = (offset: number) => offset >= (WINCHESTER.start & 0xff) && offset < (WINCHESTER.end & 0xff);

const microseconds = (cycle: number) => cycle / CYCLES_PER_MICROSECOND;

/** What the command's build makes ahead of time. */
export const cores = () => Object.values(MODELS).map(({ cpu }) => [cpu, encodeHostCore(cpu, DEVICES)]);

export class Board implements Stateful {
  readonly state;
  readonly cpu: HostCpu;
  readonly memory: Memory;
  readonly video: TimedVideo;
  readonly system: SystemVia;
  readonly userVia: Via6522 = new Via6522({ readA: () => PULLED_UP, readB: () => this.mouse.state.pins });
  readonly mouse = new Mouse(this.userVia);
  readonly printer = new Printer(this.userVia);
  readonly adc = new Adc7002();
  readonly drives: FloppyDrives;
  readonly tube: TubeSocket;
  /** The cycle at which a chip next has something to do. */
  nextEvent = 0;
  /** Something has been written to the 1 MHz bus where nothing is fitted. It is no part of the state. */
  isEmptyBusInUse = false;

  private readonly acia = new Acia6850();
  readonly cassette = new Cassette(this.acia);
  private readonly fdc: Wd1770;
  private readonly scsi: ScsiAdapter | undefined;
  /** For each address from the start of `DEVICES`. */
  private readonly decoded: { device: Device; isSlow: boolean; isTube: boolean }[] = [];

  constructor(private readonly parts: BoardParts) {
    const { model, ram = new Ram() } = parts;
    const bus: TimedBus = {
      read: (address, cycle) => this.read(address, cycle),
      write: (address, value, cycle) => this.write(address, value, cycle),
    };
    const hasCarrier = parts.roms.some((rom) => rom && rom.length > ROM_BYTES);
    const core = hasCarrier ? this.throughCarriers(bus) : { devices: DEVICES, bus, prebuiltCore };
    this.cpu = new HostCpu({ variant: model.cpu, memory: ram.paged, ...core });
    this.memory = new Memory(this.cpu, ram, !parts.ram, model.isMaster, parts.mos, parts.roms);
    this.video = new TimedVideo(
      this.memory.main,
      this.memory.shadow,
      (level) => this.system.via.setLine("ca1", level),
      parts.video,
    );
    this.system = new SystemVia(parts.clock, (code, now) =>
      this.video.setScreenSize(SCREEN_SIZES[code], now * CYCLES_PER_MICROSECOND),
    );
    this.drives = new FloppyDrives(model.driveLatch, parts.discs);
    this.fdc = new Wd1770(this.drives);
    this.scsi = fitWinchester(this.drives.discs);
    this.tube = parts.tube;
    this.decode(this.devices());
    this.state = {
      cpu: this.cpu.state,
      memory: this.memory.state,
      video: this.video.state,
      system: this.system.state,
      userVia: this.userVia.state,
      mouse: this.mouse.state,
      adc: this.adc.state,
      acia: this.acia.state,
      cassette: this.cassette.state,
      drives: this.drives.state,
      fdc: this.fdc.state,
      ...(this.scsi && { scsi: this.scsi.state }),
      tube: this.tube.state,
      nmi: false,
    };
  }

  /** A carrier must see every access to its ROM, so all the ROMs are reached as devices are. That is several times slower. */
  private throughCarriers(devices: TimedBus) {
    const bus: TimedBus = {
      read: (address, cycle) => {
        this.memory.touch(address);
        return address < DEVICES.start ? this.cpu.peek(address) : devices.read(address, cycle);
      },
      write: (address, value, cycle) =>
        address < DEVICES.start ? this.cpu.poke(address, value) : devices.write(address, value, cycle),
    };
    return { devices: { start: ROM_ADDRESS, end: DEVICES.end }, bus };
  }

  private devices(): Record<DeviceName, Device> {
    const { video, acia, memory, system, userVia, printer, drives, fdc, adc, tube } = this;
    const { onDiscCommand } = this.parts;
    return {
      crtc: {
        read: (offset) => video.readCrtc(offset),
        write: (offset, value, cycle) => video.writeCrtc(offset, value, cycle),
      },
      acia: {
        read: (offset) => acia.read(offset & 1),
        write: (offset, value) => acia.write(offset & 1, value),
        peek: (offset) => acia.peek(offset & 1),
      },
      serialUla: { write: (_, value, cycle) => this.cassette.write(value, microseconds(cycle)) },
      videoUla: { write: (offset, value, cycle) => video.writeUla(offset, value, cycle) },
      romSelect: {
        read: () => (this.parts.model.isMaster ? memory.state.romSelect : FLOATING),
        write: (_, value) => memory.selectRom(value),
      },
      accessControl: {
        read: () => memory.state.accessControl,
        write: (_, value, cycle) => this.controlAccess(value, cycle),
      },
      systemVia: {
        read: (offset, cycle) => system.read(offset & 15, microseconds(cycle)),
        write: (offset, value, cycle) => system.write(offset & 15, value, microseconds(cycle)),
        peek: (offset, cycle) => system.via.peek(offset & 15, microseconds(cycle)),
      },
      userVia: {
        read: (offset, cycle) => userVia.read(offset & 15, microseconds(cycle)),
        write: (offset, value, cycle) => printer.write(offset & 15, value, microseconds(cycle)),
        peek: (offset, cycle) => userVia.peek(offset & 15, microseconds(cycle)),
      },
      driveLatch: {
        write(_, value) {
          drives.state.latch = value;
          if (drives.holdsReset) fdc.reset();
        },
      },
      fdc: {
        read: (offset, cycle) => fdc.read(offset & 3, microseconds(cycle)),
        write: (offset, value, cycle) => {
          if (onDiscCommand && (offset & 3) === 0) onDiscCommand(SHEILA + offset, value);
          else fdc.write(offset & 3, value, microseconds(cycle));
        },
        peek: (offset, cycle) => fdc.peek(offset & 3, microseconds(cycle)),
      },
      adc: {
        read: (offset) => adc.read(offset & 3),
        write: (offset, value, cycle) => adc.write(offset & 3, value, microseconds(cycle)),
        peek: (offset) => adc.peek(offset & 3),
      },
      tube: {
        read: (offset, cycle) => (this.tubeIsSelected ? tube.read(offset & 7, cycle) : FLOATING),
        write: (offset, value, cycle) => this.tubeIsSelected && tube.write(offset & 7, value, cycle),
        peek: (offset) => (this.tubeIsSelected ? tube.peek(offset & 7) : FLOATING),
      },
      nothing: {},
    };
  }

  /** The BREAK key. Only at power-on is the system VIA reset too, which is how the MOS tells the two apart. */
  reset(isPowerOn: boolean): void {
    const { cycles } = this.cpu.state;
    this.resetChips(isPowerOn, cycles);
    this.tube.reset(cycles);
    this.propagate(cycles);
    this.cpu.reset();
    this.catchUp(this.cpu.state.cycles);
  }

  resetChips(isPowerOn: boolean, cycle: number): void {
    if (isPowerOn) this.system.via.reset();
    this.userVia.reset();
    this.fdc.reset();
    this.scsi?.reset();
    this.drives.state.latch = 0;
    this.memory.selectRom(0);
    this.controlAccess(0, cycle);
  }

  /** Lets each chip do what it has to up to a cycle, in order. */
  catchUp(cycle: number): void {
    while (this.nextEvent <= cycle) {
      const due = this.nextEvent;
      const now = microseconds(due);
      if (this.video.nextEvent <= due) this.video.catchUp(due);
      this.system.via.advance(now);
      this.userVia.advance(now);
      this.mouse.advance(now);
      this.adc.advance(now);
      this.fdc.advance(now);
      this.cassette.advance(now);
      this.propagate(due);
    }
  }

  /** After anything has changed: carries the chips' outputs along their wires, and finds the next event. */
  propagate(cycle: number): void {
    const { state, cpu, userVia, adc, fdc } = this;
    const systemVia = this.system.via;
    systemVia.setLine("cb1", adc.endOfConversion);
    this.driveIrq(cycle);
    const nmi = fdc.state.intrq || fdc.state.drq;
    if (nmi && !state.nmi) cpu.triggerNmi(cycle);
    state.nmi = nmi;

    const slow = Math.min(
      systemVia.nextEvent,
      userVia.nextEvent,
      this.mouse.nextEvent,
      adc.nextEvent,
      fdc.nextEvent,
      this.cassette.nextEvent,
    );
    this.nextEvent = Math.min(slow * CYCLES_PER_MICROSECOND, this.video.nextEvent);
    cpu.endRunBy(this.nextEvent);
  }

  /** The memory that the CPU would see now, without side effects. */
  peek(address: number): number {
    if (address < DEVICES.start || address >= DEVICES.end) return this.cpu.peek(address);
    const { device } = this.decoded[address - DEVICES.start];
    return (device.peek ?? device.read)?.(address & 0xff, this.cpu.state.cycles) ?? FLOATING;
  }

  /** An access that ends at a cycle which the chips have been brought up to. */
  readDevice(address: number, cycle: number): number {
    const { device, isTube } = this.decoded[address - DEVICES.start];
    const value = device.read ? device.read(address & 0xff, cycle) : FLOATING;
    this.endAccess(isTube, cycle);
    return value;
  }

  writeDevice(address: number, value: number, cycle: number): void {
    const { device, isTube } = this.decoded[address - DEVICES.start];
    device.write?.(address & 0xff, value, cycle);
    this.endAccess(isTube, cycle);
  }

  private driveIrq(cycle: number): void {
    const byLatch = (this.memory.state.accessControl & Access.irq) !== 0;
    const byChip = this.system.via.irq || this.userVia.irq || this.acia.irq || this.scsi?.irq === true;
    this.cpu.setIrq(byChip || this.tube.state.irq || byLatch, cycle);
  }

  private get tubeIsSelected(): boolean {
    const { model, socket } = this.parts;
    if (!model.isMaster) return socket !== "empty";
    return socket === (this.memory.state.accessControl & Access.internalTube ? "internal" : "external");
  }

  private controlAccess(value: number, cycle: number): void {
    const changed = value ^ this.memory.state.accessControl;
    this.memory.controlAccess(value);
    if (changed & Access.displayShadow) this.video.showShadow((value & Access.displayShadow) !== 0, cycle);
  }

  private decode(devices: Record<DeviceName, Device>): void {
    const noteWrite = (offset: number) => void (this.isEmptyBusInUse ||= !isWinchester(offset));
    const emptyBus = { device: { read: () => PULLED_UP, write: noteWrite }, isSlow: true, isTube: false };
    for (let address = DEVICES.start; address < SHEILA; address++) this.decoded.push(emptyBus);
    const { scsi } = this;
    if (scsi) {
      const device: Device = {
        read: (offset) => scsi.read(offset & 3),
        write: (offset, value) => scsi.write(offset & 3, value),
        peek: (offset) => scsi.peek(offset & 3),
      };
      this.decoded.fill({ ...emptyBus, device }, WINCHESTER.start - DEVICES.start, WINCHESTER.end - DEVICES.start);
    }
    this.decoded.length = DEVICES.end - DEVICES.start;
    for (const [offset, name, megahertz] of this.parts.model.sheila) {
      const entry = { device: devices[name], isSlow: megahertz === 1, isTube: name === "tube" };
      this.decoded.fill(entry, SHEILA + offset - DEVICES.start);
    }
  }

  /** Returns the cycle at which an access ends. A slow one has to wait for a whole cycle of the 1 MHz clock. */
  private beginAccess(address: number, start: number): number {
    const { isSlow } = this.decoded[address - DEVICES.start];
    const extra = isSlow ? 1 + (start % 2) : 0;
    if (isSlow) this.cpu.stretch(start, extra);
    this.catchUp(start + 1 + extra);
    return start + 1 + extra;
  }

  private read(address: number, start: number): number {
    if (this.memory.state.accessControl & Access.romOverDevices) return this.cpu.peek(address);
    return this.readDevice(address, this.beginAccess(address, start));
  }

  private write(address: number, value: number, start: number): void {
    this.writeDevice(address, value, this.beginAccess(address, start));
  }

  private endAccess(isTube: boolean, cycle: number): void {
    if (isTube) return this.driveIrq(cycle);
    this.tube.state.polls = 0;
    this.propagate(cycle);
  }
}
