// What the host does after a Break: it tells the ROMs, prints the client's banner, then starts something.
import { FLAG } from "../../../cpu/mos6502/registers.ts";
import { MosError } from "../../../media/mos-error.ts";
import { textBytes } from "../../../base/bytes.ts";
import { END_OF_BANNER, ControlWrite, Status } from "../../../tube/protocol.ts";
import type { Call } from "../../../tube/protocol.ts";
import type { BreakKind, Program } from "../../host.ts";
import type { Dispatcher } from "../dispatch.ts";
import type { FilingSystem } from "../filing/filing-system.ts";
import { Stub } from "../generated/stub.ts";
import type { Keyboard } from "../input/keyboard.ts";
import type { Languages } from "../languages.ts";
import type { Output } from "../output.ts";
import { Handover } from "../processor/handover.ts";
import type { Processor } from "../processor/processor.ts";
import { Vector, type Vectors } from "../processor/vectors.ts";
import type { Service } from "../service.ts";
import { addressOf, Variable, type Variables } from "../variables.ts";
import { Register } from "./link.ts";
import type { Link, Steps } from "./link.ts";
import type { Transfers } from "./transfers.ts";

/** With a second processor, the banner is its client's. */
const BANNER = "acorn-tube";
const JMP = 0x4c;
/** The service call that lets a filing system's ROM start itself. Its parameter is zero if it should boot too. */
const START_FILING_SYSTEM = 3;

interface StartUpNeeds {
  readonly link: Link;
  readonly output: Output;
  readonly languages: Languages;
  readonly transfers: Transfers;
  readonly processor: Processor;
  readonly dispatcher: Dispatcher;
  readonly filing: FilingSystem;
  readonly keyboard: Keyboard;
  readonly variables: Variables;
  readonly vectors: Vectors;
}

export class StartUp implements Service {
  readonly state;

  /** Any of these may end in 6502 code, which may never return. `state.stage` is stored, so their order is fixed. */
  private readonly stages: readonly (() => Steps | undefined)[] = [
    () => this.interceptBreak(false),
    () => this.tellRoms(Stub.toStartRoms),
    () => this.printBanner(),
    () => this.interceptBreak(true),
    () => this.tellRoms(Stub.toOffer, { x: START_FILING_SYSTEM, y: this.mos.filing.state.bootIsDue ? 0 : 0xff }),
    () => this.bootDisc(),
    () => (this.awaitsPrompt ? undefined : this.mos.languages.startAfter(this.state.kind)),
    () => this.leaveAtPrompt(),
  ];

  constructor(
    private readonly mos: StartUpNeeds,
    private readonly program: Program | undefined,
  ) {
    this.state = {
      programIsDue: program !== undefined,
      outputHeld: false,
      /** The last Break, and how far the start after it has got. Null once it is over. */
      kind: "hard" as BreakKind,
      stage: null as number | null,
    };
    // A program for the host is started as an empty command, from whatever prompt comes first.
    if (program && !this.awaitsPrompt) mos.keyboard.type(textBytes("*\r"));
  }

  /** True while a program is due that is for the parasite, and so is started from the client's own prompt. */
  get awaitsPrompt(): boolean {
    return this.state.programIsDue && this.program !== undefined && !this.mos.transfers.isInHost(this.program.load);
  }

  boot(kind: BreakKind): Steps {
    Object.assign(this.state, { kind, stage: 0 });
    this.holdOutput(true);
    return this.carryOn();
  }

  /** Goes on from the stage that `state` gives, if any. */
  *carryOn(): Steps {
    const { state } = this;
    const { link, processor, output } = this.mos;
    if (state.stage === 0 && !processor.state.calling) link.writeControl(ControlWrite.enableInterrupts);
    try {
      for (; state.stage !== null && state.stage < this.stages.length; state.stage++) {
        try {
          yield* processor.follow(this.stages[state.stage]);
        } catch (error) {
          // With no parasite to report an error to, it is printed and the start goes on.
          if (link.hasTube || !(error instanceof MosError)) throw error;
          output.newLine();
          output.printLine(error.message);
        }
      }
    } finally {
      state.stage = null;
    }
  }

  /** Gives R1 to OSWRCH. */
  connectOutput(): void {
    this.holdOutput(false);
  }

  /** Keeps R1 from OSWRCH, for a service that streams on it. */
  holdOutput(held: boolean): void {
    this.state.outputHeld = held;
    this.mos.link.sendOutputTo(held ? null : this.oswrch);
  }

  /** A program that is due gets the client's first prompt answered, to make it send a command. */
  answerPrompt(call: Call): void {
    this.mos.output.newLine();
    call.status = Status.done;
    call.text = this.program?.command ?? "";
  }

  /** For a client that edits its own line, and so asks for keys instead. */
  get commandKeys(): number[] {
    return textBytes(`${this.program?.command ?? ""}\r`);
  }

  /** The program is then run as that command. */
  *runProgram(): Steps {
    this.state.programIsDue = false;
    if (!this.program) return;
    const { load, exec, bytes } = this.program;
    yield* this.mos.transfers.run(load, exec, bytes);
  }

  private readonly oswrch = (byte: number) => {
    const { vectors, processor, output } = this.mos;
    if (vectors.isClaimed(Vector.oswrch)) processor.write(byte);
    else output.unvectored(byte);
  };

  /** A JMP put in OSBYTE 247's variables is called twice: before the ROMs, and after the banner. */
  private interceptBreak(isSecond: boolean): undefined {
    if (this.mos.variables.get(Variable.breakIntercept) !== JMP) return;
    throw new Handover(addressOf(Variable.breakIntercept), { p: Number(isSecond) << FLAG.c });
  }

  private tellRoms(routine: number, registers = {}): undefined {
    if (this.mos.dispatcher.hasServiceRoms) throw new Handover(routine, registers);
  }

  private *printBanner(): Steps {
    const { link, output } = this.mos;
    if (link.hasTube) {
      for (let byte; (byte = yield* link.receiveByte(Register.r1)) !== END_OF_BANNER;) output.write(byte);
    } else output.print(`\n${BANNER}\r\n\n`);
    this.connectOutput();
  }

  /** A ROM that has made itself the filing system has had its own chance to boot. */
  private bootDisc(): Steps | undefined {
    const { vectors, filing } = this.mos;
    if (!vectors.isClaimed(Vector.filingControl)) return filing.boot();
    filing.state.bootIsDue = false;
    return undefined;
  }

  private *leaveAtPrompt(): Steps {
    const { link } = this.mos;
    if (!link.hasTube) throw new Handover(Stub.toPrompt);
    yield link.send(Register.r2, [Status.done]);
  }
}
