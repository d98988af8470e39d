import type { Job } from "../config/jobs.js";
import type { Watched } from "../config/watcher.js";
import { BootlaceError, type Warning } from "../errors.js";
import type { BuildReport } from "./build-report.js";
import { inlineOutput, writeOutput } from "./output.js";
import { count } from "./print.js";

/** How a job ended: with the compiled theme's files, or with an error. */
export type OnEnd = (job: Job, result: { watched: Watched } | { error: unknown }) => void;

/** Builds and writes each job. One that fails does not stop the rest. */
export async function buildJobs(
  jobs: readonly Job[],
  report: BuildReport,
  signal?: AbortSignal,
  onEnd?: OnEnd,
): Promise<void> {
  report.start(jobs);
  const queue = jobs.values();
  // Twice the cores keeps the compilers busy while this thread finishes and writes, and holds few themes at once.
  const lanes = jobs.length > 1 ? 2 * (await import("node:os")).availableParallelism() : 1;
  const lane = async (): Promise<void> => {
    for (const job of queue) {
      if (signal?.aborted) return;
      try {
        await buildJob(job, report, signal, onEnd);
      } catch (error) {
        if (!signal?.aborted) report.failed(job, error);
        onEnd?.(job, { error });
      }
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}

async function buildJob(job: Job, report: BuildReport, signal?: AbortSignal, onEnd?: OnEnd): Promise<void> {
  const { theme, options } = await job.load();
  const compiled = await theme.compile({ ...options, signal });
  onEnd?.(job, { watched: { files: compiled.files, missing: compiled.missing } });
  if (job.output !== undefined) {
    return report.built(
      job,
      compiled,
      await writeOutput(job, job.output, compiled, theme.root),
      compiled.warnings,
    );
  }
  const warnings: Warning[] = [...compiled.warnings];
  if (compiled.assets.length > 0) {
    const message = `The CSS refers to ${count(compiled.assets.length, "asset")} that stdout cannot carry. Add -o to have them copied.`;
    if (options.strict) throw new BootlaceError(message);
    warnings.push({ message });
  }
  report.built(job, compiled, inlineOutput(compiled, theme.root), warnings);
}
