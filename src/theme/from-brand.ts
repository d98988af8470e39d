import * as path from "node:path";
import { BrandColors } from "../brand/color.js";
import { brandDefaults } from "../brand/defaults.js";
import type { Entry } from "../brand/entry.js";
import { brandInfo } from "../brand/info.js";
import { openBrand } from "../brand/open.js";
import type { Report } from "../brand/report.js";
import type { BrandSource } from "../brand/types.js";
import { typographyPieces } from "../brand/typography.js";
import type { Piece } from "../compile/recipe.js";
import { colorPieces } from "./colors.js";
import type { Theme } from "./theme.js";
import type { SassValue, ThemeOptions } from "./types.js";

export interface BrandOptions extends ThemeOptions {
  /** Takes the place of the preset that the brand names. Default: that one, else `"bootstrap"`. */
  preset?: string;
}

const SECTIONS = ["meta", "logo", "color", "typography", "defaults"] as const;

/** The work of `Theme.fromBrand`. `create` makes the empty theme. */
export async function themeFromBrand(
  source: BrandSource,
  { preset, ...options }: BrandOptions,
  create: (preset: string | undefined, options: ThemeOptions) => Theme,
): Promise<Theme> {
  const theme = create(preset, { ...options, name: options.name ?? "brand" });
  const { top, report } = await openBrand(source, path.resolve(theme.root));
  if (top.value === null)
    report.warn("The brand is empty. Add a `color` or `typography` section.", undefined);
  const sections = report.fields(top, SECTIONS, (key, entry) => {
    // These keys hold anchors and notes for editors.
    if (!/^(x-|\.|\$schema$)/.test(key)) report.unknownKey(key, entry, SECTIONS);
  });

  theme.brand = brandInfo(sections.meta, sections.logo, report);
  const colors = new BrandColors(sections.color, report);
  const pieces = [
    ...colors.palettePieces(),
    ...themeColorPieces(colors, report),
    ...typographyPieces(sections.typography, colors, report),
  ];
  if (pieces.length > 0)
    theme.addPieces([report.piece(top, "functions", '@import "bootlace/colors";'), ...pieces]);

  const defaults = brandDefaults(sections.defaults, report);
  const ownPreset = report.text(defaults.preset);
  if (defaults.preset && ownPreset !== undefined && preset === undefined) {
    report.attempt(defaults.preset, () => (theme.preset = ownPreset));
  }
  for (const item of defaults.items) {
    if ("sass" in item) theme.addPieces([item.sass]);
    else
      report.attempt(item.entry, () =>
        theme.addDefaults({ [item.variable]: plain(item.entry) }, report.origin(item.entry)),
      );
  }

  report.finish();
  if (report.source) theme.dependOn(report.source.file);
  for (const warning of report.warnings) theme.addWarning(warning);
  return theme;
}

function themeColorPieces(colors: BrandColors, report: Report): Piece[] {
  return Object.entries(colors.theme).flatMap(([name, entry]) => {
    // The colour of links is settled with the rest of their typography.
    if (entry === undefined || name === "link") return [];
    const color = colors.themeColor(entry);
    if (name !== "tertiary") return colors.assign(entry, name, color);
    // Bootstrap has no tertiary colour, so it is added as a new one.
    const pieces = colors.assign(entry, name, { ...color, light: color.light ?? color.dark });
    return [...pieces, ...colorPieces({ tertiary: "$tertiary" }, report.origin(entry))];
  });
}

function plain({ value }: Entry): SassValue {
  if (Array.isArray(value)) return value.map(plain);
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, item]) => [key, plain(item)]));
  return value as SassValue;
}
