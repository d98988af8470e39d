import { ownProfile } from "../bootstrap/profile.js";
import { shadesOf } from "../program/theme-colors.js";
import type { Piece } from "../program/recipe.js";
import { BootlaceError, type Warning } from "../support/errors.js";
import { colorAdvice, toHexColor } from "../color/parse.js";
import { excerpt } from "../support/excerpt.js";
import { didYouMean } from "../support/suggest.js";
import type { ColorValue, Origin } from "./types.js";
import { variableName } from "./values.js";

/** Each colour adds about 4 kB of CSS. */
const MAX_COLORS = 100;

const BUILT_IN = new Set(
  "primary secondary success info warning danger light dark foreground background".split(" "),
);
const HUES = /^(blue|indigo|purple|pink|red|orange|yellow|green|teal|cyan)$/;
const SHADES = /^(white|black|[a-z]+-[1-9]00|.+-(color|bg))$/;

// With these names, classes such as .btn-sm, .text-center or .table-hover would change their meaning.
const TAKEN = new Set(
  `sm md lg xl xxl start end center top bottom wrap nowrap break truncate lowercase uppercase capitalize
  reset muted body transparent gradient opacity emphasis subtle outline check close group toolbar heading
  dismissible action active hover striped bordered borderless responsive underline offset border highlight`.split(
    /\s+/,
  ),
);

const isBootstrapVariable = (name: string): boolean => ownProfile().facts.declared.has(name);

/** The Sass behind `addColors`. Every name and value is checked, so both may come from anyone. */
export function colorPieces(
  colors: Readonly<Record<string, ColorValue | undefined>>,
  origin: Origin = { file: "addColors()" },
): Piece[] {
  if (typeof colors !== "object" || colors === null || Array.isArray(colors)) {
    throw new BootlaceError('addColors() takes colours by name, such as { moss: "#3b6e22" }.', {
      code: "usage",
    });
  }
  const entries = Object.entries(colors).filter(([, value]) => value !== undefined);
  if (entries.length > MAX_COLORS) {
    throw new BootlaceError(
      `${entries.length} colours are more than the limit of ${MAX_COLORS}. Add fewer.`,
      {
        code: "limit",
      },
    );
  }
  const problems: Warning[] = [];
  const pieces = entries.flatMap(([key, value]) => {
    try {
      return piecesOfColor(nameOf(key), value).map((piece) => ({
        ...origin,
        generated: true,
        kind: "color" as const,
        ...piece,
      }));
    } catch (error) {
      if (!(error instanceof BootlaceError)) throw error;
      problems.push({ message: error.reason });
      return [];
    }
  });
  const [first, second] = problems;
  if (second) throw new BootlaceError(`${problems.length} colours are wrong.`, { problems });
  if (first) throw new BootlaceError(first.message);
  return pieces;
}

function nameOf(key: string): string {
  const name = /^\$?[a-z][\w-]{0,59}$/i.test(key) ? variableName(key).toLowerCase() : undefined;
  if (name === undefined) {
    throw new BootlaceError(
      `\`${excerpt(key)}\` cannot name a colour. Start with a letter, and use up to 60 letters, digits and hyphens.`,
    );
  }
  if (name === "link") return "link-color";
  const isOtherVariable =
    !BUILT_IN.has(name) && isBootstrapVariable(name) && !HUES.test(name) && !SHADES.test(name);
  if (TAKEN.has(name) || isOtherVariable) {
    throw new BootlaceError(
      `\`${name}\` already has another meaning in Bootstrap. Choose another name for the colour.`,
    );
  }
  return name;
}

function piecesOfColor(name: string, value: unknown): Omit<Piece, "file">[] {
  const { light, dark } = modesOf(name, value);
  const isNew = !BUILT_IN.has(name) && (HUES.test(name) || !isBootstrapVariable(name));
  const pieces: Omit<Piece, "file">[] = [];
  // `moss: "$moss"` makes a theme colour of a variable that is set elsewhere.
  if (light !== `$${name}`) pieces.push({ layer: "defaults", text: `$${name}: ${light} !default;` });
  if (dark !== undefined && dark !== `$${name}`) {
    const names = isBootstrapVariable(`${name}-dark`) ? [name, `${name}-dark`] : [name];
    pieces.push({
      layer: "defaults",
      dark: true,
      text: names.map((each) => `$${each}: ${dark} !default;`).join(" "),
    });
  }
  return isNew ? [...pieces, ...themeColor(name)] : pieces;
}

function modesOf(name: string, value: unknown): { light: string; dark?: string } {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    return { light: sassColor(name, value) };
  const { light, dark, ...rest } = value as Record<string, unknown>;
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined || light === undefined || dark === undefined) {
    const advice = unknown === undefined ? "" : didYouMean(unknown, ["light", "dark"]);
    throw new BootlaceError(
      `${name} must be one colour, or have just a \`light\` and a \`dark\` one.${advice}`,
    );
  }
  return { light: sassColor(`${name}.light`, light), dark: sassColor(`${name}.dark`, dark) };
}

function sassColor(name: string, value: unknown): string {
  if (typeof value !== "string") {
    const kind = value === null ? "null" : Array.isArray(value) ? "an array" : `of type ${typeof value}`;
    throw new BootlaceError(`${name} must be a colour in a string, such as "#3b6e22", but it is ${kind}.`);
  }
  const text = value.trim().replace(/^(["'])(.*)\1$/, "$2");
  const color = /^\$[a-z][\w-]{0,99}$/i.test(text) ? text : toHexColor(text);
  if (color !== undefined) return color;
  const shown = text === "" ? "empty" : `\`${excerpt(text)}\``;
  throw new BootlaceError(`${name} must be a colour, but it is ${shown}.${colorAdvice(text)}`);
}

/** Makes a theme colour of a variable. The program then enters it in Bootstrap's other maps. */
function themeColor(name: string): Omit<Piece, "file">[] {
  const variables = [
    `$bootlace-dark-page: false !default;`,
    `@if type-of($${name}) != "color" { @error unquote("$${name} must be a colour, but it is \`#{inspect($${name})}\`."); }`,
    `$theme-colors: bootlace-with($theme-colors, "${name}", $${name});`,
    ...shadesOf(`$${name}`).map(([ending, sass]) => `$${name}-${ending}: ${sass} !default;`),
  ];
  return [
    { layer: "functions", text: '@import "bootlace/colors";' },
    { layer: "variables", text: variables.join(" ") },
  ];
}
