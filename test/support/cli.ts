import { onTestFinished, vi } from "vitest";
import { run as runCli } from "../../src/cli/run.js";

/**
 * Starts the CLI in this process, in the project's folder. `args` is a list, or a string that is split at
 * spaces. A command that never exits is stopped by `stop()`, or when the test ends.
 */
export function start(dir, args, { stdin = "", color = false } = {}) {
  const controller = new AbortController();
  const before = process.cwd();
  const cli = {
    stdout: "",
    stderr: "",
    /** Waits until stderr and stdout together have matched `pattern` this many times. */
    printed: (pattern, times = 1) =>
      vi.waitFor(
        () => {
          const text = cli.stderr + cli.stdout;
          if ((text.match(new RegExp(pattern, "g")) ?? []).length >= times) return;
          throw new Error(`Expected ${pattern} ${times} times in:\n${text}`);
        },
        { timeout: 60_000, interval: 20 },
      ),
    stop() {
      controller.abort();
      return cli.exited;
    },
  };
  process.chdir(dir.root);
  cli.exited = runCli(typeof args === "string" ? args.split(" ").filter(Boolean) : args, {
    out: (text) => (cli.stdout += text),
    err: (text) => (cli.stderr += text),
    stdin: async () => Buffer.from(stdin),
    hasColor: () => color,
    signal: controller.signal,
    exitCode: 0,
  }).finally(() => process.chdir(before));
  onTestFinished(async () => void (await cli.stop()));
  return cli;
}

/** Runs the CLI to its end; see {@link start}. */
export async function run(dir, args, options) {
  const cli = start(dir, args, options);
  const code = await cli.exited;
  return { code, stdout: cli.stdout, stderr: cli.stderr };
}
