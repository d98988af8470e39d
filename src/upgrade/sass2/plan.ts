// All that changes in a project: its files' own edits, the modules that those need, and the partial for its packages.
import * as path from "node:path";
import { PARTIAL_MARK, partialText, REMOVED } from "../../bootstrap/sass2.js";
import type { Link } from "../../sass/loader/loader.js";
import type { Edit, Source } from "../../sass/syntax/document.js";
import { moduleOf } from "../../sass/syntax/loads.js";
import { closure, skeleton } from "../../sass/syntax/scan.js";
import { syntaxOf } from "../../sass/syntax/sources.js";
import { canonical } from "../../sass/syntax/tokens.js";
import { usageOf } from "../../sass/syntax/usage.js";
import { isFile } from "../../support/files.js";
import { groupsOf } from "../../support/groups.js";
import type { IsDefined } from "./levels.js";
import type { Note } from "./notes.js";
import { rewrite } from "./rewrite.js";

/** Every file that the stylesheets load, by its path. */
export type Graph = ReadonlyMap<string, Source & { readonly links: readonly Link[] }>;

const MODULE_RULE = /@(?:use|forward)\s*["'][^]*?(?:;|$)/g;
const INDENTED_MODULE_RULE = /@(?:use|forward)\s*["'](?:[^(\n]*\([^]*?\)[ \t]*$|.*)/gm;
const CALL = /^(?:[\w-]+\.)?call\(/;
/** What stays above a new first line: `@charset`, and comments that stand on their own. */
const TOP =
  /^(?:\s*(?:@charset.*\n|(?:\/\/.*\n)+(?=[ \t]*\n)|\/\*(?:[^*]|\*(?!\/))*\*\/[ \t]*\n(?=[ \t]*\n)))*(?:[ \t]*\n)*/;

export class EditPlan {
  readonly created = new Map<string, string>();
  readonly #edits = new Map<string, Edit[]>();
  /** For each file, the `@use` rules that go before its own, and the statements that go after them. */
  readonly #heads = new Map<string, { uses: Set<string>; next: Set<string> }>();
  readonly #graph: Graph;
  readonly #notes: ReadonlyMap<string, Note[]>;
  /** The files that define each function. */
  readonly #definers = new Map<string, string[]>();
  readonly #importers = new Map<string, string[]>();
  readonly #editable: ReadonlyMap<string, number>;
  readonly #home: string;
  #partial: string | undefined;

  /**
   * `editable` has each file with the offset from which it may change. The partial goes into `home`, unless the
   * project has it already.
   */
  constructor(graph: Graph, notes: readonly Note[], editable: ReadonlyMap<string, number>, home: string) {
    this.#editable = editable;
    this.#graph = graph;
    this.#home = home;
    this.#notes = new Map(groupsOf(notes, ({ file }) => [file]).map((group) => [group[0].file, group]));
    const definitions = [...graph.values()].filter(({ text }) => text.includes("@function"));
    this.#partial = definitions.find(({ text }) => text.includes(PARTIAL_MARK))?.file;
    for (const { file, text } of definitions)
      for (const name of file === this.#partial ? [] : usageOf(text).defines)
        this.#definers.set(name, [...(this.#definers.get(name) ?? []), file]);
    for (const file of graph.keys())
      for (const each of this.#imports(file))
        this.#importers.set(each, [...(this.#importers.get(each) ?? []), file]);
    const files = [...editable.keys()].filter((file) => file !== this.#partial);
    for (const file of files) this.#rewrite(file);
    this.#serve(new Set(files));
  }

  /** The edits of each file that has some, in order. */
  edits(): Map<string, Edit[]> {
    const all = [...this.#edits].map(([file, edits]): [string, Edit[]] => [
      file,
      [...this.#headEdits(file), ...edits]
        .filter(({ start }) => start >= (this.#editable.get(file) ?? 0))
        .sort((a, b) => a.start - b.start),
    ]);
    return new Map(all.filter(([, edits]) => edits.length > 0));
  }

  #source(file: string): Source & { readonly links: readonly Link[] } {
    return this.#graph.get(file) ?? { file, text: "", links: [] };
  }

  #head(file: string): { uses: Set<string>; next: Set<string> } {
    const head = this.#heads.get(file) ?? { uses: new Set(), next: new Set() };
    this.#heads.set(file, head);
    return head;
  }

  /** The file, and those that import it. */
  #above(file: string): string[] {
    return [...closure([file], (each) => this.#importers.get(each) ?? [])];
  }

  /** A function of another entry, or of a module with a namespace, is not seen under its plain name. */
  #definedIn(file: string): IsDefined {
    const shared = (each: string): string[] =>
      this.#source(each).links.flatMap(({ rule, as, target }) =>
        target && (rule === "import" || rule === "forward" || as === "*") ? target.file : [],
      );
    let seen: Set<string> | undefined;
    return (callee) =>
      (this.#definers.get(canonical(callee.replace(/^.*\./, ""))) ?? []).some(
        (definer) => callee.includes(".") || (seen ??= closure(this.#above(file), shared)).has(definer),
      );
  }

  /** The partial goes before the project's own `darken()`, which it would otherwise replace. */
  #importPartial(file: string, editable: ReadonlySet<string>): void {
    const above = this.#above(file).filter((each) => editable.has(each));
    const hosts = [...REMOVED, "mix", "abs"].some(this.#definedIn(file))
      ? above.filter((each) => !this.#importers.get(each)?.some((other) => editable.has(other)))
      : [file];
    for (const host of hosts)
      if (!this.#imports(host).includes(this.#partial ?? ""))
        this.#head(host).next.add(`@import "${this.#partialFrom(host)}"`);
  }

  #rewrite(file: string): void {
    const [source, notes] = [this.#source(file), this.#notes.get(file) ?? []];
    const namespaces: Record<string, string> = {};
    const module = (name: string): string => (namespaces[name] ??= this.#namespace(file, name));
    this.#edits.set(file, rewrite(source, notes, this.#definedIn(file), module));
    for (const { id, text } of notes) {
      const name = id === "new-global" ? /add `(\$\S+): null`/.exec(text)?.[1] : undefined;
      // A declaration would change the answer of `variable-exists()`.
      if (name && !source.text.includes("variable-exists"))
        this.#head(file).next.add(`${name}: null !default`);
    }
  }

  /** Its `@use` and `@forward` rules. */
  #modules(file: string): { end: number; url?: string; namespace?: string }[] {
    const source = this.#source(file);
    const rules = skeleton(source.text).matchAll(
      syntaxOf(source) === "scss" ? MODULE_RULE : INDENTED_MODULE_RULE,
    );
    return Array.from(rules, ({ 0: rule, index }) => ({
      end: index + rule.length,
      ...moduleOf(source.text.slice(index, index + rule.length)),
    }));
  }

  #imports(file: string): string[] {
    return this.#source(file).links.flatMap(({ rule, target }) =>
      rule === "import" && target ? target.file : [],
    );
  }

  /**
   * The files whose `@use` rules count in `file`. An imported file without any sees those of the file that imports
   * it, and would lose them by getting one of its own.
   */
  #scopesOf(file: string): string[] {
    const isBare = (each: string): boolean => this.#modules(each).length === 0;
    const importers = (each: string): string[] => (isBare(each) && this.#importers.get(each)) || [];
    const lenders = [...closure([file], importers)].filter((each) => importers(each).length === 0);
    const lent = new Set(lenders.flatMap((each) => this.#modules(each).map(({ namespace }) => namespace)));
    const below = closure([file], (each) => this.#imports(each).filter(isBare));
    const used = [...below].flatMap((each) => [...usageOf(this.#source(each).text).namespaces]);
    return ["*", ...used].some((namespace) => lent.has(namespace)) ? lenders : [file];
  }

  #namespace(file: string, name: string): string {
    const scopes = this.#scopesOf(file).map((scope) => ({
      scope,
      url: name === "sass2" ? this.#partialFrom(scope) : `sass:${name}`,
      modules: this.#modules(scope),
    }));
    const given = scopes.flatMap(({ url, modules }) =>
      modules.filter((each) => each.url === url && each.namespace !== "*"),
    );
    const isTaken = scopes.some(({ modules }) => modules.some((each) => each.namespace === name));
    const namespace = given[0]?.namespace ?? (isTaken ? `sass-${name}` : name);
    for (const { scope, url, modules } of scopes) {
      const as = namespace === path.posix.basename(url).replace("sass:", "") ? "" : ` as ${namespace}`;
      if (!modules.some((each) => each.namespace === namespace))
        this.#head(scope).uses.add(`@use "${url}"${as}`);
    }
    return namespace;
  }

  #create(dir: string, stem: string, text: string): string {
    for (let count = 1; ; count++) {
      const name = count === 1 ? stem : `${stem}-${count}`;
      const twins = ["_", ""].flatMap((start) =>
        [".scss", ".sass"].map((end) => path.join(dir, start + name + end)),
      );
      if (twins.some((file) => isFile(file) || this.created.has(file))) continue;
      this.created.set(twins[0] as string, text);
      return twins[0] as string;
    }
  }

  #partialFrom(file: string): string {
    this.#partial ??= this.#create(this.#home, "sass2", partialText());
    return urlOf(this.#partial, file);
  }

  /** Puts the partial before each file that needs its functions under their plain names. */
  #serve(editable: ReadonlySet<string>): void {
    const calls = (file: string): boolean =>
      (this.#notes.get(file) ?? []).some(
        ({ id, text }) => /^(?:color-functions|abs-percent)$/.test(id) || text.startsWith("$weight"),
      ) ||
      [...usageOf(this.#source(file).text).calls].some(
        (name) => REMOVED.has(name) && name !== "saturate" && !this.#definedIn(file)(name),
      );
    for (const file of editable) {
      // No edit reaches `get-function("darken")`, or a name that is passed on to it.
      const { text } = this.#source(file);
      const isNamed =
        [...usageOf(text).lookups].some((name) => REMOVED.has(name) && !this.#definedIn(file)(name)) ||
        this.#notes
          .get(file)
          ?.some(({ id, start, end }) => id === "color-functions" && CALL.test(text.slice(start, end)));
      if (isNamed) this.#importPartial(file, editable);
    }
    const needs = (file: string): boolean => {
      const files = [...closure([file], (each) => this.#imports(each).filter((next) => !editable.has(next)))];
      return !editable.has(file) && !files.includes(this.#partial ?? "") && files.some(calls);
    };
    const loads = [...this.#graph.values()].flatMap(({ file, links }) =>
      links.flatMap((link) =>
        link.target && syntaxOf(link.target) !== "css" ? { ...link, file, to: link.target.file } : [],
      ),
    );
    for (const group of groupsOf(loads, ({ to, rule }) => [to, rule === "import"])) {
      const [first] = group;
      const own = group.filter(
        ({ file, start }) => editable.has(file) && start >= (this.#editable.get(file) ?? 0),
      );
      if (own.length === 0 || !needs(first.to)) continue;
      if (first.rule === "import") {
        for (const { file } of own) this.#importPartial(file, editable);
        continue;
      }
      // A module sees no function from outside, so a new one imports both. Every load must go to it, or there are two.
      if (own.length < group.length) continue;
      const stem = moduleOf(`@use "${first.url}"`)?.namespace ?? "";
      const text = `// ${first.url}, with the functions that Sass 2 removed.\n@import "${this.#partialFrom(first.file)}";\n@import "${first.url}";\n`;
      const wrapper = this.#create(path.dirname(first.file), `${stem}-sass2`, text);
      for (const { file, start, end, rule, as, url } of own) {
        const named = rule === "use" && as === undefined ? ` as ${moduleOf(`@use "${url}"`)?.namespace}` : "";
        this.#edits.get(file)?.push({ start, end, text: `"${urlOf(wrapper, file)}"${named}` });
      }
    }
  }

  #headEdits(file: string): Edit[] {
    const source = this.#source(file);
    const { uses, next } = this.#head(file);
    const lines = (statements: Set<string>): string[] =>
      [...statements].sort().map((each) => (syntaxOf(source) === "scss" ? `${each};` : each));
    const lead = this.#editable.get(file) ?? 0;
    const top = lead + (TOP.exec(source.text.slice(lead))?.[0].length ?? 0);
    const last = this.#modules(file).findLast(({ end }) => end > lead)?.end;
    const insert = (at: number, text: string): Edit[] => (text.trim() ? [{ start: at, end: at, text }] : []);
    return last === undefined
      ? insert(
          top,
          [...lines(uses), ...lines(next), ...(source.text.startsWith("@import", top) ? [] : [""]), ""].join(
            "\n",
          ),
        )
      : [...insert(top, [...lines(uses), ""].join("\n")), ...insert(last, ["", ...lines(next)].join("\n"))];
  }
}

/** What `from` writes to load the partial `file`. */
function urlOf(file: string, from: string): string {
  const name = path.join(path.dirname(file), path.basename(file).replace(/^_|\.scss$/g, ""));
  return path.relative(path.dirname(from), name).replaceAll(path.sep, "/");
}
