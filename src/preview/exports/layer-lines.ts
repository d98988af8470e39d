// Changes the text of a layer file as its author would, and leaves the rest of it as it is.
import { sourceOf } from "../../program/layers.js";
import { copy, Document, lineStarts, whole, type Edit } from "../../sass/syntax/document.js";
import { canonical } from "../../sass/syntax/scan.js";
import { parseStatements, type Statement } from "../../sass/syntax/statements.js";
import { tokenize } from "../../sass/syntax/tokens.js";
import { parseLayerFile } from "../../theme/layer-file.js";
import { valuePieces } from "../changes.js";
import { DARK, type Values } from "../variables.js";

/** Where a variable's value is written. The name is as in `Changes`. */
interface Line {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

export class LayerLines {
  readonly #lines: Line[] = [];
  /** Where more defaults can go: below those with which the first section of them starts. */
  #opening: { at: number; before: string } | undefined;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    const starts = lineStarts(text);
    for (const piece of parseLayerFile(text, file).pieces) {
      if (!["set", "defaults", "unsorted"].includes(piece.layer)) continue;
      const body = piece.text.trimStart();
      const offset = text.indexOf(body, starts[(piece.line ?? 1) - 1]);
      const statements = parseStatements(sourceOf({ ...piece, text: body }));
      for (const { name, start, end } of statements.flatMap(linesOf)) {
        this.#lines.push({ name: piece.dark ? name + DARK : name, start: offset + start, end: offset + end });
      }
      if (piece.layer === "set" || piece.dark || piece.generated) continue;
      const code = statements.filter(({ kind }) => kind !== "comment");
      const other = code.findIndex(({ kind }) => kind !== "variable");
      const last = other === 0 ? undefined : code.at(other === -1 ? -1 : other - 1);
      if (!last) {
        if (code[0]) this.#opening ??= { at: offset + code[0].start, before: "" };
        continue;
      }
      const remark = last.open ? "" : (/^[ \t]*\/\/.*/.exec(body.slice(last.end))?.[0] ?? "");
      this.#opening ??= { at: offset + last.end + remark.length, before: last.open ? ";\n" : "\n" };
    }
  }

  has(name: string): boolean {
    return this.#lines.some((line) => line.name === name);
  }

  /** The text with `values` on their own lines, or else on new ones. `rest` found no section to go in. */
  write(values: Values): { text: string; rest: Values } {
    const added = new Map([...values].filter(([name]) => !this.has(name)));
    const edits = this.#lines.flatMap(({ name, start, end }): Edit[] => {
      const text = values.get(name);
      return text === undefined ? [] : [{ start, end, text }];
    });
    const light = valuePieces(added, "defaults").find(({ dark }) => !dark);
    if (light && this.#opening) {
      const { at, before } = this.#opening;
      edits.push({ start: at, end: at, text: before ? before + light.text : `${light.text}\n` });
    }
    return {
      text: new Document(copy(whole({ file: this.file, text: this.text }), edits)).text,
      rest: new Map([...added].filter(([name]) => !this.#opening || name.endsWith(DARK))),
    };
  }
}

function linesOf({ kind, assignments, code, start }: Statement): Line[] {
  if (kind === "variable")
    return assignments.map(({ name, valueStart, valueEnd }) => ({ name, start: valueStart, end: valueEnd }));
  if (kind !== "use") return [];
  // The variables of `@use "bootstrap" with (...)`.
  const lines: { name: string; start: number; end: number }[] = [];
  const tokens = tokenize(code);
  let [depth, isInValue] = [0, false];
  for (const [index, { kind, text, end }] of tokens.entries()) {
    const sign = kind === "sign" ? text : "";
    if (sign === ")") depth--;
    if (depth === 0 || (depth === 1 && [",", "!"].includes(sign))) isInValue = false;
    if (isInValue) (lines.at(-1) as { end: number }).end = start + end;
    else if (depth === 1 && sign === ":") {
      const name = canonical(tokens[index - 1]?.text.slice(1) ?? "");
      lines.push({ name, start: start + (tokens[index + 1]?.start ?? end), end: start + end });
      isInValue = true;
    }
    if (sign === "(") depth++;
  }
  return lines;
}
