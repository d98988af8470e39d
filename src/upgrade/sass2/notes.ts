// Asks Sass 1 where a stylesheet does something that Sass 2 does not.
import type { AsyncCompiler, StringOptions } from "sass-embedded";
import type { Sass } from "../../sass/engine/pool.js";
import { failure, sassOptions, success } from "../../sass/engine/sass-api.js";
import type { Span } from "../../sass/syntax/document.js";
import type { Range } from "../../support/strings.js";
import { compileEntry } from "../compile.js";
import type { Entry, Project } from "../types.js";

/** A deprecation, at a range of a file. */
export interface Note extends Range {
  readonly id: string;
  readonly text: string;
  readonly file: string;
  /** The places that led to it, the innermost first. */
  readonly spans: readonly Span[];
}

const STILL_WORKS = /^(?:color-module-compat|color-opacity|meta-escape|moz-document)$/;
/** Sass 2 still takes a lightness or saturation without its `%` here. */
const NEEDS_NO_UNIT = /^\$(?:lightness|saturation): /;

/** Bootlace's compilers drop repeated deprecations and those of colours, so this takes one of its own. It has no time limit. */
export async function compileNoting(
  compiler: AsyncCompiler,
  project: Project,
  entry: Entry,
  texts: ReadonlyMap<string, string>,
): Promise<{ css: string; notes: Note[] }> {
  const sass: Sass = (request, host) => {
    const usual = sassOptions(request, host, ["import", "global-builtin", "if-function"]);
    const options: StringOptions<"sync"> = {
      ...usual,
      verbose: true,
      logger: {
        warn: (text, details) =>
          details.deprecation && usual.logger?.warn?.(`${details.deprecationType.id} ${text}`, details),
        debug() {},
      },
    };
    return compiler
      .compileStringAsync(request.text, options as unknown as StringOptions<"async">)
      .then(success, failure);
  };
  const { css, messages } = await compileEntry(project, entry, { texts, sass });
  const notes = messages.flatMap(({ text: marked, spans }) => {
    const [, id = "", text = ""] = /^(\S+) ([^]*)/.exec(marked) ?? [];
    const [span] = spans;
    if (!span || STILL_WORKS.test(id)) return [];
    const { source, start, end } = span;
    if (NEEDS_NO_UNIT.test(text) && !source.text.startsWith("hsl", start)) return [];
    return { id, text, file: source.file, start, end, spans };
  });
  return { css, notes };
}
