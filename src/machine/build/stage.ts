// Runs a machine out of sight, while a system takes it from power-on to the start of a program.
import { InputError } from "../../base/errors.ts";
import { Code } from "../../base/vdu-codes.ts";
import type { HostListener } from "../../host/host.ts";
import type { RecognisedDisc } from "../../media/disc/recognise.ts";
import { isHard } from "../../media/disc/slots.ts";
import type { Home, RunningProgram, Stage } from "../../software/system.ts";
import type { Runner } from "../runner.ts";

/** Far longer than booting or entering a line takes. */
const SET_UP_SECONDS = 30;
/** DOS Plus takes most of a minute to load from a real drive. */
const SLOW_BOOT_SECONDS = 120;
const ADDRESS_MASK = 0xffff;

export class HiddenStage implements Stage {
  readonly home: Home;
  readonly host: Stage["host"];

  constructor(private readonly runner: Runner) {
    this.home = runner.follower.home;
    this.host = runner.host;
  }

  converse(codes: ArrayLike<number>, seconds?: number): string {
    this.runner.console.type(codes);
    const text = this.run("input", undefined, seconds);
    return text.slice(text.indexOf("\n") + 1);
  }

  enterCommand(codes: ArrayLike<number>): void {
    const { console } = this.runner;
    console.type(codes);
    this.run("stopped", { control: (code) => code === Code.down && console.stop() });
  }

  runToEntry(address: number): void {
    const { console } = this.runner;
    this.run("stopped", { entered: (entered) => ((entered ^ address) & ADDRESS_MASK) === 0 && console.stop() });
  }

  runToClearScreen(codes: ArrayLike<number>): void {
    const { runner } = this;
    runner.console.type(codes);
    this.run("stopped", { control: (code) => code === Code.clear && runner.console.stop() });
    runner.clearedAt = runner.parasite.cycles;
  }

  async bootSystem(name: string, boot: () => void): Promise<void> {
    const { runner } = this;
    const { plan, recipe } = runner.build;
    const isRepeatable = !recipe.wallClock && !recipe.services?.length && plan.discs.every(({ disc }) => !isHard(disc));
    const second = runner.host.discs[1];
    const bootAlone = () => {
      boot();
      runner.insertDisc(1, undefined);
    };
    runner.insertDisc(1, undefined);
    if (recipe.bootCache && isRepeatable) {
      (await import("./boot-cache.ts")).bootOnce(
        runner,
        recipe.bootCache,
        `${name}-${plan.names.host}.snap`,
        bootAlone,
      );
    } else bootAlone();
    runner.insertDisc(1, second);
  }

  converseUntil(codes: ArrayLike<number>, prompt: RegExp): string {
    const { console } = this.runner;
    let text = "";
    const hear = (code: number) => {
      this.runner.printout.add(code);
      if (prompt.test((text += String.fromCharCode(code)))) console.stop();
    };
    console.type(codes);
    this.run("stopped", { text: hear }, SLOW_BOOT_SECONDS);
    return text;
  }

  runToPause(codes: ArrayLike<number>): void {
    this.runner.console.type(codes);
    this.run("stopped");
  }

  insertDisc(drive: number, { disc }: RecognisedDisc): void {
    this.runner.insertDisc(drive, disc);
  }

  follow(program: RunningProgram): void {
    this.runner.state.program = program;
  }

  private run(expected: "input" | "stopped", listener?: HostListener, seconds = SET_UP_SECONDS): string {
    const { runner } = this;
    const { console, parasite } = runner;
    const end = parasite.cycles + seconds * parasite.hz;
    runner.listen(listener);
    let reason;
    // A mere look for a key, such as some systems make as they print, is not a prompt.
    do reason = console.run(end);
    while (reason === "input" && console.inputRequest === "timed key");
    runner.listen();
    const text = runner.takeText();
    if (reason === expected) return text;
    throw new InputError(`The machine did not start: check the client and language ROMs.\n${text}`.trim());
  }
}
