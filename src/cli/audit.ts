import { type Command, Option } from "commander";
import { planJobs } from "../project/jobs.js";
import { BootlaceError } from "../support/errors.js";
import { audit } from "../inspect/index.js";
import type { AuditOptions, AuditReport } from "../inspect/types.js";
import { finishedCss } from "../inspect/finished.js";
import { annotationsFor, textFor } from "./audit-report.js";
import type { Io } from "./io.js";
import { examples, printJson, printWarning, reportPath } from "./print.js";
import { addFinishFlags, addThemeFlags, readRequest } from "./theme-flags.js";

interface Flags extends Pick<
  AuditOptions,
  "level" | "mode" | "ignore" | "suggest" | "nonText" | "darkSelector"
> {
  format: "text" | "json" | "github";
  json?: boolean;
  strict?: boolean;
}

export function define(command: Command, io: Io): void {
  const level = new Option("--level <level>", "the WCAG level to meet").choices(["AA", "AAA"]).default("AA");
  const parseLevel = level.parseArg;
  level.argParser((text: string) => parseLevel?.(text.toUpperCase(), ""));
  command
    .description("check the contrast of a theme's text against WCAG 2.2")
    .argument("[inputs...]", "themes, as for build, or finished Bootstrap stylesheets")
    .addOption(level)
    .addOption(new Option("--mode <mode>", "check one colour mode (default: all)").choices(["light", "dark"]))
    .option(
      "--ignore <ids>",
      "skip these pairs; * stands for any text (repeatable)",
      (ids, earlier: string[] = []) => [...earlier, ...ids.split(/[\s,]+/).filter(Boolean)],
    )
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
      ),
    )
    .action(async (inputs: string[], flags: Flags) => {
      const { level, mode, ignore, suggest, nonText, json, format = "text" } = flags;
      const themes: (AuditReport & { name: string })[] = [];
      for (const job of await planJobs(await readRequest(command, inputs, io))) {
        const settings = { level, mode, ignore, suggest, nonText };
        const css = finishedCss(job.input);
        const loaded = css === undefined ? await job.load() : undefined;
        if (loaded === undefined) refuseThemeFlags(command);
        const report = await (loaded
          ? audit(loaded.theme, {
              ...loaded.options,
              ...settings,
              onWarning: (warning) => printWarning(io, warning),
            })
          : audit(css ?? "", { ...settings, darkSelector: flags.darkSelector }));
        const strict = loaded?.options.strict ?? flags.strict;
        if (!report.passes || (strict && report.unmeasured.length > 0)) io.exitCode = 1;
        themes.push({ name: job.name, ...report });
        if (json || format === "json") continue;
        if (format === "github") io.out(annotationsFor(job, report));
        else io.out(`${themes.length > 1 ? "\n" : ""}${textFor(io, job.name, report)}`);
      }
      if (json || format === "json")
        printJson(io, { passes: io.exitCode === 0, themes: withReportPaths(themes) });
    });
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
