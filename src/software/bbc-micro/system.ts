// Ordinary BBC Micro software, which knows nothing of the Tube. Nothing marks its files, so it is known by what it does.
import type { Parts, System } from "../system.ts";
import { findHardwareUse, watchForHostHang } from "./evidence.ts";
import { watchForScreenPokes } from "./screen-pokes.ts";

const MODEL_B = { host: "b", cpu: "none" };
const MASTER = { host: "master", cpu: "none" };

/** The native host passes for a Master, so a disc that has got anywhere is likeliest to suit one. Tapes are older. */
export const bbcMicrosFor = ({ discs }: Parts) =>
  discs[0]?.contents === "tape" ? [MODEL_B, MASTER] : [MASTER, MODEL_B];

export const BBC_MICRO: System = {
  watchForMisfit(machine) {
    const { cpu, isBbcMicro, discs } = machine.parts;
    const [first] = discs;
    if (first?.flaw && !isBbcMicro && cpu.runs6502 && machine.file === "disc") {
      const problem = `${first.disc.name} needs a cassette recorder, and the native host has only a tape's files.`;
      return () => ({ problem, cures: [MODEL_B], evidence: "certain" });
    }
    if (!cpu.runs6502 || cpu.socket === "empty") return undefined;
    // A program in a folder may need no ROM at all.
    const bbcMicros = isBbcMicro || discs.length === 0 ? [] : bbcMicrosFor(machine.parts);
    const cures = [...bbcMicros, { cpu: "none" }];
    const oldestFirst = bbcMicros.length > 0 ? [MODEL_B, ...cures] : cures;
    const findHang = watchForHostHang(machine);
    const isFromBasic = ["listing", "tokenised", "disc"].includes(machine.file ?? "");
    const findPokes = isFromBasic ? watchForScreenPokes(machine) : undefined;
    return () => {
      const use = machine.hasBuiltinClient ? findHardwareUse(machine) : undefined;
      if (use) return { problem: use, cures, evidence: "certain" };
      // Software from the Master's time says that it has found a Tube. To stop dead is the older way.
      const hang = findHang();
      if (hang) return { problem: hang, cures: oldestFirst, evidence: "certain" };
      const pokes = findPokes?.();
      if (!pokes) return undefined;
      // Whoever wrote a listing can tell whether its picture is missing.
      const isCuredOn = machine.file === "disc" ? pokes.areShownBy : undefined;
      return { problem: pokes.problem, cures, evidence: "likely", isCuredOn };
    };
  },
};
