// How the command is bundled: as one script, for launcher.cjs to run. It differs from the library only so as to start
// sooner. A module that the source loads on demand is still run only when it is asked for.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { transform } from "esbuild";
import { importSource } from "./import-source.js";
import { separateConstants } from "./inline-constants.js";

/** Commander loads this for subcommands that are other programs. There are none, and it is slow to load. */
const lazyChildProcess = {
  name: "lazy-child-process",
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "lazy" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
      contents: `module.exports = { get spawn() { return process.getBuiltinModule("${path}").spawn; } };`,
    }));
  },
};

/** A script that is run from a cache cannot import, so the launcher does that for a module that is not in the bundle. */
const runTimeImports = {
  name: "run-time-imports",
  setup(build) {
    build.onLoad({ filter: /[\\/]src[\\/](tools|cli|node)[\\/].*\.ts$/ }, ({ path }) => ({
      loader: "ts",
      contents: readFileSync(path, "utf8").replace(/\bimport\((?!\s*")/g, "importModule("),
    }));
  },
};

/** Only the command may change V8's settings, so only its translator can ask not to be optimised. */
const unoptimised = {
  name: "unoptimised",
  setup(build) {
    build.onResolve({ filter: /\/unoptimised\.ts$/ }, ({ resolveDir }) => ({
      path: join(resolveDir, "../cli/v8-flags.ts"),
    }));
  },
};

/** Gives each board that imports prebuilt-core.ts its own copy, which reads the WebAssembly for its `target`, by
 * engine. A board that exports `cores` says for itself what there is to make. */
const prebuiltCores = (addFile) => ({
  name: "prebuilt-cores",
  setup(build) {
    build.onResolve({ filter: /\/prebuilt-core\.ts$/ }, ({ importer }) => ({
      path: basename(importer, ".ts"),
      namespace: "core",
      pluginData: importer,
    }));
    build.onLoad({ filter: /./, namespace: "core" }, async ({ path, pluginData: board }) => {
      const { target, cores, encodeCore } = await importSource(
        `export * from ${JSON.stringify(board)}; export { encodeCore } from "./src/jit/core.ts";`,
      );
      const made = cores?.() ?? ["jit", "interpreter"].map((engine) => [engine, encodeCore(target(), engine)]);
      const files = JSON.stringify(
        Object.fromEntries(made.map(([name, bytes]) => [name, `./${addFile(`${path}-${name}`, "wasm", bytes)}`])),
      );
      return {
        contents: `import { readFileSync } from "node:fs";
          import { draft } from "./src/cli/draft-core.ts";
          export const prebuiltCore = (name) => readFileSync(require.resolve(${files}[name]));
          prebuiltCore.draft = draft;`,
        resolveDir: build.initialOptions.absWorkingDir,
      };
    });
  },
});

/** @param addFile Puts a file beside the script, given a stem, an extension and its contents, and gives its name. */
export const commandBundle = (addFile) => ({
  entryPoints: ["src/tools/main.ts"],
  format: "cjs",
  supported: { "dynamic-import": false },
  plugins: [lazyChildProcess, runTimeImports, unoptimised, prebuiltCores(addFile)],
  metafile: true,
});

/** Makes the bundle into the script that the launcher runs. */
export async function commandScript(bundle) {
  const { script, define } = separateConstants(bundle);
  const { code } = await transform(script, {
    format: "cjs",
    target: "node20",
    define,
    banner: '(function (require, importModule) { "use strict";',
    footer: "})",
    // Every start reads the whole script, and its length shows in the time.
    minify: true,
    lineLimit: 120,
  });
  return code;
}

/** The command holds copies of the libraries that it uses, so their licences must go with it. */
export function licenceNotices(root, { inputs }) {
  const packages = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  return Array.from(packages, (folder) => {
    const name = readdirSync(join(root, folder)).find((file) => /^licen[cs]e/i.test(file));
    return `${basename(folder)}\n\n${readFileSync(join(root, folder, name), "utf8")}`;
  }).join("\n\n");
}
