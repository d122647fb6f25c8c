// A bundler turns each module's `const` into a `var`, which V8 must read from memory every time, as it might have
// changed. So `Code.space` would cost two loads and two checks. This writes such numbers in where they are used.
import { createContext, runInContext } from "node:vm";

/** In esbuild's output: a module's constant, whose name has a capital, with a value that makes no call. */
const DEFINITION = /^( {4}|var )([A-Z]\w*) = (\{[^{}]*\}|[^{};\n]+);$/gm;
const CALL_OR_FUNCTION = /\w\(|=>|`|\bnew\b/;
const COMMENT = /\/\*[^]*?\*\/|\/\/.*/g;
const DECLARATION = /^var \w+(, \w+)*;$/gm;

/**
 * Gives the script with its constants declared under other names, and the `define` option that has esbuild put each
 * one's number, or that other name, in its place. That way esbuild does the finding, and knows a string from a name.
 */
export function separateConstants(bundle) {
  const known = createContext({});
  const define = {};
  const renamed = (name) => (Object.hasOwn(define, name) ? `${name}$` : name);
  const script = bundle.replace(DEFINITION, (definition, start, name, source) => {
    const value = CALL_OR_FUNCTION.test(source.replace(COMMENT, "")) ? undefined : evaluate(source, known);
    if (isLiteral(value)) define[name] = String(value);
    else if (source.startsWith("{") && value) {
      define[name] = `${name}$`;
      for (const [key, member] of Object.entries(value)) {
        if (isLiteral(member) && /^[a-z_]\w*$/i.test(key)) define[`${name}.${key}`] = String(member);
      }
    } else return definition;
    known[name] = value;
    return `${start}${renamed(name)} = ${source};`;
  });
  return { script: script.replace(DECLARATION, (names) => names.replace(/\w+/g, renamed)), define };
}

const isLiteral = (value) => Number.isFinite(value) && !Object.is(value, -0);

/** Undefined if it depends on anything but the constants that are known. */
function evaluate(source, known) {
  try {
    return runInContext(`(${source})`, known);
  } catch {
    return undefined;
  }
}
