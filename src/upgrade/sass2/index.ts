// `--to sass2`: Sass 1 says what has to change, and the CSS before and after shows that nothing else did.
import * as path from "node:path";
import type { AsyncCompiler } from "sass-embedded";
import { PARTIAL_MARK, REMOVED } from "../../bootstrap/sass2.js";
import { configuredAliases } from "../../project/init/build-files.js";
import { isPartial, isSass, ProjectFiles } from "../../project/init/project-files.js";
import { withSass } from "../../sass/engine/pool.js";
import type { SassPackage } from "../../sass/engine/types.js";
import { Inputs } from "../../sass/loader/inputs.js";
import { sassPackage } from "../../sass/loader/compiler.js";
import type { Edit, Span } from "../../sass/syntax/document.js";
import { tokenize } from "../../sass/syntax/tokens.js";
import { usageOf } from "../../sass/syntax/usage.js";
import { BootlaceError, displayPath, usageError } from "../../support/errors.js";
import { findPackage, packageVersion } from "../../support/files.js";
import { groupsOf } from "../../support/groups.js";
import { DEFAULT_TIMEOUT } from "../../support/limits.js";
import { requireOwn } from "../../support/own-files.js";
import { readMarker } from "../../theme/layer-file.js";
import { linesOf } from "../changes.js";
import { compileEntry, loaderFor } from "../compile.js";
import type { Entry, ManualStep, Project, Target, Upgrade } from "../types.js";
import { differenceOf, statementsOf } from "./compare.js";
import { levelsOf } from "./levels.js";
import { compileNoting, type Note } from "./notes.js";
import { EditPlan, type Graph } from "./plan.js";
import { prependedIn } from "./prepended.js";
import { applied, rewrite } from "./rewrite.js";
import { loadedBy, narrowed, sheetsOf, type SheetText } from "./sheets.js";
import { doubtfulSlashes } from "./slashes.js";
import { prependedSteps, stepsFor } from "./steps.js";

/** A stylesheet as Sass 1 builds it today. */
interface Built {
  readonly entry: Entry;
  readonly graph: Graph;
  readonly notes: readonly Note[];
  /** Its statements, without those that differ from run to run, as with `random()`. */
  readonly expected: readonly (string | undefined)[];
}

export const upgrade: Target = async (project, { from, signal }) => {
  if (from !== undefined)
    throw usageError("--from names a version of Bootstrap, so it does not go with --to sass2.");
  const compiler = await (requireOwn("sass-embedded") as typeof import("sass-embedded")).initAsyncCompiler();
  try {
    return await new Move(narrowed(project), compiler, signal).run();
  } finally {
    await compiler.dispose();
  }
};

class Move {
  readonly #project: Project;
  readonly #compiler: AsyncCompiler;
  readonly #signal: AbortSignal | undefined;
  readonly #prepended;
  readonly #sheets;
  /** Why each stylesheet that is no entry does not build. */
  readonly #unbuilt = new Map<string, BootlaceError>();
  #texts: ReadonlyMap<string, string>;
  #edits: ReadonlyMap<string, Edit[]> = new Map();

  constructor(project: Project, compiler: AsyncCompiler, signal: AbortSignal | undefined) {
    this.#project = project;
    this.#compiler = compiler;
    this.#signal = signal;
    this.#prepended = prependedIn(project);
    this.#sheets = new Map(sheetsOf(project, this.#prepended).map((sheet) => [sheet.file, sheet]));
    this.#texts = new Map([...this.#sheets.values()].map(({ file, text }) => [file, text]));
  }

  async run(): Promise<Upgrade> {
    const built = await this.#buildAll();
    const graph: Graph = new Map(built.flatMap((each) => [...each.graph]));
    const editable = new Map(
      [...this.#sheets.values()].flatMap(({ file, lead }) =>
        graph.has(file) ? [[file, lead] as const] : [],
      ),
    );
    const home = path.dirname((built[0] as Built).entry.input);
    const plan = new EditPlan(
      graph,
      built.flatMap(({ notes }) => notes),
      editable,
      home,
    );
    const before = this.#texts;
    this.#edits = plan.edits();
    this.#texts = new Map([
      ...[...before].map(([file, text]) => [file, applied(text, this.#edits.get(file) ?? [])] as const),
      ...plan.created,
    ]);
    const edits = [...this.#edits].flatMap(([name, each]) => {
      const { holder: file, offset } = this.#placeOf(name);
      return each.map(({ start, end, text }) => ({ file, start: start + offset, end: end + offset, text }));
    });
    const created = [...plan.created].map(([file, text]) => ({ file, text }));
    const unproved = [...this.#sheets.keys()].flatMap((file) =>
      graph.has(file) ? this.#doubts(file) : this.#unproved(file),
    );
    const { manual = [], ...proof } = await this.#prove(built);
    const uses = edits.filter(({ text }) => text.startsWith("@use"));
    const added = uses.flatMap(({ file, text }) =>
      isSass(file) && !isPartial(file) ? (text.match(/sass:\w+/g) ?? []) : [],
    );
    const prepended = prependedSteps(this.#prepended, uses.length > 0 || unproved.length > 0, added);
    return { edits, created, manual: [...manual, ...unproved, ...prepended], ...proof };
  }

  /** The entries must build. Another stylesheet counts if it does, since a bundler may put more Sass in front of it. */
  async #buildAll(): Promise<Built[]> {
    const { entries, root } = this.#project;
    const built: Built[] = [];
    for (const entry of entries) built.push(await this.#build(entry));
    const [sources = path.join(root, "src")] = configuredAliases(new ProjectFiles(root), "@");
    const search = {
      loadPaths: [...new Set(entries.flatMap(({ loadPaths }) => loadPaths))],
      alias: Object.assign(
        { "@": sources, "/src": path.join(root, "src") },
        ...entries.map(({ alias }) => alias),
      ) as Entry["alias"],
    };
    const isLeft = (file: string): boolean => !built.some(({ graph }) => graph.has(file));
    const left = (): SheetText[] => [...this.#sheets.values()].filter(({ file }) => isLeft(file));
    const attempt = async (sheets: readonly SheetText[]): Promise<void> => {
      const others = sheets.flatMap(({ file, text }) =>
        tokenize(text).some(readMarker) ? [] : { ...search, input: file },
      );
      // A file that another loads comes after that one, which has more files.
      const sizes = new Map(
        others.map((entry) => [entry, loadedBy(this.#project, entry, this.#texts).length]),
      );
      for (const entry of others.sort((a, b) => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0))) {
        if (!isLeft(entry.input)) continue;
        const result = await this.#build(entry).catch(inputError);
        if (result instanceof BootlaceError) this.#unbuilt.set(entry.input, result);
        else built.push(result);
      }
    };
    await attempt(left().filter(({ file }) => !isPartial(file)));
    // On its own, a partial would get the built-in `darken()` where its importer has another.
    const isRedefining = ({ text }: SheetText): boolean =>
      !text.includes(PARTIAL_MARK) && [...usageOf(text).defines].some((name) => REMOVED.has(name));
    if (![...this.#sheets.values()].some(isRedefining))
      await attempt(left().filter(({ file }) => isPartial(file)));
    if (built.length > 0) return built;
    const [error] = this.#unbuilt.values();
    throw error ?? new BootlaceError("No stylesheet was found. Name the Sass file that your build compiles.");
  }

  #graphOf(entry: Entry): Graph {
    const loader = loaderFor(this.#project, entry, { texts: this.#texts });
    const sources = loader.everything([loader.open(entry.input)]);
    return new Map(sources.map((source) => [source.file, { ...source, links: loader.links(source) }]));
  }

  async #build(entry: Entry): Promise<Built> {
    // This run has a time limit, so it goes first.
    const first = await compileEntry(this.#project, entry, { texts: this.#texts, signal: this.#signal });
    const { css, notes } = await compileNoting(this.#compiler, this.#project, entry, this.#texts);
    const again = statementsOf(css);
    const expected = statementsOf(first.css).map((each, index) => (each === again[index] ? each : undefined));
    return { entry, graph: this.#graphOf(entry), notes, expected };
  }

  async #prove(
    built: readonly Built[],
  ): Promise<Pick<Upgrade, "proof" | "failure" | "fallsShort"> & { manual?: ManualStep[] }> {
    const sass2 = sass2Of(this.#project.root);
    const [left, unlike]: [Note[], ManualStep[]] = [[], []];
    for (const { entry, graph, notes, expected } of built) {
      const at = this.#step({ source: { file: entry.input, text: "" }, start: 0, end: 0 }, "");
      const isEdited = [...graph.keys()].some((file) => this.#edits.has(file));
      const after = isEdited
        ? await compileNoting(this.#compiler, this.#project, entry, this.#texts).catch(inputError)
        : { notes };
      const changed = "css" in after || after instanceof BootlaceError ? faultOf(expected, after) : undefined;
      if (changed || after instanceof BootlaceError) {
        const reason = `With these edits, Sass 1 would no longer give this stylesheet's CSS: ${changed} Change that place by hand, or name only other paths, and run the command again.`;
        return { proof: "", failure: new BootlaceError(reason, { file: at.file }) };
      }
      left.push(...after.notes);
      const fault = sass2 && faultOf(expected, await this.#underSass2(entry, sass2).catch(inputError));
      if (fault)
        unlike.push({
          ...at,
          message: `Sass ${sass2.version} does not give the CSS of Sass 1 yet: ${fault} Do the other steps, or write that place so that both read it alike.`,
        });
    }
    const own = new Set([...this.#project.own, ...this.#texts.keys()]);
    const steps = stepsFor(
      left,
      (file) => own.has(file),
      (file) => this.#texts.has(file),
    );
    const packages = steps.flatMap((step) => step.package ?? []);
    const all =
      built.length === 1
        ? displayPath(this.#placeOf((built[0] as Built).entry.input).holder)
        : `${built.length} stylesheets`;
    const proof = [
      `Sass 1 gives the same CSS as before for ${all}.`,
      !sass2
        ? "Sass 2 is not installed, so it was not tried. Install it, and run the command again to compare its CSS too."
        : unlike.length === 0
          ? `Sass ${sass2.version} gives that CSS too.`
          : `Sass ${sass2.version} does not give that CSS for ${[...new Set(unlike.map(({ file }) => displayPath(file)))].join(", ")}.`,
      ...(packages.length > 0 ? [`Not ready for Sass 2: ${packages.join(", ")}.`] : []),
    ].join("\n");
    const manual = [...steps.map(({ at, message }) => this.#step(at, message)), ...unlike];
    return { proof, manual, fallsShort: packages.length + unlike.length > 0 };
  }

  #underSass2(entry: Entry, from: SassPackage): Promise<{ css: string }> {
    const limits = { timeout: DEFAULT_TIMEOUT, signal: this.#signal, from };
    return withSass(limits, (sass) => compileEntry(this.#project, entry, { texts: this.#texts, sass }));
  }

  #doubts(file: string): ManualStep[] {
    const source = { file, text: this.#texts.get(file) ?? "" };
    const message =
      "Given numbers, Sass 1 divides here, and Sass 2 prints the slash. No stylesheet shows which is meant. Write math.div($a, $b) to divide, or list.slash($a, $b) for a slash.";
    return doubtfulSlashes(levelsOf(source), true).map((range) => this.#step({ ...range, source }, message));
  }

  /** The places in a file that would have been edited, had anything shown what it compiles to. */
  #unproved(file: string): ManualStep[] {
    const source = { file, text: this.#texts.get(file) ?? "" };
    const error = this.#unbuilt.get(file)?.reason.split("\n")[0];
    const why = error
      ? `This Sass does not build on its own (${error.replace(/\.$/, "")})`
      : "No stylesheet that plain Sass builds loads this file";
    const message = `${why}, so it is not edited. Sass 2 prints a removed colour function or a division with \`/\` as text. Write color.adjust(), color.channel() or math.div().`;
    const ranges = [...rewrite(source, [], () => false, String), ...doubtfulSlashes(levelsOf(source), false)];
    const steps = ranges.map((range) => this.#step({ ...range, source }, message));
    return groupsOf(steps, ({ line }) => [line]).map(([step]) => step);
  }

  #placeOf(file: string): { holder: string; offset: number } {
    return this.#sheets.get(file) ?? { holder: file, offset: 0 };
  }

  /** A step at a place in the edited text, with the line that it has before the edits. */
  #step({ source, start }: Span, message: string): ManualStep {
    const { holder: file, offset } = this.#placeOf(source.file);
    for (const edit of this.#edits.get(source.file) ?? [])
      if (edit.start < start) start = Math.max(edit.start, start - edit.text.length + edit.end - edit.start);
    const isNew = this.#texts.has(file) && !this.#sheets.has(file);
    return {
      file,
      line: linesOf(isNew ? source.text : this.#project.read(file))(Math.max(0, start + offset)),
      message,
    };
  }
}

/** A fault in the Sass is an answer here. Any other error is thrown on. */
function inputError(error: unknown): BootlaceError {
  if (error instanceof BootlaceError && error.code === "input") return error;
  throw error;
}

function faultOf(expected: Built["expected"], outcome: { css: string } | BootlaceError): string | undefined {
  const fault =
    outcome instanceof BootlaceError
      ? `${outcome.reason.split("\n")[0]?.replace(/\.$/, "")} (${displayPath(outcome.file ?? "")})`
      : differenceOf(expected, statementsOf(outcome.css));
  return fault && `${fault}.`;
}

function sass2Of(root: string): SassPackage | undefined {
  const installed = ["sass-embedded", "sass"].flatMap((name) => findPackage(name, root) ?? []);
  return sassPackage(
    installed.find((dir) => packageVersion(dir).startsWith("2.")),
    new Inputs(root),
  );
}
