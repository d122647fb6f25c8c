// `npm run bench [-- [--quick] [NAME...]]`: chooses benchmarks and runs them, one after another.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { temporaryRomStore } from "../test/support/command.js";
import { arm } from "./arm.js";
import { COMPUTING } from "./computing.js";
import { CROSSINGS } from "./crossing.js";
import { dos } from "./dos.js";
import { elite } from "./elite.js";
import { eliteNative } from "./elite-native.js";
import { compareEngines } from "./engines.js";
import { hostWorkload } from "./host.js";
import { OTHER_CPUS } from "./other-cpus.js";
import { panos } from "./panos.js";
import { hellos } from "./hellos.js";
import { shortJobs, startUp } from "./start-up.js";
import { web } from "./web.js";
import { HOST_WORKLOADS, WORKLOADS } from "./workloads.js";
import { z80 } from "./z80.js";

const each = (workloads, run) => workloads.map((one) => ({ ...one, run: (scale, home) => run(one, scale, home) }));

/** `run` takes the scale, "quick" or "full", and the path of a filled ROM store. */
const BENCHMARKS = [
  ...each(WORKLOADS, compareEngines),
  { name: "start-up", run: startUp, description: "`echo 'PRINT 6*7' | tube` beside `node -e 0`" },
  { name: "short", run: shortJobs, description: "The BASIC workloads cut to 300 million cycles, on both engines" },
  ...each(HOST_WORKLOADS, hostWorkload),
  ...COMPUTING,
  ...CROSSINGS,
  { name: "z80", run: z80, description: "The BASIC workloads under CP/M on the Z80" },
  { name: "arm", run: arm, description: "The BASIC workloads in ARM BASIC, on both engines" },
  ...OTHER_CPUS,
  { name: "hello", run: hellos, description: "One-line CP/M and DOS programs, beside `tube hello.asm`" },
  { name: "panos", run: panos, description: "Compiling, linking and running C under Panos, beside `tube hello.asm`" },
  { name: "dos", run: dos, description: "A DOS program on the 80186, and the time to DOS Plus's prompt" },
  { name: "elite", run: elite, description: "Elite's title screen on a Model B, with and without a picture" },
  { name: "elite-native", run: eliteNative, description: "Elite's frames a second in flight, on the native host" },
  { name: "web", run: web, description: "The page in Chromium: its first load, BASIC beside Node, and Elite" },
];

function choose() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    strict: false,
    options: { quick: { type: "boolean" } },
  });
  const named = positionals.map((name) => BENCHMARKS.find((benchmark) => benchmark.name === name));
  if (named.every(Boolean) && Object.keys(values).every((option) => option === "quick")) {
    return { chosen: named.length > 0 ? named : BENCHMARKS, scale: values.quick ? "quick" : "full" };
  }
  console.error("Usage: npm run bench -- [--quick] [NAME...]\n");
  for (const { name, description } of BENCHMARKS) console.error(`  ${name.padEnd(18)}${description}`);
  process.exit(values.help ? 0 : 2);
}

const { chosen, scale } = choose();
const store = await temporaryRomStore();
try {
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model}, ${scale} size\n`);
  for (const { run } of chosen) await run(scale, store.path);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  store.remove();
}
