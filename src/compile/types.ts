import type { Asset } from "../sass/loader/inputs.js";
import type { Warning } from "../support/errors.js";
import type { Adjustment, Unmended } from "../finish/readable/types.js";

export type { CacheStore, CompileOptions, FinishOptions } from "../support/option-table.js";
export type { Adjustment, Asset, Unmended };

/** How a stylesheet was built. */
export interface BuildInfo {
  /** A theme on a preset, a file that loads its own framework with a theme around it, or such a file alone. */
  readonly input: "theme" | "themed-entry" | "as-it-stands";
  /** For people, such as `Bootstrap 5.1.3` or `admin-lte 4.9.1`. Empty if the file loads none. */
  readonly framework: string;
  /** Set for a file that neither loads Bootstrap nor sets a variable of it, and so may not be meant as a theme. */
  readonly addsBootstrap?: true;
  /** Set if all of the framework's Sass was compiled for this result: why, and the line that decided it. */
  readonly whole?: { readonly reason: string; readonly file?: string; readonly line?: number };
}

export interface CompiledTheme {
  readonly css: string;
  /** The source map as JSON. Its sources are relative to the theme's `root`. */
  readonly map?: string;
  /** A hash of `css`, and through their names of the assets: 16 hexadecimal digits. */
  readonly hash: string;
  readonly origin: "precompiled" | "cache" | "compiled";
  readonly warnings: readonly Warning[];
  /** What `readable` changed. Empty without it. */
  readonly adjustments: readonly Adjustment[];
  /** The usual kinds of text that `readable` leaves too faint on Bootstrap's surfaces. Empty without it. */
  readonly unmended: readonly Unmended[];
  /** Every file of yours that was read, as absolute paths. */
  readonly files: readonly string[];
  /** Paths that were tried and not found. A file created at one of them may change the CSS. */
  readonly missing: readonly string[];
  readonly assets: readonly Asset[];
  /** The version of Bootstrap that was compiled. */
  readonly bootstrapVersion: string;
  /** What the input was taken for, and why it was compiled whole, if it was. */
  readonly build?: BuildInfo;
}

/** A Sass variable's final value, and the declaration that gave it. */
export interface VariableInfo {
  /** Without the `$`. A token of Bootstrap 6 has its property's name, such as `--bs-primary-bg`. */
  readonly name: string;
  /** As Sass prints it, with 8-bit colours. */
  readonly value: string;
  /** As `meta.type-of` names it, or `token`. */
  readonly type: string;
  /** `"bootstrap"` also stands for another installed package, such as an icon font, which `package` names. */
  readonly setBy: "user" | "preset" | "bootstrap";
  /** The installed package that has the declaration, unless it is the user's or a preset's. */
  readonly package?: string;
  readonly file?: string;
  readonly line?: number;
  /** The declared expression, such as `$blue`. */
  readonly expression?: string;
  /** The variables that the declaration reads. */
  readonly reads: readonly string[];
  /** Whether the value differs from that of the preset alone. A package's own values never count. */
  readonly changed: boolean;
}
