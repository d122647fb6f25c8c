// A one-line program under CP/M and under DOS Plus, beside one in 6502 assembly, which has no system to boot.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { temporaryFolder, TUBE } from "../test/support/command.js";
import { corpusPath, inCorpus } from "../test/support/corpus.js";
import { fromListing } from "../test/support/x86.js";
import { measure, medianSeconds, missed } from "./measure.js";

const HELLO = fileURLToPath(new URL("../examples/hello.asm", import.meta.url));
const RUNS = { quick: 1, full: 11 };
const MOST_RATIO = 2.5;
const SYSTEMS = [
  { name: "CP/M", disc: "cpm1.dsd", code: "11 09 01 0E 09 CD 05 00 C9 48 69 0D 0A 24" },
  { name: "DOS", disc: "m512-1.img", code: "BA 0C 01 B4 09 CD 21 B8 00 4C CD 21 48 69 0D 0A 24" },
];

export async function hellos(scale, home) {
  for (const system of SYSTEMS) {
    if (inCorpus(system.disc)) await hello(system, scale, home);
    else console.log(`hello, ${system.name}: skipped, as ${system.disc} is not in the corpus`);
  }
}

async function hello({ name, disc, code }, scale, home) {
  const folder = temporaryFolder({ "hello.com": Uint8Array.from(fromListing(code)) });
  const job = (args) => () => measure([TUBE, ...args], { home, memory: false });
  const ours = job([join(folder.path, "hello.com"), "--disc", corpusPath(disc)]);
  const first = () => (rmSync(join(home, "cache"), { recursive: true, force: true }), ours());
  try {
    const { tail } = await ours();
    if (tail !== "Hi\n") throw new Error(`hello under ${name} gave:\n${tail}`);
    const [booting, cached, plain] = await medianSeconds(RUNS[scale], [first, ours, job([HELLO])]);
    console.log(
      `hello, ${name}: ${(cached / plain).toFixed(1)} times hello.asm's ${(1000 * plain).toFixed(0)} ms, ` +
        `and ${(booting / plain).toFixed(1)} times before its boot is cached`,
    );
    if (scale === "full" && cached > MOST_RATIO * plain) {
      missed(`hello under ${name} should take at most ${MOST_RATIO} times hello.asm`);
    }
  } finally {
    folder.remove();
  }
}
