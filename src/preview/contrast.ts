// What the Contrast tab shows.
import type { Mode } from "../bootstrap/modes.js";
import { audit } from "../inspect/index.js";
import type { ContrastPair } from "../inspect/types.js";
import { ownFile } from "../support/own-files.js";
import { Theme } from "../theme/theme.js";
import type { Contrast, Fix, Fixes } from "./messages.js";
import { messageOf } from "./sift.js";
import type { Shown } from "./show.js";
import { describeModes, variablesForEditor } from "./variables.js";

type Named = Pick<ContrastPair, "id" | "mode">;
type Lookup = (pair: Named) => ContrastPair | undefined;

const presets = new Map<string, Lookup>();

/** The pairs that a preset gives by itself, read from its precompiled stylesheet. */
async function pairsOfPreset({ preset, options: { readable: level = "AA" } }: Theme): Promise<Lookup> {
  const key = `${preset} ${level}`;
  if (!presets.has(key)) {
    const { css } = await new Theme(preset, { root: ownFile() }).compile();
    const pairs = (await audit(css, { level })).pairs.filter(({ ownMode }) => !ownMode);
    const byName = new Map(pairs.map((pair) => [`${pair.mode} ${pair.id}`, pair]));
    presets.set(key, ({ mode, id }) => byName.get(`${mode} ${id}`));
  }
  return presets.get(key) as Lookup;
}

export async function measureContrast({
  theme,
  compiled,
}: Pick<Shown, "theme" | "compiled">): Promise<Contrast> {
  const { readable: level = "AA", darkSelector } = theme.options;
  const about = { hash: compiled.hash, level, adjusted: compiled.adjustments?.length ?? 0 };
  try {
    const { pairs } = await audit(compiled.css, { level, darkSelector });
    const stock = await pairsOfPreset(theme);
    const isOwn = (pair: ContrastPair): boolean =>
      stock(pair)?.foreground !== pair.foreground || stock(pair)?.background !== pair.background;
    return {
      ...about,
      pairs: pairs.filter(({ ownMode }) => !ownMode).map((pair) => ({ ...pair, isOwn: isOwn(pair) })),
    };
  } catch (error) {
    return { ...about, pairs: [], error: messageOf(error) };
  }
}

/**
 * No link colour suits both a white page and a dark table. So a fix for a pair that passes in the preset may cost
 * pairs that fail there too. Any other fix costs none, so following them cannot lead in a circle.
 */
export async function findFixes(
  { theme, options, compiled }: Shown,
  mode: Mode,
  signal: AbortSignal,
): Promise<Fixes> {
  const { failures } = await audit(theme, { ...options, level: theme.options.readable, mode, signal });
  const variables = new Map(
    variablesForEditor(theme, await describeModes(theme)).map((each) => [each.name, each]),
  );
  const stock = await pairsOfPreset(theme);
  const fixes = failures.flatMap(({ id, fix }): Fix[] => {
    const known = fix && variables.get(fix.variable);
    if (!known?.editable || !fix) return [];
    const costs = fix.breaks.filter((pair) => pair.mode === mode);
    if (costs.some((pair) => stock(pair)?.passes !== false || !stock({ id, mode })?.passes)) return [];
    const { name, darkName, isSplit, value } = known;
    const breaksOther = fix.breaks.length > costs.length;
    if (breaksOther && (darkName === name || (mode === "light" && isSplit))) return [];
    // A value that both modes share is split, where the other mode cannot take the new one.
    const changes =
      mode === "dark"
        ? { [darkName]: fix.color }
        : { [name]: fix.color, ...(breaksOther && { [darkName]: value.dark }) };
    return [{ id, variable: name, color: fix.color, changes, costs: costs.map((pair) => pair.id) }];
  });
  return { hash: compiled.hash, mode, fixes };
}
