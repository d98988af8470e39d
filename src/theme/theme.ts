import * as path from "node:path";
import { fileURLToPath } from "node:url";
import type { BrandInfo, BrandSource } from "../brand/types.js";
import { withSassPath } from "../sass/loader/resolve.js";
import { compile } from "../compile/pipeline.js";
import { presetMode, presetName, PRESETS } from "../bootstrap/presets.js";
import { printSass } from "../program/print.js";
import type { Layer, Piece, Recipe } from "../program/recipe.js";
import type { CompiledTheme, CompileOptions, VariableInfo } from "../compile/types.js";
import { BootlaceError, type Warning } from "../support/errors.js";
import { checkCompileOptions } from "../support/option-table.js";
import type { Font } from "../fonts/types.js";
import type { HtmlDependency } from "../html/dependencies/dependency.js";
import type { Tokens, VariablesOptions } from "../inspect/types.js";
import { colorPieces } from "./colors.js";
import { fontPieces } from "./fonts.js";
import type { Brand, BrandOptions } from "./from-brand.js";
import type { TokenOptions } from "./from-tokens.js";
import { layerText } from "./layer-text.js";
import {
  checkThemeOptions,
  componentPiece,
  fileCall,
  printingWarnings,
  sassPiece,
  textCall,
  type Call,
} from "./calls.js";
import type { ColorValue, ComponentSass, Origin, PresetInfo, ThemeOptions, Variables } from "./types.js";
import { variableName } from "./values.js";
import { refreshOwnBootstrap } from "../sass/loader/own.js";

const BRAND = Symbol.for("bootlace.theme");

/** Whether `value` is a Theme, also one from another copy of Bootlace, as a config file's may be. */
export function isTheme(value: unknown): value is Theme {
  return typeof value === "object" && value !== null && BRAND in value;
}

/**
 * A preset with your own Sass around it. The `add` methods change the theme and return it.
 *
 * ```js
 * const css = await new Theme("flatly").addDefaults({ primary: "#7a1f5c" }).toCss();
 * ```
 */
export class Theme {
  /** The name, links and logos of the `_brand.yml` that the theme was made from. */
  brand: BrandInfo | undefined;
  /** The project's folder. */
  readonly root: string;
  #options: ThemeOptions;
  #preset: string | undefined;
  #calls: Call[] = [];
  #components: string[] = [];
  #drafts: Recipe["drafts"];

  /** Every preset, with the colour mode that it was drawn for. */
  static presets(): PresetInfo[] {
    return PRESETS.map((name) => ({ name, mode: presetMode(name) }));
  }

  /** A theme from a `_brand.yml`, from the nearest one at or above a folder, or from the same data. */
  static async fromBrand(source: BrandSource = ".", options: BrandOptions = {}): Promise<Theme> {
    const { preset, ...rest } = options;
    const theme = new Theme(preset, { ...rest, name: rest.name ?? "brand" });
    const { readBrand } = await import("./from-brand.js");
    return theme.#addBrand(await readBrand(source, theme.root, preset !== undefined));
  }

  /** A theme from a file of design tokens, or from the same data: DTCG, or a design tool's export. */
  static async fromTokens(source: BrandSource, options: TokenOptions = {}): Promise<Theme> {
    const { preset, tokenMap, ...rest } = options;
    const theme = new Theme(preset, { ...rest, name: rest.name ?? "tokens" });
    return theme.#addBrand((await import("./from-tokens.js")).readTokens(source, theme.root, tokenMap));
  }

  /** Without a `preset`, it is the one that a layer file names, or else `"bootstrap"`. */
  constructor(preset?: string, options: ThemeOptions = {}) {
    this.#preset = preset === undefined ? undefined : presetName(preset);
    this.#options = checkThemeOptions(options);
    this.root = this.#options.root as string;
    Object.defineProperty(this, BRAND, { value: true });
  }

  get preset(): string {
    return this.#preset ?? this.#calls.findLast(({ preset }) => preset)?.preset ?? "bootstrap";
  }

  set preset(name: string) {
    this.#preset = presetName(name);
  }

  get name(): string {
    return this.#options.name ?? this.preset;
  }

  /** The colour mode of the preset. A page under a dark one needs `data-bs-theme="dark"`. */
  get mode(): "light" | "dark" {
    return presetMode(this.preset);
  }

  /** Adds `@use` rules, which Sass wants first. */
  addUses(sass: string, origin?: Origin): this {
    return this.#add("uses", "addUses()", sass, origin);
  }

  /** Adds functions, which defaults can call. */
  addFunctions(sass: string, origin?: Origin): this {
    return this.#add("functions", "addFunctions()", sass, origin);
  }

  /** Sets variables. They beat the preset's and those of earlier calls, and may read any other variable. */
  addDefaults(sass: string | Variables, origin?: Origin): this {
    return this.#add("defaults", "addDefaults()", sass, origin);
  }

  /** Adds mixins, which replace Bootstrap's of the same name, or variables that are set after Bootstrap's. */
  addMixins(sass: string | Variables, origin?: Origin): this {
    return this.#add("mixins", "addMixins()", sass, origin);
  }

  /** Adds rules after Bootstrap's and the preset's, or variables for the rules that follow. */
  addRules(sass: string | Variables, origin?: Origin): this {
    return this.#add("rules", "addRules()", sass, origin);
  }

  /** Sets variables so that no file can change them, as `--set` does. */
  set(variables: Variables): this {
    return this.#add("set", "set()", variables);
  }

  /** Adds a layer file, a `.scss` without markers or a `.css`. It is read again for each compile. */
  addLayerFile(file: string | URL): this {
    if (typeof file !== "string" && !(file instanceof URL)) {
      throw new BootlaceError("addLayerFile() takes a path or a file URL.", { code: "usage" });
    }
    this.#calls.push(fileCall(file instanceof URL ? fileURLToPath(file) : path.resolve(this.root, file)));
    return this;
  }

  /** Adds the text of a layer file. */
  addLayerText(text: string, origin?: Origin): this {
    this.#calls.push(textCall(text, origin, this.root));
    return this;
  }

  /** Adds theme colours, each with all the classes that `primary` has, or changes existing ones. */
  addColors(colors: Readonly<Record<string, ColorValue | undefined>>): this {
    return this.addPieces(colorPieces(colors));
  }

  /** Loads fonts from `googleFont()`, `bunnyFont()`, `fontsourceFont()` or `localFont()`. */
  addFonts(...fonts: (Font | readonly Font[])[]): this {
    return this.addPieces(fontPieces(fonts.flat(), this.root));
  }

  /** Compiles a widget's Sass into this stylesheet, so that pages need no second one for it. */
  addComponent(component: ComponentSass): this {
    const piece = componentPiece(component, this.root);
    if (this.hasComponent(component.name)) return this;
    this.#components.push(component.name);
    return this.addPieces([piece]);
  }

  /** @internal */
  get options(): Readonly<ThemeOptions> {
    // What the theme is given beats what its files say.
    const all = [...this.#calls.flatMap(({ options }) => options ?? []), this.#options];
    const loadPaths = all.toReversed().flatMap((each) => each.loadPaths ?? []);
    const aliases = all.map(({ alias }) => alias).filter(Boolean);
    const alias = aliases.length > 0 && { alias: Object.assign({}, ...aliases) as object };
    return Object.assign({}, ...all, { loadPaths }, alias) as ThemeOptions;
  }

  /** @internal */
  pieces(): readonly Piece[] {
    return this.#recipe().pieces;
  }

  /** @internal */
  hasComponent(name: string): boolean {
    return this.#components.includes(name);
  }

  /** @internal */
  addPieces(pieces: readonly Piece[]): this {
    this.#calls.push({ pieces });
    return this;
  }

  /** @internal */
  addWarning(warning: Warning): void {
    this.#calls.push({ pieces: [], warnings: [warning] });
  }

  /** A copy that can be changed without changing this one. */
  clone(): Theme {
    const copy = new Theme(this.#preset, this.#options);
    copy.#options = this.#options;
    copy.brand = this.brand;
    copy.#calls = [...this.#calls];
    copy.#components = [...this.#components];
    copy.#drafts = this.#drafts;
    return copy;
  }

  /** @internal A copy with these options. One that is `undefined` is switched off, whatever a file says. */
  withOptions(options: ThemeOptions): Theme {
    checkThemeOptions(options);
    const copy = this.clone();
    copy.#options = { ...this.#options, ...options };
    return copy;
  }

  /** @internal A copy that reads these texts in place of the Sass files at their paths. */
  withDrafts(drafts: Readonly<Record<string, string>>): Theme {
    const copy = this.clone();
    if (Object.keys(drafts).length === 0) return copy;
    copy.#drafts = drafts;
    copy.#calls = this.#calls.map((call) => {
      const [file = "", text] = [call.file, drafts[call.file ?? ""]];
      return text === undefined ? call : { ...fileCall(file, Buffer.from(text)), reread: undefined };
    });
    return copy;
  }

  /** @internal */
  recipe(): Recipe {
    return this.#recipe();
  }

  /** @internal */
  inDarkMode(): Theme {
    const copy = this.clone();
    copy.#calls = [{ pieces: this.pieces().map(({ dark, ...piece }) => piece) }];
    copy.#preset = this.preset;
    return copy;
  }

  /** One stylesheet, Bootstrap included, that plain Sass compiles to the same rules. */
  toSass(): string {
    return printSass(this.#recipe());
  }

  /** One layer file that, saved in the theme's root, builds the same CSS. */
  toLayerText(): string {
    return layerText(this.#recipe());
  }

  /** The stylesheet. Warnings go to `onWarning`, or else to the console, each once. */
  async toCss(options: CompileOptions = {}): Promise<string> {
    return (await this.compile(printingWarnings(options))).css;
  }

  /** The stylesheet, with its hash, assets and warnings. */
  async compile(options: CompileOptions = {}): Promise<CompiledTheme> {
    const recipe = this.#recipe();
    const warnings = this.#calls.flatMap((call) => call.warnings ?? []);
    return compile(recipe, options, { files: this.#files(), warnings });
  }

  /** Only the widget's rules, compiled with this theme's variables, functions and mixins. */
  async compileComponent(component: ComponentSass, options: CompileOptions = {}): Promise<CompiledTheme> {
    const recipe = this.#recipe();
    const pieces = [...recipe.pieces, componentPiece(component, this.root)];
    return compile({ ...recipe, pieces, bare: true }, options, { files: this.#files(), warnings: [] });
  }

  /** Bootstrap's script, and this stylesheet in place of Bootstrap's. */
  async dependencies(options: CompileOptions = {}): Promise<HtmlDependency[]> {
    const facts = { name: this.name, bootstrap: this.options.bootstrap, components: [...this.#components] };
    const [compiled, { themeDependencies }] = await Promise.all([
      this.compile(printingWarnings(options)),
      import("./dependencies.js"),
    ]);
    return themeDependencies(compiled, { ...facts, warn: printingWarnings(options).onWarning });
  }

  /** The final values of these variables, or with `contrast` the text colour that goes on each. */
  async variables(names: readonly string[], options: VariablesOptions = {}): Promise<Record<string, string>> {
    const theme = this.clone();
    const { resolveVariables } = await import("../inspect/variables.js");
    return resolveVariables(theme, names, options, variableName);
  }

  /** A Sass module with the theme's final variables, its functions and its mixins, and no CSS. */
  async toSassModule(options: Pick<CompileOptions, "cache" | "timeout" | "signal"> = {}): Promise<string> {
    checkCompileOptions(options);
    const recipe = this.#recipe();
    return (await import("../inspect/sass-module.js")).sassModule(recipe, options);
  }

  /** The colours, fonts and sizes that a page has in each colour mode, such as `light.colors.primary`. */
  async tokens(options: Pick<CompileOptions, "cache" | "timeout" | "signal"> = {}): Promise<Tokens> {
    const theme = this.clone();
    return (await import("../inspect/tokens.js")).tokensOf(theme, options);
  }

  /** Every variable, with its value and who set it. */
  describeVariables(): Promise<VariableInfo[]>;
  /** The same, under a compile's `cache`, `timeout` and `signal`. */
  describeVariables(options: Pick<CompileOptions, "cache" | "timeout" | "signal">): Promise<VariableInfo[]>;
  async describeVariables(options: CompileOptions = {}): Promise<VariableInfo[]> {
    checkCompileOptions(options);
    const recipe = this.#recipe();
    return (await import("../inspect/describe.js")).describeVariables(recipe, options);
  }

  /** @internal */
  tagify(): never {
    throw new BootlaceError("A Theme cannot be a child of a tag. Pass it to the page function as `theme`.", {
      code: "usage",
    });
  }

  #addBrand({ info, preset, pieces, warnings }: Brand): this {
    this.brand = info;
    this.#preset ??= preset;
    this.#calls.push({ pieces, file: info.file });
    for (const warning of warnings) this.addWarning(warning);
    return this;
  }

  #add(layer: Layer, method: string, sass: string | Variables, origin?: Origin): this {
    const piece = sassPiece(layer, method, sass, origin, this.root);
    return this.addPieces(piece.text.trim() === "" ? [] : [piece]);
  }

  #files(): string[] {
    return this.#calls.flatMap(({ file }) => file ?? []);
  }

  #recipe(): Recipe {
    refreshOwnBootstrap();
    this.#calls = this.#calls.map((call) => call.reread?.() ?? call);
    const { name, loadPaths = [], ...options } = this.options;
    const pieces = this.#calls.flatMap((call) => call.pieces);
    const recipe = {
      ...options,
      preset: this.preset,
      root: this.root,
      loadPaths: withSassPath(loadPaths),
      pieces,
    };
    return this.#drafts ? { ...recipe, drafts: this.#drafts } : recipe;
  }
}
