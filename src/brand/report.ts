import * as path from "node:path";
import type { Piece } from "../program/recipe.js";
import { BootlaceError, displayPath, locate, type SourceLocation, type Warning } from "../support/errors.js";
import { excerpt } from "../support/excerpt.js";
import { didYouMean } from "../support/suggest.js";
import type { Field, TextRun } from "./field.js";

const MAX_LISTED = 50;

/** `line_height`, `lineHeight` and `Line-Height` all mean `line-height`. */
export const plainKey = (key: string): string => key.toLowerCase().replace(/[\s_-]/g, "");

/** Reads a brand's fields and collects what is wrong with them, so that all can be told at once. */
export class Report {
  readonly warnings: Warning[] = [];
  readonly #errors: Warning[] = [];
  #errorCount = 0;

  /** `dir` is where the brand's relative paths start. */
  constructor(
    readonly dir: string,
    readonly source?: { readonly file: string; readonly text: string },
  ) {}

  where(span: TextRun | undefined): SourceLocation {
    return this.source && span ? locate(this.source, span.offset, span.length) : { file: this.source?.file };
  }

  /** The place to give Sass that comes from `field`. */
  origin(field: Field): { file: string; line?: number } {
    return this.source ? { file: this.source.file, line: field.line } : { file: "fromBrand()" };
  }

  /** Sass that Bootlace writes on behalf of `field`. */
  piece(field: Field, layer: Piece["layer"], text: string, dark?: true): Piece {
    return { ...this.origin(field), layer, text, generated: true, ...(dark && { dark }) };
  }

  error(message: string, span: TextRun | undefined): undefined {
    if (++this.#errorCount <= MAX_LISTED) this.#errors.push({ message, ...this.where(span) });
  }

  warn(message: string, span: TextRun | undefined): undefined {
    if (this.warnings.length < MAX_LISTED) this.warnings.push({ message, ...this.where(span) });
  }

  /** Reports that `field` is not what it should be. */
  expected(field: Field, what: string, advice = ""): undefined {
    const { value, text } = field;
    const found = text?.trim()
      ? `\`${excerpt(text)}\``
      : value instanceof Map
        ? "a map"
        : Array.isArray(value)
          ? "a list"
          : "empty";
    return this.error(`${field.path || "A brand"} must be ${what}, but it is ${found}.${advice}`, field.span);
  }

  /** Runs `read`, and reports what it throws as a problem of `field`. */
  attempt<T>(field: Field, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof BootlaceError)) throw error;
      return this.error(
        `${field.path}: ${error.reason}`,
        field.text === undefined ? (field.keySpan ?? field.span) : field.span,
      );
    }
  }

  /** Throws if anything was wrong. */
  finish(): void {
    const errors = this.#errors.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    const [first] = errors;
    if (!first) return;
    const { message, ...location } = first;
    if (this.#errorCount === 1) throw new BootlaceError(message, location);
    const name = this.source ? displayPath(this.source.file) : "The brand";
    const listed = this.#errorCount > MAX_LISTED ? ` The first ${MAX_LISTED} follow.` : "";
    throw new BootlaceError(`${name} has ${this.#errorCount} problems.${listed}`, { problems: errors });
  }

  /** The fields of a map whose keys are the user's own. */
  map(field: Field | undefined): ReadonlyMap<string, Field> {
    if (field?.value instanceof Map) return field.value;
    if (field && field.value !== null) this.expected(field, "a map of names and values");
    return new Map();
  }

  /** The fields of a map with these keys. Any other key goes to `other`, or else is warned of. */
  fields<Key extends string>(
    field: Field | undefined,
    keys: readonly Key[],
    other?: (key: string, field: Field) => void,
  ): Partial<Record<Key, Field>> {
    const fields: Partial<Record<Key, Field>> = {};
    for (const [name, child] of this.map(field)) {
      const key = keys.find((candidate) => plainKey(candidate) === plainKey(name));
      if (key === undefined) {
        if (other) other(name, child);
        else this.unknownKey(name, child, keys);
      } else if (fields[key])
        this.error(`${child.path} repeats ${fields[key].path}. Remove one of them.`, child.keySpan);
      else if (child.value !== null) fields[key] = child;
      else if (this.source)
        this.warn(
          `${child.path} has no value, so it is ignored. Check the indentation below it.`,
          child.keySpan,
        );
    }
    return fields;
  }

  unknownKey(name: string, field: Field, keys: readonly string[]): void {
    const advice = didYouMean(name, keys) || ` The keys here are ${keys.join(", ")}.`;
    this.warn(`${excerpt(field.path)} is not a key of a brand, so it is ignored.${advice}`, field.keySpan);
  }

  /** Like `fields`, but a lone scalar stands for the first key. */
  fieldsOrFirst<Key extends string>(
    field: Field | undefined,
    keys: readonly [Key, ...Key[]],
  ): Partial<Record<Key, Field>> {
    if (field?.text === undefined) return this.fields(field, keys);
    return { [keys[0]]: field } as Partial<Record<Key, Field>>;
  }

  /** The items of a list. A single value is a list of one. */
  list(field: Field | undefined): readonly Field[] {
    if (field === undefined) return [];
    return Array.isArray(field.value) ? field.value : [field];
  }

  text(field: Field | undefined): string | undefined {
    return field && (field.text?.trim() || this.expected(field, "text"));
  }

  /** The absolute path of a file that the brand names, with either kind of slash. */
  resolve(file: string): string {
    return path.resolve(this.dir, file.replaceAll("\\", "/"));
  }
}
