// The steps of one compile, which keep track of every file that they look at.
import { presetMode } from "../bootstrap/presets.js";
import { absolutePath, assetsIn, Inputs } from "../sass/loader/inputs.js";
import { BootlaceError, type Warning } from "../support/errors.js";
import type { Limits } from "../support/limits.js";
import { distinct, refuseWarnings } from "../support/warnings.js";
import { openCache } from "../cache/cache.js";
import { recorded } from "./precompiled.js";
import { hashOf, type Result } from "./results.js";
import { Deadline } from "../finish/deadline.js";
import { forSix, planFinish, type FinishPlan } from "../finish/plan.js";
import type { FinishContext, Keeping } from "../finish/types.js";
import type { Recipe } from "../program/recipe.js";
import type { Adjustment, CompiledTheme, CompileOptions, Unmended } from "./types.js";
import { isSix } from "../bootstrap/six/marks.js";

/** What a theme has found out before it is compiled. */
export interface Known {
  readonly files: readonly string[];
  readonly warnings: readonly Warning[];
}

export class Compilation {
  readonly #recipe: Recipe;
  readonly #options: CompileOptions;
  readonly #known: Known;
  readonly #inputs: Inputs[] = [];
  readonly #watched: string[] = [];
  #result: Result | undefined;
  #hasCompiled = false;
  /** When Sass set to work. The time limit counts from then, and not while a compile waits its turn. */
  #started: number | undefined;

  constructor(recipe: Recipe, options: CompileOptions, known: Known) {
    this.#recipe = recipe;
    this.#options = options;
    this.#known = known;
  }

  plan(): FinishPlan {
    return planFinish(this.#options, this.#newInputs());
  }

  async sass(plan: FinishPlan, limits: Limits, recipe = this.#recipe): Promise<Result> {
    const { sourceMap } = plan;
    const cache = openCache(this.#options.cache);
    const plain = cache && !sourceMap ? await recorded(recipe) : undefined;
    if (plain) return plain;
    const inputs = this.#newInputs();
    const { build, buildMode } = await import("./build.js");
    const onStart = (): void => void (this.#started ??= performance.now());
    const meanwhile = (): void => {
      const hasDark = recipe.pieces.some(({ dark }) => dark);
      import("../finish/index.js")
        .then(({ prepareFinish }) => prepareFinish(plan, hasDark, this.#keeping()))
        .catch(() => undefined);
    };
    const built = await build(recipe, inputs, { ...limits, sourceMap, cache, onStart, meanwhile });
    let followed: Pick<Result, "runtime" | "warnings"> = { warnings: [] };
    if (recipe.runtime?.length) {
      const { followColors } = await import("../runtime/index.js");
      followed = await followColors(recipe, built, (changed, dark, through) =>
        buildMode(changed, inputs, { ...limits, cache, dark, through }),
      );
      // Each of those compiles had the time limit to itself.
      this.#started = performance.now();
    }
    this.#hasCompiled = true;
    const assets = [...inputs.assets.values()];
    return {
      ...built,
      runtime: followed.runtime,
      warnings: [...built.warnings, ...followed.warnings],
      // An asset may be named only in the dark CSS.
      hash: hashOf([built.css, assets.map(({ name }) => name).join()]),
      assets,
      observations: inputs.observations(),
      origin: "compiled",
    };
  }

  async finish(unfinished: Result, plan: FinishPlan, limits: Limits): Promise<Result> {
    const { root, preset, readable, bare } = this.#recipe;
    const [adjustments, unmended]: [Adjustment[], Unmended[]] = [[], []];
    const inputs = this.#newInputs();
    const warnings = [...unfinished.warnings];
    const { finish } = await import("../finish/index.js");
    const extra =
      unfinished.runtime && (await import("../runtime/passes.js")).runtimePasses(unfinished.runtime);
    let mapped: Promise<Result> | undefined;
    const six = isSix(unfinished.bootstrapVersion)
      ? absolutePath(root, unfinished.frameworkFile ?? "")
      : undefined;
    const context: FinishContext = {
      root,
      six,
      keeping: this.#keeping(),
      mode: presetMode(preset),
      exists: inputs.exists,
      readText: inputs.readText,
      addAsset: inputs.addAsset,
      watch: (file) => this.#watched.push(file),
      warn: (warning) => warnings.push(warning),
      withSourceMap: async () =>
        unfinished.map
          ? unfinished
          : (mapped ??= this.sass({ ...plan, sourceMap: true }, limits, {
              ...this.#recipe,
              runtime: undefined,
            })),
      darkSelector: this.#recipe.darkSelector,
      darkValues:
        unfinished.darkCss === undefined
          ? []
          : (await import("../program/dark-values.js")).darkNames(this.#recipe),
      readable:
        readable === undefined || bare
          ? undefined
          : {
              level: readable,
              adjusted: (adjustment) => adjustments.push(adjustment),
              left: (text) => unmended.push(text),
            },
    };
    const { css, map } = await finish(
      unfinished,
      six ? forSix(plan) : plan,
      new Deadline(limits, this.#started),
      context,
      extra,
    );
    const assets = new Map([
      ...unfinished.assets.map((asset) => [asset.name, asset] as const),
      ...inputs.assets,
    ]);
    return {
      css,
      map,
      hash: hashOf(css),
      warnings,
      adjustments,
      unmended,
      origin: unfinished.origin,
      bootstrapVersion: unfinished.bootstrapVersion,
      build: unfinished.build,
      assets: assetsIn(css, [...assets.values()]),
      observations: [...unfinished.observations, ...inputs.observations()],
    };
  }

  /** The result as callers get it. Under `strict`, a warning is an error. */
  report(result: Result): CompiledTheme {
    const { css, map, hash, origin, assets, bootstrapVersion, adjustments = [] } = (this.#result = result);
    const warnings = distinct([...this.#known.warnings, ...result.warnings]);
    if (this.#options.strict) refuseWarnings(warnings);
    for (const warning of warnings) this.#options.onWarning?.(warning);
    return {
      css,
      ...(map && { map }),
      hash,
      origin,
      warnings,
      adjustments,
      unmended: result.unmended ?? [],
      ...this.#paths(),
      assets,
      bootstrapVersion,
      build: result.build,
    };
  }

  /** A watcher needs to know which files could mend an error. */
  withFiles(given: unknown): unknown {
    // In Shift JIS, the second byte of a character can be a backslash, which then escapes a closing quote.
    const isGarbled =
      given instanceof BootlaceError && given.frame?.includes("\uFFFD") && given.problems.length === 0;
    const error = isGarbled
      ? new BootlaceError(
          `${given.reason} This line has a character that cannot be read as UTF-8. Save the file as UTF-8.`,
          { code: given.code, file: given.file, line: given.line, column: given.column, frame: given.frame },
        )
      : given;
    if (error instanceof BootlaceError && !("files" in error)) {
      for (const [name, value] of Object.entries(this.#paths()))
        Object.defineProperty(error, name, { value });
    }
    return error;
  }

  #paths(): Pick<CompiledTheme, "files" | "missing"> {
    const { root } = this.#recipe;
    const stored = this.#hasCompiled ? [] : (this.#result?.observations ?? []);
    const [files, missing] = [new Set(this.#known.files), new Set<string>()];
    for (const observations of [...this.#inputs.map(({ seen }) => seen), stored]) {
      for (const [file, seen] of observations) {
        if (typeof seen === "string") files.add(absolutePath(root, file));
        else if (seen === false) missing.add(absolutePath(root, file));
      }
    }
    return { files: [...new Set([...files, ...this.#watched])], missing: [...missing] };
  }

  /** Where finishing keeps its work for this project's next command. */
  #keeping(): Keeping | undefined {
    const { root, preset, pieces } = this.#recipe;
    const cache = openCache(this.#options.cache);
    return cache && { cache, project: [root, preset, pieces[0]?.file].join() };
  }

  #newInputs(): Inputs {
    const inputs = new Inputs(this.#recipe.root, this.#recipe.drafts);
    this.#inputs.push(inputs);
    return inputs;
  }
}
