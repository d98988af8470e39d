// The Sass that the project's authors wrote: where it sets each variable, and where it loads the rest.
import * as path from "node:path";
import { askedFor } from "../program/needs.js";
import { candidates, entryOf } from "../program/passthrough.js";
import { Inputs } from "../sass/loader/inputs.js";
import { Loader, type Link } from "../sass/loader/loader.js";
import { isInPackage, isWrittenByUser } from "../sass/loader/resolve.js";
import { assignmentsOf, memberAssignmentsOf } from "../sass/syntax/assignments.js";
import { textOf, type Source, type Span } from "../sass/syntax/document.js";
import { configurationOf, pairsOf } from "../sass/syntax/expressions.js";
import { blankComments, mentions } from "../sass/syntax/scan.js";
import { statementsIfKnown } from "../sass/syntax/sources.js";
import { tokenize } from "../sass/syntax/tokens.js";
import { isFile, readBytes, realPath } from "../support/files.js";
import { readMarker } from "../theme/layer-file.js";
import type { Theme } from "../theme/theme.js";

/** Where a variable's value is written. */
export interface Site extends Span {
  readonly name: string;
  /** Whether it is in a section for dark mode. */
  readonly dark: boolean;
  /** How many loads of others' files have run before it. */
  readonly after: number;
}

/** The loads that lead from one of the theme's files to a file of others. */
export type Route = readonly (Link & { readonly source: Source })[];

const INSTALLED = /^vendor\/|(?:^|\/)(?:bower_components|site-packages|\.yarn)\//;

export class OwnSass {
  /** Each file as it was when it was read. */
  readonly files = new Map<string, { readonly source: Source; readonly bytes: Buffer }>();
  /** In the order in which Sass runs them. */
  readonly sites: Site[] = [];
  /** The theme's entry, or else its first layer file. */
  readonly main: Source | undefined;
  /** Whether `main` loads a framework itself. */
  readonly isEntry: boolean;
  /** Whether the theme is an entry to which Bootlace adds nothing, so that `sass` builds it too. */
  readonly isPlain: boolean;
  /** Whether its Sass reaches the compiler as it is written. */
  readonly passesThrough: boolean;
  readonly #routes: Route[] = [];
  readonly #loader: Loader;
  readonly #root: string;

  constructor(theme: Theme) {
    const recipe = theme.recipe();
    const inputs = new Inputs(recipe.root, recipe.drafts);
    [this.#root, this.#loader] = [recipe.root, new Loader(recipe, inputs, false)];
    const { piece: entry, passesThrough = false } = entryOf(recipe, candidates(recipe, inputs)) ?? {};
    this.passesThrough = passesThrough;
    const roots = [...new Set(recipe.pieces.map(({ file }) => file))]
      .filter((file) => path.isAbsolute(file) && /\.s[ac]ss$/i.test(file) && isFile(file))
      .map((file) => this.#loader.open(file))
      .filter((source) => this.#isOwn(source));
    for (const source of roots) this.#visit(source, [], false);
    this.main = roots.find(({ file }) => file === entry?.file) ?? roots[0];
    this.isEntry = entry !== undefined && this.main?.file === entry.file;
    this.isPlain = entry !== undefined && !entry.generated && askedFor(recipe, entry) === undefined;
  }

  /** The first load of a file of others that declares this variable, and how many such loads come before it. */
  routeTo(name: string): { route: Route; index: number } | undefined {
    const declared = this.#routes.map((route) =>
      this.#loader
        .everything([route.at(-1)?.target as Source])
        .flatMap((source) => assignmentsOf(source, [name])),
    );
    // A package that sets it without `!default` would overwrite a line above.
    const beaten = declared.findLastIndex((sites) => sites.length > 0 && sites[0]?.flag !== "default");
    const later = declared.findIndex((sites, at) => at > beaten && sites.length > 0);
    const index = later === -1 ? beaten : later;
    return index === -1 ? undefined : { route: this.#routes[index] as Route, index };
  }

  /** Where the project's `$theme-colors`, or a map that is merged into it, gives a colour without its variable. */
  mapEntries(name: string): Span[] {
    const maps = this.sites.filter((site) => site.name === "theme-colors" && !site.dark);
    const merged = new Set(maps.flatMap((map) => [...mentions(textOf(map))]));
    return this.sites
      .filter((site) => maps.includes(site) || (merged.has(site.name) && !site.dark))
      .flatMap(({ source, start, end }) =>
        pairsOf(source.text.slice(start, end))
          .filter(({ key }) => key === name)
          .map((pair) => ({ source, start: start + pair.start, end: start + pair.end })),
      )
      .filter((entry) => !mentions(textOf(entry)).has(name));
  }

  /** The first file that is no longer as it was read. */
  changedFile(): string | undefined {
    return [...this.files].find(([file, { bytes }]) => !isFile(file) || !readBytes(file).equals(bytes))?.[0];
  }

  #isOwn(source: Source): boolean {
    const fromRoot = path.relative(this.#root, source.file).replaceAll(path.sep, "/");
    return isWrittenByUser(source) && !isInPackage(realPath(source.file)) && !INSTALLED.test(fromRoot);
  }

  #visit(source: Source, route: Route, isInDark: boolean): void {
    if (this.files.has(source.file)) return;
    this.files.set(source.file, { source, bytes: readBytes(source.file) });
    const markers = (source.text.includes("scss:") ? tokenize(source.text) : []).flatMap((token) => {
      const marker = readMarker(token);
      return typeof marker === "object" ? { at: token.start, dark: marker.flags.includes("dark") } : [];
    });
    const steps = [
      ...valuesIn(source),
      ...this.#loader.links(source).map((link) => ({ at: link.start, link })),
    ];
    for (const step of steps.sort((a, b) => a.at - b.at)) {
      const dark = markers.findLast(({ at }) => at < step.at)?.dark ?? isInDark;
      if ("link" in step) {
        const [{ target }, next] = [step.link, [...route, { ...step.link, source }]];
        if (target && this.#isOwn(target)) this.#visit(target, next, dark);
        else if (target) this.#routes.push(next);
      } else this.sites.push({ ...step, source, dark, after: this.#routes.length });
    }
  }
}

/** The values that a file gives to global variables, each with the start of its statement. */
function valuesIn(source: Source): { at: number; name: string; start: number; end: number }[] {
  const assigned = [...assignmentsOf(source), ...memberAssignmentsOf(source)].map(
    ({ name, start, valueStart, valueEnd }) => ({ at: start, name, start: valueStart, end: valueEnd }),
  );
  const configured = (statementsIfKnown(source) ?? []).flatMap(({ kind, code, start: at }) =>
    (kind === "use" ? configurationOf(code) : []).map(({ name, start, end }) => ({
      ...{ at, name },
      ...{ start: at + start, end: at + end },
    })),
  );
  return [...assigned, ...configured].map((value) => {
    const text = blankComments(source.text.slice(value.start, value.end)).replace(/!default\s*$/, "");
    return {
      ...value,
      start: value.start + text.length - text.trimStart().length,
      end: value.start + text.trimEnd().length,
    };
  });
}
