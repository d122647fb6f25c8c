// The traffic of calls on R2: a request, the call, and its reply. Most calls never wait for anything but their own bytes,
// so this is one wait that lasts from call to call, and ends only when a call needs the foreground's generator.
import { type Call, type CallFormat, callFormat, MessageReader, writeMessage } from "../../../tube/protocol.ts";
import { type Link, Register, type Steps, type Wait } from "./link.ts";

const Stage = { betweenCalls: 0, request: 1, call: 2, trailer: 3, reply: 4 } as const;
type Stage = (typeof Stage)[keyof typeof Stage];

export type CallState = {
  /** The code of the call being made, whose whole request is in `call`. Null between calls. */
  code: number | null;
  readonly call: Call;
};

export class Exchange {
  private stage: Stage = Stage.betweenCalls;
  private format: CallFormat | undefined;
  /** The rest of a call that could not be made at once. */
  private unfinished: Steps | undefined;
  private readonly reader: MessageReader;
  private readonly reply: number[] = [];
  private replyLength = 0;
  private sent = 0;

  /** @param makeCall Gives the steps that are left, if it has to wait. */
  constructor(
    private readonly link: Link,
    private readonly state: CallState,
    private readonly makeCall: (format: CallFormat) => Steps | undefined,
  ) {
    this.reader = new MessageReader(state.call);
  }

  /** Serves calls for ever, starting with any that `state` says is being made. */
  *serve(): Steps {
    const { state, link } = this;
    this.format = state.code === null ? undefined : callFormat(state.code);
    this.stage = Stage.betweenCalls;
    this.unfinished = undefined;
    if (this.format) this.call(this.format);
    for (;;) {
      yield* this.finishCall();
      yield link.park(this.moveBytes, this.isBetweenCalls);
    }
  }

  private *finishCall(): Steps {
    const { unfinished, format } = this;
    if (!unfinished || !format) return;
    this.unfinished = undefined;
    yield* unfinished;
    this.endCall(format);
  }

  private readonly isBetweenCalls = () => this.stage === Stage.betweenCalls;

  private readonly moveBytes: Wait = () => {
    const { link, reader } = this;
    do {
      const { stage, format } = this;
      if (stage === Stage.betweenCalls || !format) {
        if (!link.hasData(Register.r2)) return false;
        this.begin(link.read(Register.r2));
      } else if (stage === Stage.reply) {
        for (; this.sent < this.replyLength; this.sent++) {
          if (!link.hasRoom(Register.r2)) return false;
          link.write(Register.r2, this.reply[this.sent]);
        }
        this.stage = Stage.betweenCalls;
      } else if (stage === Stage.call) {
        this.call(format);
        if (this.unfinished) return true;
      } else {
        while (!reader.done) {
          if (!link.hasData(Register.r2)) return false;
          reader.take(link.read(Register.r2));
        }
        if (stage === Stage.trailer) this.startReply(format);
        else {
          this.state.code = format.code;
          this.stage = Stage.call;
        }
      }
    } while (!link.hasOtherWork);
    return true;
  };

  private begin(code: number): void {
    this.format = callFormat(code);
    // A real host would crash. Dropping the byte leaves the parasite waiting, which is easier to look into.
    if (!this.format) return;
    this.state.call.y = 0;
    this.reader.start(this.format.request);
    this.stage = Stage.request;
  }

  private call(format: CallFormat): void {
    this.stage = Stage.call;
    try {
      this.unfinished = this.makeCall(format);
    } catch (error) {
      this.unfinished = throwing(error);
    }
    if (!this.unfinished) this.endCall(format);
  }

  private endCall(format: CallFormat): void {
    this.state.code = null;
    if (!format.trailer) return this.startReply(format);
    this.reader.start(format.trailer);
    this.stage = Stage.trailer;
  }

  private startReply({ reply }: CallFormat): void {
    this.replyLength = writeMessage(reply, this.state.call, this.reply);
    this.sent = 0;
    this.stage = Stage.reply;
  }
}

/** A wait must not throw, so a call's error is kept for the generator. */
// eslint-disable-next-line require-yield
function* throwing(error: unknown): Steps {
  throw error;
}
