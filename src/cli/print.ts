import * as path from "node:path";
import { BootlaceError, displayPath, formatProblem, type Warning } from "../support/errors.js";
import { ancestors, realPath } from "../support/files.js";
import { peek } from "../support/freshness.js";
import type { Io } from "./io.js";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

/** `text` in a colour, where the stream shows colours. */
export function paint(io: Io, stream: "stdout" | "stderr", style: keyof typeof STYLES, text: string): string {
  return io.hasColor(stream) ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

export function printWarning(io: Io, warning: Warning): void {
  io.err(`${paint(io, "stderr", "yellow", "warning:")} ${formatProblem(warning)}\n`);
}

/** Prints an error. Only a fault in Bootlace or in a plugin gets a stack. */
export function printError(io: Io, error: unknown): void {
  const text = error instanceof BootlaceError ? error.message : ((error as Error | null)?.stack ?? error);
  io.err(`${paint(io, "stderr", "red", "error:")} ${String(text)}\n`);
}

export function printJson(io: Io, value: unknown): void {
  io.out(`${JSON.stringify(value, null, 2)}\n`);
}

/** A path as reports give it: relative to the working folder where it is inside, with forward slashes. */
export function reportPath(file: string): string {
  return displayPath(file).replaceAll(path.sep, "/");
}

/** GitHub finds a file from the repository's root, wherever the step runs. */
function repositoryPath(file: string): string {
  if (!path.isAbsolute(file)) return file;
  const root =
    process.env.GITHUB_WORKSPACE || ancestors(process.cwd()).find((dir) => peek(path.join(dir, ".git")));
  // The working folder is known by its real path, and the workspace may be named through a link.
  const inside = (root ? [root, realPath(root)] : [])
    .map((dir) => path.relative(dir, file))
    .find((relative) => relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative));
  return inside?.replaceAll(path.sep, "/") ?? reportPath(file);
}

/** A line that GitHub Actions shows as an annotation on the file. */
export function githubAnnotation(level: "error" | "warning" | "notice", problem: Warning): string {
  const escape = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  const properties = Object.entries({
    file: problem.file && repositoryPath(problem.file),
    line: problem.line,
    col: problem.column,
  })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`);
  return `${`::${level} ${properties.join(",")}`.trimEnd()}::${escape(problem.message, /[%\r\n]/g)}\n`;
}

/** `1 theme`, `2 themes`. */
export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** A size in the decimal units that browsers show. */
export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** The examples that end a command's help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

/** A copy of `item` whose `file` is as reports give it. */
export function withReportPath<Item extends { file?: string }>(item: Item): Item {
  return item.file === undefined ? item : { ...item, file: reportPath(item.file) };
}

/** 2 for wrong usage, else 1. */
export function exitCodeOf(error: unknown): number {
  return error instanceof BootlaceError && error.code === "usage" ? 2 : 1;
}

export const modeName = ({ mode, ownMode }: { mode: string; ownMode?: string }): string => ownMode ?? mode;

/** The folder and name of a file that is not the user's say enough, and JSON has the whole path. */
export function shortPlace({ file, line, setBy }: { file?: string; line?: number; setBy?: string }): string {
  if (file === undefined) return "";
  const isOwn = setBy === undefined ? !file.includes("node_modules/") : setBy === "user";
  const short = isOwn ? file : file.split("/").slice(-2).join("/");
  return line === undefined ? short : `${short}:${line}`;
}
