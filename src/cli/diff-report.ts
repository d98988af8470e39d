// The formats of `bootlace diff` that are text.
import { summarize } from "../diff/summary.js";
import type { DiffReport, Side } from "../diff/types.js";
import { type OutlineSection, type Line, outlineOf, printable, sizeLine, withPlace } from "./diff-outline.js";
import type { Io } from "./io.js";
import { githubAnnotation, paint } from "./print.js";
import { swatch } from "./swatch.js";

/** One theme's two sides, and what differs. */
export interface Compared {
  readonly name: string;
  /** The new side's input. */
  readonly file?: string;
  readonly old: Side;
  readonly next: Side;
  readonly report: DiffReport;
}

const MOST_LINES = { error: 30, warning: 10, mended: 8, set: 20, detail: 8 };
const MOST_BLOCKS = 50;
/** GitHub refuses a comment of more than 65,536 characters. */
const COMMENT_LENGTH = 60_000;
const SEE_ALL = "--format html or json has them all.";

function shortened({ kind, lines }: OutlineSection): readonly Line[] {
  const most = MOST_LINES[kind];
  return lines.length > most + 1
    ? [...lines.slice(0, most), { text: `… and ${lines.length - most} more lines` }]
    : lines;
}

export function textFor(io: Io, { name, report }: Compared): string {
  const styles = { error: "red", warning: "yellow", mended: "green", set: "bold", detail: "bold" } as const;
  const outline = outlineOf(report);
  const blocks = outline.slice(0, MOST_BLOCKS).map((block) => {
    const lines = shortened(block).map(
      (line) =>
        `  ${line.pair ? swatch(io, line.pair.background, line.pair.foreground) : ""}${withPlace(line)}`,
    );
    return [paint(io, "stdout", styles[block.kind], block.title), ...lines].join("\n");
  });
  if (outline.length > MOST_BLOCKS)
    blocks.push(`… and ${outline.length - MOST_BLOCKS} more components. ${SEE_ALL}`);
  const verdict = paint(
    io,
    "stdout",
    report.passes ? "green" : "red",
    `${printable(name)}: ${summarize(report)}`,
  );
  return `${[...blocks, `${sizeLine(report)}\n${verdict}`].join("\n\n")}\n`;
}

export function annotationsFor({ name, file, report }: Compared): string {
  // What broke is most likely the doing of a variable that was set.
  const cause = report.variables.find((variable) => variable.file) ?? { file, line: undefined };
  const annotations = outlineOf(report).flatMap(({ kind, title, lines }) =>
    (kind === "detail" ? [] : lines).slice(0, kind === "error" ? undefined : MOST_LINES[kind]).map((line) =>
      githubAnnotation(kind === "error" || kind === "warning" ? kind : "notice", {
        message: `${name}: ${title.replace(/ \(\d+\)$/, "")}: ${line.text}`,
        ...(line.file
          ? { file: line.file, line: line.line }
          : line.pair && { file: cause.file, line: cause.line }),
      }),
    ),
  );
  return (
    annotations.join("") +
    githubAnnotation("notice", { message: `${name}: ${summarize(report)} ${sizeLine(report)}` })
  );
}

/** The backticks that `text` cannot close. */
const fenceFor = (text: string, least: number): string =>
  "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));

/** Users' text is only ever in code, where it is neither markup, a link nor a mention. A component's name is a plain word. */
export function markdownFor(themes: readonly Compared[]): string {
  const parts = themes.map(({ name, report }) => {
    const tick = fenceFor(name, 1);
    let text = `### ${tick} ${printable(name)} ${tick}\n\n${report.passes ? "" : "**Fails.** "}${summarize(report)} ${sizeLine(report)}\n`;
    for (const block of outlineOf(report)) {
      const lines = shortened(block).map(withPlace).join("\n");
      const code = `${fenceFor(lines, 3)}text\n${lines}\n${fenceFor(lines, 3)}`;
      const part =
        block.kind === "detail"
          ? `\n<details><summary>${block.title}</summary>\n\n${code}\n\n</details>\n`
          : `\n#### ${block.title}\n\n${code}\n`;
      if (text.length + part.length > COMMENT_LENGTH / themes.length)
        return `${text}\nMore changes follow. ${SEE_ALL}\n`;
      text += part;
    }
    return text;
  });
  return parts.join("\n");
}
