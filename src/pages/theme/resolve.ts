import * as path from "node:path";
import type { CompileOptions } from "../../compile/types.js";
import { displayPath, usageError } from "../../support/errors.js";
import { isRemote } from "../../fonts/faces.js";
import { describe } from "../../support/values.js";
import { HtmlDependency, isDependency } from "../../html/dependencies/dependency.js";
import { toPath } from "../../html/dependencies/source.js";
import { excerpt } from "../../support/excerpt.js";
import {
  BOOTSTRAP_CSS,
  BOOTSTRAP_JS,
  bootstrapScript,
  hashedDependency,
  REPLACES_CSS,
  STYLESHEET,
} from "../../theme/dependencies.js";
import { isTheme, Theme } from "../../theme/theme.js";
import { checkTheme } from "./check.js";
import { CssFile } from "./css-file.js";
import type { Dependencies, PageTheme, ResolvedTheme, ThemeProvider, Warn } from "./types.js";
import {
  directionWarnings,
  refuseSix,
  statedIn,
  statedInBanner,
  statedInUrl,
  versionWarnings,
} from "./versions.js";

/** Turns any form of a page's `theme` into dependencies. Warnings go to `options.onWarning`. */
export async function resolveTheme(given: PageTheme, options: CompileOptions): Promise<ResolvedTheme> {
  checkTheme(given);
  const warn: Warn = (warning) => options.onWarning?.(warning);
  const theme = given ?? new Theme();
  if (isTheme(theme)) {
    const dependencies = await theme.dependencies(options);
    refuseSix(
      "The theme",
      dependencies.find(({ name }) => name === BOOTSTRAP_CSS)?.version.replace(/\+.*/, ""),
    );
    return { mode: theme.mode, theme, dependencies };
  }
  if (typeof theme === "string" || theme instanceof URL) {
    const location = String(theme).trim();
    return isRemote(location)
      ? fromUrl(location, warn)
      : fromFile(toPath(location), options.rtl ?? false, warn);
  }
  const isProvider = "dependencies" in theme;
  return fromProvider(isProvider ? theme : { dependencies: () => theme }, options, warn);
}

function fromUrl(href: string, warn: Warn): ResolvedTheme {
  const { version, mode } = statedInUrl(href);
  versionWarnings(`The theme ${excerpt(href)}`, version).forEach(warn);
  const stylesheet = { href, "data-bootlace-theme": "" };
  const dependency = new HtmlDependency({
    name: BOOTSTRAP_CSS,
    version: "0",
    stylesheet,
    replaces: REPLACES_CSS,
  });
  return { mode, dependencies: [bootstrapScript(), dependency] };
}

function fromFile(file: string, rtl: boolean, warn: Warn): ResolvedTheme {
  const { files, text, warnings } = CssFile.read(file);
  const subject = `The theme ${displayPath(file)}`;
  const { version, mode } = statedInBanner(text);
  [...warnings, ...versionWarnings(subject, version), ...directionWarnings(subject, text, rtl)].forEach(warn);
  if (version === undefined && !/\.container-fluid|--bs-|bootstrap[\w.-]{0,20}\.css/.test(text)) {
    warn({
      message: `${subject} takes the place of Bootstrap's stylesheet, but does not seem to contain it. To add rules to a page, use includeCss().`,
    });
  }
  const stylesheet = { href: STYLESHEET, "data-bootlace-theme": path.parse(file).name };
  const dependency = hashedDependency(
    { name: BOOTSTRAP_CSS, version: version ?? "0", stylesheet, replaces: REPLACES_CSS },
    files,
  );
  return { mode, dependencies: [bootstrapScript(), dependency] };
}

async function fromProvider(
  provider: ThemeProvider,
  options: CompileOptions,
  warn: Warn,
): Promise<ResolvedTheme> {
  const { name, replaces = "css", theme } = provider;
  const subject = name === undefined ? "The theme" : `The theme ${excerpt(name)}`;
  const given: unknown[] = [(await provider.dependencies(options)) as Dependencies].flat();
  if (!given.every(isDependency)) {
    const wrong = describe(given.find((each) => !isDependency(each)));
    throw usageError(`${subject} must give HTML dependencies, but its dependencies() returned ${wrong}.`);
  }
  const styles = given.filter(({ stylesheet }) => stylesheet.length > 0);
  const stated = replaces === "none" ? undefined : statedIn(styles);
  const mode = provider.mode ?? theme?.mode ?? stated?.mode ?? "light";
  versionWarnings(subject, provider.bootstrapVersion ?? stated?.version).forEach(warn);
  if (replaces === "none") {
    const base = await resolveTheme(theme, options);
    return { mode, theme, dependencies: [...base.dependencies, ...given] };
  }

  const main = styles.find((each) => each.name === BOOTSTRAP_CSS || each.name === BOOTSTRAP_JS) ?? styles[0];
  if (main === undefined) {
    throw usageError(
      `${subject} has no stylesheet to take the place of Bootstrap's. To keep that one, use a provider with replaces: "none".`,
    );
  }
  const script = given.find((each) => each.name === BOOTSTRAP_JS && each.script.length > 0);
  const dependencies = given.map((each) => {
    if (each === main) return asOnlyStylesheet(each, each === script, replaces === "all" && !script);
    // Naming itself makes it win over any other copy, whatever the versions.
    return each === script ? each.with({ replaces: { ...each.replaces, [BOOTSTRAP_JS]: "all" } }) : each;
  });
  if (replaces === "css" && !script) dependencies.unshift(bootstrapScript());
  return { mode, theme, dependencies };
}

function asOnlyStylesheet(
  dependency: HtmlDependency,
  isScriptToo: boolean,
  dropsScript: boolean,
): HtmlDependency {
  const { name, stylesheet, replaces } = dependency;
  const first = stylesheet.findIndex(({ rel }) => /stylesheet/i.test(rel));
  return dependency.with({
    // A page keeps one dependency of each name, and this name is the script's.
    name: name === BOOTSTRAP_JS && !isScriptToo ? BOOTSTRAP_CSS : name,
    stylesheet: stylesheet.map((item, at) =>
      at === first ? { "data-bootlace-theme": name, ...item } : item,
    ),
    replaces: { ...replaces, ...REPLACES_CSS, ...(dropsScript && { [BOOTSTRAP_JS]: "all" }) },
  });
}
