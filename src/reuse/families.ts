// An `@extend` rewrites the selectors of other statements. Those that are tied by one, directly or through others,
// are a family, and run all or none. Sass rewrites a selector from the extensions of its own parts alone, so one
// family has no bearing on another.
import type { Usage } from "../sass/syntax/usage.js";
import { selectorTest } from "./selectors.js";

/** What some Sass extends, and the placeholders that it writes or extends. */
export interface Ties {
  readonly targets: readonly string[];
  /** As far as they are written out, with their `%`. */
  readonly placeholders: readonly string[];
}

/** With the targets as they are written. */
export function tiesOf(usages: readonly Usage[]): Ties {
  return joinTies(usages.map((each) => ({ targets: each.extends, placeholders: [...each.placeholders] })));
}

export function joinTies(all: readonly Ties[]): Ties {
  return {
    targets: [...new Set(all.flatMap(({ targets }) => targets))],
    placeholders: [...new Set(all.flatMap(({ placeholders }) => placeholders))],
  };
}

/** No CSS shows a placeholder, and `&-sm` or `#{$size}` may add to its name. So they are compared by their starts. */
export function sharePlaceholder(one: Ties, other: Ties): boolean {
  return one.placeholders.some((a) => other.placeholders.some((b) => a.startsWith(b) || b.startsWith(a)));
}

/** The families of these statements, and for each statement the index of its own, if it has one. */
export function familiesOf(statements: readonly (Ties & { readonly css: string })[]): {
  families: Ties[];
  indexes: (number | undefined)[];
} {
  const hasAny = selectorTest(joinTies(statements).targets);
  const tied = statements.filter(
    ({ targets, placeholders, css }) => targets.length + placeholders.length > 0 || hasAny(css),
  );
  const groups = new Map(tied.map((each) => [each, [each]]));
  for (const one of tied) {
    const hasTarget = selectorTest(one.targets);
    for (const other of tied) {
      const [mine = [], theirs = []] = [groups.get(one), groups.get(other)];
      if (mine === theirs) continue;
      const isShared = one.targets.some((target) => other.targets.includes(target));
      if (!isShared && !sharePlaceholder(one, other) && !hasTarget(other.css)) continue;
      mine.push(...theirs);
      for (const member of theirs) groups.set(member, mine);
    }
  }
  const distinct = [...new Set(groups.values())];
  return {
    families: distinct.map(joinTies),
    indexes: statements.map((each) => (groups.has(each) ? distinct.indexOf(groups.get(each)!) : undefined)),
  };
}
