// DOS Plus and GEM, on the Master 512.
import { omit } from "../../base/advice.ts";
import { InputError } from "../../base/errors.ts";
import { bootTrack } from "../../media/fat/layout.ts";
import { type DiscSystem, drivesForProgram, drivesForPrompt, putInDataDisc, systemDiscsFor } from "../disc-system.ts";
import type { Candidate, Needs, Software, System } from "../system.ts";
import { DOS_ENDING } from "./pause.ts";
import { isDosProgram, isForWindows } from "./recognise.ts";

const NEEDS: Needs = { cpu: "80186", bootsItself: true };

const DISCS: DiscSystem = {
  contents: "dos",
  storedAs: "m512-1",
  boots: ({ disc }) => bootTrack(disc) !== undefined,
  driveKind: async () => (await import("./drive.ts")).DOS_DRIVE,
};

export const DOS: System = {
  family: "80186",
  claim: (file) => (isDosProgram(file) ? { certainty: "certain", open: () => dosProgram(file) } : undefined),
  endings: { dos: DOS_ENDING },
  fillDrives: (bay, parts) => drivesForPrompt(DISCS, bay, parts),
  driveKind: DISCS.driveKind,
  usesMouse: true,
  usesControlKeys: true,
  discs: {
    includes: ({ contents }) => contents === "dos",
    needs: NEEDS,
    bootDisc: "the DOS Plus boot disc (disc 1)",
  },
  dialect: async (isResident) => (await import("./dialect.ts"))[isResident ? "dosPlusDialect" : "romDialect"],
  nativeHost: async (...parts) => new (await import("./host/master512-host.ts")).Master512Host(...parts),
  console: async (host, board) => new (await import("./console.ts")).DosConsole(host, board),
};

export const dosProgram = (file: Candidate, { name, bytes } = file): Software => ({
  name,
  kind: "program",
  bytes,
  needs: NEEDS,
  check({ resident }) {
    if (isForWindows(bytes)) throw new InputError(`${name} is a Windows program, which DOS Plus cannot run.`);
    if (resident !== DOS) throw new InputError(`${name} is a DOS program, for the 80186.`, omit("cpu"));
  },
  systemDiscs: (parts) => systemDiscsFor(DISCS, parts),
  fillDrives: async (bay, parts) =>
    drivesForProgram(DISCS, bay, parts, (await import("./launch.ts")).dosWishes(file, parts.commandTail)),
  async launch(stage, parts) {
    await (await import("./launch.ts")).launchDos(stage, file, parts.commandTail);
    putInDataDisc(DISCS, stage, parts);
  },
});
