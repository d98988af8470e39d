import * as path from "node:path";
import type { BuiltJob } from "../project/build.js";
import { STDIN } from "../project/inputs.js";
import type { Job } from "../project/jobs.js";
import { integrityOf, MANIFEST } from "../project/outputs.js";
import type { Round } from "../project/watch.js";
import { BootlaceError } from "../support/errors.js";
import { printingOnce } from "../support/warnings.js";
import { adjustmentLines, unmendedLines } from "./adjustments.js";
import type { Io } from "./io.js";
import {
  count,
  exitCodeOf,
  formatBytes,
  printError,
  printWarning,
  reportPath,
  withReportPath,
} from "./print.js";

export interface ReportFlags {
  adjustments?: boolean;
  json?: boolean;
  quiet?: boolean;
  watch?: boolean;
}

const ORIGINS = { precompiled: "precompiled", cache: "from the cache", compiled: "compiled" };

const INPUTS = { theme: "a theme", "themed-entry": "an entry with a theme", "as-it-stands": "as it stands" };

/** Such as `as it stands, on Bootstrap 5.1.3`, and a line that says whether it was compiled whole, and why. */
function described({ build, origin }: BuiltJob): string {
  if (!build) return "";
  const { input, framework, whole, addsBootstrap } = build;
  const place =
    whole?.file === undefined ? "" : ` (${[reportPath(whole.file), whole.line].filter(Boolean).join(":")})`;
  return [
    ` ${INPUTS[input]}${framework && `, on ${framework}`}`,
    whole && `Compiled whole: ${whole.reason}${place}.`,
    !whole &&
      origin === "compiled" &&
      input !== "theme" &&
      "Reused the framework's CSS, but for what your Sass changes.",
    addsBootstrap && "Bootstrap was added, since this file loads none. --passthrough builds the file alone.",
  ]
    .filter(Boolean)
    .join("\n  ");
}

/** Whether nothing but files decided the job, and it has nothing to say or to remove. A script may read anything. */
function isRepeatable({ input, files, writes }: Job, { origin, warnings }: BuiltJob): boolean {
  const hasScript = files.some((file) => /\.[cm]?js$/i.test(file));
  return origin !== "compiled" && warnings.length === 0 && input !== STDIN && !hasScript && !writes.clean;
}

function errorData(error: unknown): object {
  if (!(error instanceof BootlaceError)) return { message: String(error) };
  const { reason: message, code, file, line, column, frame, problems } = error;
  return withReportPath({ message, code, file, line, column, frame, problems: problems.map(withReportPath) });
}

/** Tells the user about one round of builds, theme by theme as each one ends. */
export class BuildReport implements Round {
  readonly #io: Io;
  readonly #flags: ReportFlags;
  readonly #started = Date.now();
  /** A problem in a file that many themes share is printed once. */
  readonly #warn = printingOnce((message) => printWarning(this.#io, { message }));
  readonly #errors = new Set<string>();
  /** In the order of the jobs, whichever ends first. */
  readonly #themes = new Map<Job, object | undefined>();
  #held = 0;
  #ended = 0;
  #failed = 0;
  #error: object | undefined;
  #removed: string[] | undefined;
  exitCode = 0;

  constructor(io: Io, flags: ReportFlags, [changed, ...more]: readonly string[] = []) {
    this.#io = io;
    this.#flags = flags;
    if (changed !== undefined)
      this.#say(`Changed: ${reportPath(changed)}${more.length > 0 ? ` and ${more.length} more` : ""}`);
  }

  start(jobs: readonly Job[]): void {
    for (const job of jobs) this.#themes.set(job, undefined);
  }

  held(): void {
    if (++this.#held % 25 === 0)
      this.#say(`Compiled ${this.#held + this.#ended} of ${this.#themes.size} themes.`);
  }

  removed(files: readonly string[]): void {
    if (files.length === 0) return;
    this.#removed = files.map(reportPath);
    this.#say(`Removed ${count(files.length, "older file")}.`);
  }

  async built(job: Job, output: BuiltJob): Promise<void> {
    const { json, quiet, watch } = this.#flags;
    const { css, file, warnings, adjustments, unmended } = output;
    warnings.forEach(this.#warn);
    const adjusted =
      (quiet || json) && !this.#flags.adjustments
        ? ""
        : adjustmentLines(job.name, adjustments, this.#flags.adjustments) +
          unmendedLines(job.name, unmended, this.#flags.adjustments);
    this.#io.err(adjusted);
    if (file === undefined && !json) return this.#io.out(String(css));
    const [bytes, gzipBytes] = [
      css.length,
      quiet && !json ? 0 : (await import("node:zlib")).gzipSync(css).length,
    ];
    const assets = output.assets.length > 0 ? `, ${count(output.assets.length, "asset")}` : "";
    const sizes = `${formatBytes(bytes)}, ${formatBytes(gzipBytes)} gzip${assets}`;
    const progress = this.#progress();
    const line =
      file === undefined || quiet
        ? ""
        : `${progress}${reportPath(file)}  ${sizes} (${ORIGINS[output.origin]})${described(output)}\n`;
    this.#io.err(line);
    if (this.#themes.size === 1 && !json && !watch && isRepeatable(job, output)) {
      const manifest = output.entry && path.join(path.dirname(file ?? ""), MANIFEST);
      this.#io.onIdle?.(adjusted + line, [
        ...output.files.map((each) => each.file),
        ...(manifest ? [manifest] : []),
      ]);
    }
    if (!json) return;
    this.#record(job, {
      ok: true,
      ...(file === undefined ? { css: String(css) } : { output: reportPath(file) }),
      map: output.map && reportPath(output.map),
      script: output.script && reportPath(output.script),
      assets: output.assets.map(reportPath),
      hash: output.hash,
      integrity: integrityOf(css),
      origin: output.origin,
      build: output.build && {
        ...output.build,
        whole: output.build.whole && withReportPath(output.build.whole),
      },
      bytes,
      gzipBytes,
      warnings: warnings.map(withReportPath),
      ...(adjustments.length > 0 && { adjustments }),
      ...(unmended.length > 0 && { unmended }),
    });
  }

  failed(job: Job, error: unknown): void {
    this.#failed++;
    if (this.#themes.size > 1) this.#io.err(`${this.#progress()}${job.name} failed\n`);
    this.#fail(error);
    this.#record(job, { ok: false, error: errorData(error) });
  }

  /** Reports an error that kept every theme from being built. */
  refused(error: unknown): void {
    this.#fail(error);
    this.#error = errorData(error);
  }

  end(): void {
    const { json, quiet, watch } = this.#flags;
    const total = this.#themes.size;
    if (total > 1 && (!quiet || this.#failed > 0)) {
      const built = this.#failed > 0 ? `${total - this.#failed} of ${total} themes` : `${total} themes`;
      this.#io.err(`Built ${built} in ${((Date.now() - this.#started) / 1000).toFixed(1)} s.\n`);
    }
    const result = {
      ok: this.exitCode === 0,
      error: this.#error,
      themes: [...this.#themes.values()],
      removed: this.#removed,
    };
    if (json) this.#io.out(`${JSON.stringify(result, null, watch ? 0 : 2)}\n`);
    if (watch) this.#say("Watching for changes.");
  }

  #say(line: string): void {
    if (!this.#flags.quiet) this.#io.err(`${line}\n`);
  }

  #fail(error: unknown): void {
    if (!this.#errors.has(String(error))) printError(this.#io, error);
    this.#errors.add(String(error));
    this.exitCode = Math.max(this.exitCode, exitCodeOf(error));
  }

  #record(job: Job, result: object): void {
    this.#themes.set(job, { name: job.name, input: job.input && reportPath(job.input), ...result });
  }

  #progress(): string {
    const total = String(this.#themes.size);
    return total === "1" ? "" : `[${String(++this.#ended).padStart(total.length)}/${total}] `;
  }
}
