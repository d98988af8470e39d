import { locate, type SourceLocation } from "../../support/errors.js";

/** Sass as its author wrote it. */
export interface Source {
  /** An absolute path, or a label such as `addDefaults()`. */
  readonly file: string;
  readonly text: string;
  readonly firstLine?: number;
  /** Default: `"user"`. The framework is Bootstrap, the presets and Bootlace's own Sass. */
  readonly author?: "user" | "generated" | "framework";
  /** Its `url()`s are left as they are. */
  readonly literalUrls?: boolean;
}

/** A stretch of a source. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Replaces `text[start, end)` of a source. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** Where `text` was written, if it is a copy from another source. */
  readonly copyOf?: Span;
  /** Where errors in `text` belong, if not at the edit. */
  readonly onBehalfOf?: Span;
}

/** Text for Sass. It is a copy of `from` if `copied`, else code written on behalf of `from`. */
export interface Chunk {
  readonly text: string;
  readonly from?: Span;
  readonly copied?: boolean;
}

export function whole(source: Source): Span {
  return { source, start: 0, end: source.text.length };
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** The place of a span as a user sees it. Generated code has no lines worth showing. */
export function locationOf({ source, start, end }: Span): SourceLocation {
  if (source.author === "generated") return { file: source.file, line: source.firstLine };
  return locate(source, start, end - start);
}

/** The span's text with these edits, which fall inside it. An edit inside another is dropped. */
export function copy({ source, start, end }: Span, edits: readonly Edit[] = []): Chunk[] {
  const chunks: Chunk[] = [];
  let at = start;
  const keep = (to: number): void => {
    if (to > at)
      chunks.push({ text: source.text.slice(at, to), from: { source, start: at, end: to }, copied: true });
  };
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    if (edit.start < at) continue;
    keep(edit.start);
    const { text, copyOf, onBehalfOf } = edit;
    chunks.push(
      copyOf
        ? { text, from: copyOf, copied: true }
        : { text, from: onBehalfOf ?? { source, start: edit.start, end: edit.end } },
    );
    at = edit.end;
  }
  keep(end);
  return chunks;
}

/** The offset at which each line of `text` starts. */
export function lineStarts(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

/** The index of the last of the ascending `numbers` that is at most `value`. */
export function floorIndex(numbers: readonly number[], value: number): number {
  let [low, high] = [0, numbers.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((numbers[middle] ?? 0) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Sass indents the lines of a comment by the column in which it starts, so a copy that starts with one keeps that. */
function inItsColumn(chunk: Chunk, index: number): Chunk | Chunk[] {
  const { text, from, copied } = chunk;
  if (!copied || !from || (index === 0 && from.start === 0)) return chunk;
  if (!/^[ \t;]{0,200}\/\*(?!.*\*\/)/.test(text) || /\.sass$/i.test(from.source.file)) return chunk;
  const column = from.start === 0 ? 0 : from.start - 1 - from.source.text.lastIndexOf("\n", from.start - 1);
  return [{ text: `\n${" ".repeat(column)}` }, chunk];
}

/** One stylesheet as Sass sees it, which knows where each of its characters was written. */
export class Document {
  readonly text: string;
  readonly #chunks: readonly Chunk[];
  readonly #starts: number[] = [];
  #lines: number[] | undefined;

  constructor(chunks: readonly Chunk[]) {
    this.#chunks = chunks.flatMap(inItsColumn);
    let text = "";
    for (const chunk of this.#chunks) {
      this.#starts.push(text.length);
      text += chunk.text;
    }
    this.text = text;
  }

  /** Where the text at a zero-based line and column came from. */
  origin(line: number, column: number, length = 1): Span | undefined {
    this.#lines ??= lineStarts(this.text);
    const offset = (this.#lines[line] ?? this.text.length) + column;
    const index = floorIndex(this.#starts, offset);
    const { from, copied } = this.#chunks[index] ?? {};
    if (!from || !copied) return from;
    const start = Math.min(from.start + offset - (this.#starts[index] ?? 0), from.end);
    return { source: from.source, start, end: Math.min(start + length, from.source.text.length) };
  }
}
