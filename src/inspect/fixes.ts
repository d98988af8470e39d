import type { VariableInfo } from "../compile/types.js";
import { type ColorRole, type Suspect, suspectsFor } from "./blame.js";
import { contrast, luminance, roundRatio } from "../color/contrast.js";
import { distance, fromChannels, quantize, type Rgba, toHex } from "../color/rgba.js";
import { nearestShade, shade } from "../color/shade.js";
import type { Subject } from "../contrast/measure.js";
import type { Painted } from "../contrast/paint.js";
import type { AuditedTheme, ContrastFix } from "./types.js";
import type { VariablesByMode } from "./variables.js";

export type Measurements = ReadonlyMap<Subject, Painted | string>;

export interface FixContext {
  readonly theme: AuditedTheme;
  readonly before: Measurements;
  readonly variables: VariablesByMode;
  required(subject: Subject, painted: Painted): number;
  /** Gives `undefined` where the theme does not compile. */
  measure(trial: AuditedTheme): Promise<Measurements | undefined>;
}

interface Trial {
  readonly color: Rgba;
  readonly after: Measurements | undefined;
}

/** How one pair is painted when the variable has `color`. */
interface Point {
  readonly color: Rgba;
  readonly painted: Painted;
}

const MAX_TRIALS = 5;
const PROBE_STEPS = 60;
// A colour that passes by less than this cannot be told from the one that only just does.
const CLOSE_ENOUGH = 1.02;

/**
 * Finds a variable and a colour that repair a pair. Bootstrap derives colours by mixing, so a pair's
 * colours follow a variable in a straight line, and one compile gives the slope. The line only
 * proposes colours: each answer has been compiled and measured.
 */
export class Fixer {
  readonly #trials = new Map<string, Trial[]>();
  readonly #queues = new Map<string, Promise<unknown>>();

  constructor(private readonly context: FixContext) {}

  async fix(subject: Subject, painted: Painted): Promise<ContrastFix | undefined> {
    for (const suspect of suspectsFor(subject, painted, this.context.variables[subject.mode])) {
      // Searches over one variable take turns, so that each learns from the compiles before it.
      const key = this.#keyOf(subject, suspect);
      const turn = (this.#queues.get(key) ?? Promise.resolve()).then(() =>
        this.#search(subject, painted, suspect),
      );
      this.#queues.set(key, turn);
      const trial = await turn;
      if (trial) return this.#describe(subject, suspect, trial);
    }
    return undefined;
  }

  async #search(subject: Subject, painted: Painted, suspect: Suspect): Promise<Trial | undefined> {
    const key = this.#keyOf(subject, suspect);
    const required = this.context.required(subject, painted);
    const trials = this.#trials.get(key) ?? [];
    this.#trials.set(key, trials);
    const start: Point = { color: suspect.color, painted };

    for (let attempt = 0; ; attempt++) {
      const points = trials.flatMap((trial) => {
        const after = trial.after?.get(subject);
        return typeof after === "object" ? [{ trial, color: trial.color, painted: after }] : [];
      });
      const [best] = points
        .filter((point) => point.painted.ratio >= required)
        .sort((one, other) => distance(one.color, start.color) - distance(other.color, start.color));
      if (attempt === MAX_TRIALS || (best && best.painted.ratio < required * CLOSE_ENOUGH))
        return best?.trial;

      // Rounding may leave a proposal just short, so each retry aims a little higher.
      const color = propose(start, points, suspect.side, required * (1 + 0.004 * attempt));
      if (
        color === undefined ||
        (best && distance(color, start.color) >= distance(best.color, start.color))
      ) {
        return best?.trial;
      }
      if (trials.some((trial) => toHex(trial.color) === toHex(color))) continue;
      trials.push({
        color,
        after: await this.context.measure(this.#changed(subject, suspect, toHex(color))),
      });
    }
  }

  /** Whether the variable has a value for each mode, of which a fix changes one. */
  #isPerMode({ variable: { name } }: Suspect): boolean {
    const { light, dark } = this.context.variables;
    return !name.endsWith("-dark") && light.get(name)?.value !== dark.get(name)?.value;
  }

  #keyOf({ mode }: Subject, suspect: Suspect): string {
    return `${suspect.variable.name} ${this.#isPerMode(suspect) ? mode : ""}`;
  }

  #changed({ mode }: Subject, suspect: Suspect, color: string): AuditedTheme {
    const { name } = suspect.variable;
    const theme = this.context.theme.clone();
    if (!this.#isPerMode(suspect)) return theme.set({ [name]: color });
    if (mode === "light") theme.set({ [name]: color });
    const inDark = mode === "dark" ? color : this.context.variables.dark.get(name)?.value;
    return theme.addPieces([{ layer: "set", dark: true, file: "set()", text: `$${name}: ${inDark};` }]);
  }

  #describe(subject: Subject, suspect: Suspect, { color, after }: Trial): ContrastFix {
    const { variable } = suspect;
    const { before, required } = this.context;
    const passes = (other: Subject, painted?: Painted | string): boolean =>
      typeof painted !== "object" || painted.ratio >= required(other, painted);
    const painted = after?.get(subject) as Painted;
    return {
      variable: variable.name,
      mode: subject.mode,
      perMode: this.#isPerMode(suspect),
      color: toHex(color),
      ratio: roundRatio(painted.ratio, required(subject, painted)),
      breaks: [...before.keys()]
        .filter((other) => passes(other, before.get(other)) && !passes(other, after?.get(other)))
        .map(({ sample, mode }) => ({ id: sample.id, mode })),
      ...placeOf(variable),
    };
  }
}

/** The file and line of a variable, where the user can edit them. */
export function placeOf({ setBy, file, line }: VariableInfo): { file?: string; line?: number } {
  return setBy === "user" && file !== undefined ? { file, line } : {};
}

/** The nearest colour that should reach `required`, going by the points measured so far. */
function propose(
  start: Point,
  points: readonly Point[],
  side: ColorRole,
  required: number,
): Rgba | undefined {
  const [farthest] = points
    .filter(({ color }) => distance(color, start.color) > 0.02)
    .sort((one, other) => distance(other.color, start.color) - distance(one.color, start.color));
  const slopeOf = (of: ColorRole): number => (farthest ? slope(start, farthest, of) : Number(of === side));
  const slopes = { text: slopeOf("text"), background: slopeOf("background") };

  const found = nearestShade(start.color, (color) => {
    // The line is truest near a measured point.
    const near = points.reduce(
      (one, other) => (distance(other.color, color) < distance(one.color, color) ? other : one),
      start,
    );
    const anchor = jumps(start, near, "text") && distance(near.color, color) > 0 ? start : near;
    const move = (from: Rgba, by: number): Rgba =>
      quantize(fromChannels((name) => from[name] + by * (color[name] - anchor.color[name])));
    return anchor.painted
      .spots()
      .every(
        ({ text, background }) =>
          contrast(move(text, slopes.text), move(background, slopes.background)) >= required,
      );
  });
  if (found || farthest) return found;
  // The side was only a guess, so any change is worth one compile.
  return shade(start.color, luminance(start.color) > 0.01 ? -PROBE_STEPS : PROBE_STEPS);
}

// Bootstrap swaps white text for black at a threshold, which is a jump and no slope.
function jumps(start: Point, end: Point, side: ColorRole): boolean {
  return distance(start.painted[side], end.painted[side]) > 1.2 * distance(start.color, end.color) + 0.02;
}

function slope(start: Point, end: Point, side: ColorRole): number {
  if (jumps(start, end, side)) return 0;
  const along = (["r", "g", "b"] as const).reduce(
    (sum, name) =>
      sum + (end.painted[side][name] - start.painted[side][name]) * (end.color[name] - start.color[name]),
    0,
  );
  return along / distance(start.color, end.color) ** 2;
}
