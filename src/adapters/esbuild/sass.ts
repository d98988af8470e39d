import * as path from "node:path";
import { fileURLToPath } from "node:url";
import type { Exception, SourceSpan } from "sass-embedded";
import { BootlaceError, type SourceLocation } from "../../support/errors.js";
import type { BundlerHost, Modules } from "../core/modules.js";

/** A component's styles by plain Sass, which can also load `bootlace:theme`. */
export async function compileSass(file: string, modules: Modules, host: BundlerHost): Promise<string> {
  const { compileAsync } = await import("sass-embedded");
  // Sass would pass on only the text of the theme's error.
  let failure: unknown;
  const findFileUrl = (url: string): Promise<URL | null> =>
    modules.findSass(url, host).catch((error: unknown) => Promise.reject((failure = error)));
  try {
    const { css, loadedUrls } = await compileAsync(file, {
      importers: [{ findFileUrl }],
      loadPaths: [path.join(host.root, "node_modules")],
      quietDeps: true,
      logger: { warn: (message, { span }) => host.warn({ message, ...locationOf(span) }) },
    });
    host.watch({ files: loadedUrls.map((url) => fileURLToPath(url)) });
    return css;
  } catch (error) {
    const { sassMessage, span } = error as Partial<Exception>;
    const location = locationOf(span);
    host.watch({ files: [file, location.file ?? file] });
    throw failure ?? (sassMessage === undefined ? error : new BootlaceError(sassMessage, location));
  }
}

function locationOf(span: SourceSpan | undefined): SourceLocation {
  if (span?.url?.protocol !== "file:") return {};
  return { file: fileURLToPath(span.url), line: span.start.line + 1, column: span.start.column + 1 };
}
