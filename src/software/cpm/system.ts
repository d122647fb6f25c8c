// Acorn's CP/M 2.2, on the Z80.
import { omit, use } from "../../base/advice.ts";
import { InputError } from "../../base/errors.ts";
import { hex } from "../../base/hex.ts";
import { hasSystem } from "../../media/cpm/layout.ts";
import { typed } from "../basic/launch.ts";
import { blockCopyCall } from "../block-copy-call.ts";
import { type DiscSystem, drivesForProgram, drivesForPrompt, putInDataDisc, systemDiscsFor } from "../disc-system.ts";
import type { Basic, Candidate, Needs, Software, System } from "../system.ts";
import { launchZ80Basic, Z80_BASIC_ENDING, Z80_BASIC_PAGE } from "./basic.ts";
import { fitsBelowClient } from "./client.ts";
import { CPM_ENDING } from "./ending.ts";
import { withoutVt100 } from "./vt100.ts";

const NEEDS: Needs = { cpu: "z80", bootsItself: true };
const BLOCK_COPY_OSWORD = 0xff;

const DISCS: DiscSystem = {
  contents: "cpm",
  storedAs: "cpm1",
  boots: ({ disc }) => hasSystem(disc),
  driveKind: async () => (await import("./drive.ts")).CPM_DRIVE,
};

const BBC_BASIC: Basic = {
  page: Z80_BASIC_PAGE,
  systemDiscs: (parts) => systemDiscsFor(DISCS, parts),
  fillDrives: (bay, parts) => drivesForProgram(DISCS, bay, parts, { mentions: parts.commandTail }),
  async launch(stage, name, program, parts) {
    const { bootCpm, hasFolder } = await import("./launch.ts");
    await bootCpm(stage, name);
    if (hasFolder(parts)) stage.converse(typed("B:"));
    launchZ80Basic(stage, name, program, () => putInDataDisc(DISCS, stage, parts));
  },
};

export const CPM: System = {
  family: "z80",
  usesControlKeys: true,
  discs: { includes: ({ contents }) => contents === "cpm", needs: NEEDS, bootDisc: "CP/M's system disc (disc 1)" },
  endings: { cpm: CPM_ENDING, z80Basic: Z80_BASIC_ENDING },
  basic: BBC_BASIC,
  fillDrives: (bay, parts) => drivesForPrompt(DISCS, bay, parts),
  driveKind: DISCS.driveKind,
  filterText: withoutVt100,
  dialect: async () => () => ({ osword: blockCopyCall("Z80", BLOCK_COPY_OSWORD) }),
  checkLanguage(header) {
    if (fitsBelowClient(header)) return;
    const problem = `The host would copy ${header.title} to ${hex(header.tubeAddress & 0xffff)}, over the Z80's client`;
    throw new InputError(
      `${problem}, and CP/M would never start. Real machines fail in the same way.`,
      use({ rom: "basic2" }),
    );
  },
  nativeHost: async (...parts) => (await import("./host/z80-host.ts")).nativeHostForZ80(...parts),
};

export const cpmProgram = ({ name, bytes }: Candidate): Software => ({
  name,
  kind: "program",
  bytes,
  needs: NEEDS,
  check({ resident }) {
    if (resident !== CPM) throw new InputError(`${name} is a CP/M program, for the Z80.`, omit("cpu"));
  },
  systemDiscs: (parts) => systemDiscsFor(DISCS, parts),
  fillDrives: (bay, parts) =>
    drivesForProgram(DISCS, bay, parts, { mentions: `${name} ${parts.commandTail ?? ""}`, code: bytes }),
  async launch(stage, parts) {
    const { bootCpm, launchCpm, showFolderInDriveA } = await import("./launch.ts");
    await bootCpm(stage, name);
    showFolderInDriveA(stage, parts);
    putInDataDisc(DISCS, stage, parts);
    launchCpm(stage, name, bytes, parts);
  },
});
