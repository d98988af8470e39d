// The variables that decide how an element looks. Each is tried: the theme is compiled with another value for it, and
// it is listed for the properties that then change.
import type { CompileOptions, VariableInfo } from "../../compile/types.js";
import type { Placed } from "../../contrast/stylesheet.js";
import { closure } from "../../sass/syntax/scan.js";
import { BootlaceError } from "../../support/errors.js";
import { Lru } from "../../support/lru.js";
import type { AuditedTheme } from "../types.js";
import { Looks } from "./look.js";
import { type Place, Suspects } from "./suspects.js";
import { forTrials } from "../../cache/cache.js";
import { otherValue, runTrials, type Trial } from "./trials.js";
import type { Spot } from "./messages.js";

export interface Decided {
  readonly property: string;
  readonly value: string;
  /** The nearest first, and then what it derives from. */
  readonly variables: readonly VariableInfo[];
  /** Where no variable does: the rule that fixes the value. One of another stylesheet has no file. */
  readonly rule?: Partial<Place> & { readonly selector: string };
}

/** The rules of recent trials. They share most of their objects. */
const recent = new Lru<readonly Placed[] | false>(100);

export async function decidingVariables(
  given: AuditedTheme,
  spotOf: (css: string) => Spot,
  { cache, timeout, signal, postcss, colorMode, targets, propertyPrefix }: CompileOptions,
): Promise<Decided[]> {
  const theme = given.withOptions({ runtime: undefined });
  const options = { cache, timeout, signal, postcss, colorMode, targets, propertyPrefix, minify: false };
  const [compiled, described] = await Promise.all([
    theme.compile({ ...options, sourceMap: true }),
    theme.describeVariables({ cache, timeout, signal }),
  ]);
  const variables = new Map(described.map((each) => [each.name, each]));
  const spot = spotOf(compiled.css);
  const element = new Looks(spot);
  const rules = element.rulesOf(compiled.css);
  const [looks, style] = [element.under(rules), element.styleUnder(rules)];
  const suspects = new Suspects(compiled, variables, theme.root);
  const readsOf = (name: string): string[] =>
    (variables.get(name)?.reads ?? []).filter((each) => variables.has(each));
  const candidates = new Map(
    Array.from(looks, ([property, { chains }]) => {
      const near = [...new Set(chains.flat())].flatMap((winner) => suspects.of(winner));
      return [property, [...new Set(near.flatMap((name) => [...closure([name], readsOf)]))]];
    }),
  );

  const trials = [...new Set([...candidates.values()].flat())].flatMap((name): Trial[] => {
    const value = otherValue(variables.get(name) as VariableInfo, style);
    const properties = [...candidates].flatMap(([property, names]) => (names.includes(name) ? property : []));
    return value === undefined ? [] : [{ name, value, properties }];
  });
  const changedBy = await runTrials(trials, async (values) => {
    const key = JSON.stringify([theme.root, compiled.hash, compiled.map?.length, spot.width, values]);
    const tried: readonly Placed[] | false =
      recent.get(key) ??
      (await cssWith(theme, values, options).then((css) => (css ? element.rulesOf(css) : false)));
    recent.set(key, tried);
    const after = tried && element.under(tried);
    return after
      ? [...looks.keys()].filter((each) => after.get(each)?.value !== looks.get(each)?.value)
      : undefined;
  });

  return Array.from(looks, ([property, { value, chains }]) => {
    const names = (candidates.get(property) ?? []).filter((name) => changedBy.get(name)?.includes(property));
    const last = chains.flat().at(-1);
    const rule = last && {
      selector: last.placed.rule.selector.replace(/\s+/g, " "),
      ...suspects.placeOf(last),
    };
    return {
      property,
      value,
      variables: nearestFirst(names, readsOf).map((name) => variables.get(name) as VariableInfo),
      ...(names.length === 0 && { rule }),
    };
  });
}

/** Undefined where the theme's Sass refuses the values. */
async function cssWith(
  theme: AuditedTheme,
  values: Record<string, string>,
  options: CompileOptions,
): Promise<string | undefined> {
  try {
    return (
      await theme
        .clone()
        .set(values)
        .compile({ ...options, cache: forTrials(options.cache) })
    ).css;
  } catch (error) {
    if (error instanceof BootlaceError && error.code === "input") return undefined;
    throw error;
  }
}

/** In their order, except that none comes before one that derives from it. */
function nearestFirst(names: readonly string[], readsOf: (name: string) => string[]): string[] {
  const ordered = new Set<string>();
  const started = new Set<string>();
  const add = (name: string): void => {
    if (started.has(name)) return;
    started.add(name);
    for (const other of names) if (closure([other], readsOf).has(name)) add(other);
    ordered.add(name);
  };
  names.forEach(add);
  return [...ordered];
}
