import * as yaml from "yaml";
import { BootlaceError } from "../support/errors.js";
import { excerpt } from "../support/excerpt.js";
import { childPath, limiter, MAX_DEPTH, type Field, type TextRun } from "./field.js";
import type { Report } from "./report.js";

const HEX_COMMENT = /^[ \t]*:[ \t]*(?:&\S+[ \t]+)?(#[\da-f]{3,8})(?![\w-])/i;
/** A line's indentation, with its key and the space after that. */
const LINE_START = /^[ \u00a0-]*(?:\w[\w .-]{0,200}:[ \u00a0]*)?/gm;

const spanOf = ([start, end]: yaml.Range): TextRun => ({ offset: start, length: end - start });

/** Text that is copied from a web page has no-break spaces, which YAML would read as part of a key. */
export function withPlainSpaces(text: string): string {
  return text.replace(LINE_START, (start) => start.replaceAll("\u00a0", " "));
}

/** The fields of a YAML text. Syntax errors are thrown, and other problems go to `report`. */
export function fieldOfYaml(written: string, report: Report): Field {
  const text = withPlainSpaces(written);
  checkNesting(text, report);
  const lines = new yaml.LineCounter();
  // The library's own check for repeated keys, and its look-up of aliases, take quadratic time.
  const document = yaml.parseDocument(text, {
    lineCounter: lines,
    uniqueKeys: false,
    prettyErrors: false,
    schema: "core",
  });
  for (const error of document.errors.slice(0, 10)) reportSyntax(error, text, report);
  report.finish();

  const visit = limiter();
  const targets = aliasTargets(document);

  function convert(node: yaml.ParsedNode | null, path: string, depth: number, keySpan?: TextRun): Field {
    const span = node && node.range[1] > node.range[0] ? spanOf(node.range) : keySpan;
    visit(depth, () => report.where(span));
    const place = { path, span, keySpan, line: lines.linePos(span?.offset ?? 0).line };
    if (yaml.isAlias(node)) {
      const target = targets.get(node);
      if (target) return { ...convert(target, path, depth + 1), keySpan };
      report.error(
        `The alias *${excerpt(node.source)} has no anchor above it. Mark a value with &${excerpt(node.source)}.`,
        span,
      );
      return { ...place, value: null };
    }
    if (yaml.isSeq(node)) {
      return {
        ...place,
        value: node.items.map((item, index) =>
          convert(item as yaml.ParsedNode, childPath(path, index), depth + 1),
        ),
      };
    }
    if (yaml.isMap(node)) return { ...place, value: pairsOf(node, path, depth) };
    if (node === null || node.value === null) {
      if (keySpan) reportHexComment(text, keySpan.offset + keySpan.length, report);
      return { ...place, value: null };
    }
    const value =
      typeof node.value === "number" || typeof node.value === "boolean" ? node.value : node.source;
    const isBlock = node.type === "BLOCK_LITERAL" || node.type === "BLOCK_FOLDED";
    return { ...place, value, text: node.source, line: place.line + (isBlock ? 1 : 0) };
  }

  function pairsOf(map: yaml.YAMLMap.Parsed, path: string, depth: number): Map<string, Field> {
    const own = new Map<string, Field>();
    const merged: [string, Field][] = [];
    for (const { key, value } of map.items) {
      const keySpan = spanOf(key?.range ?? map.range);
      if (!yaml.isScalar(key)) {
        report.error("A key must be plain text. Put it in quotes.", keySpan);
        continue;
      }
      const name = key.source.trim();
      if (name === "<<") {
        for (const base of report.list(convert(value, path, depth + 1, keySpan)))
          merged.push(...report.map(base));
        continue;
      }
      const field = convert(value, childPath(path, name), depth + 1, keySpan);
      if (own.has(name)) report.error(`${excerpt(field.path)} is given twice. Remove one of them.`, keySpan);
      own.set(name, field);
    }
    for (const [name, field] of merged) if (!own.has(name)) own.set(name, field);
    return own;
  }

  return convert(document.contents, "", 0);
}

// The parser recurses, so depth is measured on its flat stream of tokens first.
function checkNesting(text: string, report: Report): void {
  const parser = new yaml.Parser();
  for (const token of new yaml.Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (parser.stack.length <= MAX_DEPTH + 2) continue;
    throw new BootlaceError(
      `The brand is nested deeper than the limit of ${MAX_DEPTH} levels. Make it flatter.`,
      {
        code: "limit",
        ...report.where({ offset: Math.max(0, parser.offset - 1), length: 1 }),
      },
    );
  }
}

function aliasTargets(document: yaml.Document): Map<yaml.Node, yaml.ParsedNode | undefined> {
  const anchors = new Map<string, yaml.ParsedNode>();
  const targets = new Map<yaml.Node, yaml.ParsedNode | undefined>();
  yaml.visit(document, {
    Node(_key, node) {
      if (yaml.isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node as yaml.ParsedNode);
    },
  });
  return targets;
}

/** Reports a colour after the key that ends at `offset`, which YAML has taken for a comment. */
function reportHexComment(text: string, offset: number, report: Report): boolean {
  const [match, color] = HEX_COMMENT.exec(text.slice(offset, offset + 200)) ?? [];
  if (match === undefined || color === undefined) return false;
  report.error(`In YAML, \`${color}\` without quotes is a comment. Write "${color}".`, {
    offset: offset + match.length - color.length,
    length: color.length,
  });
  return true;
}

function reportSyntax({ code, message, pos }: yaml.YAMLError, text: string, report: Report): void {
  // In `{ light: #fff }` the comment swallows the brace, and the parser notices only on the next line.
  const from = Math.max(0, pos[0] - 200);
  const swallowed = /\{[^{}\n#]*(:[ \t]*#)[^\n]*\s*$/d.exec(text.slice(from, pos[0]))?.indices?.[1];
  if (swallowed && reportHexComment(text, from + swallowed[0], report)) return;
  const advice: Partial<Record<yaml.ErrorCode, string>> = {
    MULTIPLE_DOCS: "A brand is one YAML document. Remove this `---` line.",
    TAB_AS_INDENT: "YAML cannot be indented with tabs. Use spaces.",
    BLOCK_AS_IMPLICIT_KEY:
      "This is not valid YAML. Check the indentation, and put text that holds `: ` in quotes.",
  };
  report.error(advice[code] ?? `This is not valid YAML: ${excerpt(message)}.`, {
    offset: pos[0],
    length: pos[1] - pos[0],
  });
}
