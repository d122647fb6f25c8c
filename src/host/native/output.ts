// OSWRCH. Whatever the parasite or the host itself prints comes here, and goes on to the streams that `*FX 3` selects.
import { Code, StatusBit } from "../../base/vdu-codes.ts";
import type { WaitWatch } from "../typing/wait-watch.ts";
import { Vector, type Vectors } from "./processor/vectors.ts";
import type { Service } from "./service.ts";
import { Variable } from "./variables.ts";
import type { Variables } from "./variables.ts";
import type { Vdu } from "./vdu/vdu.ts";

const Stream = { noScreen: 0x02, noPrinter: 0x04, printerAlways: 0x08, noSpool: 0x10, printerByVdu1: 0x40 } as const;
const NO_PRINTER = 0;
const IGNORES_NOTHING = 0x80;

const FIRST_USER_PRINTER = 3;

/** A byte for WRCHV; or one for UPTV's printer; or a code that the VDU driver does not know, with its parameters. */
export type VectorOutput =
  number | { readonly printer: number } | { readonly vdu: number; readonly parameters: number[] };

export class Output implements Service {
  /** Where WRCHV leads until it is claimed. A service may replace it, to take codes of its own. Break puts it back. */
  unvectored: (byte: number) => void;
  /** What that does until it is replaced. */
  readonly writeToStreams: (byte: number) => void;

  /** Gives something to the 6502 code that has claimed a vector, as soon as that can run. */
  toVector = (_output: VectorOutput): void => {};
  /** Copies a byte to the `*SPOOL` file. */
  spool = (_byte: number): void => {};
  onPrinter = (_byte: number): void => {};

  constructor(
    private readonly variables: Variables,
    private readonly vectors: Vectors,
    vdu: Vdu,
    polls: WaitWatch,
  ) {
    vdu.onUnknown = (code, parameters) => {
      if (vectors.isClaimed(Vector.vduExtension)) this.toVector({ vdu: code, parameters });
    };
    this.unvectored = this.writeToStreams = (byte) => {
      const streams = variables.get(Variable.outputStreams);
      polls.disturb();
      if (streams & Stream.printerAlways || vdu.state.status & StatusBit.printer)
        this.copyToPrinter(byte, streams, vdu);
      if (!(streams & Stream.noScreen)) vdu.write(byte);
      if (variables.get(Variable.spoolHandle) !== 0 && !(streams & Stream.noSpool)) this.spool(byte);
    };
  }

  get reachesScreen(): boolean {
    return !(this.variables.get(Variable.outputStreams) & Stream.noScreen);
  }

  write(byte: number): void {
    if (this.vectors.isClaimed(Vector.oswrch)) this.toVector(byte);
    else this.unvectored(byte);
  }

  newLine(): void {
    this.write(Code.down);
    this.write(Code.return);
  }

  print(text: string): void {
    for (let index = 0; index < text.length; index++) this.write(text.charCodeAt(index) & 0xff);
  }

  printLine(text = ""): void {
    this.print(text);
    this.newLine();
  }

  reset(): void {
    this.unvectored = this.writeToStreams;
  }

  /** After VDU 2 the printer gets characters and cursor movements, and the byte after each VDU 1. */
  private copyToPrinter(byte: number, streams: number, vdu: Vdu): void {
    const { variables } = this;
    if (streams & Stream.noPrinter || variables.get(Variable.printerType) === NO_PRINTER) return;
    const isParameter = variables.get(Variable.vduQueue) !== 0;
    const reachesDriver = !(streams & Stream.noScreen);
    if (reachesDriver && isParameter && vdu.state.code === Code.printNext) return this.sendToPrinter(byte);
    const isText = !isParameter && (byte >= Code.space || (byte >= Code.back && byte <= Code.return));
    const isWanted = streams & Stream.printerAlways || (reachesDriver && isText && !(streams & Stream.printerByVdu1));
    const isIgnored =
      byte === variables.get(Variable.printerIgnores) && !(variables.get(Variable.printerIgnoring) & IGNORES_NOTHING);
    if (isWanted && !isIgnored) this.sendToPrinter(byte);
  }

  private sendToPrinter(byte: number): void {
    const isUsers = this.variables.get(Variable.printerType) >= FIRST_USER_PRINTER;
    if (isUsers && this.vectors.isClaimed(Vector.userPrinter)) this.toVector({ printer: byte });
    else this.onPrinter(byte);
  }
}

/** As much as filing needs. */
export type Printing = Pick<Output, "write" | "print" | "printLine" | "newLine">;
