// The Sass half of a build: from a recipe to expanded CSS.
import { withSass, type Sass } from "../sass/engine/pool.js";
import type { EngineChoice } from "../sass/engine/types.js";
import { copyAssets } from "../program/assets.js";
import { sassPackage } from "../sass/loader/compiler.js";
import { portablePath, type Inputs } from "../sass/loader/inputs.js";
import type { Source } from "../sass/syntax/document.js";
import { mayLoad, statementsIfKnown } from "../sass/syntax/sources.js";
import type { Warning } from "../support/errors.js";
import type { Limits } from "../support/limits.js";
import type { Cache } from "../cache/cache.js";
import { diagnose } from "../diagnostics/index.js";
import { sassError, sassWarnings } from "../diagnostics/sass-messages.js";
import { compileChanges, type Reused } from "../reuse/index.js";
import type { Unfinished } from "../finish/types.js";
import { assemble } from "../program/assemble.js";
import type { Program } from "../program/program.js";
import type { Entry } from "../program/entry.js";
import { layOut } from "../program/layout.js";
import { cut, importsOf, joinOutputs, locator, outputsOf, type Output } from "../program/output.js";
import { findEntry } from "../program/probe.js";
import { Run } from "../program/run.js";
import { sourceMapOf } from "../program/source-map.js";
import type { Recipe } from "../program/recipe.js";
import { readBanners } from "../check/banners.js";
import type { WholeBuild } from "../reuse/whole.js";
import type { BuildInfo } from "./types.js";
import { unstatedSix } from "../bootstrap/recognise.js";
import { isSix, isSixRoot } from "../bootstrap/six/marks.js";
import { askedFor } from "../program/needs.js";

export interface Built extends Unfinished {
  warnings: Warning[];
  bootstrapVersion: string;
  build: BuildInfo;
  frameworkFile?: string;
}

export interface BuildOptions extends Limits {
  readonly sourceMap: boolean;
  /** Where CSS from earlier compiles is. Without it, nothing is reused. */
  readonly cache?: Cache;
  /** Called once a compiler is free for it. */
  readonly onStart: () => void;
  /** Called when Sass has been given much to do, and so will not wait for this thread. */
  readonly meanwhile: () => void;
}

/** Dark values take a second compile, which runs beside the first. */
export async function build(recipe: Recipe, inputs: Inputs, options: BuildOptions): Promise<Built> {
  const hasDark = recipe.pieces.some(({ dark }) => dark);
  let found: Promise<Entry | false> | undefined;
  const inMode = (dark: boolean): Promise<Compiled | undefined> =>
    withSass({ ...options, ...compilerFor(recipe, inputs) }, async (sass) => {
      options.onStart();
      const entry = await (found ??= findEntry(sass, recipe, inputs));
      if (dark && entry && isSix(entry.found?.version)) return undefined;
      // The light program is on its way to Sass before the dark one is put together.
      if (dark) await new Promise(setImmediate);
      const program = assemble(recipe, inputs, { dark, entry });
      return compileProgram(dark === hasDark ? whenBusy(sass, options.meanwhile) : sass, program, {
        ...options,
        dark,
        sourceMap: options.sourceMap && !dark,
      });
    });
  const modes = [inMode(false), hasDark ? inMode(true) : undefined] as const;
  // Where both fail, the light one's error is the one to show.
  await Promise.allSettled(modes);
  const { run, css, origins, warnings, whole } = (await modes[0]) as Compiled;
  const dark = await modes[1];
  const framework = run.program.entry.found;
  return {
    css,
    darkCss: dark?.css,
    map: options.sourceMap && origins ? sourceMapOf(origins, inputs) : undefined,
    warnings: [...(await diagnose(run, css)), ...warnings, ...(dark?.warnings ?? [])],
    bootstrapVersion: versionBuilt(run.program, css, inputs),
    frameworkFile: framework && portablePath(recipe.root, framework.file),
    build: { ...kindOf(run.program), whole: whole ?? dark?.whole },
  };
}

/** A server makes its many themes from values. A project's file alone is built by someone who waits for it. */
export function compilerFor({ sass, pieces: [first, second] }: Recipe, inputs: Inputs): EngineChoice {
  return {
    from: sassPackage(sass, inputs),
    isRoomy: first?.layer === "unsorted" && !second && mayLoad(first.text),
  };
}

/** Sass takes some tens of milliseconds over this many characters. */
const MUCH = 40_000;

/** `sass`, which calls `action` once, when it has been given a long text. */
function whenBusy(sass: Sass, action: () => void): Sass {
  let isDue = true;
  const given = (text: string): void => {
    if (isDue && text.length > MUCH) setImmediate(action);
    isDue &&= text.length <= MUCH;
  };
  return (request, host) => {
    given(request.text);
    const load: typeof host.load = (url) => {
      const file = host.load(url);
      given(file.contents);
      return file;
    };
    return sass(request, { ...host, load });
  };
}

function kindOf({
  entry: { piece, passesThrough, found },
  recipe,
  layers,
}: Program): Omit<BuildInfo, "whole"> {
  const { preset, pieces, passthrough, include, exclude = [] } = recipe;
  const isOnlyRules =
    !piece &&
    pieces.length === 1 &&
    pieces[0]?.layer === "unsorted" &&
    layers.defaults.flat().length + exclude.length === 0;
  const isAskedFor = preset !== "bootstrap" || passthrough !== undefined || include !== undefined;
  return {
    ...(isOnlyRules && !isAskedFor && { addsBootstrap: true }),
    input: piece?.generated
      ? "theme"
      : passesThrough && !askedFor(recipe, piece)
        ? "as-it-stands"
        : piece
          ? "themed-entry"
          : "theme",
    framework: found?.name ?? "",
  };
}

/** The version of Bootstrap that was built, or `""` for a kit that states none. */
function versionBuilt({ entry: { found } }: Program, css: string, inputs: Inputs): string {
  return (
    found?.version ??
    readBanners(css).find(({ product }) => product === "bootstrap")?.version ??
    (found && isSixRoot(css) ? unstatedSix(found, inputs) : "")
  );
}

/** Only the CSS of one colour mode. `through` may stand between the program and Sass. */
export function buildMode(
  recipe: Recipe,
  inputs: Inputs,
  { dark, through, ...options }: Limits & { cache?: Cache; dark: boolean; through?: (sass: Sass) => Sass },
): Promise<string> {
  return withSass({ ...options, ...compilerFor(recipe, inputs) }, async (sass) => {
    const program = assemble(recipe, inputs, { dark, entry: await findEntry(sass, recipe, inputs) });
    const cache = through ? undefined : options.cache;
    return (
      await compileProgram(through?.(sass) ?? sass, program, { ...options, cache, dark, sourceMap: false })
    ).css;
  });
}

interface Compiled extends Output {
  readonly run: Run;
  readonly whole?: WholeBuild;
  readonly warnings: Warning[];
}

async function compileProgram(
  sass: Sass,
  program: Program,
  options: Omit<BuildOptions, "meanwhile" | "onStart"> & { dark: boolean; uncached?: string },
): Promise<Compiled> {
  const { cache, sourceMap } = options;
  const { recipe, loader, layers, entry } = program;
  // What makes reuse exact is known only of our own Sass.
  const reason = recipe.bare ? "it is one component" : recipe.sass && "your own Sass compiles it";
  const reused: Reused =
    !cache || reason
      ? { whole: { reason: reason || (options.uncached ?? "the cache is off") } }
      : await compileChanges(sass, program, { ...options, cache });
  const { run, output } = reused.run ? reused : await compileWhole(sass, program, sourceMap);
  const warnings = sassWarnings(run);
  const css = copyAssets(output.css, {
    inputs: loader.inputs,
    resolver: loader.resolver,
    pieces: layers.sources,
    loaded: [...(entry.passesThrough ? [] : loader.reachable(layers.sources)), ...run.loaded],
    notes: run.messages.map(({ text }) => text),
    originAt: locator(output),
    warn: (warning) => warnings.push(warning),
  });
  // Where a URL may come from several files, only a source map can tell which.
  if (css === undefined)
    return compileProgram(sass, program, {
      ...options,
      sourceMap: true,
      cache: undefined,
      uncached: "several files may have written one of its URLs",
    });
  return { run, css, origins: output.origins, warnings, whole: reused.whole };
}

async function compileWhole(
  sass: Sass,
  program: Program,
  sourceMap: boolean,
  inlinesPartials = true,
): Promise<{ run: Run; output: Output }> {
  const { recipe, entry } = program;
  // An unclosed comment would swallow the partials after it. They are read while Sass is at work, one at a time.
  let areWellFormed = Promise.resolve(true);
  const read = (source: Source): void => {
    areWellFormed = areWellFormed.then(async (before) => {
      await new Promise(setImmediate);
      return before && statementsIfKnown(source) !== undefined;
    });
  };
  // A component needs none of the framework's rules, but the user's entry may extend them.
  const layout = layOut(
    program,
    recipe.bare && !entry.piece ? [] : undefined,
    inlinesPartials ? read : undefined,
  );
  const run = new Run(program, layout);
  const between = recipe.bare ? [{ text: cut() }] : [];
  const outcome = await run.compile(sass, [...layout.head, ...between, ...layout.tail], { sourceMap });
  if (!(await areWellFormed)) return compileWhole(sass, program, sourceMap, false);
  if (outcome.error) throw sassError(run, outcome.error);
  const [first, own] = outputsOf(run, outcome) as Output[] as [Output, Output?];
  return { run, output: own ? joinOutputs([importsOf(first), own]) : first };
}
