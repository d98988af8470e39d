// The theme on screen as a `_brand.yml`: the user's own, with what differs written into it until nothing does.
import * as path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { parseColor, toHexColor } from "../../color/parse.js";
import { distance } from "../../color/rgba.js";
import { sourceOf } from "../../program/layers.js";
import type { Piece } from "../../program/recipe.js";
import { parseStatements } from "../../sass/syntax/statements.js";
import { BootlaceError, displayPath } from "../../support/errors.js";
import { readText } from "../../support/files.js";
import { FINISH_OPTIONS, THEME_OPTIONS } from "../../support/option-table.js";
import { Theme } from "../../theme/theme.js";
import { GOOGLE_FAMILIES, googleFamilies, WEIGHTS } from "../fonts.js";
import type { Shown } from "../show.js";
import { isPlainValue } from "../values.js";
import { darkExpressions, describeModes, isOwn, isTwin, twinOf, type Variables } from "../variables.js";
import { BrandFile } from "./brand-file.js";
import { commandFor, listed, type Exported } from "./exported.js";

const COLORS = "foreground background primary secondary success info warning danger light dark".split(" ");
const FAMILIES = new Map([
  ["font-family-base", "base"],
  ["headings-font-family", "headings"],
  ["font-family-monospace", "monospace"],
]);
/** The other colours that a brand can give for each mode. */
const TEXT_COLORS = new Map([
  ["link-color", "link"],
  ["headings-color", "headings"],
  ["code-color", "monospace-inline"],
]);
const MODES = ["light", "dark"] as const;
const MAX_ROUNDS = 12;
/** A computed colour is written with 8 bits, which can move its shades this far. */
const ROUNDING = 2 / 255;

interface BrandDraft {
  readonly file: string;
  readonly text: string;
  /** What the text builds. */
  readonly theme: Theme;
  /** The variables that it does not give as they are on screen. */
  readonly differing: readonly string[];
  /** The fonts that it no longer loads. */
  readonly unloaded: readonly string[];
}

/** A family under `typography` brings rules with it. With `isExact`, a new one is given only as a default. */
export async function brandDraft(
  { saved, theme, base, changes, compiled }: Shown,
  isExact = false,
): Promise<BrandDraft> {
  if (!compiled.bootstrapVersion.startsWith("5.3.")) {
    throw new BootlaceError(
      "A brand builds on Bootstrap 5.3, and this theme does not. Export the layer file.",
    );
  }
  const file = theme.brand?.file ?? path.join(theme.root, "_brand.yml");
  const brand = new BrandFile(theme.brand?.file === undefined ? "" : readText(file));
  addFonts(brand, googleFamilies(Object.values(changes)));
  const rebuild = (): Promise<Theme> =>
    Theme.fromBrand(brand.data, { ...base.options, root: path.dirname(file) });
  if ((await rebuild()).preset !== theme.preset) {
    brand.removeDefault("preset");
    brand.set(["defaults", "bootstrap", "preset"], theme.preset);
  }

  const unnamed = [...FAMILIES.values()].filter((use) => isExact && !brand.get(["typography", use]));
  const differing = await matchVariables(brand, theme, rebuild);
  for (const use of unnamed) if (brand.get(["typography", use])) brand.remove(["typography", use]);
  const { light } = await saved.variables();
  const replaced = Object.keys(changes).map((name) => light.get(name)?.value ?? "");
  const unloaded = GOOGLE_FAMILIES.filter(
    (family) => replaced.some((value) => value.includes(family)) && removeFont(brand, family),
  );
  return { file, text: String(brand), theme: await rebuild(), differing, unloaded };
}

export async function exportBrand(shown: Shown): Promise<Exported> {
  const { theme, options, compiled } = shown;
  const { file, text, theme: rebuilt, differing } = await brandDraft(shown);
  const { notes } = commandFor(file, shown, { ...THEME_OPTIONS, ...FINISH_OPTIONS });
  if ((await rebuilt.compile(options)).css !== compiled.css) {
    if (differing.length > 0) notes.push(`Not carried over: ${listed(differing)}`);
    const others = theme.pieces().filter((piece) => piece.file !== file && hasRules(piece));
    const names = new Set(others.map((piece) => displayPath(piece.file)));
    if (names.size > 0) notes.push(`Rules, mixins and functions of ${listed([...names])} are not in it.`);
  }
  return { filename: path.basename(file), text, notes };
}

function hasRules(piece: Piece): boolean {
  if (piece.generated || piece.layer === "set" || piece.layer === "defaults") return false;
  if (piece.layer !== "unsorted") return true;
  return parseStatements(sourceOf(piece)).some(({ kind }) => !["variable", "comment"].includes(kind));
}

/** Writes variables until the brand gives those of `theme`, and returns the ones that it cannot. */
async function matchVariables(
  brand: BrandFile,
  theme: Theme,
  rebuild: () => Promise<Theme>,
): Promise<string[]> {
  const wanted = await describeModes(theme);
  const ownDark = darkExpressions(theme.pieces());
  const reads = (name: string): string[] => MODES.flatMap((mode) => wanted[mode].get(name)?.reads ?? []);
  const isSet = (name: string): boolean => MODES.some((mode) => isOwn(wanted[mode].get(name)));
  for (let round = 0; ; round++) {
    const found = await describeModes(await rebuild());
    const differing = new Set(
      [...wanted.dark.keys()].filter((name) => modesThatDiffer(name, wanted, found).length),
    );
    // What a person set comes first, and of that what the rest is not made from. Most of the rest then follows.
    const roots = (names: string[], among: ReadonlySet<string>): string[] =>
      names.filter((name) => !reads(name).some((other) => other !== name && among.has(other)));
    // Any other variable is read only by rules, which the file does not get.
    const isRead = (name: string): boolean => COLORS.includes(name) || found.light.has(name);
    const own = [...differing].filter((name) => isSet(name) && isRead(name));
    const changesFile = (names: string[]): boolean => {
      const before = String(brand);
      for (const name of names) write(brand, name, wanted, found, ownDark.has(name));
      return String(brand) !== before;
    };
    const causes = roots([...differing], differing);
    const groups = [roots(own, new Set(own)), own, causes.filter(isRead)];
    if (round < MAX_ROUNDS && groups.some(changesFile)) continue;
    const describe = (name: string): string => {
      if (modesThatDiffer(name, wanted, found).includes("light")) return `$${name}`;
      // The page has the colour through its twin, such as `$body-bg-dark`.
      const twin = twinOf(name, wanted);
      return `${twin && !differing.has(twin) ? "what Sass derives from " : ""}$${name} in dark mode`;
    };
    // Bootstrap's maps repeat its colours, rounding and all.
    const lost = causes.filter((name) => isSet(name) || wanted.dark.get(name)?.type !== "map");
    return [...new Set([...own, ...lost])].map(describe);
  }
}

function valueOf(variables: Variables, mode: (typeof MODES)[number], name: string): string | undefined {
  const value = variables[isTwin(name, variables) ? "dark" : mode].get(name)?.value;
  return value && (toHexColor(value) ?? value);
}

function modesThatDiffer(name: string, wanted: Variables, found: Variables): string[] {
  return MODES.filter((mode) => {
    const [one = "", other = ""] = [valueOf(wanted, mode, name), valueOf(found, mode, name)];
    if (one === other) return false;
    const [a, b] = [parseColor(one), parseColor(other)];
    return isOwn(wanted[mode].get(name)) || !a || a.alpha !== b?.alpha || distance(a, b) > ROUNDING;
  });
}

function write(brand: BrandFile, name: string, wanted: Variables, found: Variables, hasDark: boolean): void {
  const [light, dark] = MODES.map((mode) => valueOf(wanted, mode, name));
  const text = hasDark ? TEXT_COLORS.get(name) : undefined;
  const isThemeColor = COLORS.includes(name) || (name === "tertiary" && brand.get(["color", name]));
  const keys = isThemeColor ? ["color", name] : text && ["typography", text, "color"];
  if (keys && dark?.startsWith("#")) {
    brand.removeDefault(name);
    if (light === dark) return brand.set(keys, light);
    // A half that is right already stays as it is written, which may be a name from the palette.
    const differs = modesThatDiffer(name, wanted, found);
    const old = brand.get(keys);
    const half = (mode: string, value?: string): unknown =>
      (differs.includes(mode) ? undefined : typeof old === "object" ? brand.get([...keys, mode]) : old) ??
      (value?.startsWith("#") ? value : undefined);
    return brand.set(keys, { light: half("light", light), dark: half("dark", dark) });
  }
  // Only a reference can follow another colour into dark mode.
  const value = light === dark || hasDark ? light : wanted.light.get(name)?.expression;
  const reads = value === light ? [] : (wanted.light.get(name)?.reads ?? []);
  const plain =
    value !== undefined && isPlainValue(value) && reads.every((each) => found.light.has(each))
      ? value
      : light;
  if (plain === undefined || !isPlainValue(plain)) return;
  // Where only dark mode differs, a default helps only as a reference that a person wrote.
  const mayHelp = plain !== light && isOwn(wanted.light.get(name));
  if (!mayHelp && !modesThatDiffer(name, wanted, found).includes("light")) return;
  const use = /^null$|var\(/.test(plain) ? undefined : FAMILIES.get(name);
  if (use !== undefined) {
    const keys = ["typography", use];
    const family = (plain.split(",")[0] ?? "").replace(/["'()]/g, "").trim();
    brand.set(typeof brand.get(keys) === "object" ? [...keys, "family"] : keys, family);
  }
  // A font goes here too, because only a default can hold its fallbacks.
  brand.setDefault(name, /^(true|false|null|-?\d+(\.\d+)?)$/.test(plain) ? JSON.parse(plain) : plain);
}

/** Removes a font that the editor once added, if nothing else in the file names it. */
function removeFont(brand: BrandFile, family: string): boolean {
  const keys = ["typography", "fonts"];
  const ours = { family, source: "google", weight: WEIGHTS };
  const index = [brand.get(keys)].flat().findIndex((font) => isDeepStrictEqual(font, ours));
  const isStale = index !== -1 && JSON.stringify(brand.data).split(family).length === 2;
  if (isStale) brand.remove(keys, index);
  return isStale;
}

function addFonts(brand: BrandFile, families: readonly string[]): void {
  const keys = ["typography", "fonts"];
  const known = JSON.stringify(brand.get(keys) ?? []);
  for (const family of families) {
    if (!known.includes(JSON.stringify(family)))
      brand.add(keys, { family, source: "google", weight: WEIGHTS });
  }
}
