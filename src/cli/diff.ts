import { type Command, Option } from "commander";
import * as path from "node:path";
import { looksLikeBootstrap } from "../check/banners.js";
import { compareSides } from "../diff/report.js";
import { jobSide, onSide } from "../diff/sides.js";
import type { DiffOptions, Side } from "../diff/types.js";
import { type JobRequest, planJob, planJobs } from "../project/jobs.js";

import { STDIN } from "../project/inputs.js";
import { usedDiskCache } from "../support/bundles.js";
import { usageError, type Warning } from "../support/errors.js";
import { commaSeparated, strings } from "../support/option-rows.js";

import { levelOption, modeOption } from "./audit-flags.js";
import { annotationsFor, type Compared, markdownFor, textFor } from "./diff-report.js";
import type { Io } from "./io.js";
import { examples, printWarning, withReportPath } from "./print.js";
import { addFinishFlags, addThemeFlags, filled, readRequest } from "./theme-flags.js";
import { unoptimised } from "./unoptimised.js";

interface Flags extends Pick<DiffOptions, "level" | "mode" | "ignore" | "content" | "darkSelector"> {
  base?: string;
  format: "text" | "json" | "github" | "markdown" | "html";
  json?: boolean;
  exitCode?: boolean;
}

export function define(command: Command, io: Io): void {
  command
    .description("show what a change does to a stylesheet, and whether it breaks anything")
    .usage("[options] OLD NEW | [inputs...] --base REF")
    .argument(
      "[inputs...]",
      "two finished stylesheets or inputs of build; with --base, the themes to compare",
    )
    .option("--base <ref>", "compare the themes with themselves at this git revision", filled)
    .option(
      "--content <glob>",
      "find classes that these templates use and that are gone (repeatable)",
      (glob, earlier) => strings.read?.(filled(glob), earlier),
    )
    .addOption(levelOption())
    .addOption(modeOption())
    .option("--ignore <ids>", "skip the contrast of these pairs, as for audit (repeatable)", commaSeparated)
    .option("--exit-code", "exit with 1 on any change")
    .addOption(
      new Option("--format <format>", "how to report")
        .choices(["text", "json", "github", "markdown", "html"])
        .default("text"),
    )
    .addOption(new Option("--json", "the same as --format json").conflicts("format"));
  addFinishFlags(addThemeFlags(command))
    .addHelpText(
      "after",
      examples(
        "bootlace diff old.css new.css",
        'bootlace diff --base origin/main --content "src/**/*.html" --format markdown',
        "bootlace diff acme.scss --base HEAD --format html > diff.html",
      ),
    )
    .action(async (inputs: string[], flags: Flags) => {
      const { base, level, mode, ignore, content, darkSelector } = flags;
      if (base === undefined && inputs.length !== 2)
        throw usageError(
          "Name two sides, as in `bootlace diff old.css new.css`, or a git revision with --base.",
        );
      if (inputs.filter((input) => input === STDIN).length > (base === undefined ? 1 : 0))
        throw usageError("Stdin can be only one of two sides. Save it to a file.");
      const request = await readRequest(command, inputs, io);
      // Here the templates are searched, and prune nothing.
      delete request.options?.content;
      // Two finished stylesheets need no build, which is what would keep this code for the next run.
      if (request.options?.cache !== false) usedDiskCache("read");
      const themes: Compared[] = [];
      const compare = async (name: string, old: Side, next: Side, file?: string): Promise<void> => {
        if (!old.variables && !next.variables && !isBare(request))
          throw usageError(
            "The flags of a theme cannot change a finished stylesheet. Compare the theme's sources in its place.",
          );
        const report = await compareSides(old, next, { level, mode, ignore, content, darkSelector });
        if (!report.passes || (flags.exitCode && report.changed)) io.exitCode = 1;
        themes.push({ name, file, old, next, report });
      };
      const print = async (): Promise<void> =>
        io.out(await formatted(io, flags.json ? "json" : flags.format, themes));
      const onWarning = (warning: Warning): void => printWarning(io, warning);

      if (base === undefined) {
        const sideOf = (input = "", which: string): Promise<Side> =>
          onSide(`${which} side (${input})`, async () => {
            if (input === STDIN && looksLikeBootstrap("", request.stdin ?? ""))
              return { css: request.stdin as string };
            const own = { ...request, inputs: [input] };
            // The old side's warnings are past mending.
            return jobSide(await planJob(own), isBare(own), which === "new" ? { onWarning } : QUIET);
          });
        const [old, next] = inputs as [string, string];
        const [from, to] = [await sideOf(old, "old"), await sideOf(next, "new")];
        return unoptimised(from.css.length + to.css.length, async () => {
          await compare(`${old} → ${next}`, from, to, path.resolve(next));
          await print();
        });
      }

      const [{ checkOut }, { sidesAt }] = await Promise.all([
        import("../diff/revision.js"),
        import("../diff/base.js"),
      ]);
      const onOld = <T>(work: () => Promise<T> | T): Promise<T> => onSide(`old side (${base})`, work);
      const jobs = await onSide("new side (the working tree)", () => planJobs(request));
      // Both sides would be the stock Bootstrap, whatever has changed.
      if (jobs.every(({ input, files }) => input === undefined && files.length === 0))
        throw usageError(
          "There is no config here, so nothing says what to compare. Name your stylesheet, as in `bootlace diff site.scss --base main`, or run `bootlace init` first.",
        );
      const revision = await onOld(() => checkOut(base, process.cwd()));
      try {
        const olds = await sidesAt(revision, request, isBare(request), QUIET, onOld);
        for (const job of jobs) {
          const next = await onSide("new side (the working tree)", () =>
            jobSide(job, isBare(request), { onWarning }),
          );
          const old = olds.get(job.name) ?? { css: "", notes: [`There was no such theme at ${base}.`] };
          await compare(job.name, old, next, job.input ?? job.files[0]);
          olds.delete(job.name);
        }
        for (const [name, old] of olds) await compare(name, old, { css: "", notes: ["The theme is gone."] });
        // The page reads the old side's images.
        await print();
      } finally {
        revision.remove();
      }
    });
}

const QUIET = { onWarning() {}, strict: false };

/** Whether no flag changes what is built. */
const isBare = ({ options = {} }: JobRequest): boolean =>
  Object.entries(options).every(
    ([key, value]) => value === undefined || ["cache", "timeout", "darkSelector"].includes(key),
  );

async function formatted(io: Io, format: Flags["format"], themes: readonly Compared[]): Promise<string> {
  if (format === "html") return (await import("./diff-page.js")).pageFor(themes);
  if (format === "markdown") return markdownFor(themes);
  if (format === "github") return themes.map(annotationsFor).join("");
  if (format === "text") return themes.map((theme) => textFor(io, theme)).join("\n");
  const lineOf = ({ name, report }: Compared): string => {
    const [lostClasses, variables] = [
      report.lostClasses.map(withReportPath),
      report.variables.map(withReportPath),
    ];
    return `${JSON.stringify({ name, ...report, lostClasses, variables })}\n`;
  };
  return themes.map(lineOf).join("");
}
