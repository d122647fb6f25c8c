// What it costs to cross the Tube: loops of OS calls from machine code, and BASIC beside a BBC Micro. Each job is a
// whole process, beside the build of another release that TUBE_RELEASE names.
import { join, resolve } from "node:path";
import { temporaryFolder, TUBE } from "../test/support/command.js";
import { checkAgreement } from "./listings.js";
import { measure, missed } from "./measure.js";
import { WORKLOADS } from "./workloads.js";

const RUNS = { quick: 1, full: 5 };
/** A quick run does this part of each job. */
const QUICK_PART = 1 / 20;
const CALLS_PER_UNIT = 50_000;

/** A listing that assembles a loop round some instructions, and calls it. H% is a file, and B% a parameter block. */
const callLoop =
  (instructions, before = "REM") =>
  (units) => `10 DIM C% 99,B% 9:!B%=&FFFF3000:H%=OPENOUT "DATA":N%=${units * CALLS_PER_UNIT}
20 ${before}
30 P%=C%:[OPT 2:.again ${instructions}
40 INC &70:BNE again:INC &71:BNE again:INC &72:BNE again:RTS:]
50 !&70=-N%:CALL C%:PRINT PTR#H%:CLOSE#H%
`;
const integer = WORKLOADS.find(({ name }) => name === "integer");

/** `wanted` is how many times as fast as the first release each should be. */
const JOBS = [
  {
    name: "osword",
    description: "A million OSWORD 5 calls from machine code",
    wanted: 4,
    units: 20,
    listing: callLoop("LDA #5:LDX #B% MOD 256:LDY #B% DIV 256:JSR &FFF1"),
  },
  {
    name: "bput",
    description: "A million OSBPUT calls",
    wanted: 3,
    units: 20,
    listing: callLoop("LDA &70:LDY #H%:JSR &FFD4"),
  },
  {
    name: "bget",
    description: "A million OSBGET calls",
    wanted: 3,
    units: 20,
    listing: callLoop("LDY #H%:JSR &FFD7", "PTR#H%=N%:PTR#H%=0"),
  },
  {
    name: "osbyte",
    description: "A million OSBYTE 134 calls",
    wanted: 3,
    units: 20,
    listing: callLoop("LDA #&86:JSR &FFF4"),
  },
  {
    name: "oswrch",
    description: "Five million characters to OSWRCH, in lines of 63",
    wanted: 3,
    units: 100,
    listing: callLoop("LDA &70:AND #63:CMP #13:BEQ P%+4:ORA #32:JSR &FFE3"),
  },
  ...[
    ["master", "master", "Master 128"],
    ["model-b", "b", "Model B"],
  ].flatMap(([name, host, title]) => {
    const job = { wanted: 5, listing: integer.listing, host };
    return [
      {
        ...job,
        name,
        description: `The long \`integer\` job beside a ${title}`,
        units: integer.sizes.full.ours,
        isLong: true,
      },
      { ...job, name: `${name}-medium`, description: "The same, cut to 2,000 million cycles", units: 70 },
    ];
  }),
  { name: "medium", description: "That on the native host", wanted: 1.7, units: 70, listing: integer.listing },
];

async function runOn(command, { listing, host = "native" }, units, home) {
  const folder = temporaryFolder({ "job.bas": listing(units) });
  const args = [join(folder.path, "job.bas"), "--rom", "basic2", "--host", host, "--stats"];
  try {
    return await measure([command, ...args], { home, memory: false });
  } finally {
    folder.remove();
  }
}

async function compare(job, scale, home) {
  const { name, wanted, isLong } = job;
  const units = Math.ceil(job.units * (scale === "quick" ? QUICK_PART : 1));
  const release = process.env.TUBE_RELEASE;
  const commands = release ? [TUBE, resolve(process.env.INIT_CWD ?? "", release, "dist", "tube.cjs")] : [TUBE];
  const runs = commands.map(() => []);
  for (let round = 0; round < (isLong ? 1 : RUNS[scale]); round++) {
    for (const [index, command] of commands.entries()) runs[index].push(await runOn(command, job, units, home));
  }
  const [ours, other] = runs.map((list) => list.sort((a, b) => a.seconds - b.seconds)[0]);
  const { cycles } = ours.stats;
  const figures = `${name}: ${ours.seconds.toFixed(2)} s, ${(cycles / ours.seconds / 1e6).toFixed(0)} MHz`;
  if (!other) return console.log(`${figures}; set TUBE_RELEASE to the folder of another release, for a ratio`);

  checkAgreement(name, ["this build", ours], ["the other", other]);
  // After 2^31 of its cycles, the first release's BBC host takes its interrupts a little late.
  if (cycles !== other.stats.cycles && !isLong)
    throw new Error(`${name}: the builds took ${cycles} and ${other.stats.cycles} cycles.`);
  const ratio = other.seconds / ours.seconds;
  console.log(`${figures}, ${ratio.toFixed(2)} times as fast as the other release's ${other.seconds.toFixed(2)} s`);
  if (scale === "full" && ratio < wanted) missed(`${name} should be ${wanted} times as fast as the first release`);
}

export const CROSSINGS = JOBS.map((job) => ({ ...job, run: (scale, home) => compare(job, scale, home) }));
