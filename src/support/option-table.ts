// Every option of a theme, a compile and a config. A row gives its check, its config key, its flags and its
// part of the cache key. The interface above each section publishes the rows; neither compiles without the other.
import type { Warning } from "./errors.js";
import {
  choice,
  folders,
  globs,
  milliseconds,
  names,
  onOff,
  patterns,
  strings,
  text,
  textOrList,
  variables,
  type Row,
  type Rows,
} from "./option-rows.js";
import { checkOptions, ofType, type OptionRule } from "./options.js";

/** What a config or a command line makes a theme from. `ThemeConfig` has the types. */
export const SOURCE_OPTIONS = {
  input: textOrList,
  preset: { ...text, flags: { "-p, --preset <name>": "start from this preset; see `bootlace presets`" } },
  defaults: variables,
  set: { ...variables, flags: { "--set <name=value>": "set a Sass variable, over every file (repeatable)" } },
  colors: {
    ...variables,
    flags: { "--color <name=value>": "add a theme colour; name.dark=value for dark mode (repeatable)" },
  },
  layers: { ...strings, flags: { "--layer <file>": "add a layer file to each theme (repeatable)" } },
  tokenMap: {
    ...variables,
    rule: [variables.rule[0], 'an object, such as { "primary": "color.brand.500" }'],
    flags: { "--token-map <variable=token>": "take a variable from this design token (repeatable)" },
  },
} satisfies Record<string, Row>;

export interface ThemeOptions {
  /** Names the stylesheet. Default: the preset's name. */
  name?: string;
  /** The project's folder: relative paths, packages and browserslist start here. Default: the working folder. */
  root?: string;
  /** Folders in which imports are looked up. */
  loadPaths?: readonly string[];
  /** Folders by the prefix that stands for them in loads and `url()`s. With `{ "@": "src" }`, `@/a` is `src/a`. */
  alias?: Readonly<Record<string, string>>;
  /** Include the file of an `@import "x.css"`, as bundlers do. A theme always does; `sass` leaves it to the browser. */
  inlineCss?: boolean;
  /** The folder of your own Bootstrap package, of version 4.6 to 6. */
  bootstrap?: string;
  /** The folder of your own `sass` or `sass-embedded` package, of version 1.45 to 2, or of a project that has one. */
  sass?: string;
  /** Keep only these of Bootstrap's components, and what they need. */
  include?: readonly string[];
  /** Leave out these of Bootstrap's components, unless a kept one needs them. */
  exclude?: readonly string[];
  /** Theme colours that a page can change, by setting a property such as `--bs-primary`. */
  runtime?: readonly string[];
  /**
   * `true` compiles the file exactly as `sass` would, and `false` makes it a theme on Bootstrap 5.3.
   * Default: `true` for a file that loads its own framework.
   */
  passthrough?: boolean;
  /** Changes the colour of any text that is below this WCAG level, in each mode. `adjustments` lists the changes. */
  readable?: "AA" | "AAA";
  /** What selects a dark mode that is written by hand, such as `html[data-theme=dark]` or `body.dark`. */
  darkSelector?: string;
}

/** One element, by its classes, id and attributes. */
const ONE_ELEMENT =
  /^\s*(?:html|:root|body)?(?:[.#][a-z_][\w-]*|\[[\w-]+(?:=(["']?)[a-z][\w-]*\1)?\]){1,9}\s*$/i;

/** The options of `new Theme()`. All but `name` are in the recipe, and so in the cache key. */
export const THEME_OPTIONS = {
  name: text,
  root: { rule: ofType("string"), libraryOnly: true },
  loadPaths: {
    ...strings,
    path: true,
    joins: true,
    flags: { "-I, --load-path <dir>": "look for imports here too (repeatable)" },
  },
  alias: {
    ...folders,
    path: true,
    joins: true,
    flags: { "--alias <prefix=dir>": "let a prefix in loads and URLs stand for a folder (repeatable)" },
  },
  inlineCss: {
    ...onOff,
    flags: { "--inline-css": 'include the file of an @import "x.css", as bundlers do' },
  },
  include: { ...names, flags: { "--include <components>": "keep only these of Bootstrap's components" } },
  exclude: { ...names, flags: { "--exclude <components>": "leave out these of Bootstrap's components" } },
  runtime: {
    ...names,
    flags: { "--runtime <colors>": "let pages change these theme colours, with --bs-primary and the like" },
    commands: ["build"],
  },
  bootstrap: {
    ...text,
    path: true,
    flags: { "--bootstrap <dir>": "compile your own Bootstrap package" },
  },
  sass: {
    ...text,
    path: true,
    flags: { "--sass <dir>": "compile with your own sass or sass-embedded package" },
  },
  readable: {
    ...choice("AA", "AAA"),
    flags: { "--readable [level]": "change the colour of text that is below this WCAG level; alone, AA" },
  },
  darkSelector: {
    rule: [
      (value) => typeof value === "string" && value.split(",").every((each) => ONE_ELEMENT.test(each)),
      'a selector of one element, such as "html[data-theme=dark]" or "body.dark"',
    ],
    flags: { "--dark-selector <selector>": "what selects a dark mode that is written by hand" },
  },
  passthrough: {
    ...onOff,
    flags: {
      "--passthrough": "compile the input as `sass` would, whatever it loads",
      "--no-passthrough": "make the input a theme on Bootstrap 5.3, whatever it loads",
    },
  },
} satisfies Rows<ThemeOptions>;

/** What happens to the CSS after Sass. */
export interface FinishOptions {
  /** Default: `true`. */
  minify?: boolean;
  /** Both give the same CSS. With `"cssnano"`, Autoprefixer reads the whole stylesheet and its warnings are shown. */
  minifier?: "lightningcss" | "cssnano";
  /** PostCSS plugins. They run on every compile, because a function cannot be part of a cache key. */
  postcss?: readonly unknown[];
  /** A browserslist query. Default: the project's browserslist, else Bootstrap's own. */
  targets?: string | readonly string[];
  /** Return a source map that leads to your files and lines. */
  sourceMap?: boolean;
  /** Mirror the stylesheet for right-to-left pages. */
  rtl?: boolean;
  /** Globs of the site's HTML, templates and scripts. Rules that they cannot use are dropped. */
  content?: string | readonly string[];
  /** Classes, ids, animations and custom properties to keep although `content` does not mention them. */
  safelist?: readonly (string | RegExp)[];
  /** Link web fonts from their services (the default), self-host them, or drop them. */
  fonts?: "remote" | "local" | "none";
  /** With `"system"`, dark mode follows the visitor's setting unless `data-bs-theme` says otherwise. */
  colorMode?: "attribute" | "system";
  /** Style only the elements that this selector matches, and their content; with `":host"`, only a shadow root. */
  scope?: string;
  /** Put the stylesheet in the cascade layer of this name. */
  layer?: string;
  /** `false` leaves the custom properties of Bootstrap 6 without `bs-`, which its script expects. Default: `true`. */
  propertyPrefix?: boolean;
}

/** A CSS identifier that is no CSS-wide keyword. */
const LAYER_NAME = /^(?!(?:initial|inherit|unset|revert|revert-layer)$|-?\d|-$)(?:[\w-]|[^\0-\xa0])+$/i;

/** These are in the plan that each pass is given, and in the cache key. */
export const FINISH_OPTIONS = {
  minify: {
    ...onOff,
    default: true,
    flags: { "--minify": "minify (the default)", "--no-minify": "keep the CSS readable" },
  },
  minifier: {
    ...choice("lightningcss", "cssnano"),
    default: "lightningcss",
    flags: { "--minifier <name>": "with cssnano, show Autoprefixer's warnings; the CSS is the same" },
  },
  postcss: {
    rule: [
      (list) => Array.isArray(list) && list.every((item) => Object(item) === item),
      "an array of PostCSS plugins",
    ],
    default: [],
    uncached: true,
  },
  targets: {
    ...textOrList,
    flags: { "--targets <query>": "browsers to support (default: the project's browserslist)" },
  },
  sourceMap: {
    ...onOff,
    default: false,
    flags: { "--source-map": "write a source map" },
    commands: ["build"],
  },
  rtl: { ...onOff, default: false, flags: { "--rtl": "mirror the stylesheet for right-to-left pages" } },
  colorMode: {
    ...choice("attribute", "system"),
    default: "attribute",
    flags: { "--color-mode <mode>": "system follows the visitor's dark mode" },
  },
  fonts: {
    ...choice("remote", "local", "none"),
    default: "remote",
    flags: { "--fonts <mode>": "link, self-host or drop web fonts" },
  },
  content: {
    ...globs,
    uncached: true,
    flags: { "--content <glob>": "drop the rules that these files cannot use (repeatable)" },
    commands: ["build", "audit"],
  },
  safelist: {
    ...patterns,
    default: [],
    joins: true,
    flags: { "--safelist <names>": "keep these classes, or a /pattern/, despite --content" },
    commands: ["build", "audit"],
  },
  scope: {
    ...text,
    flags: { "--scope <selector>": "style only these elements and their content; :host for a shadow root" },
    commands: ["build"],
  },
  layer: {
    rule: [
      (name) => typeof name === "string" && name.split(".").every((part) => LAYER_NAME.test(part)),
      'the name of a cascade layer, such as "vendor" or "vendor.bootstrap"',
    ],
    flags: { "--cascade-layer <name>": "put the stylesheet in this cascade layer" },
    commands: ["build"],
  },
  propertyPrefix: {
    ...onOff,
    default: true,
    flags: { "--no-property-prefix": "leave the custom properties of Bootstrap 6 without bs-" },
  },
} satisfies Rows<FinishOptions>;

/** Where compiled themes are kept between processes. Keys are short and safe in file names. */
export interface CacheStore {
  get(key: string): Promise<Uint8Array | undefined>;
  set(key: string, value: Uint8Array): Promise<void>;
  /** Whether it has `key`, which counts as a use. Without it, a server reads each file that it links to. */
  has?(key: string): Promise<boolean>;
  /**
   * Waits until no other process is compiling `key`, and returns the function that lets the next one
   * in. Without it, processes that miss at the same moment each compile.
   */
  lock?(key: string): Promise<() => Promise<void>>;
}

export interface CompileOptions extends FinishOptions {
  /** `false` reuses and stores nothing. A store takes the place of the cache on disk. */
  cache?: boolean | CacheStore;
  /** Fail on any warning. */
  strict?: boolean;
  /** Milliseconds after which a compile, with its finishing, is ended. Default: 30,000. */
  timeout?: number;
  signal?: AbortSignal;
  /** Receives each warning. Without it, calls that cannot return warnings print each one once. */
  onWarning?: (warning: Warning) => void;
}

const hasMethods = (value: unknown, ...methods: string[]): boolean =>
  methods.every((method) => typeof (Object(value) as Record<string, unknown>)[method] === "function");

/** How a compile runs. These change no CSS, so they are not in the cache key. */
export const RUN_OPTIONS = {
  cache: {
    rule: [
      (value) => typeof value === "boolean" || hasMethods(value, "get", "set"),
      "true, false or a store with get() and set()",
    ],
    flags: { "--no-cache": "reuse and store nothing" },
  },
  strict: { ...onOff, flags: { "--strict": "fail on warnings too" }, commands: ["build", "audit"] },
  timeout: {
    ...milliseconds,
    flags: { "--timeout <ms>": "end a compile after this long (default: 30000)" },
  },
  signal: { rule: [(value) => hasMethods(value, "addEventListener"), "an AbortSignal"], libraryOnly: true },
  onWarning: { rule: ofType("function"), libraryOnly: true },
} satisfies Rows<Omit<CompileOptions, keyof FinishOptions>>;

/** What `bootlace build` writes. `ThemeConfig` has the types, and a job has the values. */
export const OUTPUT_OPTIONS = {
  output: { ...text, flags: { "-o, --output <path>": "a .css file, or a folder (default: stdout)" } },
  hash: { ...onOff, flags: { "--hash": "put a hash in each file's name, and write a manifest" } },
  clean: { ...onOff, flags: { "--clean": "remove the older hashed files of the themes that were built" } },
  script: { ...onOff, flags: { "--script": "write Bootstrap's script of the same version beside the CSS" } },
  sassModule: {
    ...text,
    path: true,
    flags: { "--sass-module <file>": "also write the variables, functions and mixins, for @use" },
  },
  tokens: {
    ...textOrList,
    path: true,
    flags: { "--tokens <file>": "also write tokens: .json, .js, .ts, or .tokens.json for DTCG (repeatable)" },
  },
} satisfies Record<string, Row>;

export const OPTIONS = {
  ...SOURCE_OPTIONS,
  ...THEME_OPTIONS,
  ...FINISH_OPTIONS,
  ...RUN_OPTIONS,
  ...OUTPUT_OPTIONS,
};

export function rulesOf(rows: Record<string, Row>): Record<string, OptionRule> {
  return Object.fromEntries(Object.entries(rows).map(([key, { rule }]) => [key, rule]));
}

export const COMPILE_OPTIONS = rulesOf({ ...FINISH_OPTIONS, ...RUN_OPTIONS });

export function checkCompileOptions(options: CompileOptions): void {
  checkOptions("compile()", options, COMPILE_OPTIONS);
}
