// What the editor in a browser and the preview's server say to each other.
import type { Mode } from "../bootstrap/modes.js";
import type { FONT_MENUS } from "./fonts.js";
import type { Spot } from "../inspect/element/messages.js";

/**
 * What one tab has changed. A name is a variable's, the same with `.dark` for its value in dark mode, or
 * an option's: `--preset`, or `--readable` with a level or `off`.
 */
export type Changes = Readonly<Record<string, string>>;

/** The editor's page carries these. */
export interface Settings {
  /** Tells this project from the next that is previewed on the same port. */
  readonly project: string;
  readonly pageUrl: string;
  /** Whether the page is the user's, and so may have a mode and a direction of its own. */
  readonly isOwnPage: boolean;
  /** The theme's `darkSelector`. */
  readonly darkSelector?: string;
  readonly presets: readonly string[];
  readonly fonts: typeof FONT_MENUS;
}

/** The editor's one input. */
export interface EditorInput {
  readonly changes: Changes;
  readonly rtl?: boolean;
  /** Counts what was sent, so that a result can say which changes it is for. */
  readonly revision: number;
}

/** A change that does not compile, and so is left out. */
export interface Rejected {
  readonly name: string;
  readonly value: string;
  readonly message: string;
  /** The earlier change of that name which stays in its place. */
  readonly kept?: string;
}

export interface Result {
  readonly revision?: number;
  /** The theme as its files give it. */
  readonly saved: {
    readonly preset: string;
    readonly mode: Mode;
    readonly rtl: boolean;
    readonly readable?: string;
    readonly hash: string;
  };
  readonly shown?: { readonly name: string; readonly bytes: number };
  readonly warnings: readonly string[];
  readonly rejected: readonly Rejected[];
  /** Why there is no new stylesheet. */
  readonly error?: { readonly from: "changes" | "files"; readonly message: string };
}

export interface Variable {
  readonly name: string;
  readonly value: Readonly<Record<Mode, string>>;
  /** The name of the change that sets it while the page is in dark mode. */
  readonly darkName: string;
  /** Whether the theme gives it a dark value. */
  readonly hasDark: boolean;
  /** Whether a change in light mode leaves dark mode alone: it has a dark value, or Bootstrap has one. */
  readonly isSplit: boolean;
  readonly setBy: "user" | "preset" | "bootstrap";
  readonly editable: boolean;
  /** Whether it is the project's own `$background` or `$foreground`, and not the page's colour. */
  readonly isNamesake?: boolean;
}

export interface Pair {
  readonly id: string;
  readonly mode: Mode;
  readonly foreground: string;
  readonly background: string;
  readonly ratio: number;
  readonly required: number;
  readonly passes: boolean;
  /** Whether the preset alone gives it other colours. */
  readonly isOwn: boolean;
}

export interface Contrast {
  /** That of the stylesheet which was measured. */
  readonly hash: string;
  readonly level: string;
  readonly pairs: readonly Pair[];
  /** How many colours `readable` has changed. */
  readonly adjusted: number;
  readonly error?: string;
}

/** Repairs one pair. */
export interface Fix {
  readonly id: string;
  readonly variable: string;
  readonly color: string;
  readonly changes: Changes;
  /** The pairs that then fail, as they do in the preset. */
  readonly costs: readonly string[];
}

export interface Fixes {
  /** That of the stylesheet which they are for. */
  readonly hash: string;
  readonly mode: Mode;
  readonly fixes: readonly Fix[];
}

/** One property of the element that was picked. */
export interface Picked {
  readonly property: string;
  /** The nearest first. */
  readonly variables: readonly string[];
  /** Where there is none: the rule, with its file and line unless it is of another stylesheet. */
  readonly rule?: { readonly selector: string; readonly place?: string };
}

/** What the editor needs to put the theme in a page of the user's app. */
export interface ProxiedApp {
  readonly origin: string;
  /** The value of `--stylesheet`. */
  readonly stylesheet?: string;
  /** The theme as its files give it, and the names of its output and input. */
  readonly css: string;
  readonly names: readonly string[];
  readonly editorPath: string;
  readonly besidePath: string;
  readonly downId: string;
}

/** A change that the project's files cannot take. */
export interface Unsaved {
  readonly name: string;
  /** A sentence that names the change. */
  readonly reason: string;
}

/** What saving would write. It has been built, and gave the stylesheet on screen without the `unsaved` changes. */
export interface Patch {
  readonly id: string;
  readonly files: readonly { readonly name: string; readonly patch: string }[];
  readonly unsaved: readonly Unsaved[];
  /** Whether `sass` builds the theme as Bootlace does. */
  readonly isPlain: boolean;
  /** Why this preview writes no files. */
  readonly refusal?: string;
}

/** The messages that the server sends, by name. */
export interface Messages {
  /** As in the `Settings`. */
  project: string;
  result: Result;
  variables: readonly Variable[];
  contrast: Contrast;
  /** The URL of each format. A response lists what the file lacks in the header `bootlace-notes`. */
  exports: Readonly<Record<string, string>>;
  /** Changes when the page in the frame has to load again. */
  page: string;
  /** Sent only under `--proxy`. */
  app: ProxiedApp;
}

/** What the editor may ask for, by name. */
export interface Requests {
  /** The colours of each preset's thumbnail. */
  presets(): Record<string, Record<string, string | undefined>>;
  patch(): Patch | { error: string };
  /** Writes the patch with this id, and gives the changes that the files now hold. */
  save(id: string): { saved: Changes } | { error: string };
  fixes(mode: Mode): Fixes | undefined;
  element(spot: Spot): readonly Picked[] | undefined;
  /** Stylesheets of the theme on screen in which this theme colour follows its custom property. */
  following(name: string): readonly string[] | undefined;
}
