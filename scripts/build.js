// Assembles the firmware, then bundles the command and the two library entry points into dist/.
// Two builds may run at once, or beside running tests, so files are replaced whole and only when they change.
// The exception is --clean, which empties dist/ first so that nothing stale can be packed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { commandBundle, commandScript, licenceNotices } from "./command-bundle.js";
import { importSource } from "./import-source.js";
import { relocatableRom } from "./relocatable-rom.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const CHUNKS = join(ROOT, "dist", "chunks");
const STALE_AFTER_MS = 10 * 60 * 1000;
const WARM_UP_MS = 60 * 1000;
const COMMON = { absWorkingDir: ROOT, bundle: true, format: "esm", platform: "node", target: "node20", write: false };

function replaceFile(path, contents) {
  const bytes = Buffer.from(contents);
  if (existsSync(path) && readFileSync(path).equals(bytes)) return utimesSync(path, new Date(), new Date());
  mkdirSync(dirname(path), { recursive: true });
  const temporary = `${path}.${process.pid}.tmp`;
  writeFileSync(temporary, bytes, { mode: bytes.toString("latin1", 0, 2) === "#!" ? 0o755 : 0o644 });
  renameSync(temporary, path);
}

async function assembleFirmware() {
  const { assemble } = await importSource(`export * from "./src/asm/assemble.ts";`);
  const readFile = (path) => readFileSync(join(ROOT, path));
  const bytesOf = (path, defines) => assemble(readFile(path), { fileName: path, readFile, defines }).program.bytes;
  const generate = (module, name, path, make) =>
    replaceFile(
      join(ROOT, module),
      `// Assembled from ${path} by scripts/build.js.\n` +
        `export const ${name}: Uint8Array = new Uint8Array([${make(path).join(",")}]);\n`,
    );
  generate("src/parasite/generated/client6502.ts", "CLIENT_6502", "firmware/client6502.asm", bytesOf);
  generate("src/software/basic/generated/basic-rom.ts", "BASIC_ROM", "firmware/basic.asm", (path) =>
    relocatableRom((origin) => bytesOf(path, { ORIGIN: origin })),
  );
  generateWithLabels(assemble, "firmware/native-mos.asm", "stub.ts", "STUB", {
    Trap: /^trap_(.*)/,
    Stub: /^(to_.*|default_vectors)$/,
  });
  generateWithLabels(assemble, "firmware/folder-rom.asm", "folder-rom.ts", "FOLDER_ROM", {
    FolderRom: /^(at_.*|to_.*|trap)$/,
  });
  generateBasicLayout(assemble);
}

/** The debugger reads the built-in BASIC's variables and stacks by these. */
function generateBasicLayout(assemble) {
  const path = "firmware/basic/names.asm";
  const { symbols } = assemble(readFileSync(join(ROOT, path)), { fileName: path });
  const wanted = Object.entries(symbols).filter(([name]) => /^((lists|gosub)(Low|High)|frame|returnTo)$/.test(name));
  replaceFile(
    join(ROOT, "src/software/basic/generated/layout.ts"),
    `// Assembled from ${path} by scripts/build.js.\n` +
      `export const LAYOUT = ${JSON.stringify(Object.fromEntries(wanted))} as const;\n`,
  );
}

/**
 * For firmware that TypeScript finds its way about. Each table holds the labels that its pattern matches, in camel case:
 * `trap_next_event` is `Trap.nextEvent`.
 */
function generateWithLabels(assemble, path, module, name, tables) {
  const { program, symbols } = assemble(readFileSync(join(ROOT, path)), { fileName: path });
  const labels = (pattern) =>
    Object.entries(symbols).flatMap(([label, value]) => {
      const [, kept] = pattern.exec(label) ?? [];
      return kept ? [`${kept.replace(/_(.)/g, (_, letter) => letter.toUpperCase())}: ${value}`] : [];
    });
  const lines = [
    `// Assembled from ${path} by scripts/build.js.`,
    `export const ${name}_START = ${program.load};`,
    `export const ${name}: Uint8Array = new Uint8Array([${program.bytes.join(",")}]);`,
    ...Object.entries(tables).map(([table, pattern]) => `export const ${table} = { ${labels(pattern)} } as const;`),
  ];
  replaceFile(join(ROOT, "src/host/native/generated", module), `${lines.join("\n")}\n`);
}

/** Gives the paths that it wrote. */
async function bundleLibrary() {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: { index: "src/index.ts", node: "src/node/index.ts", "examples/turtle": "examples/turtle.ts" },
    outdir: "dist",
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
    packages: "external",
  });
  // Chunks go first, so that an entry point never names a file that is not there yet.
  const isChunk = (file) => dirname(file.path) === CHUNKS;
  for (const file of outputFiles.toSorted((a, b) => isChunk(b) - isChunk(a))) replaceFile(file.path, file.text);
  return outputFiles.map((file) => file.path);
}

async function bundleCommand() {
  const paths = [];
  // V8 does not check that a cache is of the same script, so files are named by their contents.
  const addChunk = (stem, extension, contents) => {
    const name = `${stem}-${createHash("sha256").update(contents).digest("hex").slice(0, 8)}.${extension}`;
    paths.push(join(CHUNKS, name));
    replaceFile(join(CHUNKS, name), contents);
    return name;
  };
  const { outputFiles, metafile } = await build({ ...COMMON, ...commandBundle(addChunk) });
  const script = addChunk("command", "cjs", toAscii(await commandScript(outputFiles[0].text)));
  const launcher = readFileSync(join(ROOT, "scripts", "launcher.cjs"), "utf8");
  replaceFile(join(ROOT, "dist", "licences.txt"), licenceNotices(ROOT, metafile));
  replaceFile(join(ROOT, "dist", "tube.cjs"), launcher.replace("(COMMAND_SCRIPT)", `("./chunks/${script}")`));

  const env = { ...process.env, TUBE_HOME: CHUNKS };
  const warmUp = [join(ROOT, "scripts", "warm-up.js")];
  const { status, stderr } = spawnSync(process.execPath, warmUp, { input: "PRINT 6*7\n", env, timeout: WARM_UP_MS });
  if (status !== 0) throw new Error(`The command was built, but does not start:\n${stderr}`);
  const caches = readdirSync(CHUNKS).filter((name) => name.startsWith(script) && name.endsWith(".cache"));
  return [...paths, ...caches.map((name) => join(CHUNKS, name))];
}

/** esbuild escapes other characters in strings, but leaves them in regular expressions and comments. */
const toAscii = (text) =>
  text.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** A running command may still load a chunk of an earlier build, so those go only once they have been stale a while. */
function removeStaleChunks(current) {
  for (const path of readdirSync(CHUNKS).map((name) => join(CHUNKS, name))) {
    const age = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (!current.includes(path) && age > STALE_AFTER_MS) rmSync(path, { force: true });
  }
}

try {
  if (process.argv.includes("--clean")) rmSync(join(ROOT, "dist"), { recursive: true, force: true });
  await assembleFirmware();
  removeStaleChunks((await Promise.all([bundleLibrary(), bundleCommand()])).flat());
} catch (error) {
  // esbuild has already printed its own errors.
  if (!error.errors) console.error(error.message);
  process.exitCode = 1;
}
