// Connects a machine's pictures, sound, VDU stream and decoder to its listeners. Each costs nothing until it has one.
import { SAMPLE_RATE } from "../base/sound.ts";
import type { Frame } from "../chips/video/frame.ts";
import type { Listeners } from "./listeners.ts";
import type { MachineEvents } from "./machine.ts";
import type { Runner } from "./runner.ts";

export const copyOfFrame = ({ width, height, rgba }: Frame): Frame => ({ width, height, rgba: rgba.slice() });

export class Feeds {
  /** Settles once the decoder has been loaded and connected. Null unless that is awaited. */
  pending: Promise<void> | null = null;
  samplesFrames = false;
  private readonly disconnect: { call?: () => void; finding?: () => void } = {};

  constructor(
    private readonly runner: Runner,
    private readonly listeners: Listeners,
  ) {
    listeners.onChange = (name) => this.connect(name);
  }

  /** While this is set, frames come from `sampleFrame`, and not from each vertical sync. */
  setSampling(samplesFrames: boolean): void {
    if (samplesFrames === this.samplesFrames) return;
    this.samplesFrames = samplesFrames;
    this.connect("frame");
  }

  sampleFrame(): void {
    if (this.listeners.has("frame")) this.listeners.tell("frame", copyOfFrame(this.runner.host.screenshot()));
  }

  private connect(name: keyof MachineEvents): void {
    const { runner, listeners } = this;
    const isWanted = listeners.has(name);
    switch (name) {
      case "frame": {
        const watcher = (frame: Frame) => listeners.tell("frame", copyOfFrame(frame));
        return runner.host.watchFrames(isWanted && !this.samplesFrames ? watcher : null);
      }
      case "sound": {
        const samples = (block: Float32Array) => listeners.tell("sound", block);
        return runner.host.listenToSound(isWanted ? { sampleRate: SAMPLE_RATE, samples } : null);
      }
      case "vdu": {
        const watcher = {
          print: (character: string) => listeners.tell("vdu", { kind: "print", character }),
          control: (code: number) => listeners.tell("vdu", { kind: "control", code }),
          retractPrompt: () => listeners.tell("vdu", { kind: "retract" }),
        };
        return runner.watch(isWanted ? watcher : undefined);
      }
      case "call":
      case "finding":
        return this.connectInspector(name);
    }
  }

  /** A machine runs only inside asynchronous calls, so the decoder can be loaded before the next. */
  private connectInspector(name: "call" | "finding"): void {
    const { runner, listeners, disconnect } = this;
    disconnect[name]?.();
    disconnect[name] = undefined;
    if (!listeners.has(name)) return;
    const pending = Promise.all([import("./inspector.ts"), this.pending]).then(async ([{ inspect }]) => {
      const inspector = await inspect(runner);
      if (listeners.has(name)) disconnect[name] ??= inspector.on(name, (event) => listeners.call(name, event));
      if (this.pending === pending) this.pending = null;
    });
    this.pending = pending;
  }
}
