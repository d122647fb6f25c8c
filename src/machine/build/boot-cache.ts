// Booting an operating system costs more than most programs do, and always ends the same way. So a snapshot is kept of
// the machine at that point. It is checked like any other, and one that does not fit is simply made again.
import { InputError } from "../../base/errors.ts";
import type { Runner } from "../runner.ts";
import { restore, SnapshotFile, take } from "../snapshot/snapshot-file.ts";
import type { BootCache } from "./plan.ts";

export function bootOnce(runner: Runner, { files, deflate }: BootCache, name: string, boot: () => void): void {
  const restored = (bytes: Uint8Array) => {
    try {
      restore(runner, new SnapshotFile(name, bytes, deflate));
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  const kept = files.read(name);
  if (!kept || !restored(kept)) {
    boot();
    files.write(name, take(runner, deflate));
  }
}
