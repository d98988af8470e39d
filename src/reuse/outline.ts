// A program in the order in which it runs, as stretches of the framework's files with the project's Sass between them.
// "Framework" here is any SCSS in a package, a vendored Bootstrap or a preset whose text means the same in the
// place of its `@import`. Finding this out reads only the files that load others.
import type { Layout } from "../program/layout.js";
import type { Program } from "../program/program.js";
import { isCssImport, type Link } from "../sass/loader/loader.js";
import { isHelperFile } from "../sass/loader/own.js";
import { isInPackage } from "../sass/loader/resolve.js";
import { whole, type Chunk, type Source, type Span } from "../sass/syntax/document.js";
import { statementsIfKnown, syntaxOf } from "../sass/syntax/sources.js";
import { digest } from "../support/hash.js";
import { CannotReuse } from "./whole.js";

const MAX_VISITS = 5000;
const MAX_ITEMS = 50_000;
/** A backslash may spell a name in another way. */
const MAY_HAVE_MODULES = /@(?:use|forward|[\w-]*\\)/;

/** Text of a framework's file. A file that is imported twice has two visits. */
export interface Stretch {
  readonly visit: number;
  readonly start: number;
  readonly end: number;
  /** It is left out, as by `exclude`. */
  readonly isAbsent: boolean;
}

/** Sass that is not the framework's. It always runs. */
export interface Own {
  readonly chunks: readonly Chunk[];
}

export type OutlineItem = Stretch | Own;

export interface Outline {
  /** Stands for the framework's files, their order and their scopes. */
  readonly id: string;
  /** The file of each visit. */
  readonly visits: readonly Source[];
  /** The files that Sass asks for and that have stretches in them. */
  readonly documents: ReadonlyMap<Source, readonly OutlineItem[]>;
  /** All that runs, with the files that are served as they are. */
  readonly order: readonly OutlineItem[];
  /** Those of the files that are not the framework's. */
  readonly ownFiles: ReadonlySet<Source>;
  /** Those of its own files whose text stands in the place of their imports. */
  readonly inlined: ReadonlySet<Source>;
}

const digests = new WeakMap<Source, string>();

export function outlineOf(program: Program, layout: Layout): Outline {
  const { entry, loader, preset } = program;
  const visits: Source[] = [];
  const marks: string[] = [];
  const scopes: Source[] = [];
  const documents = new Map<Source, OutlineItem[]>();
  const order: OutlineItem[] = [];
  const ownFiles = new Set<Source>();
  const inlined = new Set<Source>();
  const withStretches = new Set<Source>();
  const above: Source[] = [];
  const ofPreset = new Set([preset.functions, ...preset.defaults, preset.mixins, preset.rules]);
  const homeOf = (file = ""): string | undefined =>
    /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0];

  const isOfPackage = ({ author, file }: Source): boolean => author === "framework" || isInPackage(file);
  const isFramework = (source: Source): boolean => isOfPackage(source) && isMovable(source);
  /** Whether its text means the same in the place of its import, apart from Sass's own modules. */
  const isMovable = (source: Source): boolean => {
    const { file, text } = source;
    if (syntaxOf(source) !== "scss" || isHelperFile(file)) return false;
    const odd = loader.links(source).find(({ statement, target }) => !statement || !target);
    const isOfFramework = isOfPackage(source) && homeOf(file) === homeOf(entry.found?.file);
    if (odd && (odd.rule === "use" || odd.rule === "forward") && isOfFramework)
      throw new CannotReuse("the framework is made of modules", { ...odd, source });
    // At the end of a file, Sass declares each variable that a `!global` in it names.
    const hasEffects = text.includes("!global") || text.includes("load-css") || text.includes("load_css");
    return !odd && !hasEffects && loader.amend(source).length + layout.usesFor(source).length === 0;
  };

  /** A partial of the project's is inlined too, which spares Sass two requests. */
  const canInline = (source: Source): boolean =>
    isFramework(source) ||
    (entry.piece !== undefined &&
      !MAY_HAVE_MODULES.test(source.text) &&
      isMovable(source) &&
      statementsIfKnown(source) !== undefined);

  /** A file that Sass gets as it would in a whole compile. It may run, and assign, each time that it is loaded. */
  const opaque = (target: Source): void => {
    for (const source of loader.everything([target])) {
      if (order.length > MAX_ITEMS)
        throw new CannotReuse("its files are imported too many times", whole(target));
      ownFiles.add(source);
      order.push({ chunks: [{ text: source.text, from: whole(source), copied: true }] });
    }
  };
  const own = (items: OutlineItem[] | undefined, chunks: readonly Chunk[]): void => {
    if (chunks.length === 0) return;
    items?.push({ chunks });
    order.push({ chunks });
  };
  const spliced = (items: OutlineItem[] | undefined, chunks: readonly Chunk[], scope: Source): void => {
    const run: Chunk[] = [];
    for (const chunk of chunks) {
      const { from, text } = chunk;
      if (
        items &&
        from &&
        ofPreset.has(from.source) &&
        text === from.source.text &&
        from.source.file.endsWith(".scss") &&
        isFramework(from.source)
      ) {
        own(items, run.splice(0));
        walk(from.source, items, scope, false);
      } else if (run.length > 0 || text !== "\n") run.push(chunk);
      if (from && !ofPreset.has(from.source))
        for (const { target } of loader.linksIn(from)) if (target) opaque(target);
    }
    own(items, run);
  };
  const document = (source: Source, link: Span | undefined, scope: Source): void => {
    if (documents.has(source) || ownFiles.has(source)) {
      // Sass runs a module once, and an imported file each time.
      if (scope !== source && withStretches.has(source))
        throw new CannotReuse("this file, which loads the framework, is imported twice", link);
      return scope === source ? undefined : opaque(source);
    }
    const [items, count] = [[] as OutlineItem[], visits.length];
    documents.set(source, items);
    spliced(items, layout.usesFor(source), scope);
    walk(source, items, scope, false);
    if (visits.length > count) withStretches.add(source);
    if (items.every((item) => "chunks" in item)) documents.delete(source);
  };
  const follow = (link: Link, source: Source, scope: Source): void => {
    const { target, isTopLevel, rule } = link;
    if (!target || (!loader.includesCss && isCssImport(link))) return;
    if (isTopLevel && syntaxOf(target) !== "css")
      document(target, { ...link, source }, rule === "import" ? scope : target);
    else opaque(target);
  };

  function walk(source: Source, items: OutlineItem[], scope: Source, isLeftOut: boolean): void {
    if (above.includes(source) || visits.length >= MAX_VISITS)
      throw new CannotReuse("these files import each other", whole(source));
    if (order.length > MAX_ITEMS)
      throw new CannotReuse("its files are imported too many times", whole(source));
    const visit = isFramework(source) ? visits.push(source) - 1 : undefined;
    const staysPut = visit === undefined && documents.get(source) === items;
    if (visit === undefined && !staysPut) inlined.add(source);
    const lastUse =
      staysPut &&
      MAY_HAVE_MODULES.test(source.text) &&
      statementsIfKnown(source)?.findLast(({ kind }) => kind === "use");
    if (visit === undefined) ownFiles.add(source);
    else {
      if (!scopes.includes(scope)) scopes.push(scope);
      if (!digests.has(source)) digests.set(source, digest(source.text));
      const parents = above.filter((each) => !ownFiles.has(each)).length;
      marks.push(`${digests.get(source)} ${parents} ${scopes.indexOf(scope)},`);
    }
    above.push(source);

    const text = (start: number, end: number, isAbsent: boolean): void => {
      if (end <= start) return;
      if (visit !== undefined)
        return void order.push(items[items.push({ visit, start, end, isAbsent }) - 1] as OutlineItem);
      if (isAbsent) return;
      // What follows a load runs after the file that it loads.
      const links = loader.linksIn({ source, start, end });
      const statements = links.length > 0 ? (statementsIfKnown(source) ?? []) : [];
      for (const link of links) {
        const to = statements.find((each) => each.end >= link.end)?.end ?? end;
        if (to > start) own(items, loader.render({ source, start, end: (start = Math.min(to, end)) }));
        follow(link, source, scope);
      }
      if (end > start) own(items, loader.render({ source, start, end }));
    };
    const range = (start: number, end: number, isAbsent: boolean): void => {
      const links = loader.linksIn({ source, start, end });
      for (const { statement } of links) {
        const listed = links.filter((each) => statement && each.statement?.start === statement.start);
        if (!statement || statement.start < start || !listed.every(({ target }) => target)) continue;
        if (staysPut && !listed.some(({ target }) => canInline(target as Source))) continue;
        // Sass refuses this, but would not if the import gave way to a file that only has variables.
        if (lastUse && lastUse.start > statement.start)
          throw new CannotReuse("this comes after an @import", lastUse);
        text(start, statement.start, isAbsent);
        start = statement.end;
        for (const link of listed) {
          const target = link.target as Source;
          if (isFramework(target)) walk(target, items, scope, isAbsent);
          else if (!isAbsent && canInline(target)) {
            // It may start with `@else`, and end in a `//` comment or without its last semicolon.
            own(items, [{ text: ";" }]);
            walk(target, items, scope, false);
            own(items, [{ text: "\n;" }]);
          } else if (!isAbsent) {
            own(items, [{ text: `@import "${loader.urlOf(target)}";\n`, from: { ...link, source } }]);
            follow(link, source, scope);
          }
        }
      }
      text(start, end, isAbsent);
    };
    let at = 0;
    for (const { start, end, chunks } of isLeftOut
      ? []
      : (layout.splices.get(source) ?? []).toSorted((a, b) => a.start - b.start)) {
      range(at, start, false);
      range(start, (at = end), true);
      if (visit === undefined && chunks.length > 0) own(items, [{ text: "\n;" }]);
      spliced(items, chunks, scope);
    }
    range(at, source.text.length, isLeftOut);
    above.pop();
  }

  spliced(undefined, layout.around[0], entry.source);
  document(entry.source, undefined, entry.source);
  spliced(undefined, [...layout.around[1], ...layout.tail], entry.source);
  if (visits.length === 0) throw new CannotReuse("it loads no framework by a top-level @import", entry.at);
  return { id: digest(marks), visits, documents, order, ownFiles, inlined };
}
