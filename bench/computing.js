// How fast the 6502 computes, beside another release: BASIC jobs of two lengths, and long jobs in two other languages.
import { readFileSync } from "node:fs";
import { besideRelease } from "./release.js";
import { BASIC_WORKLOADS } from "./workloads.js";

const WANTED = { medium: 1.7, long: 1.2 };
/** The units of each BASIC workload that take about 2,000 million cycles. */
const MEDIUM_UNITS = { integer: 70, float: 70, strings: 60 };

const basicJobs = ({ name, listing, sizes }) => [
  {
    name: name === "integer" ? "medium" : `medium-${name}`,
    description: `2,000 million cycles of \`${name}\`, beside another release`,
    wanted: WANTED.medium,
    units: MEDIUM_UNITS[name],
    listing,
  },
  { name: `long-${name}`, description: "The same at full size", wanted: WANTED.long, units: sizes.full.ours, listing },
];

const languageJob = (name, language, units, work) => ({
  name,
  description: `${work}, for 10,000 million cycles`,
  wanted: WANTED.long,
  language,
  units,
  listing: (size) => readFileSync(new URL(`languages/${name}.txt`, import.meta.url), "utf8").replace("SIZE", size),
});

export const COMPUTING = [
  ...BASIC_WORKLOADS.flatMap(basicJobs),
  languageJob("forth", "forth103.rom", 120, "A sieve, Euclid's algorithm and a bubble sort in FORTH"),
  languageJob("comal", "comal.rom", 400, "A quicksort, strings and recursion in COMAL"),
].map(besideRelease);
