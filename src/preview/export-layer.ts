import * as path from "node:path";
import type { Shown } from "./tab.js";

const quoted = (word: string): string => (/^[\w.,/-]+$/.test(word) ? word : JSON.stringify(word));

/** The theme on screen as a layer file, under the command that builds it to the same CSS. */
export function exportLayer({ name, theme, options }: Shown): string {
  const { bootstrap, include, exclude } = theme.options;
  const values = {
    include: include?.join(),
    exclude: exclude?.join(),
    bootstrap: bootstrap && (path.relative(theme.root, bootstrap) || "."),
    minifier: options.minifier,
    targets: [options.targets ?? []].flat().join(", "),
    "color-mode": options.colorMode,
    fonts: options.fonts,
  };
  const words = [
    `${name}.scss`,
    ...Object.entries(values).flatMap(([flag, value]) => (value ? [`--${flag}`, value] : [])),
    ...(options.rtl ? ["--rtl"] : []),
    ...(options.minify === false ? ["--no-minify"] : []),
  ];
  const notes = [
    `In the project's folder, run: bootlace build ${words.map(quoted).join(" ")}`,
    ...(options.postcss?.length
      ? ["For your PostCSS plugins, add --config and the name of your config file."]
      : []),
  ];
  return notes.map((note) => `// ${note}\n`).join("") + theme.toLayerText();
}
