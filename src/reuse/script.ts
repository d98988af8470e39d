// The Sass of a run in which the framework's rules stand in groups. No variable is declared inside a group, so one
// probe before it tells what all its rules run with. A cut goes before the CSS of each rule that runs.
import type { Sass } from "../sass/engine/pool.js";
import type { Message } from "../sass/engine/types.js";
import type { Layout } from "../program/layout.js";
import { cut, outputsOf, SECRET, type Output } from "../program/output.js";
import type { Program } from "../program/program.js";
import { LATE, Run } from "../program/run.js";
import { NOTHING } from "../sass/loader/loader.js";
import { isOwnFile } from "../sass/loader/own.js";
import { copy, type Chunk, type Source } from "../sass/syntax/document.js";
import { digest } from "../support/hash.js";
import type { BaselinePart, Rule } from "./baseline.js";
import type { OutlineItem, Outline, Stretch } from "./outline.js";
import { CannotReuse } from "./whole.js";

export interface Group<P extends BaselinePart> {
  readonly label: number;
  /** Its rules, and the functions and mixins that are defined between them. */
  readonly parts: P[];
  /** The project's Sass that has run since the group before it. */
  readonly own: readonly OutlineItem[];
  /** The declarations that have run since then. */
  readonly declarations: readonly P[];
  /** A hash of all the Sass that has run by its end. Equal ones give equal values, unless those are random. */
  context: string;
}

/** Returns a search for the parts that lie in a stretch. */
export function partsIn<P extends BaselinePart>(parts: readonly P[]): (stretch: Stretch) => P[] {
  const byVisit: P[][] = [];
  for (const part of parts) (byVisit[part.visit] ??= []).push(part);
  return ({ visit, start, end }) =>
    byVisit[visit]?.filter((part) => part.start < end && part.end > start) ?? [];
}

const isBlank = ({ text }: Chunk): boolean => !/[^\s;]/.test(text.replace(/\/\/.*/g, ""));

export class Script<P extends BaselinePart> {
  /** In the order in which they run. */
  readonly groups: Group<P>[] = [];
  readonly #program: Program;
  readonly #layout: Layout;
  readonly #outline: Outline;
  readonly #uses: readonly string[];
  /** What takes the place of each stretch. */
  readonly #steps = new Map<Stretch, (Chunk | Group<P>)[]>();

  constructor(
    program: Program,
    layout: Layout,
    outline: Outline,
    { parts, uses }: { parts: readonly P[]; uses: readonly string[] },
  ) {
    [this.#program, this.#layout, this.#outline, this.#uses] = [program, layout, outline, uses];
    const inStretch = partsIn(parts);
    const starts = new Set(Array.from(outline.documents.values(), ([first]) => first));
    const ends = new Set(Array.from(outline.documents.values(), (items) => items.at(-1)));
    let open: Group<P> | undefined;
    let [own, declarations] = [[] as OutlineItem[], [] as P[]];
    // A file that is served as it is has the values of `set` written into it, which its item does not show.
    const history = program.set.map(({ code }) => code);
    const lengths: number[] = [];
    outline.order.forEach((item, index) => {
      // Each group costs two requests, and between two imports there is often just a line break.
      const isCode = "chunks" in item && !item.chunks.every(isBlank);
      if (isCode || starts.has(item) || ends.has(outline.order[index - 1])) open = undefined;
      if (isCode) {
        own.push(item);
        for (const { text } of item.chunks) history.push(text);
      }
      if ("chunks" in item || item.isAbsent) return;
      history.push(`\0${item.visit} ${item.start} ${item.end}\0`);
      const steps: (Chunk | Group<P>)[] = [];
      this.#steps.set(item, steps);
      for (const part of inStretch(item)) {
        const isWhole = part.start >= item.start && part.end <= item.end;
        if (part.kind === "rule" && !open) {
          this.groups.push((open = { label: this.groups.length, parts: [], own, declarations, context: "" }));
          steps.push(open);
          [own, declarations] = [[], []];
        }
        if (open && (part.kind === "rule" || (part.onlyDefine && isWhole))) {
          open.parts.push(part);
          lengths[open.label] = history.length;
        } else {
          open = undefined;
          declarations.push(part);
          steps.push(
            ...this.#copy({
              visit: part.visit,
              start: Math.max(part.start, item.start),
              end: Math.min(part.end, item.end),
            }),
          );
        }
      }
    });
    let context = "";
    for (const group of this.groups) {
      const since = history.slice(lengths[group.label - 1], lengths[group.label]);
      group.context = context = digest([context, ...since]);
    }
  }

  #copy({ visit, start, end }: Omit<Stretch, "isAbsent">, edits: Parameters<typeof copy>[1] = []): Chunk[] {
    return [...copy({ source: this.#outline.visits[visit] as Source, start, end }, edits), { text: ";\n" }];
  }

  /** Sass for a group. `rounds` says what to run of a rule: all of it as one, each round, these rounds, or nothing. */
  sassOf(group: Group<P>, rounds: (rule: P & Rule) => "whole" | "each" | readonly number[]): Chunk[] {
    return group.parts.flatMap((part): Chunk[] => {
      if (part.kind === "declarations") return this.#copy(part);
      const chosen = rounds(part as P & Rule);
      const label = cut(`rule ${group.parts.indexOf(part)}`);
      if (typeof chosen === "object" && chosen.length === 0) return [];
      if (chosen === "whole" || !part.loop) return [{ text: label }, ...this.#copy(part)];
      const { body } = part.loop;
      if (chosen === "each") return this.#copy(part, [{ start: body, end: body, text: label }]);
      const count = `$${SECRET}-round`;
      const guard = `${count}: ${count} + 1; @if index((${chosen.join(",")},), ${count}) { ${label}`;
      return [
        { text: `${count}: -1;\n` },
        ...this.#copy(part, [{ start: body, end: body, text: guard }]).slice(0, -1),
        { text: "}\n" },
      ];
    });
  }

  /**
   * Runs it. `before` is a group's Sass that is known at once. `late` gives the rest when Sass gets there, which is
   * after it has printed the answers to a probe.
   */
  async run(
    sass: Sass,
    sourceMap: boolean,
    before: (group: Group<P>) => Chunk[],
    late?: (group: Group<P>, messages: readonly Message[]) => Chunk[],
  ): Promise<Ran> {
    const { documents, visits, ownFiles, inlined } = this.#outline;
    const base = this.#layout;
    const texts = new Map<string, (messages: readonly Message[]) => Chunk[]>();
    const importing = (text: (messages: readonly Message[]) => Chunk[]): Chunk => {
      const url = `${LATE}-${texts.size}`;
      texts.set(url, text);
      return { text: `@import "${url}";\n` };
    };
    const render = (items: readonly OutlineItem[]): Chunk[] => {
      const chunks: Chunk[] = [];
      let segment: Chunk[] = [];
      const flush = (): void => {
        const own = [...this.#uses.map((text) => ({ text })), ...segment];
        // The framework's `@use` rules need a file to start.
        if (segment.length > 0)
          chunks.push({ text: "\n" }, ...(this.#uses.length > 0 ? [importing(() => own)] : segment));
        segment = [];
      };
      for (const item of items) {
        if ("chunks" in item) {
          flush();
          chunks.push(...item.chunks);
        }
        for (const step of "chunks" in item ? [] : (this.#steps.get(item) ?? [])) {
          if ("text" in step) segment.push(step);
          else
            segment.push(
              { text: cut(`group ${step.label}`) },
              ...before(step),
              ...(late ? [importing((messages) => late(step, messages))] : []),
              { text: cut() },
            );
        }
      }
      flush();
      return chunks;
    };
    const serve = (source: Source): Chunk[] => {
      const items = documents.get(source);
      return items ? render(items) : base.serve(source);
    };

    const { entry } = this.#program;
    const run = new Run(this.#program, { ...base, serve, inlined: new Set([...visits, ...base.inlined]) });
    const head = entry.piece ? base.head : [...base.around[0], ...serve(entry.source), ...base.around[1]];
    const outcome = await run.compile(sass, [...head, ...base.tail], {
      sourceMap,
      late: (url, messages) => texts.get(url)?.(messages) ?? [],
    });
    if (outcome.error) throw new CannotReuse("Sass reported an error");
    const stranger = [...run.requested].find(
      (source) =>
        source !== NOTHING && !ownFiles.has(source) && !visits.includes(source) && !isOwnFile(source.file),
    );
    if (stranger)
      throw new CannotReuse("Sass loaded this file, which no text names", { file: stranger.file });
    // Warnings go by these files and their order, which must be those of a whole compile.
    for (const source of ownFiles)
      if (run.requested.delete(source) || inlined.has(source)) run.requested.add(source);

    const sequence: Ran["sequence"] = [];
    const ofGroups = this.groups.map(() => new Map<number, Output[]>());
    let current: Map<number, Output[]> | undefined;
    for (const { label, ...output } of outputsOf(run, outcome)) {
      const [kind, number] = label.split(" ");
      if (kind === "group") {
        sequence.push(Number(number));
        current = ofGroups[Number(number)];
      } else if (kind === "rest") sequence.push(output);
      else if (!current?.get(Number(number))?.push(output)) current?.set(Number(number), [output]);
    }
    if (
      sequence
        .filter((each) => typeof each === "number")
        .toSorted((a, b) => a - b)
        .join() !== [...this.groups.keys()].join()
    )
      throw new CannotReuse("a part of the framework runs twice, or not at all");
    return {
      run,
      sequence,
      outputsOf: (group, rule) => ofGroups[group.label]?.get(group.parts.indexOf(rule)) ?? [],
    };
  }
}

export interface Ran {
  readonly run: Run;
  /** The CSS of the project's Sass, with the number of each group in its place. */
  readonly sequence: (Output | number)[];
  /** The CSS of a rule, or of each of its rounds that ran. */
  outputsOf(group: Group<BaselinePart>, rule: BaselinePart): Output[];
}
