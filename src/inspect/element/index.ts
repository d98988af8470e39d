// The variables that decide how an element looks. Each is tried: the theme is compiled with another value for it, and
// it is listed for the properties that then change.
import type { CompileOptions, VariableInfo } from "../../compile/types.js";
import type { Style } from "../../contrast/cascade.js";
import type { Placed } from "../../contrast/stylesheet.js";
import { closure } from "../../sass/syntax/scan.js";
import { BootlaceError } from "../../support/errors.js";
import { Lru } from "../../support/lru.js";
import type { AuditedTheme } from "../types.js";
import { Looks, type Spot } from "./look.js";
import { isColor } from "./properties.js";
import { type Place, Suspects } from "./suspects.js";
import { forTrials } from "../../cache/cache.js";

const TRIALS_AT_ONCE = 4;

export interface Decided {
  readonly property: string;
  readonly value: string;
  /** The nearest first, and then what it derives from. */
  readonly variables: readonly VariableInfo[];
  /** Where no variable does: the rule that fixes the value. One of another stylesheet has no file. */
  readonly rule?: Partial<Place> & { readonly selector: string };
}

/** The rules of recent trials. They share most of their objects. */
const trials = new Lru<readonly Placed[] | false>(300);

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

  const changedBy = new Map<string, string[]>();
  const queue = new Set([...candidates.values()].flat()).values();
  const work = async (): Promise<void> => {
    for (const name of queue) {
      const value = otherValue(variables.get(name) as VariableInfo, style);
      if (value === undefined) continue;
      const key = [
        theme.root,
        compiled.hash,
        variables.get(name)?.expression,
        spot.width,
        name,
        value,
      ].join();
      const tried = trials.get(key) ?? (await rulesWith(name, value));
      trials.set(key, tried);
      const after = tried ? element.under(tried) : looks;
      changedBy.set(
        name,
        [...looks].flatMap(([property, look]) => (after.get(property)?.value === look.value ? [] : property)),
      );
    }
  };
  const rulesWith = async (name: string, value: string): Promise<readonly Placed[] | false> => {
    try {
      const trial = theme.clone().set({ [name]: value });
      return element.rulesOf(
        (await trial.compile({ ...options, cache: forTrials(cache), sourceMap: false })).css,
      );
    } catch (error) {
      // The theme's Sass may refuse the value, which only leaves that variable out.
      if (error instanceof BootlaceError && error.code === "input") return false;
      throw error;
    }
  };
  await Promise.all(Array.from({ length: TRIALS_AT_ONCE }, work));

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

/** A value of the same kind, far from the one that the variable has. */
export function otherValue({ name, value, type }: VariableInfo, style?: Style): string | undefined {
  if (["map", "bool", "token"].includes(type)) return undefined;
  const text = style?.substitute(value)?.text || value;
  const [, number, unit = ""] = /^(-?[\d.]+)([a-z%]*)$/i.exec(text) ?? [];
  if (/weight/.test(name)) return text === "800" ? "200" : "800";
  if (number !== undefined && (Number(number) !== 0 || unit))
    return `${Number(number) * (unit === "%" || (Number(number) <= 1 && !unit) ? 0.5 : 2) || 3}${unit}`;
  if (/shadow/.test(name)) return "0 0 3px #c83296";
  if (isColor(text) || /(?:color|bg)(?:-dark)?$/.test(name))
    return text === "#c83296" ? "#3296c8" : "#c83296";
  if (/font-(?:family|sans|mono)/.test(name)) return "cursive";
  if (/decoration/.test(name)) return "overline";
  if (/style/.test(name)) return undefined;
  return /line-height/.test(name) ? "2.3" : "2.3rem";
}
