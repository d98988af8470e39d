// Changes one declaration at a time, to the nearest shade with which all the text that reads it passes.
import { DARK, type Mode } from "../../bootstrap/modes.js";
import { roundRatio } from "../../color/contrast.js";
import { parseColor } from "../../color/parse.js";
import { BLACK, distance, quantize, type Rgba, toHex, WHITE } from "../../color/rgba.js";
import { nearestShade } from "../../color/shade.js";
import { type Cascade, chainOf, type Value, type Winner } from "../../contrast/cascade.js";
import { measure, modeOf, requiredRatio, type Subject } from "../../contrast/measure.js";
import type { Painted } from "../../contrast/paint.js";
import type { Declaration } from "../../contrast/stylesheet.js";
import { withScheme } from "../../contrast/values.js";
import type { Adjustment } from "./types.js";

/** Browsers round a mixed colour in their own way, so a change aims a little above the level. */
const MARGIN = 1.015;
/** Everything is mixed from these. */
const PALETTE = /-(?:white|black|\d{3}|bg-body|bg-\d)$/;

export function colorOf(value: Value | undefined, scheme: Mode): Rgba | undefined {
  const color = value && parseColor(withScheme(value.text, scheme === "dark"));
  return color && quantize(color);
}

const schemeOf = ({ mode, sample }: Subject): Mode => (sample.path.includes(DARK) ? "dark" : mode);

/** A declaration that a pair's colour comes through, with its colour now. */
interface Source {
  readonly from: Winner;
  readonly color: Rgba;
}

export class TokenMender {
  readonly changed = new Map<Declaration, Winner>();
  readonly #sides = new Map<Declaration, Partial<Record<Mode, Rgba>>>();
  /** The pairs that read each declaration, as text or as background. */
  readonly #readers = new Map<Declaration, Set<Subject>>();
  readonly #textTokens = new Map<string, Declaration[]>();

  constructor(
    private readonly cascade: Cascade,
    subjects: readonly Subject[],
    private readonly adjusted: (adjustment: Adjustment) => void,
  ) {
    for (const subject of subjects) {
      const painted = this.#painted(subject);
      const values = [painted?.ink.value ?? [], painted?.coats.map(({ value }) => value) ?? []].flat();
      for (const { from } of values.flatMap((value) => [...chainOf(value)]))
        if (from)
          this.#readers.set(
            from.declaration,
            (this.#readers.get(from.declaration) ?? new Set()).add(subject),
          );
      const token =
        painted?.ink.value && [...chainOf(painted.ink.value)].find(({ from }) => from?.element.depth === 0);
      if (token?.from && painted?.isSeeThrough)
        this.#textTokens.set(
          token.from.declaration.property,
          [...chainOf(token)].flatMap(({ from }) => from?.declaration ?? []),
        );
    }
  }

  /** The changed tokens of the root that colour text which has no background of its own. */
  textTokens(): string[] {
    return [...this.#textTokens].flatMap(([name, chain]) =>
      chain.some((each) => this.changed.has(each)) ? name : [],
    );
  }

  passes(subject: Subject): boolean {
    return this.#share(subject) >= 1;
  }

  mend(subject: Subject): void {
    const painted = this.#painted(subject);
    if (!painted || this.#share(subject) >= MARGIN) return;
    const scheme = schemeOf(subject);
    const [text, ...nearer] = sourcesOf(painted.ink.value, scheme);
    const [fill] = painted.isSeeThrough ? [] : sourcesOf(painted.coats.at(-1)?.value, scheme);
    const report = (part: Adjustment["part"]): void => {
      const now = this.#painted(subject) as Painted;
      if (toHex(now[part]) === toHex(painted[part])) return;
      const ratio = roundRatio(now.ratio, requiredRatio(this.cascade.level, subject, now));
      this.adjusted({
        what: subject.sample.id,
        ...modeOf(subject),
        part,
        from: toHex(painted[part]),
        to: toHex(now[part]),
        ratio,
      });
    };
    const isSolid = text?.from.declaration.property.endsWith("-contrast");
    const faded = painted.ink.value?.from;
    // A fixed colour would not follow the text around it, so it loses its transparency instead.
    if (faded && /^color-mix\(.*currentcolor.*transparent\)$/is.test(faded.declaration.value)) {
      this.cascade.edit(faded.placed, faded.declaration, "currentcolor", () => true);
      this.changed.set(faded.declaration, faded);
      return report("text");
    }
    const isMended =
      (text && this.#shade(subject, text)) || (text && fill && isSolid && this.#refill(subject, text, fill));
    if (!isMended) [...nearer, ...(fill ? [fill] : [])].some((source) => this.#shade(subject, source));
    report("text");
    report("background");
  }

  /** Where neither white nor black passes in every state, the fill moves as little as it can. */
  #refill(subject: Subject, text: Source, fill: Source): boolean {
    const [accepts, scheme] = [this.#judge(subject, [text, fill]), schemeOf(subject)];
    const old = [text, fill].map(({ from }) => this.#sides.get(from.declaration)?.[scheme]);
    const [best] = [WHITE, BLACK]
      .flatMap((ink) => {
        this.#set(text, scheme, ink);
        const color = nearestShade(fill.color, (next) => (this.#set(fill, scheme, next), accepts()), [
          ink === WHITE ? BLACK : WHITE,
        ]);
        // The text stays as it is unless the other one needs far less.
        return color
          ? { ink, color, cost: distance(color, fill.color) * (distance(ink, text.color) < 1 ? 1 : 4) }
          : [];
      })
      .sort((a, b) => a.cost - b.cost);
    this.#set(text, scheme, best?.ink ?? old[0]);
    this.#set(fill, scheme, best?.color ?? old[1]);
    return best !== undefined;
  }

  #shade(subject: Subject, source: Source): boolean {
    const [accepts, scheme] = [this.#judge(subject, [source]), schemeOf(subject)];
    const old = this.#sides.get(source.from.declaration)?.[scheme];
    const isAccepted = (next: Rgba): boolean => (this.#set(source, scheme, next), accepts());
    // A grey that only just passes would look like a disabled button.
    const isOnFill = source.from.declaration.property.endsWith("-contrast");
    const color = isOnFill ? [WHITE, BLACK].find(isAccepted) : nearestShade(source.color, isAccepted);
    this.#set(source, scheme, color ?? old);
    return color !== undefined;
  }

  /** Returns the test of a change: `goal` and all text in the first source's colour pass, and no reader is worse off. */
  #judge(goal: Subject, sources: readonly Source[]): () => boolean {
    const scheme = schemeOf(goal);
    const readers = new Set(sources.flatMap(({ from }) => [...(this.#readers.get(from.declaration) ?? [])]));
    const floors = [...readers]
      .filter((subject) => schemeOf(subject) === scheme)
      .map((subject) => {
        const own = sourcesOf(this.#painted(subject)?.ink.value, scheme);
        const isText = own.some(({ from }) => from.declaration === sources[0]?.from.declaration);
        return [
          subject,
          isText || subject === goal ? MARGIN : Math.min(MARGIN, this.#share(subject)),
        ] as const;
      });
    return () => floors.every(([subject, floor]) => this.#share(subject) >= floor);
  }

  #set({ from }: Source, scheme: Mode, color: Rgba | undefined): void {
    const { declaration, placed } = from;
    const sides = { ...this.#sides.get(declaration), [scheme]: color };
    this.#sides.set(declaration, sides);
    const [light, dark] = [sides.light, sides.dark].map((each, isDark) =>
      each ? toHex(each) : withScheme(declaration.value, isDark === 1).trim(),
    );
    const isChanged = (sides.light ?? sides.dark) !== undefined;
    this.cascade.edit(
      placed,
      declaration,
      isChanged ? `light-dark(${light}, ${dark})` : declaration.value,
      () => true,
    );
    if (isChanged) this.changed.set(declaration, from);
    else this.changed.delete(declaration);
  }

  #painted(subject: Subject): Painted | undefined {
    const painted = measure(this.cascade, subject);
    return typeof painted === "string" ? undefined : painted;
  }

  /** The pair's ratio over the one that it needs. */
  #share(subject: Subject): number {
    const painted = this.#painted(subject);
    return painted ? painted.ratio / requiredRatio(this.cascade.level, subject, painted) : Infinity;
  }
}

/** The declarations that may be changed for a colour: the root's token first, then those nearer the element. */
function sourcesOf(value: Value | undefined, scheme: Mode): Source[] {
  const chain = value ? [...chainOf(value)] : [];
  const root = chain.findIndex(({ from }) => from?.element.depth === 0);
  return (root === -1 ? chain : chain.slice(0, root + 1)).toReversed().flatMap((each) => {
    const color = each.from && !PALETTE.test(each.from.declaration.property) && colorOf(each, scheme);
    return color && each.from ? { from: each.from, color } : [];
  });
}
