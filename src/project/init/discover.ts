// Finds the stylesheets that a project already has.
import * as path from "node:path";
import { tokenize } from "../../sass/syntax/tokens.js";
import { isFile, readText } from "../../support/files.js";
import { readMarker } from "../../theme/layer-file.js";
import { namedBuilds, noteSettings } from "./build-files.js";
import { isPartial, isSass, ProjectFiles } from "./project-files.js";
import { commandBuilds } from "./sass-commands.js";
import { studier, type Discovered } from "./study.js";
import type { AddNote } from "./types.js";

const NESTED = /^(.*?\/node_modules)\/[^.].*\/node_modules\/((?:@[^/]+\/)?[^/]+)/;

/**
 * What the project's commands build, and what its scripts, settings and templates name. Of the other files that
 * nothing loads, those that load a framework count where there is no command, and all where nothing is named either.
 */
export function discover(root: string, note: AddNote): Discovered[] {
  const files = new ProjectFiles(root);
  const study = studier(files);
  const { builds, isPartly } = commandBuilds(files, note);
  const commanded = builds.map(study);
  const isNew = (file: string, known: readonly Discovered[]): boolean =>
    !known.some(({ input }) => input === file) && !tokenize(readText(file)).some(readMarker);
  const { builds: mentioned, inComponents } = namedBuilds(files);
  const named = mentioned.filter(({ input }) => isNew(input, commanded)).map(study);
  const others = files.own
    .filter((file) => isSass(file) && !isPartial(file) && isNew(file, [...commanded, ...named]))
    .map((input) => study({ input, loadPaths: [] }));
  const loaded = new Set([...commanded, ...named, ...others].flatMap(({ loads }) => loads));
  const isComponent = componentTest(files, inComponents);
  const isEntry = ({ input, output, hasRules, isFramework }: Discovered): boolean =>
    output !== undefined || (!loaded.has(input) && !isFramework && (hasRules || !isComponent(input)));

  const stated = [...commanded, ...named.filter(isEntry)];
  const spare = others.filter(isEntry);
  const isLikely = ({ framework, isBroken }: Discovered): boolean =>
    framework !== undefined || (isBroken && stated.length === 0);
  const takesAll = isPartly || (stated.length === 0 && spare.some(isLikely));
  const guessed = spare.filter((each) => takesAll || (commanded.length === 0 && isLikely(each)));
  const left = spare.filter((each) => !guessed.includes(each)).map(({ input }) => input);
  const found = [...stated, ...guessed];
  if (found.length === 0) return [];

  if (left.length > 0)
    note({ message: `Nothing seems to build ${files.list(left)}. If something does, add it to the config.` });
  const components = named.filter(
    ({ input }) => isComponent(input) && !found.some((each) => each.input === input),
  );
  if (components.length > 0)
    note({
      message: `The styles of components stay with the bundler: ${files.list(components.map(({ input }) => input))}.`,
    });
  const unplaced = found.flatMap(({ input, output }) => (output === undefined ? input : []));
  if (unplaced.length > 0)
    note({
      message: `The output of ${files.list(unplaced)} was not found. Set \`output\` to where your build writes the CSS, since its URLs may count from there, or link to the CSS in dist.`,
    });
  for (const file of found.flatMap(({ loads }) => loads)) {
    const [copy, outer = "", name = ""] = NESTED.exec(file.replaceAll(path.sep, "/")) ?? [];
    if (copy && isFile(path.join(outer, name, "package.json"))) {
      const message = `${name} is installed twice, and the copy in ${files.relative(copy)} is loaded. If your build takes the other, add ${files.relative(outer)} to \`loadPaths\`.`;
      note({ message });
    }
  }
  if (found.some(({ propertyPrefix }) => propertyPrefix === false))
    note({
      message:
        "Your build leaves Bootstrap 6's custom properties without `bs-`, so the config does too. Its script counts on that prefix. To add it, to your own properties as well, remove `propertyPrefix: false`.",
    });
  noteSettings(files, note);
  return found;
}

/** Whether a file is `known` to be a component's, is a CSS module, is among components, or lies beside the one that it is named after. */
function componentTest({ own, relative }: ProjectFiles, known: Set<string>): (file: string) => boolean {
  const stemOf = (file: string): string => file.replace(/\.\w+$/, "");
  const scripts = new Set(own.filter((file) => /\.(?:[jt]sx?|vue|svelte)$/.test(file)).map(stemOf));
  return (file) =>
    known.has(file) ||
    /\.(?:module|component)\.\w+$/.test(file) ||
    (scripts.has(stemOf(file)) && /^[A-Z]/.test(path.basename(file))) ||
    /(?:^|\/)components\//.test(relative(file));
}
