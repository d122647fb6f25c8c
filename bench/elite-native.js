// Elite's frames a second on the native host, unpaced, beside jsbeeb. Both launch from Lave, slow right down, and are
// timed with the planet filling the view. A frame is one round of the game's flight loop, which redraws the dials.
import { Video } from "../node_modules/jsbeeb/src/video.js";
import { importSource } from "../scripts/import-source.js";
import { corpusFile, inCorpus } from "../test/support/corpus.js";
import { ElitePlayer } from "../test/support/elite.js";
import { startJsbeeb } from "../test/support/jsbeeb.js";
import { missed } from "./measure.js";

const DISC = "elite-sng45.ssd";
/** Even at its slowest, the ship hits the planet after about 2,900. */
const FRAMES = { quick: { ours: 200, peer: 10 }, full: { ours: 2000, peer: 100 } };
/** For each of the figures that have no target. */
const OTHER_FRAMES = 200;
const MOST_STEPS_A_FRAME = 50;
const SHARP_SIZE = { width: 1024, height: 992 };
const LEAST_RATIO = 30;
const STEP_SECONDS = 0.02;
const HOST_HZ = 2_000_000;
const JSBEEB_PIXELS = 1024 * 625;
/** Its second processor's clock, in multiples of the host's: the usual setting and the fastest. */
const JSBEEB_MULTIPLIERS = [2, 8];

async function launch(machine) {
  const player = new ElitePlayer(machine);
  await player.reachTitle();
  await player.startNewGame();
  await player.launch();
  await player.hold(["/"], 1);
  return player;
}

/** `counter.frames` goes up as the game runs. */
async function framesPerSecond(player, counter, frames, step) {
  counter.frames = 0;
  const started = performance.now();
  for (let steps = 0; counter.frames < frames; steps++) {
    if (steps > frames * MOST_STEPS_A_FRAME) throw new Error(`elite-native: the flight has ended:\n${player.text}`);
    await step();
  }
  const rate = (1000 * counter.frames) / (performance.now() - started);
  await player.waitFor(/Front View/, 2);
  return rate;
}

async function onJsbeeb({ CommandReader, ELITE_COMMANDS, keyNumber }, frames) {
  const video = new Video(false, new Uint32Array(JSBEEB_PIXELS), () => {});
  const beeb = await startJsbeeb({ disc: corpusFile(DISC), video });
  const { processor } = beeb;
  const counter = { frames: 0 };
  const commands = new CommandReader(ELITE_COMMANDS, (name) => (counter.frames += Number(name === "dials")));
  const place = (legend) => [keyNumber(legend) & 15, keyNumber(legend) >> 4];
  const machine = {
    host: { peek: (address, length) => Uint8Array.from({ length }, (_, at) => processor.readmem(address + at)) },
    keyDown: (legend) => processor.sysvia.keyDownRaw(place(legend)),
    keyUp: (legend) => processor.sysvia.keyUpRaw(place(legend)),
    run({ seconds }) {
      for (let step = 0; step < seconds / STEP_SECONDS; step++) processor.execute(HOST_HZ * STEP_SECONDS);
      for (const byte of beeb.vdu.splice(0)) commands.take(byte);
    },
  };
  beeb.type("*RUN ELITE\r");
  const player = await launch(machine);
  const rates = [];
  for (const multiplier of JSBEEB_MULTIPLIERS) {
    beeb.multiplier = multiplier;
    rates.push(await framesPerSecond(player, counter, frames, () => machine.run({ seconds: STEP_SECONDS })));
  }
  return Math.max(...rates);
}

async function onOurs({ createMachine }, frames) {
  const machine = await createMachine({ file: { name: DISC, bytes: corpusFile(DISC) }, pace: "fast" });
  const counter = { frames: 0 };
  const { oswrch } = machine.runner.host.hostServices[0].handlers;
  const { dials } = oswrch;
  oswrch.dials = (readings) => (counter.frames++, dials(readings));

  const player = await launch(machine);
  const withPicture = (draw) => async () => {
    const before = counter.frames;
    await machine.run({ seconds: STEP_SECONDS });
    if (counter.frames > before) draw();
  };
  const [screen, sharp] = [machine.screenshot(), machine.sharpView(SHARP_SIZE)];
  const rate = (count, step) => framesPerSecond(player, counter, count, step);
  return {
    drawn: await rate(
      frames,
      withPicture(() => machine.screenshot(screen)),
    ),
    sharp: await rate(
      OTHER_FRAMES,
      withPicture(() => machine.sharpView(sharp)),
    ),
    unseen: await rate(OTHER_FRAMES, () => machine.run({ seconds: 1 })),
  };
}

export async function eliteNative(scale) {
  if (!inCorpus(DISC)) return console.log(`elite-native: skipped, as ${DISC} is not in the corpus`);
  const parts = await importSource(`
    export { createMachine } from "./src/index.ts";
    export { keyNumber } from "./src/base/keys.ts";
    export { CommandReader } from "./src/tube/command-table.ts";
    export { ELITE_COMMANDS } from "./src/software/elite/commands.ts";`);
  const peer = await onJsbeeb(parts, FRAMES[scale].peer);
  const report = (who, rate) =>
    console.log(`elite-native: ${who}: ${rate.toFixed(0)} frames a second, ${(rate / peer).toFixed(1)} times jsbeeb`);
  report("jsbeeb", peer);
  const { drawn, sharp, unseen } = await onOurs(parts, FRAMES[scale].ours);
  report("ours, with a picture of the screen after each", drawn);
  report("ours, with the sharp view instead", sharp);
  report("ours, with no picture", unseen);
  // jsbeeb draws a picture, so that is the figure to set beside it.
  if (scale === "full" && drawn < LEAST_RATIO * peer) missed(`Elite should draw ${LEAST_RATIO} times jsbeeb's frames`);
}
