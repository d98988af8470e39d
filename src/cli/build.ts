import type { Command } from "commander";
import { buildJobs } from "../project/build.js";
import { findConfig } from "../project/find.js";
import { planJobs, type JobRequest } from "../project/jobs.js";
import { checkOutputs } from "../project/outputs.js";
import { BootlaceError } from "../support/errors.js";
import { OPTIONS, OUTPUT_OPTIONS } from "../support/option-table.js";
import { BuildReport, type ReportFlags } from "./build-report.js";
import type { Io } from "./io.js";
import { examples } from "./print.js";
import { addFinishFlags, addFlags, addThemeFlags, readRequest } from "./theme-flags.js";

export function define(command: Command, io: Io): void {
  command
    .description("compile themes to CSS")
    .argument("[inputs...]", ".scss, .css or _brand.yml files, globs, or - for stdin; each is one theme");
  const { output, sourceMap, strict } = OPTIONS;
  addFlags(command, { output }).option("-w, --watch", "build again whenever a source changes");
  addFlags(command, { ...OUTPUT_OPTIONS, sourceMap, strict })
    .option("--adjustments", "list each colour that --readable changes, and the text that it leaves")
    .option("--json", "report on stdout as JSON")
    .option("-q, --quiet", "print only warnings and errors");
  addFinishFlags(addThemeFlags(command))
    .addHelpText(
      "after",
      examples(
        "bootlace build acme.scss --preset flatly -o dist/acme.css",
        'bootlace build --set "primary=#7a1f5c" --color "moss=#3b6e22" > site.css',
        'bootlace build "themes/*.scss" -o dist --hash',
        'bootlace build _brand.yml --fonts local --content "site/**/*.html" -o site/css',
        "bootlace build --watch      # the themes of bootlace.config.js",
      ),
    )
    .action(async (inputs: string[], flags: ReportFlags) => {
      const request = await readRequest(command, inputs, io);
      refuseEmpty(request);
      if (flags.watch) {
        const { watchJobs } = await import("../project/watch.js");
        return watchJobs(request, (changed) => new BuildReport(io, flags, changed), io.signal);
      }
      const report = new BuildReport(io, flags);
      try {
        const jobs = await planJobs(request);
        checkOutputs(jobs, false);
        await buildJobs(new Map(jobs.map((job) => [job, {}])), jobs, report, io.signal);
      } catch (error) {
        report.refused(error);
      }
      report.end();
      io.exitCode = report.exitCode;
    });
}

/** A bare `bootlace build` in the wrong folder must not pass by printing stock Bootstrap. */
function refuseEmpty({ inputs = [], config, options = {} }: JobRequest): void {
  const hasFlags = config !== undefined || Object.values(options).some((value) => value !== undefined);
  if (inputs.length > 0 || hasFlags || findConfig(process.cwd()) !== undefined) return;
  throw new BootlaceError(
    "There is nothing to build: this folder has no bootlace.config.js. Name a file or a --preset, or run `bootlace init`.",
    { code: "usage" },
  );
}
