/**
 * Runs work that is over before V8 could repay the cost of optimising it. From source that is all. In the command's
 * bundle this module is replaced by src/cli/v8-flags.ts, which may also tell V8 so.
 */
export function unoptimised(work: () => void): void {
  work();
}
