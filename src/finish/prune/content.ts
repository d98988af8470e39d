import * as path from "node:path";
import { BootlaceError, displayPath } from "../../support/errors.js";
import { readBytes } from "../../support/files.js";
import { glob, globBases, isGlob } from "../../support/glob.js";
import { scriptClasses } from "../../bootstrap/script-classes.js";
import type { FinishContext } from "../types.js";
import { Libraries } from "./libraries.js";
import { Mentions } from "./mentions.js";
import { sixScriptWords } from "../../bootstrap/six/script-classes.js";

/** Whether the site may use a class, id, custom property or animation of this name. */
export type MayUse = (name: string) => boolean;

// A media type would not do: that of `.ts` is video.
const BINARY =
  /\.(?:a?png|jpe?g|gif|webp|avif|ico|bmp|tiff?|heic|psd|woff2?|[ot]tf|eot|mp[34]|m4[av]|webm|mov|avi|mkv|og[agv]|wav|flac|pdf|zip|t?gz|br|wasm)$/i;
const BOOTSTRAP_BANNER = /\* Bootstrap {1,2}v\d/;

/** Reads the files that `globs` match. */
export function readContent(
  globs: readonly string[],
  safelist: readonly (string | RegExp)[],
  isStyled: (name: string) => boolean,
  context: FinishContext,
): MayUse {
  const [mentions, libraries] = [new Mentions(), new Libraries()];
  for (const file of findContent(globs, context)) {
    if (isOutput(file)) continue;
    const text = context.readText(file);
    mentions.add(text);
    libraries.add(file, text);
  }
  const names = new Set(
    safelist.flatMap((entry) => (typeof entry === "string" ? entry.trim().replace(/^[.#]/, "") : [])),
  );
  for (const warning of libraries.warnings((name) => names.has(name))) context.warn(warning);
  const patterns = safelist.filter((entry) => typeof entry !== "string");
  const isListed = (name: string): boolean =>
    names.has(name) ||
    mentions.has(name) ||
    libraries.mayWrite(name, mentions.words) ||
    // Unlike `test`, `search` keeps no state in a global pattern.
    patterns.some((pattern) => name.search(pattern) !== -1);
  const added = context.six
    ? sixScriptWords(context.six, isListed, context)
    : scriptClasses(isListed, isStyled);
  if (added === undefined) {
    context.warn({
      message:
        "This copy of Bootstrap 6 has no js/dist folder, so the classes that its script adds are not known, and their rules may be dropped. Load Bootstrap from its package, or list those classes in `safelist`.",
    });
  }
  for (const name of added ?? []) names.add(name);
  return isListed;
}

/** The last build's output names every class that it kept, so nothing would ever be dropped again. It is no source either. */
function isOutput(file: string): boolean {
  if (/(?:\.css\.map|bootlace-manifest\.json)$/i.test(file)) return true;
  return /\.css$/i.test(file) && BOOTSTRAP_BANNER.test(readBytes(file).toString("latin1"));
}

function findContent(globs: readonly string[], context: FinishContext): Set<string> {
  const exclusions = globs.filter((pattern) => pattern.startsWith("!"));
  const matches = globs
    .filter((pattern) => !pattern.startsWith("!"))
    .map((pattern) => ({ pattern, files: expand(pattern, exclusions, context) }));
  const empty = matches.filter(({ files }) => files.length === 0).map(({ pattern }) => `"${pattern}"`);
  if (empty.length > 0) {
    throw new BootlaceError(
      `No text file in ${displayPath(context.root)} matches the content ${empty.join(" or ")}, so the rules that those files need would be dropped. Give a glob such as "site/**/*.html".`,
    );
  }
  return new Set(matches.flatMap(({ files }) => files));
}

function expand(pattern: string, exclusions: readonly string[], context: FinishContext): string[] {
  if (!isGlob(pattern, context.root)) {
    const file = path.resolve(context.root, pattern);
    return context.exists(file) ? [file] : [];
  }
  for (const base of globBases(pattern, context.root)) context.watch(base);
  return glob([pattern, ...exclusions], context.root).filter((file) => !BINARY.test(file));
}
