// The plain text and the control codes among what the MOS prints. Its own variables say which bytes are parameters and
// which go unseen. Each character or code is passed on once the MOS has put it on the screen.
import type { Stateful } from "../../base/state.ts";
import type { HostListener } from "../host.ts";
import { Code, isAttribute, plainText, StatusBit, TELETEXT_MODE } from "../../base/vdu-codes.ts";
import type { WaitWatch } from "../typing/wait-watch.ts";
import type { MosCalls } from "./mos-calls.ts";

/** `vduQueue` counts up to zero as a code's parameters come. */
const Variable = { vduStatus: 0xd0, pagedLines: 0x269, vduQueue: 0x26a, outputStreams: 0x27c, mode: 0x355 } as const;
const LAST_PARAMETER = 0xff;
const SCREEN_DISABLED = 0x02;

export class PrintedText implements Stateful {
  /** The latest character or control code, and those that the MOS is in the middle of. */
  readonly state = { code: 0, drawing: [] as number[] };

  constructor(
    calls: MosCalls,
    private readonly ram: Uint8Array,
    watch: WaitWatch,
    private readonly listener: () => HostListener,
  ) {
    const { state } = this;
    calls.on("OSWRCH", (registers) => {
      watch.disturb();
      // Paged mode, which a Master's *HELP turns on, would wait for SHIFT. A pipe or a terminal could not press it.
      if (ram[Variable.vduStatus] & StatusBit.paged) ram[Variable.pagedLines] = 0;
      const queue = ram[Variable.vduQueue];
      if (ram[Variable.outputStreams] & SCREEN_DISABLED || (queue !== 0 && queue !== LAST_PARAMETER)) return;
      if (queue === 0) state.code = registers.a;
      if (ram[Variable.vduStatus] & StatusBit.disabled && state.code !== Code.enable) return;
      state.drawing.push(state.code);
      calls.awaitEnd("character", registers);
    });
    calls.onEnd("character", () => this.report(state.drawing.pop() ?? 0));
  }

  private report(code: number): void {
    const { ram } = this;
    if (ram[Variable.vduQueue] !== 0) return;
    const listener = this.listener();
    if (isAttribute(code) && ram[Variable.mode] === TELETEXT_MODE) listener.control?.(code);
    if (code === Code.down || code === Code.delete) listener.text?.(code);
    else if (code >= Code.space) listener.text?.(plainText(code));
    if (code < Code.space) listener.control?.(code);
  }
}
