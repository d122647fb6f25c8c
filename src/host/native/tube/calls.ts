// The foreground of the Tube host code: read a request from R2, make the call, send the reply or an error, and repeat.
import { MosError } from "../../../media/mos-error.ts";
import { CALLS, ERROR_SIGNAL, callFormat, errorMessage, newCall } from "../../../tube/protocol.ts";
import type { Call, CallName } from "../../../tube/protocol.ts";
import type { HostError } from "../../host.ts";
import { type CallState, Exchange } from "./exchange.ts";
import { Register } from "./link.ts";
import type { Link, Steps } from "./link.ts";
import { Handover } from "../processor/handover.ts";
import type { Handler } from "../service.ts";

export type CallHandlers = Readonly<Record<CallName, Handler<Call>>>;

/** Thrown when the parasite has been sent elsewhere, so that the call in progress gets no reply. */
export class CallAbandoned extends Error {}

/** The client's buffer starts at &0236 and ends with its page, and holds two bytes before the message and one after. */
const LONGEST_ERROR = 0xca - 3;

export class CallServer {
  readonly state = { code: null, call: newCall() } as CallState;

  /** Called before each call is made. */
  onCall = (_name: CallName, _call: Call): void => {};
  /** Called when a handler leaves its call to 6502 code. The handler is then called again, to wait for that. */
  onHandover = (_handover: Handover, _name: CallName, _call: Call): void => {};

  private readonly exchange: Exchange;

  constructor(
    private readonly link: Link,
    handlers: CallHandlers,
    private readonly onError: (error: HostError) => void,
  ) {
    const { call } = this.state;
    const byCode = CALLS.map(({ name }) => handlers[name]);
    this.exchange = new Exchange(link, this.state, ({ name, code }) => {
      this.onCall(name, call);
      return byCode[code >> 1](call) ?? undefined;
    });
  }

  /** Does some work first, such as starting a language, then serves calls for ever. */
  *serve(first?: Steps): Steps {
    let steps = first ?? this.exchange.serve();
    for (;;) {
      try {
        yield* steps;
        steps = this.exchange.serve();
      } catch (error) {
        const format = this.state.code === null ? undefined : callFormat(this.state.code);
        if (error instanceof Handover && format) {
          this.onHandover(error, format.name, this.state.call);
          steps = this.exchange.serve();
          continue;
        }
        this.state.code = null;
        if (error instanceof MosError) steps = this.raise(error);
        else if (error instanceof CallAbandoned) steps = this.exchange.serve();
        else throw error;
      }
    }
  }

  private *raise({ number, message, refusal }: MosError): Steps {
    const link = this.link;
    this.onError({ number, message, ...(refusal && { refusal }) });
    // An event that is under way finishes first. The parasite then reads the error with its interrupts off.
    yield () => link.hasRoom(Register.r4);
    link.interruptsMasked = true;
    link.write(Register.r4, ERROR_SIGNAL);
    // Until it takes the signal, the parasite may still be sending the request that is now abandoned.
    yield () => link.hasRoom(Register.r4);
    link.read(Register.r2);
    yield link.send(Register.r2, errorMessage(number, message.slice(0, LONGEST_ERROR)));
    link.interruptsMasked = false;
  }
}
