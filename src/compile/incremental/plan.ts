// Decides, once the variables' values are known, which units must run and which have their CSS already.
import { digest } from "../../support/hash.js";
import type { Baseline, Unit } from "./baseline.js";
import type { Answers, Slot } from "./protocol.js";
import type { Survey } from "./survey.js";

export interface Planned extends Slot {
  /** Covers all that decides its CSS. Undefined where that is the preset's own, or cannot be reused. */
  readonly key?: string;
  /** Undefined if it must run. */
  css?: string;
}

export interface Situation {
  readonly preset: string;
  readonly baseline: Baseline;
  readonly survey: Survey;
  readonly sections: ReadonlySet<string>;
  /** Run every unit that has a part in an `@extend`. */
  readonly withTangle: boolean;
  recall(key: string): string | undefined;
}

/** Undefined where a unit would change a global variable, and so the units after it. */
export function plan(situation: Situation, answers: Answers): Planned[] | undefined {
  const { preset, baseline, survey, sections, recall } = situation;
  const { units, names, values } = baseline;
  const isIncluded = ({ section }: Unit): boolean => section === "preset" || sections.has(section);
  if (units.some((unit) => isIncluded(unit) && unit.assigns.some((name) => answers.values.has(name))))
    return undefined;

  const changes = names.map((name, index) => {
    const value = answers.values.get(name) ?? null;
    return value === values[index]
      ? ""
      : `${name} ${value !== null && value.length > 100 ? digest(value) : JSON.stringify(value)};`;
  });
  const salt = lookalikes(answers, survey.makesStrings);
  const changesOf = (unit: Unit): string => unit.reads.reduce((text, index) => text + changes[index], salt);
  const mustRun = (unit: Unit): boolean =>
    unit.always || unit.calls.some((name) => survey.overrides.has(name));

  // An @extend rewrites selectors in other units, so their CSS depends on every extender.
  const extenders = units.filter((unit) => unit.extender);
  const tangle = extenders
    .map((unit, index) => {
      const state = isIncluded(unit) ? changesOf(unit) : "absent";
      return state && `${index} ${state}`;
    })
    .join("");
  const isTangleKnown = !survey.isExtended && !extenders.some((unit) => isIncluded(unit) && mustRun(unit));

  const slots = units.flatMap((unit, index): Planned[] => {
    if (!isIncluded(unit)) return [];
    if (mustRun(unit) || (unit.tangled && !isTangleKnown)) return [{ unit }];
    const state = changesOf(unit) + (unit.tangled && tangle ? `tangle ${tangle}` : "");
    const slot = (round: number | undefined, item: string, shipped: string | undefined): Planned => {
      if (state === "" && shipped !== undefined) return { unit, round, css: shipped };
      const key = digest(JSON.stringify([preset, index, item, state]));
      return { unit, round, key, css: recall(key) };
    };
    const shipped = baseline.css[index] ?? [];
    if (!unit.loop) return [slot(undefined, "", shipped[0])];
    const before = baseline.items[unit.loop.list] ?? [];
    return (answers.items[unit.loop.list] ?? []).map((item, round) =>
      slot(round, item, shipped[before.indexOf(item)]),
    );
  });

  const runsTangle = situation.withTangle || slots.some(({ unit, css }) => unit.tangled && css === undefined);
  for (const slot of slots) {
    if ((runsTangle && slot.unit.tangled) || (slot.css && survey.isExtended?.(slot.css)))
      slot.css = undefined;
  }
  return slots;
}

/** The values that print like a value of another type. They are part of every key. */
function lookalikes({ strings }: Answers, makesStrings: boolean): string {
  const isPlain = (text: string): boolean => {
    if (/^(?:var|url)\([^()]*\)$/.test(text)) return true;
    return /^-*[a-z][\w-]*$/i.test(text) && (!makesStrings || !/^[a-z]+$/i.test(text));
  };
  return strings
    .map(([name, ...found]) => (found.every(isPlain) ? "" : `${name} ${JSON.stringify(found)};`))
    .join("");
}
