// A theme as a Sass module: its variables as they end up, and the text of its functions and mixins.
import { pathToFileURL } from "node:url";
import { isSix } from "../bootstrap/six/marks.js";
import { toHexColor } from "../color/parse.js";
import { eightBit } from "../finish/write/eight-bit.js";
import type { Layout } from "../program/layout.js";
import { type Loader } from "../sass/loader/loader.js";
import { statementsIfKnown } from "../sass/syntax/sources.js";
import { Document, textOf, type Source } from "../sass/syntax/document.js";
import { findLoads, moduleOf } from "../sass/syntax/loads.js";
import { closure, dropSilentComments } from "../sass/syntax/scan.js";
import { isDefinition } from "../sass/syntax/statements.js";
import { usageOf } from "../sass/syntax/usage.js";
import { BootlaceError } from "../support/errors.js";
import { inquiring } from "./ask-theme.js";

/** The map of utilities only writes their classes, and would take a fifth of each component's time. */
const UNWANTED = /^(?:bootlace-|utilities$)/;

export const sassModule = inquiring(({ loader, entry }, layout) => {
  if (isSix(entry.found?.version)) {
    throw new BootlaceError(
      'A theme on Bootstrap 6 has no Sass module, since its values are custom properties. Have components read those, as in `var(--bs-primary-fg)`, and `@use "bootstrap/scss/layout/breakpoints"` for its mixins.',
      entry.at,
    );
  }
  const own = (name: string): Source => loader.find(`bootlace/${name}`, undefined, false) as Source;
  const members = new Members(loader, layout);
  members.add(own("sass2"));
  const spare = new Map(members.callables);
  members.add({ file: "the theme", text: new Document([...layout.head, ...layout.tail]).text });
  const { uses, callables } = members.needed(spare);
  const read = usageOf(callables.join("\n")).mentions;
  const names = [...members.variables].filter(
    (name) => /^[\w\u00a0-\uffff-]+$/.test(name) && (!UNWANTED.test(name) || read.has(name)),
  );
  return {
    uses: `@use "${loader.urlOf(own("source"))}" as bootlace-source;\n`,
    afterRules: true,
    questions: names.map((name) => ({ given: name, fields: [`#{bootlace-source.of($${name})}`] })),
    conclude: (answers) =>
      [
        "// The theme's variables, functions and mixins. Bootlace writes this file, so edit the theme instead.",
        "// It has code of Bootstrap's (https://getbootstrap.com), which is under the MIT licence.",
        ...new Set(['@use "sass:list" as bootlace-list;', ...uses]),
        ...declarations(
          names.flatMap((name, index) => answers[index]?.map((value) => `$${name}:${value}`) ?? []),
        ),
        ...callables,
        "",
      ].join("\n"),
  };
});

/** Finishes what scss/_source.scss wrote. Every component parses this, so it is spelt in the way that Sass reads fastest. */
function declarations(reports: readonly string[]): string[] {
  const unquoted = (_all: string, quoted: string): string => {
    const text = quoted.slice(1, -1);
    const isWord =
      /^[a-z][a-z-]*$/.test(text) && !/^(?:true|false|null|and|or|not)$/.test(text) && !toHexColor(text);
    return isWord ? text : `#{${quoted}}`;
  };
  const holders = new Map<string, string>();
  return reports.flatMap((report) => {
    // A reference to a function or mixin cannot be written.
    if (/^[^"']*get-(?:function|mixin)\(/.test(report)) return [];
    const name = report.slice(0, report.indexOf(":"));
    const value = eightBit(report.slice(name.length + 1))
      .replaceAll("#{", "\\#{")
      // eslint-disable-next-line no-control-regex
      .replace(/\x01([^]*?)\x02/g, unquoted);
    const holder = holders.get(value);
    if (holder === undefined && /[("]/.test(value)) holders.set(value, name);
    return `${name}:${holder ?? value};`;
  });
}

/** What a stylesheet declares at its top level, itself and through the files whose members it sees. */
class Members {
  readonly variables = new Set<string>();
  /** The last definition of each function and, with `@` in front, each mixin. */
  readonly callables = new Map<string, string>();
  /** The `@use` rule for each namespace, or the file that has one which cannot be repeated. */
  readonly #modules = new Map<string, string | Source>();
  readonly #open = new Set<Source>();
  readonly #loader: Loader;
  readonly #layout: Layout;

  constructor(loader: Loader, layout: Layout) {
    this.#loader = loader;
    this.#layout = layout;
  }

  /** `file` is the file that `served` stands for. A module's own modules may have been configured from outside. */
  add(served: Source, file = served, inModule = false): void {
    for (const name of usageOf(served.text).assigns) this.variables.add(name);
    const statements = statementsIfKnown(served);
    if (!statements)
      for (const { url, rule } of this.#loader.links(file)) this.#follow(url, rule, file, inModule);
    for (const statement of statements ?? []) {
      const { kind, code } = statement;
      if (isDefinition(statement)) {
        const [name = ""] = usageOf(code).defines;
        this.callables.set(name, dropSilentComments(textOf(statement)).replace(/\s*\n\s*/g, "\n"));
      } else if (kind === "import" || kind === "use") {
        const module = moduleOf(code);
        const [load] = findLoads(code);
        if (module && !load)
          this.#modules.set(
            module.namespace === "*" ? module.url : module.namespace,
            code.replace(/;?$/, ";"),
          );
        else if (module && load && module.namespace !== "*") {
          const target = this.#loader.at(load.url) ?? this.#loader.find(load.url, file, false);
          const rule = `${code.slice(0, load.start)}"${pathToFileURL(target?.file ?? "").href}"${code.slice(load.end)}`;
          this.#modules.set(module.namespace, inModule ? file : rule.replace(/;?$/, ";"));
        } else for (const { url, rule } of findLoads(code)) this.#follow(url, rule, file, inModule);
      }
    }
  }

  /** The functions and mixins with the `@use` rules that they need. Bootlace's own and those that are still as in `spare` stay only if called. */
  needed(spare: ReadonlyMap<string, string>): { uses: string[]; callables: string[] } {
    const wanted = [...this.callables.keys()].filter(
      (name) => spare.get(name) !== this.callables.get(name) && !/^@?bootlace-/.test(name),
    );
    const kept = closure(wanted, (name) => usageOf(this.callables.get(name) ?? "").calls);
    const callables = [...kept].flatMap((name) => this.callables.get(name) ?? []);
    const { namespaces } = usageOf(callables.join("\n"));
    const uses = [...this.#modules].flatMap(([namespace, rule]) => {
      if (!namespaces.has(namespace) && !namespace.startsWith("sass:")) return [];
      if (typeof rule === "string") return rule;
      throw new BootlaceError(
        `The functions here use the module \`${namespace}\`, so they cannot be copied into one module. Have components @use this file itself.`,
        { file: rule.file },
      );
    });
    return { uses, callables };
  }

  #follow(url: string, rule: string, from: Source, inModule: boolean): void {
    const target = this.#loader.at(url) ?? this.#loader.find(url, from, rule === "import");
    if (!target || this.#open.has(target)) return;
    this.#open.add(target);
    const served = { ...target, text: new Document(this.#layout.serve(target)).text };
    this.add(served, target, inModule || (rule !== "import" && this.#open.size > 1));
    this.#open.delete(target);
  }
}
