import * as path from "node:path";
import type { CompiledTheme } from "../compile/types.js";
import type { HtmlDependencyOptions } from "../html/dependencies/options.js";
import { HtmlDependency } from "../html/dependencies/dependency.js";
import { isSameMinor, needsJquery, SCRIPT } from "../bootstrap/versions.js";
import type { Warning } from "../support/errors.js";
import { ancestors, isFile, readText } from "../support/files.js";
import { peek, stampOf } from "../support/freshness.js";
import { digest } from "../support/hash.js";
import { ownPackage } from "../support/own-files.js";
import { isSix } from "../bootstrap/six/marks.js";

/** The names of the two dependencies that Bootstrap is on a page. */
export const BOOTSTRAP_JS = "bootstrap";
export const BOOTSTRAP_CSS = "bootstrap-css";

/** What a dependency replaces to be its page's only Bootstrap stylesheet. */
export const REPLACES_CSS = { [BOOTSTRAP_JS]: "css", [BOOTSTRAP_CSS]: "all" } as const;

/** Every compiled stylesheet has this name, so that its hash is all that a server needs to serve it. */
export const STYLESHEET = "style.css";

export type Files = Readonly<Record<string, string | Uint8Array>>;
type Compiled = Pick<CompiledTheme, "css" | "map" | "hash" | "assets">;
type Options = Omit<HtmlDependencyOptions, "source">;

/** Files in memory, with their hash at the end of the version and so in every URL. */
export function hashedDependency(options: Options, files: Files, hash = hashOf(files)): HtmlDependency {
  const version = `${options.version.replace(/\+.*/, "")}+${hash}`;
  return new HtmlDependency({ ...options, version, source: { files } });
}

/** The hash at the end of a version or of a folder's name. */
export function hashIn(versionOrFolder: string): string | undefined {
  return /\+([\da-f]{16})$/.exec(versionOrFolder)?.[1];
}

function hashOf(files: Files): string {
  const parts = Object.entries(files).map(([name, content]) => [name, digest(content)]);
  return digest(JSON.stringify(parts)).slice(0, 16);
}

/** A compiled stylesheet and its assets, by path. */
export function compiledFiles({ css, assets }: Compiled): Files {
  return { [STYLESHEET]: css, ...Object.fromEntries(assets.map(({ name, content }) => [name, content])) };
}

/** The dependency of a compiled theme or component. */
export function compiledDependency(compiled: Compiled, options: Options): HtmlDependency {
  const files = compiledFiles(compiled);
  const linked = { stylesheet: STYLESHEET, ...options };
  if (compiled.map === undefined) return hashedDependency(linked, files, compiled.hash);
  // The comment changes the bytes, so they need a hash of their own.
  return hashedDependency(linked, {
    ...files,
    [STYLESHEET]: `${compiled.css}\n/*# sourceMappingURL=${STYLESHEET}.map */\n`,
    [`${STYLESHEET}.map`]: compiled.map,
  });
}

const scripts = new Map<string, HtmlDependency>();

/** A script under the version that its banner states, since a vendored copy may have no manifest. */
function scriptOf(name: string, file: string): HtmlDependency {
  // An upgrade replaces the file under a server that keeps running.
  const key = `${file} ${stampOf(peek(file))}`;
  let dependency = scripts.get(key);
  if (dependency === undefined) {
    const script = path.basename(file);
    const code = readText(file).replace(/^\/\/# sourceMappingURL=.*/m, "");
    const version = / v(\d+\.\d+\.\d+[\w.-]*)/.exec(code.slice(0, 300))?.[1] ?? "0";
    const tag = name === BOOTSTRAP_JS && isSix(version) ? { src: script, type: "module" } : script;
    scripts.set(key, (dependency = hashedDependency({ name, version, script: tag }, { [script]: code })));
  }
  return dependency;
}

/** The script of the Bootstrap package in `dir`, with Popper. */
export function bootstrapScript(dir = ownPackage("bootstrap")): HtmlDependency {
  return scriptOf(BOOTSTRAP_JS, path.join(dir, SCRIPT));
}

interface ThemeFacts {
  readonly name: string;
  /** The folder of the user's own Bootstrap package. */
  readonly bootstrap?: string;
  /** The names of the components whose rules are in the stylesheet. */
  readonly components: readonly string[];
  readonly warn?: (warning: Warning) => void;
}

/** The scripts of the version of Bootstrap that was compiled, from a package near the files that were read. */
function scriptsFor(
  { bootstrapVersion: version, files }: CompiledTheme,
  theme: ThemeFacts,
): HtmlDependency[] {
  const ours = versionOfScript(ownPackage("bootstrap"));
  if (theme.bootstrap === undefined && version === ours) return [bootstrapScript()];
  const folders = new Set([...new Set(files.map((file) => path.dirname(file)))].flatMap(ancestors));
  const near = [...folders].flatMap((dir) => [dir, path.join(dir, "node_modules/bootstrap")]);
  const dir = [theme.bootstrap ?? [], near].flat().find((each) => versionOfScript(each) === version);
  const cannot = (what: string, instead: HtmlDependency[] = []): HtmlDependency[] => {
    theme.warn?.({ message: `The page cannot link ${what}` });
    return instead;
  };
  if (version === "")
    return cannot(
      `a script for ${theme.name}, which states no version of Bootstrap. Add the kit's own to the page.`,
    );
  const missing = `the script of Bootstrap ${version}. Install bootstrap@${version}`;
  if (dir === undefined) {
    return isSameMinor(version, ours ?? "")
      ? cannot(`${missing}. Until then it links that of ${ours}.`, [bootstrapScript()])
      : cannot(`${missing}, or add its script to the page.`);
  }
  if (isSameMinor(version, ours ?? "")) return [bootstrapScript(dir)];
  // Naming itself makes it win over a widget's copy, which is newer but does not fit this CSS.
  const script = bootstrapScript(dir).with({ replaces: { [BOOTSTRAP_JS]: "all" } });
  if (!needsJquery(version)) return [script];
  const jquery = ancestors(dir)
    .map((each) => path.join(each, "node_modules/jquery/dist/jquery.min.js"))
    .find(isFile);
  if (jquery !== undefined) return [scriptOf("jquery", jquery), script];
  return cannot(`jQuery, which Bootstrap ${version} needs. Install jquery, or add it to the page.`, [script]);
}

function versionOfScript(dir: string): string | undefined {
  return isFile(path.join(dir, SCRIPT)) ? bootstrapScript(dir).version.replace(/\+.*/, "") : undefined;
}

/** Bootstrap's script, and the compiled theme in place of any other Bootstrap stylesheet. */
export function themeDependencies(compiled: CompiledTheme, theme: ThemeFacts): HtmlDependency[] {
  return [
    ...scriptsFor(compiled, theme),
    compiledDependency(compiled, {
      name: BOOTSTRAP_CSS,
      version: compiled.bootstrapVersion || "0",
      stylesheet: { href: STYLESHEET, "data-bootlace-theme": theme.name },
      replaces: { ...Object.fromEntries(theme.components.map((name) => [name, "css"])), ...REPLACES_CSS },
    }),
  ];
}
