import * as path from "node:path";
import type { Job } from "../project/jobs.js";
import { formatProblem } from "../support/errors.js";
import { type BaselineResult, entryOf } from "../inspect/baseline.js";
import { colorName } from "../inspect/notes.js";
import type { AuditReport, ContrastFailure } from "../inspect/types.js";
import type { Io } from "./io.js";
import { count, githubAnnotation, modeName, paint, reportPath } from "./print.js";
import { swatch } from "./swatch.js";

export type Audited = AuditReport & { readonly baseline?: BaselineResult };

interface Finding {
  readonly failure: ContrastFailure;
  /** Such as `btn-warning, btn-warning:hover (light and dark)`. */
  readonly subject: string;
}

/** Failures with the same colours and the same fix are one finding. */
function findings({ failures }: AuditReport): Finding[] {
  const groups = new Map<string, ContrastFailure[]>();
  for (const failure of failures) {
    const { foreground, background, required, fix } = failure;
    const key = [
      foreground,
      background,
      required,
      fix?.variable,
      fix?.color,
      fix?.perMode && fix.mode,
    ].join();
    groups.set(key, [...(groups.get(key) ?? []), failure]);
  }
  return [...groups.values()].map((group) => {
    const idsByModes = new Map<string, Set<string>>();
    for (const { id } of group) {
      const modes = group.flatMap((other) => (other.id === id ? modeName(other) : [])).join(" and ");
      idsByModes.set(modes, (idsByModes.get(modes) ?? new Set<string>()).add(id));
    }
    const subject = [...idsByModes].map(([modes, ids]) => `${[...ids].join(", ")} (${modes})`).join("; ");
    return { failure: group[0] as ContrastFailure, subject };
  });
}

function fault(failure: ContrastFailure, { baseline }: Audited): string {
  const { foreground, background, ratio, required } = failure;
  const was = baseline?.worse[entryOf(failure)];
  return `${colorName(foreground)} on ${colorName(background)} is ${ratio}:1, below ${required}:1.${was ? ` The baseline has ${was}:1.` : ""}`;
}

const mendedLines = ({ baseline }: Audited): string[] =>
  baseline?.mended.length
    ? [`These now pass, and --update-baseline drops them: ${baseline.mended.join(", ")}.`]
    : [];

function advice({ id, fix, textColor }: ContrastFailure): string {
  if (fix === undefined && id.startsWith("non-text/")) return textColor ? `${textColor} would pass.` : "";
  if (fix === undefined) {
    return textColor ? `Text in ${textColor} would pass.` : "No text colour passes on this background.";
  }
  const [first, ...others] = fix.breaks;
  const more = others.length > 0 ? ` and ${count(others.length, "other pair")}` : "";
  const rule = textColor ? ` A rule that makes just this text ${textColor} avoids that.` : "";
  const cost = first ? ` Then ${first.id} (${first.mode})${more} would fail.${rule}` : "";
  const change = fix.perMode ? `the ${fix.mode} value of $${fix.variable} to` : `$${fix.variable}:`;
  return `Set ${change} ${fix.color} for ${fix.ratio}:1.${cost}`;
}

function summary(name: string, { level, pairs, failures, unmeasured, baseline }: Audited): string {
  const result =
    failures.length === 0
      ? `all ${count(pairs.length, "pair")} meet`
      : `${failures.length} of ${count(pairs.length, "pair")} ${failures.length === 1 ? "fails" : "fail"}`;
  const skipped = unmeasured.length > 0 ? `; ${unmeasured.length} could not be measured` : "";
  if (baseline?.accepted) {
    const fresh =
      failures.length === 0
        ? "no pair is"
        : `${count(failures.length, "pair")} ${failures.length === 1 ? "is" : "are"}`;
    return `${name}: ${fresh} new or worse; the baseline accepts ${baseline.accepted} of ${pairs.length} below WCAG 2.2 ${level}${skipped}.`;
  }
  return `${name}: ${result} WCAG 2.2 ${level}${skipped}.`;
}

function unmeasuredLines({ unmeasured }: AuditReport): string[] {
  return [...new Set(unmeasured.map(({ reason }) => reason))].map((reason) => {
    const ids = new Set(unmeasured.flatMap((pair) => (pair.reason === reason ? pair.id : [])));
    return `Check in a browser, because ${reason}: ${[...ids].join(", ")}.`;
  });
}

const MOST_COMPONENTS = 30;

function componentLines({ unmeasuredComponents: all }: AuditReport): string[] {
  const more = all.length > MOST_COMPONENTS ? ` and ${all.length - MOST_COMPONENTS} more` : "";
  const names = all.slice(0, MOST_COMPONENTS).join(", ") + more;
  return all.length > 0 ? [`Not measured, since the audit has no markup for them: ${names}.`] : [];
}

export function textFor(io: Io, name: string, report: Audited): string {
  const label = (style: "red" | "yellow" | "bold", text: string): string => paint(io, "stdout", style, text);
  const blocks = [
    ...findings(report).map(({ failure, subject }) => {
      const { file, line } = failure.fix ?? {};
      const place = file === undefined ? "" : `\n  ${[reportPath(file), line].filter(Boolean).join(":")}`;
      const sample = swatch(io, failure.background, failure.foreground);
      return `${label("red", "fail:")} ${subject}\n  ${sample}${fault(failure, report)}\n  ${advice(failure)}${place}`;
    }),
    ...unmeasuredLines(report).map((line) => `${label("yellow", "unknown:")} ${line}`),
    ...componentLines(report).map((line) => `${label("bold", "note:")} ${line}`),
    ...mendedLines(report).map((line) => `${label("bold", "mended:")} ${line}`),
    ...report.notes.map((note) => `${label("bold", "note:")} ${formatProblem(note)}`),
    paint(io, "stdout", report.passes ? "green" : "red", summary(name, report)),
  ];
  return `${blocks.join("\n\n")}\n`;
}

export function annotationsFor(job: Job, report: Audited): string {
  const isPath = (file?: string): boolean => file !== undefined && path.isAbsolute(file);
  const fallback = { file: isPath(job.input) ? job.input : job.files[0] };
  const annotate = (
    level: "error" | "warning" | "notice",
    text: string,
    { file, line }: { file?: string; line?: number } = {},
  ): string =>
    githubAnnotation(level, {
      message: `${job.name}: ${text}`,
      ...(isPath(file) ? { file, line } : fallback),
    });
  return [
    ...findings(report).map(({ failure, subject }) =>
      annotate("error", `${subject}: ${fault(failure, report)} ${advice(failure)}`, failure.fix),
    ),
    ...unmeasuredLines(report).map((line) => annotate("warning", line)),
    ...[...componentLines(report), ...mendedLines(report)].map((line) => annotate("notice", line)),
    ...report.notes.map((note) => annotate("notice", note.message, note)),
    githubAnnotation("notice", { message: summary(job.name, report) }),
  ].join("");
}
