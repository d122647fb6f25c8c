import { expect, test } from "vitest";
import { createMachine } from "../../src/index.ts";
import { pack, unpack } from "../../src/machine/snapshot/container.ts";
import { VERSION } from "../../src/machine/snapshot/migrations.ts";
import { PORTABLE_DEFLATE } from "../../src/machine/snapshot/portable-deflate.ts";
import { jsbeebRom } from "../support/corpus.js";
import { pick } from "../support/random.js";
import { damage, forEachSeed, orRefusal, sampleDisc } from "./support.js";

const options = { roms: [jsbeebRom("BASIC.ROM")], engine: "interpreter" };
const ODD_VALUES = [
  null,
  -1,
  0.5,
  1e12,
  "",
  "\x1b[2J",
  true,
  {},
  ["list"],
  ["undefined"],
  ["number", "NaN"],
  ["bytes", 0, 0],
];

async function sample() {
  const machine = await createMachine({ ...options, discs: [sampleDisc("dfs", "ssd").image.slice(0, 0x600)] });
  await machine.type('F%=OPENUP"A"\r');
  await machine.run();
  return { machine, snapshot: machine.snapshot() };
}

/** Every object and key in some JSON. */
const fieldsIn = (json) =>
  typeof json === "object" && json !== null
    ? Object.keys(json).flatMap((key) => [[json, key], ...fieldsIn(json[key])])
    : [];

test("a damaged snapshot is refused, and the machine carries on", async () => {
  const { machine, snapshot } = await sample();
  await forEachSeed(100, (random) => {
    const damaged = damage(random, snapshot);
    if (Buffer.compare(damaged, snapshot) !== 0)
      expect(() => machine.restore(damaged)).toThrow(expect.objectContaining({ name: "InputError" }));
  });
  await machine.type("PRINT 6*7\r");
  await machine.waitForText("42");
});

test.each([
  ["at once", /"files":\["list"\]/, '"files":null', "a.snap is damaged"],
  ["when it is run", /"enabled":\["bytes"[^\]]*\]/, '"enabled":null', /a.snap is damaged: .*enabled/],
  ["by never ending", /"count":\d+/, '"count":1e12', /a.snap is damaged: .*count/],
  ["by waiting for no time", /"reminder":null/, '"reminder":"soon"', /a.snap is damaged: .*reminder/],
  ["by counting from nothing", /"cycles":\d+,"registers"/, '"cycles":["undefined"],"registers"', /damaged: .*cycles/],
  ["in an open file", /"filer":"\w+"/, '"filer":{}', /a.snap is damaged: .*filer/],
])("an edited snapshot that would fail %s is refused", async (_, field, wrong, message) => {
  const contents = unpack("sample", (await sample()).snapshot, VERSION, PORTABLE_DEFLATE);
  const bytes = pack({ ...contents, text: contents.text.replace(field, wrong) }, PORTABLE_DEFLATE);
  const resume = async () => (await createMachine({ ...options, file: { name: "a.snap", bytes } })).run({ seconds: 1 });
  await expect(resume()).rejects.toThrow(message);
});

test("a snapshot with a good checksum and the wrong contents is resumed or refused", async () => {
  const contents = unpack("sample", (await sample()).snapshot, VERSION, PORTABLE_DEFLATE);
  await forEachSeed(60, async (random) => {
    const manifest = JSON.parse(contents.text);
    const [holder, key] = pick(
      random,
      fieldsIn(manifest).filter(([holder]) => !Array.isArray(holder) || holder.length < 5),
    );
    holder[key] = pick(random, ODD_VALUES);
    const bytes = pack({ ...contents, text: JSON.stringify(manifest) }, PORTABLE_DEFLATE);
    await orRefusal(async () => {
      const machine = await createMachine({ ...options, file: { name: "a.snap", bytes } });
      machine.queueKeys("PRINT BGET#F%\r");
      await machine.run({ seconds: 0.05 });
      expect(machine.screenText()).toBeInstanceOf(Array);
    });
  });
});
