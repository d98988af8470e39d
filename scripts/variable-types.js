// Writes the type that lets editors complete Bootstrap's variables, over the empty one that tsc emits.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import scss from "postcss-scss";

const SOURCES = ["_variables.scss", "_variables-dark.scss", "_maps.scss", "_utilities.scss"];
const MAX_SHOWN = 200;

const notes = new Map([
  ["foreground", "Bootlace: the colour of text. The greys are mixed from it and `background`."],
  ["background", "Bootlace: the colour of the page. The greys are mixed from it and `foreground`."],
  ["web-font-path", "Presets: the URL of the web fonts' stylesheet, or `false` for none."],
]);
for (const source of SOURCES) {
  const file = createRequire(import.meta.url).resolve(`bootstrap/scss/${source}`);
  scss.parse(readFileSync(file, "utf8")).walkDecls(/^\$/, ({ prop, value }) => {
    if (!value.endsWith("!default") || notes.has(prop.slice(1))) return;
    const text = value.slice(0, -"!default".length).replace(/\s+/g, " ").trim().replaceAll("*/", "* /");
    const shown = text.length > MAX_SHOWN ? `${text.slice(0, MAX_SHOWN)}...` : text;
    notes.set(prop.slice(1), `Bootstrap's default: \`${prop}: ${shown}\``);
  });
}

const camelCase = (name) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
const members = [...notes].flatMap(([name, note]) =>
  [...new Set([camelCase(name), name])].map((key) => `  /** ${note} */\n  readonly "${key}"?: Value;\n`),
);

const target =
  process.argv[2] ?? fileURLToPath(new URL("../dist/theme/variable-names.d.ts", import.meta.url));
mkdirSync(dirname(target), { recursive: true });
writeFileSync(
  target,
  "/** Bootstrap's variables by name. Generated from its sources, which are under the MIT licence. */\n" +
    `export interface BootstrapVariables<Value> {\n${members.join("")}}\n`,
);
