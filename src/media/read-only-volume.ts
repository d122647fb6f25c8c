import { mosError } from "./mos-error.ts";
import type { Volume } from "./volume.ts";

function refuse(): never {
  throw mosError("discProtected");
}

/** A volume's files, for a machine that must leave them as they are. */
export const readOnly = (volume: Volume): Volume => ({
  title: volume.title,
  bootOption: volume.bootOption,
  list: (directory) => volume.list(directory),
  find: (path) => volume.find(path),
  read: (path) => volume.read(path),
  write: refuse,
  setAttributes: refuse,
  remove: refuse,
  rename: refuse,
  makeDirectory: refuse,
  setTitle: refuse,
  setBootOption: refuse,
});
