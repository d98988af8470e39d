// One run: compiles each job, and writes its files.
import * as path from "node:path";
import type { CompiledTheme } from "../compile/types.js";
import { BootlaceError, type Warning } from "../support/errors.js";
import { writeAtomic } from "../support/files.js";
import { refuseWarnings } from "../support/warnings.js";
import type { Job } from "./jobs.js";
import { MANIFEST, outputOf, warningsOf, type Output } from "./outputs.js";
import { replacedBy, Sources } from "./sources.js";
import { watchedByError, type Watched } from "./watched.js";

export type BuiltJob = Output &
  Pick<CompiledTheme, "hash" | "origin" | "warnings" | "adjustments" | "unmended" | "build">;

/** Hears of a run as it goes. */
export interface Progress {
  start(jobs: readonly Job[]): void;
  /** The job has compiled, and its files wait for the others. */
  held(job: Job): void;
  built(job: Job, built: BuiltJob): Promise<void>;
  failed(job: Job, error: unknown): void;
  removed(files: readonly string[]): void;
}

/** What a job's last good build read, and what has stopped it since. */
export interface History {
  built?: Watched;
  failed?: Watched;
}

/**
 * Builds the `stale` ones of the jobs, and brings their histories up to date. One that fails does not stop
 * the rest. Only when all have compiled is it known what they read, so a job that would replace a file waits.
 */
export async function buildJobs(
  histories: ReadonlyMap<Job, History>,
  stale: readonly Job[],
  progress: Progress,
  signal?: AbortSignal,
): Promise<void> {
  const sources = new Sources();
  for (const [job, { built, failed }] of histories) {
    sources.add(job, job.files);
    if (!stale.includes(job)) sources.add(job, (failed ?? built)?.files);
  }
  const fail = (job: Job, error: unknown, watched: Watched): void => {
    if (!signal?.aborted) progress.failed(job, error);
    // A failed build stops early, so the files of the last good one stay watched.
    Object.assign(histories.get(job) ?? {}, { failed: watched });
  };
  const deliver = async (job: Job, built: BuiltJob, watched: Watched): Promise<void> => {
    try {
      await write(job, built, sources);
      Object.assign(histories.get(job) ?? {}, { built: watched, failed: undefined });
      await progress.built(job, built);
    } catch (error) {
      fail(job, error, watched);
    }
  };

  const held: Parameters<typeof deliver>[] = [];
  const queue = stale.values();
  const lane = async (): Promise<void> => {
    for (const job of queue) {
      if (signal?.aborted) return;
      const watched: Required<Watched> = { files: [], missing: [], globs: [] };
      try {
        const built = await compileJob(job, watched, signal);
        sources.add(job, watched.files);
        if (stale.length === 1 || !built.files.some(replacedBy)) await deliver(job, built, watched);
        else {
          held.push([job, built, watched]);
          progress.held(job);
        }
      } catch (error) {
        add(watched, watchedByError(error));
        sources.add(job, [...watched.files, ...(histories.get(job)?.built?.files ?? [])]);
        sources.unfinished = job;
        fail(job, error, watched);
      }
    }
  };
  progress.start(stale);
  // Twice the cores keeps the compilers busy while this thread finishes and writes, and holds few themes at once.
  const lanes = stale.length > 1 ? 2 * (await import("node:os")).availableParallelism() : 1;
  await Promise.all(Array.from({ length: lanes }, lane));
  for (const waiting of held) if (!signal?.aborted) await deliver(...waiting);

  const tidy = stale.filter((job) => job.writes.clean && !histories.get(job)?.failed);
  if (tidy.length > 0 && !signal?.aborted)
    progress.removed(await (await import("./clean.js")).removeStale(tidy, sources));
}

function add(watched: Required<Watched>, { files = [], missing = [], globs = [] }: Watched): void {
  Object.assign(watched, {
    files: [...watched.files, ...files],
    missing: [...watched.missing, ...missing],
    globs: [...watched.globs, ...globs],
  });
}

/** Adds to `watched` as it goes, so that a failure keeps what was known by then. */
async function compileJob(job: Job, watched: Required<Watched>, signal?: AbortSignal): Promise<BuiltJob> {
  const { theme, options, missing } = await job.load();
  add(watched, {
    missing,
    globs: options.content ? [{ patterns: [options.content].flat(), cwd: theme.root }] : [],
  });
  const compiled = await theme.compile({ ...options, signal, strict: false });
  add(watched, compiled);
  const warnings = warningsOf(job, compiled);
  if (options.strict) refuseWarnings(warnings);
  const warn = (warning: Warning): void => {
    if (options.strict) throw new BootlaceError(warning.message);
    warnings.push(warning);
  };
  const assets = compiled.assets.length;
  if (job.output === undefined && assets > 0) {
    const message = `The CSS refers to ${assets} asset${assets === 1 ? "" : "s"} that stdout cannot carry. Add -o to have them copied.`;
    warn({ message });
  }
  const output = await outputOf(job, theme, compiled, { ...options, signal }, warn);
  return {
    ...output,
    hash: compiled.hash,
    origin: compiled.origin,
    warnings,
    adjustments: compiled.adjustments,
    unmended: compiled.unmended,
    build: compiled.build,
  };
}

async function write(job: Job, { files, entry }: Output, sources: Sources): Promise<void> {
  const writeFiles = (): void => {
    sources.permit(job, files);
    for (const { file, content } of files) writeAtomic(file, content);
    sources.wrote(job, files);
  };
  if (entry === undefined || job.output === undefined) return writeFiles();
  const { dir, name } = path.parse(job.output);
  sources.refuse(job, path.join(dir, MANIFEST));
  const { readManifest, updateManifest } = await import("./manifest.js");
  // Even taking the lock would wake whatever watches the folder.
  if (JSON.stringify(readManifest(dir).get(name)) === JSON.stringify(entry)) return writeFiles();
  await updateManifest(dir, (entries) => {
    writeFiles();
    entries.set(name, entry);
  });
}
