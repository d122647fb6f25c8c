import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import turtle from "../../examples/turtle.ts";
import { eliteService } from "../../src/software/elite/elite-service.ts";
import { Drives } from "../../src/host/native/filing/drives.ts";
import { blockCopyService } from "../../src/software/dos/host/block-copy.ts";
import { dosPlusService } from "../../src/software/dos/host/dos-plus.ts";
import { Mouse } from "../../src/software/dos/host/mouse.ts";
import { NativeHost } from "../../src/host/native/native-host.ts";
import { installService } from "../../src/host/native/services/install.ts";
import { BLOCK_COPIES } from "../../src/software/cpm/host/block-copy.ts";
import { RUB_OUT } from "../../src/base/vdu-codes.ts";
import { readScreen } from "../support/screen.js";
import { Disc } from "../../src/media/disc/disc.ts";
import { Folder } from "../../src/node/folder.ts";
import { CALLS, newCall } from "../../src/tube/protocol.ts";
import { encodeMessage } from "../support/messages.js";
import { TubeUla } from "../../src/tube/ula.ts";
import { Rig } from "../host/native/rig.js";
import { latin1 } from "../support/bytes.js";
import { noise, pick } from "../support/random.js";
import { folderWith, useEmptyHome } from "../support/sandbox.js";
import { damage, edgyByte, expectNothingOutside, expectPrintable, forEachSeed } from "./support.js";
import { orRefusal, sampleDisc } from "./support.js";
import { WildParasite } from "./wild-parasite.js";

useEmptyHome();

const NAMES =
  'A B D D.C D.E D.E.F N N N.N $ ^ ^.^.secret ../secret ..\\secret @ & * # D.* :0.A :1 :2.B "" " |M -DISC-A -ADFS-D -FOLDER-N .inf'.split(
    " ",
  );
const NUMBERS = ["0", "0", "1", "2", "4", "40", "80", "255", "900", "+100", "FFFF0E00", "FFFFFFFF", "L", "WR"];
const HANDLES = [0, 0x11, 0x12, 0x30, 0x30, 0x31, 0x39];
const OSWORDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 0x70, 0x71, 0x72, 0x72, 0x7d, 0x7e, 0x7f, 0x7f];
const DISC_COMMANDS = [0x08, 0x0a, 0x0b, 0x4b, 0x53, 0x5b, 0x5f, 0x63, 0x69, 0x6c, 0x7a, 0x7d];
const STEPS = 120;
const SAMPLES = [sampleDisc("dfs", "dsd"), sampleDisc("adfs", "ads"), sampleDisc("dos800", "img")];

/** A request that has the right form, and any contents. */
function randomRequest(random, host, oswords) {
  const {
    code,
    name,
    request,
    trailer = [],
  } = pick(random, [...CALLS, CALLS[1], CALLS[1], CALLS[1], CALLS[4], CALLS[4]]);
  const call = newCall();
  const word = () =>
    random(20) ? pick(random, NAMES) : String.fromCharCode(...noise(random, random(300))).replaceAll("\r", "");
  for (const bytes of [call.control, call.block]) bytes.set(bytes.map(() => (random(3) ? 0 : edgyByte(random))));
  Object.assign(call, { a: edgyByte(random), x: edgyByte(random), y: pick(random, HANDLES), text: word() });
  if (name === "OSBYTE") Object.assign(call, { a: code === 4 ? random(128) : 128 + random(128), y: edgyByte(random) });
  else if (name === "OSFIND") call.a = pick(random, [0, 0x40, 0x80, 0xc0, call.a]);
  else if (name === "OSCLI") {
    const commands = [...host.mos.dispatcher.commands, ...host.mos.filing.systemCommands];
    const words = Array.from({ length: random(4) }, () => (random(2) ? word() : pick(random, NUMBERS)));
    call.text = [pick(random, commands).name, ...words].join(" ");
  } else if (name === "OSWORD") {
    Object.assign(call, { a: random(8) ? pick(random, oswords) : call.a, count: pick(random, [16, 16, random(129)]) });
    if (call.a === 0x7f || call.a === 0x72) call.block[call.a === 0x7f ? 6 : 5] = pick(random, DISC_COMMANDS);
  } else if (random(8)) {
    call.a = (random(10) - 1) & 0xff;
    if (name === "OSGBPB") call.control[0] = call.y;
    // Most lengths are kept below 64K, or the time would all go on filling files with zeros.
    for (const high of name === "OSARGS" ? [2, 3] : name === "OSGBPB" ? [7, 8, 11, 12] : [12, 13, 16, 17])
      call.control[high] = 0;
  }
  return [code, ...encodeMessage([...request, ...trailer], call)];
}

/** Feeds a host requests, noise and keys, and then checks that Break brings it back. */
async function torment(random, options, { services = [], oswords = OSWORDS, afterBreak = () => {} } = {}) {
  const ula = new TubeUla();
  const parasite = new WildParasite(ula);
  const host = new NativeHost(ula, parasite, options);
  for (const service of services) installService(host, service);
  let text = "";
  host.listen({ text: (code) => (text += String.fromCharCode(code)) });
  const run = () => {
    const end = parasite.cycles + 30_000;
    while (host.run(end) !== "time");
  };
  const restart = async () => {
    for (const queue of Object.values(parasite.toSend)) queue.length = 0;
    await orRefusal(() => host.reset("hard"));
    parasite.toSend[1].push(0);
    run();
  };

  await restart();
  afterBreak(host);
  for (let step = 0; step < STEPS; step++) {
    const kind = random(20);
    const bytes = Array.from({ length: 1 + random(40) }, () =>
      random(2) ? random(32) : random(2) ? random(256) : 128 + random(32),
    );
    if (kind < 4) parasite.toSend[1].push(...bytes);
    else if (kind === 4) parasite.toSend[pick(random, [2, 2, 3, 4])].push(...bytes);
    else if (kind === 5) host.type(bytes);
    else if (kind === 6) pick(random, [host.escape, host.keyDown, host.keyUp]).call(host, random(128));
    else parasite.toSend[2].push(...randomRequest(random, host, oswords));
    run();
    if (host.waitingForInput) host.type(latin1("Y\r"));
    if (parasite.toSend[2].length > 40) {
      await restart();
      afterBreak(host);
    }
  }
  expectPrintable(text.replaceAll(RUB_OUT, "") + readScreen(host).join(""));
  expect(host.screenshot().rgba.length).toBeGreaterThan(0);

  await restart();
  const READ_VERSION = [0x04, 1, 0];
  parasite.replies.length = 0;
  parasite.toSend[2].push(...READ_VERSION);
  run();
  expect(parasite.replies).toEqual([3]);
}

function damagedDrives(random) {
  const disc = ({ image, geometry, places }) => new Disc(random(4) ? damage(random, image, places) : image, geometry);
  return new Drives([disc(pick(random, SAMPLES)), random(2) ? disc(pick(random, SAMPLES)) : undefined]);
}

test("a wild parasite cannot crash the host, or reach outside its folder", async () => {
  await forEachSeed(2, async (random) => {
    const top = folderWith({
      "outer/inner/secret": "mine",
      "outer/inner/served/A": "a",
      "outer/inner/served/D/C": "c",
    });
    await torment(random, { volume: new Folder(join(top, "outer/inner/served")) });
    expectNothingOutside(top);
    expect(readFileSync(join(top, "outer/inner/secret"), "utf8")).toBe("mine");
  });
});

test("nor with damaged discs", () => forEachSeed(4, (random) => torment(random, { drives: damagedDrives(random) })));

/** As if its code had been uploaded. */
const uploaded = (service) => ({ ...service, uploads: undefined });
const SERVICES = {
  Elite: () => eliteService("fast"),
  "DOS Plus": (drives) =>
    uploaded(dosPlusService({ mouse: new Mouse(), discIn: (drive) => drives.discs[drive], heldKeys: () => [] })),
  "the 80186's block copy": () => uploaded(blockCopyService()),
  "the Z80's block copy": () => uploaded(BLOCK_COPIES[1]),
  "the turtle": () => turtle,
};

test.each(Object.keys(SERVICES))("nor through the service for %s", async (name) => {
  await forEachSeed(1, (random) => {
    const drives = damagedDrives(random);
    const service = SERVICES[name](drives);
    const oswords = Object.values(service.table.osword ?? OSWORDS);
    const startGame = ({ hostServices: [{ handlers }] }) => (handlers.state.active = true);
    return torment(
      random,
      { drives },
      { services: [service], oswords, afterBreak: name === "Elite" ? startGame : undefined },
    );
  });
});

test.each(["TYPE", "DUMP", "PRINT"])("Escape stops *%s of a huge file", (command) => {
  const rig = new Rig();
  rig.command("*CREATE HUGE 3000000");
  rig.type(`*${command} HUGE\r`);
  rig.pass(0.5);
  rig.host.escape();
  expect(rig.settle().slice(-12)).toMatch(/\nEscape\n>$/);
});

test("a long file is dumped to its end", () => {
  const rig = new Rig();
  rig.command("*CREATE LONG 10010");
  const rows = rig.command("*DUMP LONG 4 100").trimEnd().split("\n");
  expect([rows.length, rows.at(-1)]).toEqual([0x2002, expect.stringMatching(/^010108 (00 ){4} +\.{4}$/)]);
});

test("files in memory cannot fill it", () => {
  const rig = new Rig();
  expect(["A", "B", "A", "C"].map((name) => rig.errorFrom(`*CREATE ${name} 3000000`))).toEqual([
    "",
    "",
    "",
    "198 Disc full",
  ]);
});
