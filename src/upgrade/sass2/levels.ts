// Sass text one level of brackets at a time, so that a pattern can find operands and arguments.
import type { Source } from "../../sass/syntax/document.js";
import { syntaxOf } from "../../sass/syntax/sources.js";
import { isSign, tokenize } from "../../sass/syntax/tokens.js";
import type { Range } from "../../support/strings.js";

/** A whole file, or the inside of one pair of brackets or one interpolation. */
export interface BracketLevel extends Range {
  readonly opener: "" | "(" | "[" | "#{";
  /** The text, with comments as spaces, strings as `"`, interpolation as `§`, and `_` inside brackets. */
  code: string;
  /** What the parentheses belong to, as in `color.mix`, `@include a` or `@mixin a`. Otherwise `""`. */
  readonly callee: string;
  readonly parent?: BracketLevel;
  readonly isIndented?: boolean;
}

/** Whether the project or a package defines the function that a callee, such as `half` or `kit.half`, names. */
export type IsDefined = (callee: string) => boolean;

/** Replaces a range. `part` gives the text of a range inside it, with the rewrites that lie in there. */
export interface Rewrite extends Range {
  write(part: (range: Range) => string, module: (name: string) => string): string;
}

const CALLEE =
  /(?:(?:@(?:include|mixin|function)\s+|(?<=^|;\s*)[+=])[\w.-]+\s*|@content\s*|@?(?:-\w|\w)[\w.-]*)$/;

export function levelsOf(source: Source): BracketLevel[] {
  const { text } = source;
  const isIndented = syntaxOf(source) === "indented";
  // There a comment takes in the lines that are indented below it.
  const plain = isIndented
    ? text.replace(/^([ \t]*)\/[/*].*(?:\n+\1[ \t].*)*/gm, (comment) => comment.replace(/./g, " "))
    : text;
  let level: BracketLevel = { start: 0, end: text.length, opener: "", code: "", callee: "", isIndented };
  const levels: BracketLevel[] = [];
  let [at, recent] = [0, ""];
  const add = (code: string): void => {
    level.code += code;
    recent = (recent + code).slice(-100);
  };
  for (const token of tokenize(plain)) {
    const { kind, start, end } = token;
    add(plain.slice(at, start).replace(/\n/g, isIndented && !level.parent ? ";" : "\n"));
    at = end;
    if (kind === "#{" || isSign(token, "([")) {
      const callee = (token.text === "(" && CALLEE.exec(recent)?.[0]) || "";
      level = { start: end, end, opener: token.text as "(", code: "", callee, parent: level };
      recent = "(";
    } else if (level.parent && (kind === "#}" || isSign(token, ")]"))) {
      const { opener, code, parent } = level;
      levels.push({ ...level, end: start });
      level = parent;
      add(kind === "#}" ? "§".repeat(code.length + 3) : opener + "_".repeat(code.length) + token.text);
    } else if (kind === "comment" || kind === "silent") add(" ".repeat(end - start));
    else add(kind === "string" || kind === "url" || kind === "raw" ? '"'.repeat(end - start) : token.text);
  }
  return [...levels, level];
}

/** The heads of the blocks around an offset, from the outside in, and last its own statement up to there. */
export function headsOf(level: BracketLevel, at: number): string[] {
  if (level.parent) return headsOf(level.parent, at);
  const heads: string[] = [];
  for (const [, text = "", stop] of level.code.slice(0, at).matchAll(/([^;{}]*)([;{}]|$)/gy)) {
    const indent = text.search(/\S/);
    if (level.isIndented && indent !== -1) while ((heads.at(-1)?.search(/\S/) ?? -1) >= indent) heads.pop();
    if (stop === "}") heads.pop();
    else if (stop !== ";" || (level.isIndented && indent !== -1)) heads.push(text);
    if (stop === "") break;
  }
  return heads.map((head) => head.trim());
}

/** The comma-separated parts of a level, without the space around them. */
export function argumentsOf({ code, start }: BracketLevel): (Range & { code: string })[] {
  return Array.from(code.matchAll(/[^\s,](?:[^,]*[^\s,])?/g), ({ 0: part, index }) => ({
    start: start + index,
    end: start + index + part.length,
    code: part,
  }));
}
