// Runs the command that has just been built on the usual kinds of job, and writes what V8 compiled on the way to the file
// that it will look for.
import { renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import v8 from "node:v8";

/** The first is typed at, from standard input. */
const JOBS = [[], [fileURLToPath(new URL("../examples/hello.asm", import.meta.url))], ["-e", "PRINT 6*7"]];
const [node, self] = process.argv;

// A cache is good only for the flags that it was made with, and the command sets its own after it has started.
v8.setFlagsFromString = () => {};
process.argv = [node, self, ...JOBS.shift()];
const { script, cache, start } = await import("../dist/tube.cjs");

process.on("beforeExit", () => {
  if (process.exitCode !== 0 || JOBS.length === 0) return;
  process.argv = [node, self, ...JOBS.shift()];
  // There must be something in the event loop, or Node does not ask again.
  setImmediate(start);
});
process.on("exit", (status) => {
  if (status !== 0) return;
  writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
  renameSync(`${cache}.${process.pid}`, cache);
});
