// The benchmarks and the long checks are too slow to run here, and they name the source that they use in strings.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const at = (path) => new URL(`../${path}`, import.meta.url);

test.each(["bench", "scripts"])("all the source that %s/ imports is there", (folder) => {
  const files = readdirSync(at(folder), { recursive: true }).filter((name) => name.endsWith(".js"));
  const paths = files.flatMap((name) =>
    Array.from(readFileSync(at(`${folder}/${name}`), "utf8").matchAll(/from "\.\/(src\/[^"$]+)"/g), ([, path]) => path),
  );
  expect(paths.length).toBeGreaterThan(0);
  expect(paths.filter((path) => !existsSync(at(path)))).toEqual([]);
});
