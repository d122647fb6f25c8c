// Ordinary BBC Micro software, which knows nothing of the Tube. Nothing marks its files, so it is known by what it does.
import type { System } from "../system.ts";
import { findHardwareUse, watchForHostHang } from "./evidence.ts";
import { watchForScreenPokes } from "./screen-pokes.ts";

export const BBC_MICRO: System = {
  watchForMisfit(machine) {
    const { cpu, isBbcMicro, discs } = machine.parts;
    if (!cpu.runs6502 || cpu.socket === "empty") return undefined;
    // A program in a folder may need no ROM at all.
    const onEach = (...hosts: string[]) =>
      isBbcMicro || discs.length === 0 ? [] : hosts.map((host) => ({ host, cpu: "none" }));
    // The native host passes for a Master, so a disc that has got this far is likeliest to be at home on one.
    const cures = [...onEach("master", "b"), { cpu: "none" }];
    const findHang = watchForHostHang(machine);
    const isFromBasic = ["listing", "tokenised", "disc"].includes(machine.file ?? "");
    const findPokes = isFromBasic ? watchForScreenPokes(machine) : undefined;
    return () => {
      const use = machine.hasBuiltinClient ? findHardwareUse(machine) : undefined;
      if (use) return { problem: use, cures, evidence: "certain" };
      // Software from the Master's time says that it has found a Tube. To stop dead is the older way.
      const hang = findHang();
      if (hang) return { problem: hang, cures: [...onEach("b", "master"), { cpu: "none" }], evidence: "certain" };
      const pokes = findPokes?.();
      if (!pokes) return undefined;
      // Whoever wrote a listing can tell whether its picture is missing.
      const isCuredOn = machine.file === "disc" ? pokes.areShownBy : undefined;
      return { problem: pokes.problem, cures, evidence: "likely", isCuredOn };
    };
  },
};
