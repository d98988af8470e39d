// The classes that Bootstrap 6's script adds. They are read from the installed script, since a pre-release changes.
import * as path from "node:path";
import { ancestors } from "../../support/files.js";
import { closure } from "../../sass/syntax/scan.js";

interface Files {
  exists(file: string): boolean;
  readText(file: string): string;
}

const IMPORT = /\bfrom\s*["'](\.\.?\/[\w./-]+\.js)["']/g;
const TEXT = /"[^"\n]*"|'[^'\n]*'|`[^`]*`/g;

/**
 * Every word in the strings of the plugins that the site uses. `file` is any of the package's. Undefined where the
 * package has no scripts.
 */
export function sixScriptWords(
  file: string,
  isUsed: (word: string) => boolean,
  files: Files,
): string[] | undefined {
  const index = ancestors(path.dirname(file))
    .slice(0, 4)
    .map((dir) => path.join(dir, "js/dist/index.js"))
    .find((each) => files.exists(each));
  if (index === undefined) return undefined;
  const importsOf = (script: string): string[] =>
    Array.from(files.readText(script).matchAll(IMPORT), ([, url = ""]) =>
      path.resolve(script, "..", url),
    ).filter((each) => files.exists(each));
  return importsOf(index).flatMap((plugin) => {
    const name = path.basename(plugin, ".js");
    // `otp-input` is `OtpInput` in a script, and `data-bs-otp` or a class such as `form-range` in markup.
    const inScripts = name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
    const stems = [name, name.split("-")[0] ?? name];
    if (![inScripts, ...stems.flatMap((stem) => [stem, `data-bs-${stem}`, `form-${stem}`])].some(isUsed))
      return [];
    return [...closure([plugin], importsOf)].flatMap((script) =>
      (
        files
          .readText(script)
          .replace(/\/\*[^]*?\*\//g, "")
          .match(TEXT) ?? []
      ).flatMap((text) => text.replace(/\$\{[\w.]*NAME\}/g, name).match(/[\w-]+/g) ?? []),
    );
  });
}
