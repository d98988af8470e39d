// Finds the formula of each colour in a stylesheet, and checks it against plain compiles with other colours.
import postcss from "postcss";
import { isVendorValue } from "../finish/guards.js";
import type { Sass } from "../sass/engine/pool.js";
import { BootlaceError } from "../support/errors.js";
import { declarationsOf, replaceSlots, slotsOf, type Slot } from "./declarations.js";
import { evaluate, rgb, same, type Formula, type Colors, type Rgb } from "./formula.js";
import { marked, type Forced } from "./instrument.js";
import { Trace, type Decision } from "./trace.js";
import type { Following } from "./types.js";

/** Compiles one mode of the theme with these colours, by plain Sass or through a trace. */
export type Compile = (colors: Colors, through?: (sass: Sass) => Sass) => Promise<string>;

/** Near black, near white and two between, of hues far apart. None of them takes part in a trace. */
const PROBES: readonly Rgb[] = [
  [3, 6, 14],
  [255, 253, 241],
  [206, 18, 112],
  [96, 184, 146],
];

/** How far, in bytes, a formula may be from Sass. A triple is rounded, which takes half of it. */
const TOLERANCE = 0.75;

type Values = Map<string, string>;

interface Traced {
  readonly trace: Trace;
  readonly values: Values;
}

/** A decision, and a trace for each foreground that it can give. */
type Branches = readonly [Decision, ReadonlyMap<number, Traced>];

export function valuesOf(css: string): Values {
  return new Map(
    Array.from(declarationsOf(postcss.parse(css, { map: false })), ([key, { value }]) => [key, value]),
  );
}

export interface Derived extends Following {
  readonly missed: string[];
  /** Colours with which the theme does not compile. */
  readonly refused: Colors[];
}

/** `compiled` has the theme's declarations, and `inputs` the colours that it was compiled with. */
export async function derive(compiled: Values, inputs: Colors, compile: Compile): Promise<Derived> {
  const each = (color: (own: Rgb, index: number) => Rgb): Colors =>
    Object.fromEntries(Object.entries(inputs).map(([name, own], index) => [name, color(own, index)]));
  const run = async (forced?: Forced): Promise<Traced> => {
    const trace = new Trace(inputs, forced);
    return { trace, values: valuesOf(await compile(each(marked), trace.through)) };
  };
  const traced = await run();
  const branches: Branches[] = [];
  for (const decision of traced.trace.compared) {
    const runs = new Map<number, Traced>();
    for (const foreground of decision.foregrounds)
      runs.set(
        foreground,
        foreground === decision.taken ? traced : await run({ id: decision.id, foreground }),
      );
    branches.push([decision, runs]);
  }

  const [checks, refused] = [[[inputs, compiled] as const], [] as Colors[]];
  for (const turn of PROBES.keys()) {
    const probe = each((_, index) =>
      rgb((at) => PROBES[(turn + index) % 4]![((at + (index >> 2)) % 3) as 0]),
    );
    try {
      checks.push([probe, valuesOf(await compile(probe))]);
    } catch (error) {
      if (!(error instanceof BootlaceError) || error.code !== "input") throw error;
      refused.push(probe);
    }
  }

  const derived: Derived = { colors: inputs, formulas: {}, missed: [], refused };
  const runs = [traced, ...branches.flatMap(([, others]) => [...others.values()])];
  for (const key of new Set(checks.flatMap(([, values]) => [...values.keys()]))) {
    const value = compiled.get(key);
    const varies = checks.some(([, values]) => values.get(key) !== value);
    if (!varies && runs.every(({ values }) => values.get(key) === value)) continue;
    const formulas =
      value === undefined || !takesVar(key, value) ? undefined : formulasAt(key, traced, branches);
    if (formulas && checks.every(([colors, values]) => agrees(values.get(key), value!, formulas, colors))) {
      if (formulas.some(({ is }) => is !== "fixed")) derived.formulas[key] = formulas;
    } else if (varies) derived.missed.push(key);
  }
  return derived;
}

/** A descriptor, as in `@page`, reads no custom property. In an animation, a vendor's value can have no condition. */
function takesVar(key: string, value: string): boolean {
  if (/(?:^| )@(?:page|property|font-|counter-style)/i.test(key)) return false;
  return !(/@[\w-]*keyframes /i.test(key) && isVendorValue(value));
}

/** The formula of each colour in a declaration. */
function formulasAt(key: string, traced: Traced, branches: readonly Branches[]): Formula[] | undefined {
  const read = ({ trace, values }: Traced): Formula[] | undefined => {
    const formulas = slotsOf(values.get(key) ?? "").map(({ color }) => trace.formulaOf(color));
    return formulas.every((formula) => formula !== undefined) ? formulas : undefined;
  };
  const formulas = read(traced);
  const [steering, another] = branches.filter(([, runs]) =>
    [...runs.values()].some((run) => !same(read(run), formulas)),
  );
  if (steering === undefined) return formulas;
  const [decision, runs] = steering;
  if (another || [...runs.values()].some((run) => read(run)?.length !== formulas?.length)) return undefined;
  return formulas?.map((_, at) => decision.between((foreground) => read(runs.get(foreground)!)![at]!));
}

/** Whether `actual` is the compiled value with the formulas' colours in it. */
function agrees(actual = "", compiled: string, formulas: readonly Formula[], colors: Colors): boolean {
  const frame = (value: string): string => replaceSlots(value, slotsOf(value), ({ alpha }) => `<${alpha}>`);
  const isNear = ({ color }: Slot, index: number): boolean =>
    evaluate(formulas[index]!, colors).every((channel, at) => Math.abs(channel - color[at]!) <= TOLERANCE);
  const slots = slotsOf(actual);
  return frame(actual) === frame(compiled) && slots.length === formulas.length && slots.every(isNear);
}
