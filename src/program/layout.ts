// What Sass is given. It compiles the entry, and a theme's parts ride along with the framework's files.
import { whole, type Chunk, type Source } from "../sass/syntax/document.js";
import { mayLoad, syntaxOf } from "../sass/syntax/sources.js";
import { hooksOf, type Hooks } from "./hooks.js";
import type { Program } from "./program.js";

export interface Layout {
  /** Loads the entry. */
  readonly head: Chunk[];
  /** The theme's rules, which follow it. */
  readonly tail: Chunk[];
  /** What Sass gets when it loads this file. */
  serve(source: Source): Chunk[];
  /** The files that Sass got inside another, and so never asked for. */
  readonly inlined: ReadonlySet<Source>;
  /** What is spliced into each file, and the `@use` rules that it needs there. */
  readonly splices: Hooks["splices"];
  usesFor(source: Source): Chunk[];
  /** What `head` has before and after the entry. */
  readonly around: readonly [before: Chunk[], after: readonly Chunk[]];
}

/** A file's `@use` hides the modules of the file that imports it, and is not allowed in the middle of that. */
const mayUseModules = ({ text }: Source): boolean => text.includes("@use") || text.includes("@forward");

/** Whether its text means the same in the place of its import, provided that it closes all that it opens. */
const isPlainPartial = (source: Source): boolean =>
  source.author === "framework" &&
  syntaxOf(source) === "scss" &&
  !mayLoad(source.text) &&
  // At the end of a file, Sass declares each variable that a `!global` in it names.
  !source.text.includes("!global");

/**
 * With `standIn`, that takes the place of the framework's rules and the preset's. With `onUnread`, the plain partials
 * of any framework are inlined. It is told of each, and must find out whether that file is well formed.
 */
export function layOut(
  program: Program,
  standIn?: readonly Chunk[],
  onUnread?: (source: Source) => void,
): Layout {
  const { entry, profile, parts, files, loader, preset } = program;
  const { splices, rest }: Hooks = profile
    ? hooksOf(program, profile, standIn)
    : { splices: new Map(), rest: { preset: [], own: parts.rules } };
  const isModule = entry.passesThrough || entry.scope !== "global";
  // An imported file sees the theme's modules unless a file on the way to it has modules of its own.
  // Following run-time colours gives every file a module.
  const isCutOff =
    isModule ||
    (entry.piece !== undefined && Boolean(program.recipe.runtime?.length)) ||
    files.some(
      (file) => mayUseModules(file) || (entry.piece && loader.amend(file)[0]?.text.startsWith("@use")),
    );
  const usesFor = (source: Source): Chunk[] =>
    isCutOff && splices.get(source)?.some(({ isOwn }) => isOwn) ? parts.uses : [];
  const inlined = new Set<Source>();

  // The partials of our Bootstrap mean the same in the place of their imports, which spares Sass two requests for each.
  const known = new Set(profile?.isLikeOurs ? profile.files : []);
  const isAltered = (source: Source): boolean => usesFor(source).length + loader.amend(source).length > 0;
  const canInline = (source: Source): boolean => {
    if (inlined.has(source) || isAltered(source)) return false;
    const isLeftOut = splices.get(source)?.some(({ start, end }) => end - start === source.text.length);
    // Where loads stay as written, they must stay in their own file.
    return isLeftOut || (known.has(source) && !(loader.verbatim && mayLoad(source.text)));
  };

  const render = (source: Source): Chunk[] => {
    const own = splices.get(source) ?? [];
    const takesPartials =
      onUnread !== undefined &&
      source.author === "framework" &&
      syntaxOf(source) === "scss" &&
      !mayUseModules(source) &&
      !isAltered(source);
    const isOfFramework = source.author === "generated" || profile?.files.includes(source);
    const imports = isOfFramework || takesPartials ? loader.links(source) : [];
    const chunks = [...usesFor(source)];
    let at = 0;
    const steps = [
      ...own,
      ...imports.flatMap(({ statement, target }) =>
        statement &&
        target &&
        imports.filter((each) => each.statement?.start === statement.start).length === 1
          ? { ...statement, target }
          : [],
      ),
    ];
    for (const step of steps.sort((a, b) => a.start - b.start)) {
      if (step.start < at) continue;
      const unread = "target" in step && !(isOfFramework && canInline(step.target)) && step.target;
      if (unread && !(takesPartials && isPlainPartial(unread) && !inlined.has(unread) && !isAltered(unread)))
        continue;
      if (step.start > at) chunks.push(...loader.render({ source, start: at, end: step.start }));
      if ("target" in step) inlined.add(step.target);
      if (unread) {
        onUnread?.(unread);
        // It may start with `@else`.
        chunks.push({ text: ";\n" });
      }
      // A file may end in a `//` comment, or without its last semicolon.
      const isClosed = !unread && (known.has(source) || source.author === "generated");
      const end = { text: isClosed ? "\n" : "\n;" };
      chunks.push(
        ...("target" in step
          ? [...render(step.target), end]
          : [...(step.start > 0 ? [end] : []), ...step.chunks]),
      );
      at = step.end;
    }
    const end = source.text.length;
    return at < end || at === 0 ? [...chunks, ...loader.render({ source, start: at, end })] : chunks;
  };

  const served = new Map<Source, Chunk[]>();
  const serve = (source: Source): Chunk[] => {
    // A widget that imports Bootstrap's variables again must not run the theme's defaults again.
    if (!entry.piece && inlined.has(source)) return loader.render(whole(source));
    if (!served.has(source)) served.set(source, render(source));
    return served.get(source) as Chunk[];
  };

  const url = loader.urlOf(entry.source);
  const isWrittenOut =
    !entry.piece || (entry.passesThrough && loader.printing && syntaxOf(entry.source) === "scss");
  // Bootstrap's partials write no licence, and a preset's rules are not to go out under only their own.
  const hasLicence =
    isModule || !preset.rules || files.some(({ text }) => text.includes("@include bsBanner("));
  const banner = hasLicence ? undefined : profile?.banner;
  const before = [
    ...loader.hoisted.map(({ target }, index) => ({
      text: `@use "${loader.urlOf(target as Source)}" as bootlace-css-${index};\n`,
    })),
    ...(isModule && !isWrittenOut ? [useEntry(program)] : []),
    ...parts.uses,
    ...(preset.banner === undefined ? [] : [{ text: `${preset.banner}\n` }]),
    ...(banner ? [...loader.render(whole(banner)), { text: '\n@include bsBanner("");\n' }] : []),
  ];
  const loading = isWrittenOut ? serve(entry.source) : isModule ? [] : [{ text: `@import "${url}";\n` }];
  const head = [...before, ...loading, ...rest.preset];
  return { head, tail: [...rest.own], serve, inlined, splices, usesFor, around: [before, rest.preset] };
}

/** Loads the entry as a module, so that the framework's variables can be read after it, where that is possible. */
function useEntry({ loader, entry: { source, scope } }: Program): Chunk {
  const url = loader.urlOf(source);
  if (typeof scope === "string") return { text: `@use "${url}" as *;\n` };
  return {
    text: `@use "${url}" as bootlace-entry;\n@use "${loader.urlOf(loader.open(scope.module))}" as *;\n`,
  };
}
