// The config that `init` writes.
import * as path from "node:path";
import type { Config, ThemeConfig } from "../types.js";
import type { Discovered } from "./study.js";

/** The config that builds these stylesheets as they were built before. Its themes are in their order. */
export function configOf(found: readonly Discovered[], root: string, preset?: string): Config {
  const relative = (file: string): string => path.relative(root, file).replaceAll(path.sep, "/") || ".";
  // An object puts a key that is a number first.
  const plain = (file: string): string =>
    file
      .replace(/\.\w+$/, "")
      .replace(/[^\p{L}\p{N}_.-]+/gu, "-")
      .replace(/^[_.-]+/, "")
      .replace(/^\d*$/, "css$&");
  const themes = new Map<string, ThemeConfig>();
  const taken = new Set(found.flatMap(({ output }) => (output ? relative(output).toLowerCase() : [])));
  for (const build of found) {
    const { input, output, loadPaths, alias, inlineCss, framework, minify, sourceMap, rtl } = build;
    const file = output ?? input;
    const names = [
      plain(path.basename(file)),
      plain(relative(file)),
      `${plain(path.basename(file))}-${themes.size + 1}`,
    ];
    const isFree = (name: string): boolean =>
      !themes.has(name) && (output !== undefined || !taken.has(`dist/${name}.css`.toLowerCase()));
    const name = names.find(isFree) ?? `theme-${themes.size + 1}`;
    const target = output === undefined ? `dist/${found.length > 1 ? name : "theme"}.css` : relative(output);
    taken.add(target.toLowerCase());
    themes.set(name, {
      input: relative(input),
      loadPaths: loadPaths.length > 0 ? loadPaths.map(relative) : undefined,
      alias:
        alias && Object.fromEntries(Object.entries(alias).map(([prefix, dir]) => [prefix, relative(dir)])),
      inlineCss: inlineCss || undefined,
      ...(framework === undefined ? { passthrough: true } : { preset }),
      minify: minify === false ? false : undefined,
      sourceMap: sourceMap || undefined,
      rtl: rtl || undefined,
      propertyPrefix: build.propertyPrefix === false ? false : undefined,
      output: target,
    });
  }
  return themes.size > 1 ? { themes: Object.fromEntries(themes) } : ([...themes.values()][0] ?? {});
}

// The type is in a comment, so the config works where Bootlace is not installed, and loads without the library.
export const configText = (config: Config): string =>
  `/** @type {import("bootlace").Config} */\nexport default ${literal(config, "")};\n`;

function literal(value: unknown, indent: string): string {
  if (Array.isArray(value)) return `[${value.map((each) => JSON.stringify(each)).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const lines = Object.entries(value)
    .filter(([, each]) => each !== undefined)
    .map(
      ([key, each]) =>
        `${indent}  ${/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key)}: ${literal(each, `${indent}  `)},\n`,
    );
  return `{\n${lines.join("")}${indent}}`;
}
