import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { commandScript } from "../scripts/command-bundle.js";

/** As esbuild writes a module that is run on demand. */
const BUNDLE = `var Code, LIMIT, STARTED, Lists, describe;
function initialise() {
    LIMIT = 4099 * 3;
    Code = {
      /** Not a call(); only a \`comment\`. */
      space: 31337,
      last: LIMIT - 1,
      name: "Code.space"
    };
    STARTED = Date.now();
    Lists = { seen: [] };
    describe = (LIMIT2) => [LIMIT, LIMIT2, Code.space, Code.last, Code.name, Object.keys(Code), { LIMIT }];
}
initialise();
Lists.seen.push(1);
require([describe(7), STARTED, Lists.seen]);
`;

async function run(Date) {
  const script = await commandScript(BUNDLE);
  let result;
  runInNewContext(script, { Date })((value) => (result = value));
  return { script, result: JSON.parse(JSON.stringify(result)) };
}

test("the command's constants are written in where they are used, and it does the same", async () => {
  const { script, result } = await run({ now: () => 5 });
  const described = [12297, 7, 31337, 12296, "Code.space", ["space", "last", "name"], { LIMIT: 12297 }];
  expect(result).toEqual([described, 5, [1]]);
  expect(script.replaceAll("\n", "")).toMatch(/=>\[12297,\w+,31337,12296,/);
});
