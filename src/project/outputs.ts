// The files that a job gives, as data. project/build.ts writes them.
import { createHash } from "node:crypto";
import * as path from "node:path";
import { needsJquery } from "../bootstrap/versions.js";
import { hashOf } from "../compile/results.js";
import type { CompiledTheme, CompileOptions } from "../compile/types.js";
import { decodeUrl } from "../sass/loader/resolve.js";
import { BootlaceError, displayPath, type Warning } from "../support/errors.js";
import { isFile, relativeUrl } from "../support/files.js";
import type { Theme } from "../theme/theme.js";
import type { Job } from "./jobs.js";
import { isSix, isSixCss, PROPERTY_PREFIX } from "../bootstrap/six/marks.js";

// Not `manifest.json`: a public folder often has a web app manifest by that name.
export const MANIFEST = "bootlace-manifest.json";

/** Paths are relative to the manifest. */
export interface ManifestEntry {
  file: string;
  integrity: string;
  map?: string;
  assets: string[];
  mode: "light" | "dark";
  colorMode: NonNullable<CompileOptions["colorMode"]>;
  direction: "ltr" | "rtl";
  bootstrapVersion: string;
  /** From Bootstrap 6 on, its tag needs this `type`. */
  script?: { file: string; integrity: string; type?: "module" };
}

export interface OutputFile {
  readonly file: string;
  readonly content: Uint8Array;
}

/** A stylesheet as it leaves Bootlace. Paths are absolute. */
export interface Output {
  css: Buffer;
  /** Absent for stdout. */
  file?: string;
  map?: string;
  script?: string;
  assets: string[];
  /** All that is to be written, in order: what the stylesheet refers to comes before it. */
  files: OutputFile[];
  entry?: ManifestEntry;
}

export function integrityOf(content: Uint8Array): string {
  return `sha384-${createHash("sha384").update(content).digest("base64")}`;
}

/** The link to a map changes the bytes, and one name must always have one integrity value. */
export const hashWithMap = (hash: string): string => hashOf(`${hash} map`);

/** The map with its sources as URLs from `dir`. Labels such as `addRules()` stay as they are. */
function moveMap(map: string, root: string, dir: string, file?: string): string {
  const data = JSON.parse(map) as { sources: string[] };
  const sources = data.sources.map((source) => {
    const absolute = path.resolve(root, source);
    return isFile(absolute) ? relativeUrl(dir, absolute) : source;
  });
  return JSON.stringify({ ...data, file, sources });
}

/** A compile does not know where its CSS goes, so it also warns of a URL that is right from the output. */
export function warningsOf({ output }: Job, { warnings }: CompiledTheme): Warning[] {
  return warnings.filter(({ message }) => {
    const url = /^`([^`?#]+)[^`]*` is not there, so it is not copied/.exec(message)?.[1];
    return !url || !output || !isFile(path.resolve(path.dirname(output), decodeUrl(url)));
  });
}

const withMapUrl = (css: string, url: string): string => `${css.trimEnd()}\n/*# sourceMappingURL=${url} */\n`;

export async function outputOf(
  job: Job,
  theme: Theme,
  compiled: CompiledTheme,
  options: CompileOptions,
  warn: (warning: Warning) => void,
): Promise<Output> {
  const { css, map } = compiled;
  const hasExtras = job.writes.sassModule ?? job.writes.tokens;
  const files: OutputFile[] = hasExtras
    ? await (await import("./extras.js")).extraFiles(job, theme, options)
    : [];
  if (job.output === undefined) {
    const data = map && Buffer.from(moveMap(map, theme.root, process.cwd())).toString("base64");
    const text = data ? withMapUrl(css, `data:application/json;charset=utf-8;base64,${data}`) : css;
    return { css: Buffer.from(text), assets: [], files };
  }
  const { dir, name, ext } = path.parse(job.output);
  const named = (stem: string, hash: string, end: string): string =>
    job.writes.hash ? `${stem}.${hash}${end}` : stem + end;
  const add = (file: string, content: Uint8Array): string => {
    files.push({ file: path.join(dir, file), content });
    return path.join(dir, file);
  };
  const base = named(name, map === undefined ? compiled.hash : hashWithMap(compiled.hash), ext);
  const bytes = Buffer.from(map === undefined ? css : withMapUrl(css, encodeURIComponent(`${base}.map`)));
  const code = job.writes.script ? await scriptOf(theme, compiled, warn) : undefined;
  const script = code && {
    file: named("bootstrap.bundle.min", hashOf(code), ".js"),
    integrity: integrityOf(code),
    ...(isSix(compiled.bootstrapVersion) && { type: "module" as const }),
  };
  const output: Output = {
    css: bytes,
    assets: compiled.assets.map((asset) => add(asset.name, asset.content)),
    map: map && add(`${base}.map`, Buffer.from(moveMap(map, theme.root, dir, base))),
    script: script && add(script.file, code),
    file: add(base, bytes),
    files,
  };
  if (!job.writes.hash) return output;
  const entry: ManifestEntry = {
    file: base,
    integrity: integrityOf(bytes),
    map: map && `${base}.map`,
    assets: compiled.assets.map((asset) => asset.name),
    mode: theme.mode,
    colorMode: options.colorMode ?? "attribute",
    direction: options.rtl ? "rtl" : "ltr",
    bootstrapVersion: compiled.bootstrapVersion,
    script,
  };
  return { ...output, entry };
}

/** The script of the very version that was compiled. */
async function scriptOf(
  theme: Theme,
  compiled: CompiledTheme,
  warn: (warning: Warning) => void,
): Promise<Uint8Array> {
  const { BOOTSTRAP_JS, themeDependencies } = await import("../theme/dependencies.js");
  const facts = { name: theme.name, bootstrap: theme.options.bootstrap, components: [] };
  const dependencies = themeDependencies(compiled, facts);
  const dependency = dependencies.find(({ name }) => name === BOOTSTRAP_JS);
  const version = compiled.bootstrapVersion;
  const code =
    dependency?.version.startsWith(`${version}+`) && dependency.read(dependency.script[0]?.src ?? "");
  if (code) {
    if (needsJquery(version) && !dependencies.some(({ name }) => name === "jquery")) {
      warn({
        message: `The script of Bootstrap ${version} needs jQuery, which is not installed. Install jquery, and load it first on the page.`,
      });
    }
    if (isSixCss(compiled.css) && !compiled.css.includes(`--${PROPERTY_PREFIX}fg-body`)) {
      warn({
        message: `The script of Bootstrap ${version} sets properties such as --bs-range-fill, but this stylesheet has them without \`bs-\`. Keep that prefix, or add it after this build.`,
      });
    }
    return code;
  }
  const reason = version
    ? `Bootstrap ${version} is not installed. Install bootstrap@${version}, or leave`
    : `${theme.name} states no version of Bootstrap. Leave`;
  throw new BootlaceError(`There is no script to write: ${reason} out --script.`);
}

/** Refuses, before anything is built, jobs that have no place to go or that share one. */
export function checkOutputs(jobs: readonly Job[], watching: boolean): void {
  const refuse = (reason: string): never => {
    throw new BootlaceError(reason, { code: "usage" });
  };
  const describe = (job: Job): string => (job.input === undefined ? job.name : displayPath(job.input));
  const taken = new Map<string, Job>();
  for (const job of jobs) {
    if (job.writes.clean && !job.writes.hash)
      refuse("--clean removes older hashed files, so it needs --hash.");
    if (job.output === undefined) {
      if (jobs.length > 1) refuse(`${jobs.length} themes cannot share stdout. Name a folder with -o.`);
      if (job.writes.hash) refuse("--hash names a file, so it needs an output. Add -o.");
      if (job.writes.script) refuse("--script writes a file beside the CSS, so it needs an output. Add -o.");
      if (watching) refuse("--watch needs an output to keep up to date. Add -o.");
      continue;
    }
    // The file systems of macOS and Windows ignore letter case.
    const key = job.output.normalize().toLowerCase();
    const other = taken.get(key);
    if (other !== undefined) {
      refuse(
        `${describe(other)} and ${describe(job)} would both be written to ${displayPath(job.output)}. ` +
          "Make the output a folder, and give the themes different names.",
      );
    }
    taken.set(key, job);
  }
}
