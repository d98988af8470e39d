// What the settings of bundlers, task runners and site generators say about Sass. They are read, and never run.
import * as path from "node:path";
import { PREFIX_PLUGIN } from "../../bootstrap/six/marks.js";
import { locate } from "../../support/errors.js";
import { ancestors, isFile, readText } from "../../support/files.js";
import { peek } from "../../support/freshness.js";
import { glob } from "../../support/glob.js";
import { isPartial, isSass, type ProjectFiles } from "./project-files.js";
import type { AddNote, SassBuild } from "./types.js";

const SETTINGS =
  /^(?:(?:vite|webpack|rspack|rollup|esbuild|vue|nuxt|next|astro|svelte|gulpfile|gruntfile|build|bundle|eleventy)[\w.-]*\.[cm]?[jt]s|(?:angular|project|[tj]sconfig[\w.]*)\.json)$/i;
const MAY_NAME_SASS =
  /\.(?:[cm]?[jt]sx?|vue|svelte|astro|html?|twig|php|njk|rb|ya?ml)$|^(?:angular|project)\.json$/;

const STRING = String.raw`["'\x60]([^"'\x60\n]+)["'\x60]`;
const stringsIn = (code: string): string[] =>
  Array.from(code.matchAll(new RegExp(STRING, "g")), ([, text = ""]) => text);

/** A line that was commented out builds nothing. The offsets stay. */
const withoutComments = (text: string): string =>
  text.replace(/^[ \t]*(?:\/\/|#).*|^[ \t]*\/\*[^]*?\*\/|<!--[^]*?-->/gm, (comment) =>
    comment.replace(/./g, " "),
  );

/** The folders from which a path in `file` may count, the nearest first. */
const basesOf = (file: string, root: string): string[] =>
  ancestors(path.dirname(file)).filter((dir) => dir.startsWith(root));

/** The Sass files that the project's scripts, settings and templates name, with the output where that is stated. */
export function namedBuilds(files: ProjectFiles): { builds: SassBuild[]; inComponents: Set<string> } {
  const inComponents = new Set<string>();
  const sass = files.all.filter(isSass);
  const builds: SassBuild[] = [];
  for (const { file, text: whole } of sass.length > 0 ? files.texts(MAY_NAME_SASS) : []) {
    if (!/\.s[ac]ss/.test(whole) || /\.(?:test|spec|stories)\.|lint/.test(path.basename(file))) continue;
    const text = withoutComments(whole);
    for (const { 1: name = "", index, 0: quoted } of text.matchAll(/["'`]([^"'`\s]+\.s[ac]ss)["'`]/g)) {
      const before = text.slice(Math.max(0, index - 200), index);
      const after = text.slice(index + quoted.length, index + 1000);
      // A component's own style, or what its style block loads, is no stylesheet of the site.
      if (/(?:@import|@use|@forward|styleUrls?:[^\]\n]*)\s*$/.test(before)) {
        inComponents.add(path.resolve(path.dirname(file), name));
        continue;
      }
      const add = (input: string, inside = path.basename(input)): void => {
        const output = statedOutput({ file, text, before, after }, inside.replace(/\.\w+$/, ".css"));
        // This plugin looks for every package from the entry, and not from the file that loads it.
        const loadPaths = text.includes("esbuild-sass-plugin")
          ? [path.join(path.dirname(file), "node_modules")]
          : [];
        builds.push({ input, output, loadPaths });
      };
      if (name.includes("*")) {
        const base = path.resolve(path.dirname(file), name.replace(/[^/]*\*.*/, ""));
        const inputs = /\bsrc\(\s*\[?\s*$/.test(before) ? glob([name], path.dirname(file)) : [];
        for (const input of inputs) if (!isPartial(input)) add(input, path.relative(base, input));
        continue;
      }
      // Hugo, Django and Rails count from folders of their own, and a bundler's alias stands for one.
      const ending = path.sep + path.normalize(name.replace(/^(?:[@~]\w*)?\//, ""));
      const elsewhere = sass.filter((each) => each.endsWith(ending));
      const input =
        basesOf(file, files.root)
          .map((dir) => path.join(dir, name))
          .find(isFile) ?? (elsewhere.length === 1 ? elsewhere[0] : undefined);
      if (input && (!isPartial(input) || /\b(?:import|require\(|Entry\(.*)\s*$/.test(before))) add(input);
    }
  }
  const all = [...builds, ...railsDefault(files), ...mavenBuilds(files)];
  const isSame = (a: SassBuild, b: SassBuild): boolean =>
    a.input === b.input && (a.output ?? b.output) === b.output;
  const stated = all.toSorted((a, b) => Number(!a.output) - Number(!b.output));
  const isFirst = (build: SassBuild): boolean => stated.find((other) => isSame(build, other)) === build;
  return { builds: stated.filter(isFirst), inComponents };
}

/** Where Laravel Mix, gulp, Grunt, esbuild or dartsass-rails writes the file that is named between `before` and `after`. */
function statedOutput(
  { file, text, before, after }: { file: string; text: string; before: string; after: string },
  name: string,
): string | undefined {
  const dir = path.dirname(file);
  const find = (pattern: string, code: string): string | undefined => new RegExp(pattern).exec(code)?.[1];
  const mix = /\.sass\(\s*$/.test(before) ? find(String.raw`^\s*,\s*${STRING}`, after) : undefined;
  if (mix !== undefined) {
    const home =
      find(String.raw`setPublicPath\(\s*${STRING}`, text) ?? (isFile(`${dir}/artisan`) ? "public" : "");
    const inside = path.join(mix, mix.endsWith(".css") ? "" : name);
    return path.join(dir, inside.startsWith(path.join(home, path.sep)) ? "" : home, inside);
  }
  if (/\bsrc\(\s*\[?\s*$/.test(before)) {
    const end = after.indexOf("dest(");
    const dest = find(String.raw`^dest\(\s*${STRING}\s*[,)]`, after.slice(end));
    return dest && !/rename|concat|src\(/.test(after.slice(0, end)) ? path.join(dir, dest, name) : undefined;
  }
  const rails = text.includes("dartsass.builds") ? find(String.raw`^\s*=>\s*${STRING}`, after) : undefined;
  if (rails !== undefined) return path.join(dir, "../../app/assets/builds", rails);
  const key = find(String.raw`([\w./-]+)["']?\s*:\s*\[?\s*$`, before);
  if (key?.endsWith(".css")) return path.join(dir, key);
  const outdir = text.includes("entryPoints") ? find(String.raw`\boutdir:\s*${STRING}`, text) : undefined;
  return outdir && path.join(dir, outdir, key === undefined || key === "entryPoints" ? name : `${key}.css`);
}

/** What dartsass-rails builds without being told. */
function railsDefault(files: ProjectFiles): SassBuild[] {
  return [...files.texts(/^Gemfile$/)].flatMap(({ file, text }) => {
    const at = (name: string): string => path.join(path.dirname(file), "app/assets", name);
    const input = at("stylesheets/application.scss");
    return withoutComments(text).includes("dartsass-rails") && isFile(input)
      ? { input, output: at("builds/application.css"), loadPaths: [] }
      : [];
  });
}

/** What Maven's Sass plugins build: the files of one folder into another. */
function mavenBuilds(files: ProjectFiles): SassBuild[] {
  return [...files.texts(/^pom\.xml$/)].flatMap(({ file, text }) => {
    const [from, to] = ["input", "output"].map((side) => {
      const pattern = new RegExp(
        String.raw`sass[^]{0,2000}?<${side}(?:Path|Folder)>\s*(?:\$\{(?:project\.)?basedir\}/)?([^<$]+)<`,
      );
      const dir = pattern.exec(withoutComments(text))?.[1];
      return dir && path.resolve(path.dirname(file), dir.trim());
    });
    if (!from || !to) return [];
    return files.all
      .filter((each) => each.startsWith(from + path.sep) && isSass(each) && !isPartial(each))
      .map((input) => ({
        input,
        output: path.join(to, path.relative(from, input).replace(/\.\w+$/, ".css")),
        loadPaths: [],
      }));
  });
}

/** The folders that a string, or a call that joins strings, may stand for in `file`. */
function foldersOf(code: string, file: string, root: string): string[] {
  const segments = stringsIn(
    code.replace(/`\$\{[^}]*?(["'].*["'])\)\}\/?`/, "$1").replace("${__dirname}", "."),
  );
  return (segments.length === 0 ? [] : basesOf(file, root))
    .map((base) => path.join(base, ...segments).replace(/[\\/]\*?$/, ""))
    .filter((dir) => peek(dir)?.isDirectory());
}

/** The folders that the settings list as load paths, each with the package whose files it is for. */
export function configuredLoadPaths(files: ProjectFiles): { home: string; dir: string }[] {
  return [...files.texts(/\.(?:[cm]?[jt]s|json)$/)].flatMap(({ file, text }) => {
    const lists = [...withoutComments(text).matchAll(/\b(?:includePaths|loadPaths)["']?\s*:\s*\[([^\]]*)/g)];
    const elements = lists.flatMap(([, list = ""]) => list.match(/(?:\([^)]*\)|[^,(])+/g) ?? []);
    return elements.flatMap((element) => {
      const home =
        basesOf(file, files.root).find((dir) => isFile(path.join(dir, "package.json"))) ?? files.root;
      return foldersOf(element, file, files.root)
        .slice(0, 1)
        .map((dir) => ({ home, dir }));
    });
  });
}

/** The folders that the settings give for `prefix`, as an alias of a bundler or among TypeScript's `paths`. */
export function configuredAliases(files: ProjectFiles, prefix: string): string[] {
  const key = prefix.replace(/[^\w@~#-]/g, "\\$&");
  const value = String.raw`((?:\((?:[^()]|\([^()]*\))*\)|\{[^{}\n]*\}|[^,(}\n])+)`;
  const entry = new RegExp(
    String.raw`[\s{,(]["']?${key}(?:/\*?)?["']?\s*(?::|,\s*replacement:)\s*${value}`,
    "g",
  );
  return [...files.texts(SETTINGS)].flatMap(({ file, text }) =>
    [...withoutComments(text).matchAll(entry)].flatMap(([, code = ""]) => foldersOf(code, file, files.root)),
  );
}

const NOT_CARRIED: readonly (readonly [RegExp, string])[] = [
  [
    /\b(?:additionalData|prependData)\b/,
    "This puts Sass before each file. Write it at the top of each entry.",
  ],
  [/\bimporters?\s*:/, "Bootlace runs no importer of yours. Give `alias` or `loadPaths` in its place."],
  [/purge-?css/i, "This drops unused rules. Give `content` to do the same."],
  [
    /\bpostcss["']?\s*[:(]|enablePostCssLoader\(\s*[^\s)]/i,
    "Move these PostCSS plugins to `postcss` in the config.",
  ],
];

/** Notes the settings that change the CSS, and that only running them could carry over. */
export function noteSettings(files: ProjectFiles, note: AddNote): void {
  for (const { file, text } of files.texts(SETTINGS)) {
    for (const [pattern, message] of NOT_CARRIED) {
      const found = pattern.exec(withoutComments(text));
      if (found) note({ message, file, line: locate({ text }, found.index).line });
    }
  }
  for (const file of postcssConfigs(files))
    note({
      message: "Move its plugins, but for autoprefixer and cssnano, to `postcss` in the config.",
      file,
    });
}

const postcssConfigs = (files: ProjectFiles): string[] =>
  [...files.own, ...glob([".postcssrc*"], files.root)].filter((each) =>
    /^(?:postcss\.config\.|\.postcssrc)/.test(path.basename(each)),
  );

/** Whether the project runs the plugin with which Bootstrap 6 adds its prefix. */
export function addsPrefix(files: ProjectFiles): boolean {
  const manifest = [path.join(files.root, "package.json")].filter(isFile);
  return [...postcssConfigs(files), ...manifest].some((file) => readText(file).includes(PREFIX_PLUGIN));
}
