// The templates that `content` names, and the samples that they use.
import * as path from "node:path";
import type { Sample } from "../bootstrap/samples.js";
import { readContent } from "../finish/prune/content.js";
import type { FinishContext } from "../finish/types.js";
import { BootlaceError, displayPath } from "../support/errors.js";
import { isFile, readText } from "../support/files.js";
import { glob, isGlob } from "../support/glob.js";
import type { AuditOptions } from "./types.js";

const NO_TEMPLATE =
  /\.(?:s?css|map|a?png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|webm|pdf|zip|gz|wasm)$/i;

/** A glob that matches nothing is an error, since a check of no templates would pass. */
export function templateFiles(globs: readonly string[], root: string): string[] {
  const exclusions = globs.filter((pattern) => pattern.startsWith("!"));
  const files = globs.flatMap((pattern) => {
    if (exclusions.includes(pattern)) return [];
    const matches = isGlob(pattern, root)
      ? glob([pattern, ...exclusions], root)
      : [path.resolve(root, pattern)].filter(isFile);
    if (matches.length > 0) return matches;
    throw new BootlaceError(
      `No file in ${displayPath(path.resolve(root))} matches the content "${pattern}". Give a glob such as "site/**/*.html".`,
    );
  });
  return [...new Set(files)].filter((file) => !NO_TEMPLATE.test(file));
}

/** Elements that are components in themselves. Markdown writes the first two without naming them. */
const TAGS = /(?<![\w.-])(?:code|pre|kbd|mark|legend|caption)\b/g;

/** Whether the site may have a sample's markup. It is as generous as pruning, and counts what scripts put together. */
export function usedBy(
  { content = [], safelist = [] }: AuditOptions,
  root: string,
  isStyled: (name: string) => boolean,
): (sample: Pick<Sample, "path">) => boolean {
  const globs = [content].flat();
  const implied = templateFiles(globs, root).some((file) => /\.mdx?$/i.test(file)) ? ["code", "pre"] : [];
  const context = {
    root: path.resolve(root),
    exists: isFile,
    readText,
    watch() {},
    warn() {},
  } as Partial<FinishContext> as FinishContext;
  const mayUse = readContent(globs, [...safelist, ...implied], isStyled, context);
  return ({ path }) => [...(path.match(/(?<=\.)[\w-]+/g) ?? []), ...(path.match(TAGS) ?? [])].every(mayUse);
}
