import * as fs from "node:fs";
import * as path from "node:path";
import { BootlaceError, displayPath, usageError } from "../support/errors.js";
import { findPackage, isFile, readText } from "../support/files.js";
import { glob, isGlob } from "../support/glob.js";
import { strings } from "../support/option-rows.js";
import { checkOptions, ofType } from "../support/options.js";
import { ownPackage } from "../support/own-files.js";
import { looksLikeBootstrap } from "./banners.js";
import type { Reference } from "./compare.js";
import type { MarkupCheck } from "./markup.js";
import type {
  Banner,
  CheckOptions,
  CheckProblem,
  CheckReport,
  MarkupOptions,
  MarkupReport,
} from "./types.js";

/** Bundles are far larger than anything that a person writes. */
const MAX_FILE_BYTES = 64 * 1024 * 1024;
const BUILT = "css js mjs cjs html htm";

const RULES = { expect: undefined, strict: ofType("boolean"), root: ofType("string") };

/**
 * Checks that stylesheets, scripts and pages all use the Bootstrap that you expect. `patterns` are files,
 * folders and globs. Finding no file, or no version in any of them, is a failure.
 *
 * ```js
 * const report = await checkBanners("dist", { expect: "~5.3" });
 * if (!report.ok) console.error(report.problems);
 * ```
 */
export async function checkBanners(
  patterns: string | readonly string[],
  options: CheckOptions = {},
): Promise<CheckReport> {
  checkOptions("checkBanners()", options, RULES);
  return check(patterns, options);
}

/**
 * Does what {@link checkBanners} does, and also finds the classes and attributes in templates that are from an
 * older Bootstrap, are misspelt, or are missing from the stylesheets among the files.
 */
export async function checkMarkup(
  patterns: string | readonly string[],
  options: MarkupOptions = {},
): Promise<MarkupReport> {
  checkOptions("checkMarkup()", options, { ...RULES, ignore: strings.rule });
  const markup = new (await import("./markup.js")).MarkupCheck();
  const report = await check(patterns, options, markup);
  const versions =
    report.banners.length > 0 ? report.banners.map(({ version }) => version) : [report.expected];
  const major = versions.reduce((most, version) => Math.max(most, Number(/\d+/.exec(version)?.[0] ?? 5)), 0);
  const ignored = (options.ignore ?? []).map(
    (name) => new RegExp(`^${name.replace(/[^\w*-]/g, "\\$&").replace(/\*+/g, ".*")}$`),
  );
  const found = markup.problems(major, (name) => ignored.some((pattern) => pattern.test(name)));
  const { templates, stylesheets } = markup;
  const problems = [...report.problems, ...found];
  if (templates === 0 && report.files.length > 0) {
    problems.push({
      severity: "error",
      code: "no-files",
      message: "No page or template is among the files. Name them too.",
    });
  }
  return {
    ...report,
    ok: report.ok && problems.length === report.problems.length,
    problems,
    templates,
    stylesheets,
  };
}

async function check(
  patterns: string | readonly string[],
  options: CheckOptions,
  markup?: MarkupCheck,
): Promise<CheckReport> {
  const list = [patterns].flat();
  if (!list.every((pattern) => typeof pattern === "string" && pattern !== "")) {
    throw usageError("Name the files, folders or globs to check; one of them is empty or not a string.");
  }
  // These load an HTML parser and semver, which a program that only builds themes does not need.
  const [{ scan, isHtmlFile }, compare] = await Promise.all([import("./scan.js"), import("./compare.js")]);
  const { expect: range, strict = false } = options;
  if (range !== undefined) compare.checkRange(range);
  const root = path.resolve(options.root ?? ".");

  const { files, problems } = findFiles(list, root, markup ? `${BUILT} ${markup.extensions}` : BUILT);
  const banners = files.flatMap((file): Banner[] => {
    try {
      const text = readText(file, MAX_FILE_BYTES);
      markup?.add(file, text);
      const found = scan(file, text);
      const isCopy =
        !isHtmlFile(file) && !file.endsWith(".map") && looksLikeBootstrap(path.basename(file), text);
      if (isCopy && !found.some(({ kind }) => kind === "banner")) {
        const message =
          "This looks like Bootstrap but has no banner. Have your minifier keep `/*!` comments.";
        problems.push({ severity: "warning", code: "missing-banner", message, file });
      }
      return found;
    } catch (error) {
      if (!(error instanceof BootlaceError)) throw error;
      problems.push({ severity: "error", code: "unreadable", message: error.reason, file });
      return [];
    }
  });
  if (files.length > 0 && banners.length === 0 && !markup) {
    const where = files.length === 1 ? displayPath(files[0] ?? "") : `any of ${files.length} files`;
    const message = `No Bootstrap banner or CDN link is in ${where}, so nothing was checked. Name the built files.`;
    problems.push({ severity: "error", code: "no-banners", message });
  }

  const target = range ?? installedBootstrap(root);
  const all = problems.concat(
    typeof target === "string"
      ? compare.compareWithRange(banners, target)
      : compare.compareWithVersion(banners, target),
  );
  return {
    ok: !all.some(({ severity }) => strict || severity === "error"),
    expected: typeof target === "string" ? target : target.version,
    files,
    banners,
    problems: all,
  };
}

function findFiles(
  patterns: readonly string[],
  root: string,
  extensions: string,
): { files: string[]; problems: CheckProblem[] } {
  const isExclusion = (pattern: string): boolean => pattern.startsWith("!") && isGlob(pattern, root);
  const exclusions = patterns
    .filter(isExclusion)
    .flatMap((pattern) => [pattern.slice(1), `${pattern.slice(1)}/**`]);
  const excluded = new Set(exclusions.length > 0 ? glob(exclusions, root) : []);
  const results = patterns
    .filter((pattern) => !isExclusion(pattern))
    .map((pattern) => ({
      pattern,
      matches: expand(pattern, root, extensions).filter((file) => !excluded.has(file)),
    }));
  const files = [...new Set(results.flatMap(({ matches }) => matches))];
  const problems = results
    .filter(({ matches }) => matches.length === 0)
    .map(({ pattern }): CheckProblem => {
      // One glob of several may well be empty, as for a site with no scripts. A named path may not be missing.
      const mayBeEmpty =
        files.length > 0 && (isGlob(pattern, root) || fs.existsSync(path.resolve(root, pattern)));
      const message = `\`${pattern}\` matches no file to check. Check the path, and build first.`;
      return { severity: mayBeEmpty ? "warning" : "error", code: "no-files", message };
    });
  if (results.length === 0)
    problems.push({ severity: "error", code: "no-files", message: "No file was named." });
  return { files, problems };
}

function expand(pattern: string, root: string, extensions: string): string[] {
  if (isGlob(pattern, root)) return glob([pattern], root);
  const target = path.resolve(root, pattern);
  if (isFile(target)) return [target];
  return fs.existsSync(path.join(target, path.sep))
    ? glob([`**/*.{${extensions.split(/\s+/)}}`], target, false)
    : [];
}

function installedBootstrap(root: string): Reference {
  const own = findPackage("bootstrap", root);
  const file = path.join(own ?? ownPackage("bootstrap"), "package.json");
  const text = readText(file);
  let version: unknown;
  try {
    version = (JSON.parse(text) as { version?: unknown }).version;
  } catch {
    // Reported below, as a file with no version.
  }
  if (typeof version !== "string" || !/^\d+\.\d+\.\d+/.test(version)) {
    throw new BootlaceError("The installed Bootstrap has no version. Install it again, or pass --expect.", {
      file,
    });
  }
  return { version, owner: own === undefined ? "Bootlace's Bootstrap" : "the installed Bootstrap" };
}
