import type { Asset, CompileOptions } from "../compile/types.js";
import type { AuditOptions, ContrastPair } from "../inspect/types.js";
import type { VariablesByMode } from "../inspect/variables.js";
import type { Theme } from "../theme/theme.js";

/** A stylesheet's text, with what its relative URLs lead to. */
export interface DiffStylesheet {
  readonly css: string;
  /** The files that come with it, as a compiled theme has them. */
  readonly assets?: readonly Asset[];
  /** The folder in which its other relative URLs start. */
  readonly dir?: string;
}

/** A theme, a compiled one, the text of a stylesheet, or the path of a stylesheet or of any input of `build`. */
export type DiffInput = Theme | DiffStylesheet | string;

/** @internal One side, built. */
export interface Side extends DiffStylesheet {
  readonly variables?: VariablesByMode;
  readonly darkSelector?: string;
  /** The files that the build read. */
  readonly files?: readonly string[];
  /** For the audit, where the CSS is scoped or pruned: the whole stylesheet, and the templates that prune it. */
  readonly whole?: Pick<AuditOptions, "content" | "safelist"> & { readonly css: string; readonly root: string };
  readonly notes?: readonly string[];
}

export interface DiffOptions
  extends Omit<CompileOptions, "content">, Pick<AuditOptions, "level" | "mode" | "ignore" | "darkSelector"> {
  /** Globs of the site's templates, in which to look for classes that are gone. They prune nothing. */
  content?: string | readonly string[];
  /** Where paths and globs start. Default: the working folder. */
  root?: string;
}

export interface VariableChange {
  /** Without the `$`. */
  readonly name: string;
  /** `null` where that side has no such variable. */
  readonly from: string | null;
  readonly to: string | null;
  /** Whether its declaration is as it was, and only what that reads has changed. */
  readonly derived: boolean;
  /** Set where these are the dark values, and the light ones tell another story. */
  readonly mode?: "dark";
  /** Where you set it, if you do. */
  readonly file?: string;
  readonly line?: number;
}

export interface DeclarationChange {
  /** The at-rules and rules around it, outermost first. Empty at the top level. */
  readonly context: string;
  /** One selector of the rule's list. */
  readonly selector: string;
  readonly property: string;
  /** `null` where that side lacks it. Where only a fallback changed, all the values, with `; ` between them. */
  readonly from: string | null;
  readonly to: string | null;
  /** Such as `buttons`, or the first word of a class of your own. */
  readonly component: string;
  /** Set where only its place changed, such as `now after .b { color: red }`. */
  readonly moved?: string;
}

export interface LostClass {
  readonly name: string;
  readonly file: string;
  readonly line: number;
}

/** A pair of the new side. */
export interface ContrastChange extends ContrastPair {
  /** The old side's, unless it had no such pair or that could not be measured. */
  readonly before?: Pick<ContrastPair, "foreground" | "background" | "ratio" | "passes">;
}

export interface DiffReport {
  /** Whether a browser could tell the stylesheets apart: whether `declarations` has any. */
  readonly changed: boolean;
  /** Whether no text newly fails and no class in use is gone. */
  readonly passes: boolean;
  readonly contrast: {
    /** Pairs that fail and did not. Those that used to pass come first, the worst at the top. */
    readonly broken: readonly ContrastChange[];
    readonly mended: readonly ContrastChange[];
    /** Pairs that failed already, and now have a lower ratio. */
    readonly worse: readonly ContrastChange[];
  };
  readonly lostClasses: readonly LostClass[];
  /** Those that were set come first. Empty unless both sides are themes. */
  readonly variables: readonly VariableChange[];
  readonly declarations: readonly DeclarationChange[];
  /** In bytes. */
  readonly size: Readonly<Record<"from" | "to", { readonly bytes: number; readonly gzip: number }>>;
  /** What the comparison could not see. */
  readonly notes: readonly string[];
}
