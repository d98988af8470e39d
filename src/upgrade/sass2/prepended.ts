// The Sass that a bundler's config puts in front of each stylesheet.
import * as path from "node:path";
import { linesOf } from "../changes.js";
import type { Project } from "../types.js";

const CONFIG = /(?:config|webpack|\.mix)[\w.-]*\.[cm]?[jt]s$/;
const OPTION = /\b(?:additional|prepend)Data\b["']?\s*[:(=]/;
const LITERAL = /^\s*(["'`])((?:(?!\1|\$\{)[^\\]|\\[^])*)\1\s*[,}]/;
/** What a `@use` may follow. */
const HEAD = /^(?:\s*(?:@use\s|\$)[^;]*;)+\s*$/;

export interface Prepended {
  readonly file: string;
  readonly line: number;
  /** The start of the option's code. */
  readonly code: string;
  /** Its Sass, if that is a plain string which a `@use` may follow. Otherwise `""`. */
  readonly head: string;
}

/** The deepest config first. */
export function prependedIn({ own, read }: Project): Prepended[] {
  return own
    .filter((file) => CONFIG.test(path.basename(file)))
    .sort((a, b) => path.dirname(b).length - path.dirname(a).length)
    .flatMap((file) => {
      const option = OPTION.exec(read(file));
      if (!option) return [];
      const rest = read(file).slice(option.index + option[0].length);
      const literal = LITERAL.exec(rest)?.[2];
      const text = literal?.replace(/\\([^])/g, (_all, sign: string) => (/[nrt]/.test(sign) ? " " : sign));
      return {
        file,
        line: linesOf(read(file))(option.index),
        code: text ?? rest.slice(0, 200),
        head: text && HEAD.test(text) ? text : "",
      };
    });
}
