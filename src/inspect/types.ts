import type { Piece } from "../program/recipe.js";
import type { CompiledTheme, CompileOptions, VariableInfo } from "../compile/types.js";

export type ColorMode = "light" | "dark";

/** A theme's values in one colour mode, as CSS without `var()`. */
export interface ModeTokens {
  /** The theme colours with their shades, the page's colours, the hues and the greys, by their variables' names. */
  readonly colors: Readonly<Record<string, string>>;
  /** The families of `base`, `headings` and `monospace`. */
  readonly fonts: Readonly<Record<string, string>>;
  /** `base`, `sm`, `lg`, and `h1` to `h6`, on a wide screen. */
  readonly fontSizes: Readonly<Record<string, string>>;
  /** `base`, `sm`, `lg`, `xl`, `xxl` and `pill`. */
  readonly radii: Readonly<Record<string, string>>;
  /** `base`, and the keys of `$spacers`. */
  readonly spacing: Readonly<Record<string, string>>;
  readonly breakpoints: Readonly<Record<string, string>>;
}

export interface Tokens {
  readonly light: ModeTokens;
  readonly dark: ModeTokens;
}

/** What an audit needs of a `Theme`. */
export interface AuditedTheme {
  compile(options?: CompileOptions): Promise<CompiledTheme>;
  describeVariables(): Promise<readonly VariableInfo[]>;
  /** @internal */
  describeVariables(
    options: Pick<CompileOptions, "cache" | "timeout" | "signal">,
  ): Promise<readonly VariableInfo[]>;
  clone(): AuditedTheme;
  /** @internal */
  readonly root: string;
  /** @internal */
  readonly options: { readonly darkSelector?: string };
  /** @internal */
  withOptions(options: { runtime: undefined; darkSelector?: string }): AuditedTheme;
  set(variables: { readonly [name: string]: string }): AuditedTheme;
  /** @internal */
  pieces(): readonly Piece[];
  /** @internal */
  addPieces(pieces: readonly Piece[]): AuditedTheme;
  /** @internal */
  inDarkMode(): AuditedTheme;
}

export interface AuditOptions extends CompileOptions {
  /** `"AA"` (the default) needs 4.5:1, or 3:1 for large text. `"AAA"` needs 7:1, or 4.5:1. */
  level?: "AA" | "AAA";
  /** Check one colour mode. Default: all that the stylesheet has. */
  mode?: ColorMode;
  /** As for a `Theme`, whose own it beats. */
  darkSelector?: string;
  /** Ids of pairs that the site does not use. `*` stands for any text, as in `btn-outline-*`. */
  ignore?: readonly string[];
  /** Find a `fix` for each failure, which compiles the theme once for each colour tried. Default: `true`. */
  suggest?: boolean;
  /** Also fail on the `non-text` pairs: the edges of form controls, checked states and focus indicators. */
  nonText?: boolean;
}

/** Text on a background, as a browser paints them. */
export interface ContrastPair {
  /** Such as `btn-warning:hover`. */
  readonly id: string;
  readonly mode: ColorMode;
  /** The name of a mode of your own, such as `ocean`. `mode` is then `"light"`, on which that mode builds. */
  readonly ownMode?: string;
  /** An opaque hex colour: translucent text is blended with what is behind it. */
  readonly foreground: string;
  readonly background: string;
  /** To two decimals, and never rounded up to `required`. */
  readonly ratio: number;
  readonly required: number;
  readonly passes: boolean;
}

/** A change that was compiled and measured. */
export interface ContrastFix {
  /** Without the `$`. */
  readonly variable: string;
  /** The mode of the pair, from whose value of the variable the search began. */
  readonly mode: ColorMode;
  /** Whether the variable has a value for each mode, of which only this one changes. Otherwise both do. */
  readonly perMode: boolean;
  /** The nearest colour of the same hue with which the pair passes. */
  readonly color: string;
  /** The pair's ratio after the change. */
  readonly ratio: number;
  /** Pairs that pass now and would fail after the change, in either mode. */
  readonly breaks: readonly { readonly id: string; readonly mode: ColorMode }[];
  /** Where you set the variable, if you do. */
  readonly file?: string;
  readonly line?: number;
}

export interface ContrastFailure extends ContrastPair {
  /** The nearest text colour that passes on this background, if any does. */
  readonly textColor?: string;
  /** Absent where no variable repairs the pair, and with `suggest: false`. */
  readonly fix?: ContrastFix;
}

/** Explains a result that passes but may surprise, such as black text on your primary colour. */
export interface AuditNote {
  readonly message: string;
  readonly variable: string;
  readonly file?: string;
  readonly line?: number;
}

export interface AuditReport {
  readonly level: "AA" | "AAA";
  /** Whether `failures` is empty. */
  readonly passes: boolean;
  /** Every pair that was measured. */
  readonly pairs: readonly ContrastPair[];
  readonly failures: readonly ContrastFailure[];
  /** Pairs that only a browser can measure, such as text on an image. */
  readonly unmeasured: readonly {
    readonly id: string;
    readonly mode: ColorMode;
    readonly ownMode?: string;
    readonly reason: string;
  }[];
  /** Components that colour text, but whose markup the audit does not know, by the first word of their classes. */
  readonly unmeasuredComponents: readonly string[];
  /** The pairs of WCAG 1.4.11, which need 3:1. They are among `pairs` and `failures` only with `nonText`. */
  readonly nonText: readonly ContrastPair[];
  readonly notes: readonly AuditNote[];
}

export interface VariablesOptions {
  /** Return the text colour that Bootstrap puts on each value, in place of the value. */
  contrast?: boolean;
  /** The colour mode whose values you want. Default: the theme's own for `var(--bs-...)`, and no `-dark` twins. */
  mode?: ColorMode;
}
