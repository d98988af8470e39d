import { type Command, Option } from "commander";
import * as path from "node:path";
import { planJobs } from "../project/jobs.js";
import { BootlaceError, usageError } from "../support/errors.js";
import {
  type Accepted,
  againstBaseline,
  isAccepted,
  readBaseline,
  updated,
  writeBaseline,
} from "../inspect/baseline.js";
import type { AuditOptions } from "../inspect/types.js";
import { readText } from "../support/files.js";
import { commaSeparated, strings } from "../support/option-rows.js";
import { levelOption, modeOption } from "./audit-flags.js";
import { annotationsFor, type Audited, textFor } from "./audit-report.js";
import type { Io } from "./io.js";
import { examples, printJson, printWarning, reportPath } from "./print.js";
import { addFinishFlags, addThemeFlags, filled, readRequest } from "./theme-flags.js";
import { isSixCss } from "../bootstrap/six/marks.js";

const MAX_STYLESHEET_BYTES = 16 * 1024 * 1024;

interface Flags extends Pick<
  AuditOptions,
  "level" | "mode" | "ignore" | "suggest" | "nonText" | "darkSelector" | "content" | "safelist"
> {
  format: "text" | "json" | "github";
  json?: boolean;
  strict?: boolean;
  baseline?: string;
  updateBaseline?: boolean;
}

export function define(command: Command, io: Io): void {
  command
    .description("check the contrast of a theme's text against WCAG 2.2")
    .argument("[inputs...]", "themes, as for build, or finished Bootstrap stylesheets")
    .addOption(levelOption())
    .addOption(modeOption())
    .option("--ignore <ids>", "skip these pairs; * stands for any text (repeatable)", commaSeparated)
    .option(
      "--content <glob>",
      "measure only the components that these templates use (repeatable)",
      (glob, earlier) => strings.read?.(filled(glob), earlier),
    )
    .option("--baseline <file>", "fail only on pairs that are new or worse than this file says", filled)
    .option("--update-baseline", "write today's failures to that file")
    .option("--non-text", "also fail on edges of controls, checked states and focus rings below 3:1")
    .option("--no-suggest", "skip the search for variables and colours that pass")
    .option("--strict", "fail on warnings, and on pairs that cannot be measured")
    .addOption(
      new Option("--format <format>", "how to report").choices(["text", "json", "github"]).default("text"),
    )
    .addOption(new Option("--json", "the same as --format json").conflicts("format"));
  addFinishFlags(addThemeFlags(command))
    .addHelpText(
      "after",
      examples(
        "bootlace audit --preset flatly",
        'bootlace audit acme.scss --mode light --ignore "btn-outline-*" --format github',
        "bootlace audit --baseline contrast.json --update-baseline",
      ),
    )
    .action(async (inputs: string[], flags: Flags) => {
      const {
        level,
        mode,
        ignore,
        suggest,
        nonText,
        darkSelector,
        content,
        safelist,
        json,
        format,
        updateBaseline,
      } = flags;
      if (updateBaseline && flags.baseline === undefined)
        throw usageError("--update-baseline needs a file. Add --baseline FILE.");
      const file = flags.baseline && path.resolve(flags.baseline);
      const baseline = file ? readBaseline(file, updateBaseline === true) : undefined;
      const request = await readRequest(command, inputs, io);
      const jobs = await planJobs(request);
      // A theme keeps its baseline when it is renamed.
      const sole =
        !updateBaseline && !request.only && jobs.length === 1 && baseline?.size === 1
          ? [...baseline.values()][0]
          : undefined;
      const themes: (Audited & { name: string })[] = [];
      for (const job of jobs) {
        const settings = { level, mode, ignore, suggest, nonText };
        const css = finishedCss(job.input);
        const loaded = css === undefined ? await job.load() : undefined;
        if (loaded === undefined) refuseThemeFlags(command);
        // A bundler puts a hash in the name, which changes with every edit.
        const key = loaded ? job.name : job.name.replace(/[.-](?=\w*\d)\w{8,}$/, "");
        const accepted: Accepted = baseline?.get(key) ?? sole ?? new Map();
        const options: AuditOptions = loaded
          ? { ...loaded.options, ...settings, onWarning: (warning) => printWarning(io, warning) }
          : { ...settings, darkSelector, content, safelist };
        const { NO_BOOTSTRAP, runAudit } = await import("../inspect/audit.js");
        const measured = await runAudit(
          loaded?.theme ?? css ?? "",
          options,
          (pair) => updateBaseline || isAccepted(accepted, pair),
        ).catch((error: unknown) => {
          // A config often has stylesheets without Bootstrap beside the one that has it.
          const isLastChance = themes.length === 0 && job === jobs.at(-1);
          if (!(error instanceof BootlaceError) || error.reason !== NO_BOOTSTRAP || isLastChance) throw error;
          io.err(`${job.name}: not audited, since it has no Bootstrap.\n`);
        });
        if (!measured) continue;
        const now = updateBaseline ? updated(accepted, measured.pairs, settings) : accepted;
        const { mended } = againstBaseline(accepted, measured.pairs);
        const report = {
          ...measured,
          ...(baseline && { baseline: { ...againstBaseline(now, measured.pairs), mended } }),
        };
        baseline?.set(key, now);
        const strict = loaded?.options.strict ?? flags.strict;
        if (!report.passes || (strict && report.unmeasured.length > 0)) io.exitCode = 1;
        themes.push({ name: job.name, ...report });
        if (json || format === "json") continue;
        if (format === "github") io.out(annotationsFor(job, report));
        else io.out(`${themes.length > 1 ? "\n" : ""}${textFor(io, job.name, report)}`);
      }
      if (file && baseline && updateBaseline) {
        writeBaseline(file, baseline);
        io.err(`Wrote ${reportPath(file)}.\n`);
      }
      if (json || format === "json")
        printJson(io, { passes: io.exitCode === 0, themes: withReportPaths(themes) });
    });
}

/** The text of an input that is a whole Bootstrap already, and so no layer to compile. */
function finishedCss(input: string | undefined): string | undefined {
  if (input === undefined || !/\.css$/i.test(input)) return undefined;
  const css = readText(input, MAX_STYLESHEET_BYTES);
  return (/body-color-rgb\s*:/.test(css) || isSixCss(css)) &&
    /box-sizing\s*:/.test(css) &&
    /\*!\s[^/]{0,9}Boot(strap|swatch)/.test(css)
    ? css
    : undefined;
}

const OWN_FLAGS = [
  "level",
  "mode",
  "ignore",
  "suggest",
  "nonText",
  "darkSelector",
  "strict",
  "format",
  "json",
  "config",
  "theme",
  "cache",
  "content",
  "safelist",
  "baseline",
  "updateBaseline",
];

function refuseThemeFlags(command: Command): void {
  const flag = command.options.find(
    (option) =>
      !OWN_FLAGS.includes(option.attributeName()) &&
      command.getOptionValueSource(option.attributeName()) === "cli",
  );
  if (flag === undefined) return;
  throw new BootlaceError(
    `${flag.long} cannot change a finished stylesheet. Audit the theme's source in its place.`,
    {
      code: "usage",
    },
  );
}

function withReportPaths(value: unknown): unknown {
  return JSON.parse(
    JSON.stringify(value, (key, item: string) => (key === "file" && item ? reportPath(item) : item)),
  );
}
