import { presetName } from "../bootstrap/presets.js";
import { BrandColors } from "../brand/color.js";
import { brandDefaults } from "../brand/defaults.js";
import type { Field } from "../brand/field.js";
import { brandInfo } from "../brand/info.js";
import { openBrand } from "../brand/open.js";
import type { Report } from "../brand/report.js";
import type { BrandInfo, BrandSource } from "../brand/types.js";
import { typographyPieces } from "../brand/typography.js";
import type { Piece } from "../program/recipe.js";
import type { Warning } from "../support/errors.js";
import { sassPiece } from "./calls.js";
import { colorPieces } from "./colors.js";
import type { SassValue, ThemeOptions } from "./types.js";

export interface BrandOptions extends ThemeOptions {
  /** Takes the place of the preset that the brand names. Default: that one, else `"bootstrap"`. */
  preset?: string;
}

const SECTIONS = ["meta", "logo", "color", "typography", "defaults"] as const;

/** What a brand adds to a theme. */
export interface Brand {
  readonly info: BrandInfo;
  readonly preset?: string;
  readonly pieces: readonly Piece[];
  readonly warnings: readonly Warning[];
}

/** The work of `Theme.fromBrand`. With `hasPreset`, the one that the brand names does not count. */
export async function readBrand(source: BrandSource, root: string, hasPreset: boolean): Promise<Brand> {
  const { top, report } = await openBrand(source, root);
  if (top.value === null)
    report.warn("The brand is empty. Add a `color` or `typography` section.", undefined);
  const sections = report.fields(top, SECTIONS, (key, field) => {
    // These keys hold anchors and notes for editors.
    if (!/^(x-|\.|\$schema$)/.test(key)) report.unknownKey(key, field, SECTIONS);
  });

  const info = brandInfo(sections.meta, sections.logo, report);
  const colors = new BrandColors(sections.color, report);
  const pieces = [
    ...colors.palettePieces(),
    ...themeColorPieces(colors, report),
    ...typographyPieces(sections.typography, colors, report),
  ];
  if (pieces.length > 0) pieces.unshift(report.piece(top, "functions", '@import "bootlace/colors";'));

  const defaults = brandDefaults(sections.defaults, report);
  const named = report.text(defaults.preset);
  const preset =
    defaults.preset && named !== undefined && !hasPreset
      ? report.attempt(defaults.preset, () => presetName(named))
      : undefined;
  for (const setting of defaults.settings) {
    if ("sass" in setting) pieces.push({ ...setting.sass, isForFive: true });
    else {
      const { variable, field } = setting;
      const variables = { [variable]: plain(field) };
      report.attempt(field, () =>
        pieces.push({
          ...sassPiece("defaults", "fromBrand()", variables, report.origin(field), root),
          isForFive: true,
        }),
      );
    }
  }
  report.finish();
  return { info, preset, pieces, warnings: report.warnings };
}

function themeColorPieces(colors: BrandColors, report: Report): Piece[] {
  return Object.entries(colors.theme).flatMap(([name, field]) => {
    // The colour of links is settled with the rest of their typography.
    if (field === undefined || name === "link") return [];
    const color = colors.themeColor(field);
    if (name !== "tertiary") return colors.assign(field, name, color);
    // Bootstrap has no tertiary colour, so it is added as a new one.
    const pieces = colors.assign(field, name, { ...color, light: color.light ?? color.dark });
    return [...pieces, ...colorPieces({ tertiary: "$tertiary" }, report.origin(field))];
  });
}

function plain({ value }: Field): SassValue {
  if (Array.isArray(value)) return value.map(plain);
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, item]) => [key, plain(item)]));
  return value as SassValue;
}
