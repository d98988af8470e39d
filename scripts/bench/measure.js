// Timings on a shared machine drift, so rivals take turns and only their medians are compared.
import { spawnSync } from "node:child_process";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/**
 * The median milliseconds of each case, by name. A case is a function, which may be asynchronous,
 * or `{ before, run, after }`, of which only `run` is timed. Each gets the number of the round,
 * and `after` also gets the result of `run`.
 */
export async function measure(cases, { runs = 15, warmups = 3 } = {}) {
  const entries = Object.entries(cases).map(([name, each]) => ({
    ...(typeof each === "function" ? { run: each } : each),
    name,
    times: [],
  }));
  for (let round = 0; round < warmups + runs; round++) {
    // The order turns each round, so that no case always inherits the same one's garbage.
    const order = round % 2 === 0 ? entries : entries.toReversed();
    for (const { before, run, after, times } of order) {
      await before?.(round);
      const start = performance.now();
      const result = await run(round);
      if (round >= warmups) times.push(performance.now() - start);
      await after?.(result, round);
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)]));
}

/** A case that runs a whole process and gives its stdout. It throws if the process fails, since failing is fast. */
export function command(file, args = [], { env, ...options } = {}) {
  return () => {
    const result = spawnSync(file, args, {
      encoding: "utf8",
      maxBuffer: 256 * 1024 * 1024,
      env: { ...process.env, ...env },
      ...options,
    });
    if (result.status === 0) return result.stdout;
    throw new Error(`${[file, ...args].join(" ")} failed: ${result.error?.message ?? result.stderr}`);
  };
}

/** A case that runs Node with these arguments. */
export function node(args, options) {
  return command(process.execPath, args, options);
}
