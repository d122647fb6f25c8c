// OSWORD &FB. DOS Plus works the host's WD1770 floppy disc controller itself, register by register. This controller has
// the same registers and commands, but its discs need no time to turn.
import { readNumber } from "../../../base/bytes.ts";
import { RECORDING, REVOLUTION, idField, sectorSize, sectorsIn, wholeTrack } from "../../../chips/floppy-track.ts";
import type { Disc } from "../../../media/disc/disc.ts";
import { DISC_EVENT, DISC_STREAM } from "../protocol.ts";
import { Transfer } from "../../../tube/protocol.ts";
import { DRIVE_LATCHES, FloppyDrives, type DriveLatch } from "../../../host/floppy-drives.ts";
import type { ServiceHost, ServiceSteps } from "../../../host/native/services/host-service.ts";
import { awaitCommand, receiveBytes, receiveCommand } from "./streams.ts";

const TUBE_ID = 1;
/** Offsets from &FE00. The track, sector and data registers follow the command register. */
const PORTS = [
  { latch: 0x24, command: 0x28, bits: DRIVE_LATCHES.master },
  { latch: 0x80, command: 0x84, bits: DRIVE_LATCHES.b },
];
const REGISTERS = ["track", "sector", "data"] as const;
const Status = { index: 0x02, trackZero: 0x04, notFound: 0x10, spunUp: 0x20, protected: 0x40, motorOn: 0x80 } as const;
/** By a command's top four bits. The odd numbers up to 7 are the steps that also change the track register. */
const Command = {
  restore: 0x0,
  seek: 0x1,
  stepIn: 0x4,
  stepOut: 0x6,
  read: 0x8,
  write: 0xa,
  readAddress: 0xc,
  interrupt: 0xd,
  readTrack: 0xe,
} as const;
const MOST_STEPS = 255;

export class Floppy {
  readonly state;
  private readonly host: ServiceHost;
  private readonly discIn: (drive: number) => Disc | undefined;
  private readonly drives = new FloppyDrives(DRIVE_LATCHES.master, []);

  constructor(host: ServiceHost, discIn: (drive: number) => Disc | undefined) {
    this.host = host;
    this.discIn = discIn;
    this.state = { drives: this.drives.state, track: 0, sector: 0, data: 0, direction: 1 };
    this.noticeNewDiscs();
  }

  *serve(): ServiceSteps {
    const host = this.host;
    for (;;) {
      yield* awaitCommand(host);
      const { command, code, parameters } = yield* receiveCommand(host, 2, DISC_STREAM);
      if (command.name === "end") return;
      if (command.name === "write") this.writePort(code, parameters[0]);
      else if (command.name === "release") yield* host.release(TUBE_ID);
      else if (command.name === "start") yield* this.start(Uint8Array.from(parameters));
    }
  }

  private noticeNewDiscs(): void {
    this.drives.discs.forEach((known, drive) => {
      if (known !== this.discIn(drive)) this.drives.insert(drive, this.discIn(drive));
    });
    // The host keeps what is on the discs. A copy here could be of one that has since been taken out.
    this.drives.state.discs.fill(null);
  }

  private writePort(offset: number, value: number): void {
    for (const { latch, command, bits } of PORTS) {
      const register = REGISTERS[offset - command - 1];
      if (register) this.state[register] = value;
      if (offset === latch) this.drives.state.latch = asMasterLatch(value, bits);
    }
  }

  private *start(parameters: Uint8Array): ServiceSteps {
    const [type, , errorMask, sectors, command] = parameters.subarray(4);
    this.noticeNewDiscs();
    // Even a seek has a transfer, as the parasite expects one.
    yield* this.host.transfer(type & Transfer.bytesToParasite, readNumber(parameters, 0, 4), new Uint8Array(), TUBE_ID);
    const kind = command >> 4;
    let status;
    if (kind < Command.read) status = this.moveHead(kind);
    else if (kind < Command.readAddress) status = yield* this.moveSectors(kind >= Command.write, sectors, errorMask);
    else if (kind === Command.readAddress) status = yield* this.readAddress();
    else if (kind === Command.interrupt) status = 0;
    else status = yield* kind === Command.readTrack ? this.readTrack() : this.writeTrack();
    this.host.raiseEvent(DISC_EVENT, status | Status.motorOn);
  }

  private moveHead(kind: number): number {
    const { state } = this;
    const drives = this.drives;
    if (kind === Command.restore) [state.track, state.data] = [MOST_STEPS, 0];
    if (kind <= Command.seek) {
      state.direction = Math.sign(state.data - state.track) || state.direction;
      for (; state.track !== state.data; state.track += state.direction) drives.step(state.direction);
    } else {
      if (kind >= Command.stepIn) state.direction = kind >= Command.stepOut ? -1 : 1;
      drives.step(state.direction);
      if (kind % 2 === 1) state.track = (state.track + state.direction) & 0xff;
    }
    // With no disc, light always reaches the index sensor.
    return Status.spunUp | (drives.atTrackZero ? Status.trackZero : 0) | (drives.hasDisc ? 0 : Status.index);
  }

  private *moveSectors(writing: boolean, count: number, errorMask: number): ServiceSteps<number> {
    for (let left = count || 0x100; ; this.state.sector = (this.state.sector + 1) & 0xff) {
      const status = yield* this.moveSector(writing);
      if (status & errorMask || --left === 0) return status;
    }
  }

  private *moveSector(writing: boolean): ServiceSteps<number> {
    const drives = this.drives;
    if (writing && drives.writeProtected) return Status.protected;
    const id = drives
      .ids()
      .find(({ cylinder, sector }) => cylinder === this.state.track && sector === this.state.sector);
    if (!id) return Status.notFound;
    if (writing) drives.write(id, Uint8Array.from(yield* receiveBytes(this.host, 3, sectorSize(id))));
    else yield* this.host.send(3, drives.read(id));
    return 0;
  }

  private *readAddress(): ServiceSteps<number> {
    const [id] = this.drives.ids();
    if (!id) return Status.notFound;
    this.state.sector = id.cylinder;
    yield* this.host.send(3, idField(this.drives.recording, id));
    return 0;
  }

  private *readTrack(): ServiceSteps<number> {
    const drives = this.drives;
    const sectors = drives.ids().map((id) => ({ ...id, data: drives.read(id) }));
    yield* this.host.send(3, wholeTrack(drives.recording, sectors));
    return 0;
  }

  /** A track that the image cannot hold is reported as write protection, which stops a formatter. */
  private *writeTrack(): ServiceSteps<number> {
    const drives = this.drives;
    if (drives.writeProtected) return Status.protected;
    const bytes = yield* receiveBytes(this.host, 3, REVOLUTION / RECORDING[drives.recording].byteTime);
    return drives.format(sectorsIn(drives.recording, bytes)) ? 0 : Status.protected;
  }
}

function asMasterLatch(value: number, bits: DriveLatch): number {
  const names = Object.keys(bits) as (keyof DriveLatch)[];
  return names.reduce((latch, name) => latch | (value & bits[name] ? DRIVE_LATCHES.master[name] : 0), 0);
}
