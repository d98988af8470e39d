// Bootstrap derives most of a colour's classes from $theme-colors, but lists its subtle shades and its table by hand.
import type { Piece } from "./recipe.js";
import type { Layers } from "./layers.js";
import { assignedBy } from "./order.js";
import type { Profile } from "../bootstrap/profile.js";
import { type Statement, expressionOf } from "../sass/syntax/statements.js";
import type { Entry } from "./entry.js";
import { assignmentsOf } from "../sass/syntax/assignments.js";
import type { Edit, Source } from "../sass/syntax/document.js";
import { callOf, stringOf } from "../sass/syntax/expressions.js";
import { syntaxOf } from "../sass/syntax/sources.js";

const SHADES = [
  { shade: "text-emphasis", map: "text", utility: "text-emphasis-colors", suffix: "emphasis" },
  { shade: "bg-subtle", map: "bg-subtle", utility: "bg-subtle", suffix: "subtle" },
  { shade: "border-subtle", map: "border-subtle", utility: "border-subtle", suffix: "subtle" },
];
const IS_SHADE = /-(?:text-emphasis|bg-subtle|border-subtle)(?:-dark)?$/;
export const THEME_COLORS = ["primary", "secondary", "success", "info", "warning", "danger", "light", "dark"];
const TABLE_CLASSES = "sm active hover striped bordered borderless responsive";

/** The Sass for each shade of `color`, by the end of its variable's name. */
export function shadesOf(color: string): [ending: string, sass: string][] {
  return SHADES.flatMap(({ shade }): [string, string][] => [
    [shade, `bootlace-${shade}(${color}, $bootlace-dark-page)`],
    [`${shade}-dark`, `bootlace-${shade}(${color}, bootlace-is-dark($body-bg-dark))`],
  ]);
}

/** Whether it is one of the shades that come with an added colour, such as `$moss-bg-subtle`. */
export function isShade({ source, assignments: [first] }: Statement): boolean {
  return source.author === "generated" && IS_SHADE.test(first?.name ?? "");
}

/** Enters each colour that a theme adds to `$theme-colors` in those of the framework's maps that lack it. */
export function themeColorPieces(layers: Layers, { facts, hasShades }: Profile, entry: Entry): Piece[] {
  // The user's entry gets this only for what addColors() wrote.
  const statements = [...layers.set, ...layers.defaults, layers.variables]
    .flat()
    .filter(({ source }) => !entry.piece || source.author === "generated");
  const assigned = new Set(statements.flatMap(assignedBy));
  if (!assigned.has("theme-colors")) return [];

  const given = [...assigned]
    .filter((name) => IS_SHADE.test(name) && !facts.declared.has(name))
    .map((name) => `"${name}": if(variable-exists("${name}"), $${name}, null)`);
  const shade = (ending: string): string => `map-get($bootlace-shades, "#{$bootlace-name}-${ending}")`;
  // An entry that loads Bootstrap in parts may lack any of these maps.
  const enter = (map: string, key: string, value: string): string =>
    facts.declared.has(map)
      ? `@if variable-exists(${map}) and $${map} and not map-has-key($${map}, ${key}) { $${map}: map-merge($${map}, (${key}: ${value})); }`
      : "";
  const isAdded =
    entry.piece && hasShades ? shade("bg-subtle") : `not index(${THEME_COLORS.join(" ")}, $bootlace-name)`;
  const sass = new Map(shadesOf("$bootlace-value"));
  const entries = SHADES.flatMap(({ shade: name, map, utility, suffix }) => [
    ...["", "-dark"].map((mode) =>
      enter(
        `theme-colors-${map}${mode}`,
        "$bootlace-name",
        `${shade(name + mode)} or ${sass.get(name + mode)}`,
      ),
    ),
    enter(
      `utilities-${utility}`,
      `"#{$bootlace-name}-${suffix}"`,
      `var(--#{$prefix}#{$bootlace-name}-${name})`,
    ),
  ]);
  const table = enter("table-variants", "$bootlace-name", "shift-color($bootlace-value, $table-bg-scale)");
  const text = `$bootlace-dark-page: false !default; $bootlace-shades: (${given.join(", ")});
@each $bootlace-name, $bootlace-value in $theme-colors { @if type-of($bootlace-value) == "color" and ${isAdded} {
${entries.join("\n")}
@if not index(${TABLE_CLASSES}, $bootlace-name) { ${table} } } }`;
  const origin = { file: "$theme-colors", generated: true };
  return [
    { ...origin, layer: "functions", text: '@import "bootlace/colors";' },
    { ...origin, layer: "maps", text },
  ];
}

/** The colours that `addColors()` has put in the map. */
function addedColors(layers: Layers): string[] {
  return layers.variables.flatMap((statement) => {
    const call = statement.source.author === "generated" ? callOf(expressionOf(statement)) : undefined;
    return (call?.name === "bootlace-with" && stringOf(call.args[1] ?? "")) || [];
  });
}

/** Puts the added colours back after each `$theme-colors` that the entry assigns once they are in the map. */
export function keepingColors(layers: Layers, ofEntry: ReadonlySet<Source>): (source: Source) => Edit[] {
  const added = addedColors(layers);
  const entries = added.map((name) => `"${name}": $${name}`).join(", ");
  const value = `if(global-variable-exists(bootlace-shades), map-merge($theme-colors, (${entries})), $theme-colors)`;
  return (source) =>
    (added.length > 0 && ofEntry.has(source) ? assignmentsOf(source, ["theme-colors"]) : []).map(
      ({ end, flag, indent = "" }) => ({
        start: end,
        end,
        text: `${syntaxOf(source) === "indented" ? `\n${indent}` : "; "}$theme-colors: ${value}${flag === "global" ? " !global" : ""}`,
      }),
    );
}
