// Times a job as a whole process, beside the build of another release that TUBE_RELEASE names.
import { join, resolve } from "node:path";
import { temporaryFolder, TUBE } from "../test/support/command.js";
import { corpusPath, inCorpus } from "../test/support/corpus.js";
import { checkAgreement } from "./listings.js";
import { measure, missed } from "./measure.js";

const RUNS = { quick: 1, full: 5 };
/** A quick run does this part of each job. */
const QUICK_PART = 1 / 20;
/** A language ROM that is given as the file takes a few hundred cycles more to start than in the first release. */
const LAUNCH_CYCLES = 1000;

async function runOn(command, { listing, language, host = "native" }, units, home) {
  if (language)
    return measure([command, corpusPath(language), "--stats"], { input: listing(units), home, memory: false });
  const folder = temporaryFolder({ "job.bas": listing(units) });
  const args = [join(folder.path, "job.bas"), "--rom", "basic2", "--host", host, "--stats"];
  try {
    return await measure([command, ...args], { home, memory: false });
  } finally {
    folder.remove();
  }
}

async function compare(job, scale, home) {
  const { name, wanted, isLong, language } = job;
  if (language && !inCorpus(language)) return console.log(`${name}: skipped, as ${language} is not in the corpus`);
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
  if (Math.abs(cycles - other.stats.cycles) > (language ? LAUNCH_CYCLES : 0) && !isLong)
    throw new Error(`${name}: the builds took ${cycles} and ${other.stats.cycles} cycles.`);
  const ratio = other.seconds / ours.seconds;
  console.log(`${figures}, ${ratio.toFixed(2)} times as fast as the other release's ${other.seconds.toFixed(2)} s`);
  if (scale === "full" && ratio < wanted) missed(`${name} should be ${wanted} times as fast as the first release`);
}

/**
 * Makes a benchmark of a job. Its `listing` gives the text for so many `units` of work, which is BASIC II unless it is to be
 * typed into the corpus's ROM called `language`. `wanted` is how many times as fast as the first release it should be.
 */
export const besideRelease = (job) => ({ ...job, run: (scale, home) => compare(job, scale, home) });
