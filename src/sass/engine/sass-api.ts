// The part of the Sass JavaScript API that both compilers share.
import type { CompileResult, Exception, SourceSpan, StringOptions } from "sass-embedded";
import type { Host, Message, Outcome, Position, Request } from "./types.js";

/** Bootstrap 5.3 is written in this style, and so is the Sass that works with it. */
export const SILENCED = ["import", "global-builtin", "color-functions", "if-function"] as const;

export function sassOptions(
  request: Request,
  host: Host,
  silenced: readonly (typeof SILENCED)[number][] = SILENCED,
): StringOptions<"sync"> {
  const importer: NonNullable<StringOptions<"sync">["importers"]>[number] = {
    nonCanonicalScheme: "pkg",
    canonicalize(url, context) {
      const found = host.resolve(url, context.containingUrl?.href, context.fromImport);
      if (found !== undefined) return new URL(found);
      // Sass would go on to the SASS_PATH that its process began with, and read a file that nothing records.
      if (!url.startsWith("bootlace:")) throw "Can't find stylesheet to import.";
      return null;
    },
    load: (url) => ({ ...host.load(url.href), sourceMapUrl: url }),
  };
  return {
    url: new URL(request.url),
    importers: [importer],
    sourceMap: request.sourceMap,
    charset: false,
    alertColor: false,
    silenceDeprecations: [...silenced],
    logger: {
      warn(text, { deprecation, span, stack }) {
        host.log({ kind: deprecation ? "deprecation" : "warning", text, trace: traceOf(span, stack) });
      },
      debug: (text, { span }) => host.log({ kind: "debug", text, trace: traceOf(span) }),
    },
  };
}

export function success({ css, sourceMap }: CompileResult): Outcome {
  return { css, map: sourceMap && { sources: sourceMap.sources, mappings: sourceMap.mappings } };
}

/** The outcome for an error in a stylesheet. Any other error is thrown on. */
export function failure(error: unknown): { error: Message } {
  const { sassMessage, span, sassStack } = error as Partial<Exception>;
  if (sassMessage === undefined) throw error;
  return { error: { kind: "error", text: sassMessage, trace: traceOf(span, sassStack) } };
}

function traceOf(span: SourceSpan | undefined, stack = ""): Position[] {
  const frames = Array.from(stack.matchAll(/^(\S+) (\d+):(\d+)/gm), ([, url = "", line, column]) => ({
    url,
    line: Number(line) - 1,
    column: Number(column) - 1,
  }));
  if (!span?.url) return frames;
  const { line, column } = span.start;
  return [{ url: span.url.href, line, column, length: span.text.length }, ...frames];
}
