import { InputError } from "../base/errors.ts";
import type { Graphics } from "../base/graphics.ts";
import type { Machine } from "../node/index.ts";
import { ExitStatus } from "./exit-status.ts";
import type { FinalScreenOptions } from "./final-screen.ts";
import { type MachineFlags, openMachine, warningOfNotices } from "./open-machine.ts";
import { PipedInput, PlainOutput } from "./pipes.ts";
import type { ProfilingOptions } from "./profiling.ts";
import { type Overseer, Session, type SessionOptions, type Speed } from "./session.ts";
import { adviseAtStarPrompt } from "./star-prompt.ts";
import type { TracingOptions } from "./tracing.ts";
import { tuneV8, tuneV8ForHost } from "./v8-flags.ts";

export interface RunOptions
  extends Omit<MachineFlags, "speed">, SessionOptions, FinalScreenOptions, TracingOptions, ProfilingOptions {
  readonly saveState?: string;
  readonly printer?: string;
  readonly sound?: string;
  readonly graphics?: Graphics;
}

const PROGRAMS = ["listing", "tokenised", "assembly", "program"];

const isProfiled = ({ profile, coverage }: RunOptions) => (profile ?? coverage) !== undefined;

/** A BBC host's clocks count its cycles, so the only way for them to follow the wall's is to run at true speed. */
function defaultSpeed(
  { host, cpu, isGame, file = "disc" }: Machine["parts"],
  options: RunOptions,
  followWall: boolean,
): Speed {
  const isSession = !PROGRAMS.includes(file) || options.interactive || options.clock === "wall";
  return followWall && (isGame || ((host !== "native" || cpu === "none") && isSession)) ? "real" : "max";
}

/** `tube [FILE] [options]`. Gives the exit status. */
export async function runCommand(file: string | undefined, options: RunOptions, overseer?: Overseer): Promise<number> {
  const started = performance.now();
  const isOnTerminal = process.stdin.isTTY && process.stdout.isTTY;
  // Not sooner: once a flag has changed, Node must compile its own modules afresh, and those two load several.
  tuneV8();
  if (options.sharp && options.screenshot === undefined) throw new InputError("--sharp needs --screenshot FILE.png.");
  const followWall = options.clock ? options.clock === "wall" : isOnTerminal;
  const saver =
    options.saveState === undefined ? null : await (await import("./save-state.ts")).stateSaver(options.saveState);
  const first = await openMachine(file, {
    ...options,
    waitAtStart: isProfiled(options),
    clock: followWall ? "wall" : "emulated",
  });
  overseer?.opened(first);
  const run = { file, options, overseer, followWall, pipe: new PipedInput() };
  let ending = await playToEnd(first, run);
  while (ending.session.successor) {
    ending.sound?.close();
    ending = await playToEnd(warningOfNotices(ending.session.successor), run);
  }
  const { machine, session, output, status, sound } = ending;
  if (options.screenText || options.screenshot) {
    await (await import("./final-screen.ts")).showScreen(machine, options, output);
  }
  await saver?.(machine, session.writeText);

  if (options.stats) {
    const seconds = (performance.now() - started) / 1000;
    const { cycles } = machine.parasite;
    console.error(JSON.stringify({ cycles, seconds, mhz: cycles / seconds / 1e6 }));
  }
  // Last, so that the screen, the snapshot and the figures are those of the run itself.
  const hasRunOut = !process.stdin.isTTY && (options.seconds ?? options.until) === undefined;
  if (status === ExitStatus.success && (machine.exitStatus !== null || hasRunOut)) await sound?.playOut(followWall);
  sound?.close();
  return status;
}

/** What lasts through a run, even if the software is moved to another machine. */
interface Run {
  readonly file: string | undefined;
  readonly options: RunOptions;
  readonly overseer?: Overseer;
  readonly followWall: boolean;
  readonly pipe: PipedInput;
}

async function playToEnd(machine: Machine, { file, options, overseer, followWall, pipe }: Run) {
  tuneV8ForHost(machine.parts.host, machine.parasite.cycles > 0);
  const keysFromTerminal = process.stdin.isTTY;
  const textToTerminal = process.stdout.isTTY;
  const isTraced = options.check || (options.trace ?? options.traceFilter) !== undefined;
  const inputs = [file ?? [], options.disc ?? [], options.hardDisc ?? []].flat();
  if (options.printer !== undefined) (await import("./printer.ts")).savePrinting(machine, options.printer, inputs);
  const sound =
    options.sound === undefined ? null : new (await import("./sound-file.ts")).SoundFile(machine, options.sound);
  const tracing = isTraced ? new (await import("./tracing.ts")).Tracing(machine, options, inputs) : null;
  const writeProfile = isProfiled(options)
    ? await (await import("./profiling.ts")).startProfiling(machine, options)
    : null;

  if (file === undefined && !options.rom && machine.parts.hasSpareBasic) adviseAtStarPrompt(machine);

  const terminal =
    keysFromTerminal || textToTerminal
      ? (await import("./terminal/terminal.ts")).openTerminal(machine, options.graphics)
      : {};
  const { input = pipe, output = new PlainOutput() } = terminal;
  if (keysFromTerminal && textToTerminal && (!machine.status.programRunning || options.interactive)) {
    console.error("Esc is Escape. Ctrl-C twice, or *QUIT, leaves.");
  }
  const speed = options.speed ?? defaultSpeed(machine.parts, options, followWall);
  const session = new Session(machine, input, output, { ...options, speed }, overseer);
  let status;
  try {
    status = await session.run();
  } finally {
    try {
      machine.finish();
    } finally {
      tracing?.close();
    }
  }
  if (!session.successor) writeProfile?.();
  if (tracing?.findings && status === ExitStatus.success) status = ExitStatus.failure;
  return { machine, session, output, status, sound };
}
