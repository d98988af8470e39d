// The custom properties that a stylesheet declares on its root. An element inherits them ready-made, so one that
// changes the mode has to declare them again.
import postcss, { type Declaration, type Root, type Rule } from "postcss";
import type { DarkMode } from "../../bootstrap/dark-mode.js";
import { DARK, LIGHT, type Mode, MODES } from "../../bootstrap/modes.js";
import { type PropertySetter, settersIn } from "./setters.js";
import { isPageWide, plainSelectors } from "./switches.js";
import { onRootsAndIslands, type ModeTarget } from "./targets.js";

export class PageWide {
  /** Those that differ between the modes, and those that are made from them. */
  readonly #modal = new Set<string>();
  /** The declaration that has won so far, in each mode. */
  readonly #winners = { light: new Map<string, Winner>(), dark: new Map<string, Winner>() };
  readonly #darkMode: DarkMode;
  /** The framework's own rule, which also declares its properties for light elements, and the names of those. */
  #first: Rule | undefined;
  readonly #ofFirst = new Set<string>();

  /** The rules between the root and an element that declare one of these properties. */
  readonly setters: readonly PropertySetter[];
  readonly #shared: readonly Root[];
  /** The properties that are made from each. */
  readonly readers = new Map<string, string[]>();

  /** `shared` is the CSS that is the same in both modes, and has not been parsed. */
  constructor(light: readonly Root[], dark: readonly Root[], shared: readonly string[], darkMode: DarkMode) {
    this.#darkMode = darkMode;
    const [inLight, inDark] = [rootValues(light), rootValues(dark)];
    const { readers } = this;
    for (const name of new Set([...inLight.keys(), ...inDark.keys()])) {
      if (inLight.get(name) !== inDark.get(name)) this.#modal.add(name);
      for (const [read] of inLight.get(name)?.matchAll(/--[^\s,;)]+/g) ?? [])
        readers.set(read, [...(readers.get(read) ?? []), name]);
    }
    for (const name of this.#modal) readers.get(name)?.forEach((reader) => this.#modal.add(reader));
    const declaring = shared.filter((css) =>
      css.match(/--[^\s,:;()]+(?=:)/g)?.some((name) => this.#modal.has(name)),
    );
    this.#shared = declaring.map((css) => postcss.parse(css, { map: { prev: false } }));
    this.setters = this.settersIn([...light, ...dark]);
  }

  /** Those in these stretches, and in the CSS that the modes share. */
  settersIn(roots: readonly Root[]): PropertySetter[] {
    return settersIn([...roots, ...this.#shared], this.#modal, this.#darkMode);
  }

  /**
   * What has to follow a page-wide rule for one of its custom properties, which one mode may lack: copies
   * for the islands and, with `onRoot`, for a dark root.
   */
  copies(rule: Rule, pair: Partial<Record<Mode, Declaration>>, onRoot: boolean): [ModeTarget, Declaration][] {
    const { light, dark } = pair;
    const given = (light ?? dark) as Declaration;
    const selectors = plainSelectors(rule);
    if (selectors.includes(LIGHT) && (this.#first ??= rule) === rule) this.#ofFirst.add(given.prop);
    if (!this.#modal.has(given.prop)) return [];
    const roots =
      onRoot && light && dark && light.value !== dark.value
        ? selectors.filter((each) => /^(?::root|html)$/.test(each))
        : [];
    const rank = (given.important ? 2 : 0) + Number(selectors.includes(":root"));
    const to = (list: string[], mode: Mode | undefined, copy: Declaration): [ModeTarget, Declaration][] =>
      onRootsAndIslands(list, mode, this.#darkMode).map((target) => [target, copy]);

    // On an island these have no specificity, so each repeats the one that has won on the root.
    const [onLight, onDark] = MODES.map((mode) => {
      const before = this.#winners[mode].get(given.prop);
      const own = pair[mode];
      const winner = own && rank >= (before?.rank ?? 0) ? { value: own.value, rank } : before;
      if (winner && rule.parent?.type === "root") this.#winners[mode].set(given.prop, winner);
      return given.clone({ value: winner?.value ?? "initial", important: false });
    }) as [Declaration, Declaration];
    const isShared = !given.important && onDark.value === dark?.value;
    const forLight = light && selectors.includes(LIGHT) ? [] : to([], "light", onLight);
    // The attribute is as specific as `:root`, and needs no `:where()`. Bootstrap's dark rules come later, and still win.
    const isPlain =
      this.#darkMode.selectors.join() === DARK && !this.#darkMode.media && selectors.includes(":root");
    const isSet = this.setters.some(({ declaration }) => declaration.prop === given.prop);
    if (isPlain && !isSet && isShared && onRoot && this.#ofFirst.has(given.prop))
      return [...forLight, [{ selector: DARK }, onDark]];
    return [
      ...forLight,
      ...(isShared || !dark ? [] : to(roots, undefined, given.clone({ value: dark.value }))),
      ...to(isShared ? roots : [], "dark", onDark),
    ];
  }
}

interface Winner {
  readonly value: string;
  readonly rank: number;
}

/** All the values that each custom property is given for the whole page, joined. */
function rootValues(roots: readonly Root[]): Map<string, string> {
  const values = new Map<string, string>();
  for (const root of roots)
    root.walkRules((rule) => {
      if (!isPageWide(rule) || rule.parent?.type === "rule") return;
      rule.walkDecls(/^--/, ({ prop, value }) => void values.set(prop, `${values.get(prop) ?? ""}${value};`));
    });
  return values;
}
