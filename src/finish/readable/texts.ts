// Each kind of text on each surface, before and after mending.
import { PAGE, pathsOn, type Surface } from "../../bootstrap/surfaces.js";
import type { Rgba } from "../../color/rgba.js";
import { type Cascade, namesIn, type Value } from "../../contrast/cascade.js";
import { measure, requiredRatio, type Subject } from "../../contrast/measure.js";
import { type Ink, inkAt, type Painted } from "../../contrast/paint.js";
import { type Ground, Grounds } from "./grounds.js";
import { textAt, type SubjectMode } from "./subjects.js";

export type Change<T> = readonly [before: T, after: T];

export const hasChanged = <T>([before, after]: Change<T>): boolean => before !== after;

/** A background, and the colour of the text on it. */
export interface SpotChange {
  readonly ground: Change<Ground>;
  readonly color: Change<Rgba>;
}

type Spots = [SpotChange, ...SpotChange[]];

export interface Text {
  /** One for the surface, and one for each of its tints. */
  readonly spots: Spots;
  readonly required: number;
  /** Whether it has the colour of the text around it, and whether it had that of the page's. */
  readonly inherits: boolean;
  readonly inheritsFromPage: boolean;
  /** False where a page may set one of its colours. */
  readonly isFixed: boolean;
}

/** Only these kinds are mended for a tint. The others have one colour all over a surface. */
const MAY_SUIT_TINT = new Set(["p", "a", "a:hover"]);

/** The paths at which this kind of text is measured on a place. */
export const pathsFor = (kind: string, place: Surface): string[] =>
  MAY_SUIT_TINT.has(kind) ? pathsOn(place) : [place.path];

export class Texts {
  readonly #grounds = new Grounds();

  constructor(
    private readonly cascades: Change<Cascade>,
    /** The custom properties of the colours that a page may set. */
    private readonly settable: readonly string[],
  ) {}

  /** For each place, of which the page is the first. `plain` is what this gave for plain text.
   * A text that the cascades lack has the colours that it has on the page. */
  of(
    kind: string,
    places: readonly Surface[],
    view: SubjectMode,
    plain?: ReadonlyMap<Surface, Text>,
  ): Map<Surface, Text> {
    const texts = new Map<Surface, Text>();
    let isBare = false;
    for (const place of places) {
      const [paths, base] = [pathsFor(kind, place), plain?.get(place)];
      const subjects = paths.map((path) => textAt(path, view, kind));
      if (!this.cascades[0].page.has(subjects[0]!.sample.path)) {
        const onPage = texts.get(PAGE);
        if (!onPage || !base) continue;
        const spots = base.spots.map(({ ground }) => ({ ground, color: onPage.spots[0].color })) as Spots;
        texts.set(place, { ...onPage, spots, isFixed: onPage.isFixed && base.isFixed });
        continue;
      }
      const elements = subjects.map(({ sample }) => this.cascades[0].page.at(sample.path, view.mode));
      const inks = elements.map((element) => this.cascades.map((cascade) => inkAt(cascade.style(element))));
      // Most kinds have no fill, glow or size of their own, and so lie on what plain text does.
      const grounds: Change<Ground>[] | undefined = isBare
        ? base?.spots.map(({ ground }) => ground)
        : this.#groundsOf(subjects);
      if (!grounds?.[0] || inks.flat().some((ink) => typeof ink === "string")) continue;
      if (place === PAGE) isBare = grounds[0].every((ground, at) => ground === base?.spots[0].ground[at]);
      const colors = (inks as [Ink, Ink][]).map(
        ([one, other]) => [this.#grounds.color(one.color), this.#grounds.color(other.color)] as const,
      );
      const [before, after] = inks[0] as [Ink, Ink];
      const source = ({ value }: Ink): number => value?.from?.element.depth ?? 0;
      texts.set(place, {
        spots: grounds.map((ground, at): SpotChange => ({
          ground,
          color: colors[at] ?? colors[0]!,
        })) as Spots,
        required: requiredRatio(this.cascades[0].level, subjects[0]!, grounds[0][1].painted),
        inherits: Math.max(source(before), source(after)) < elements[0]!.depth,
        inheritsFromPage: source(before) <= (view.own ? 3 : 1),
        isFixed: !this.#varies(after.value) && (base?.isFixed ?? this.#isFixedFill(paths[0]!, view)),
      });
    }
    return texts;
  }

  #groundsOf(subjects: readonly Subject[]): Change<Ground>[] | undefined {
    const pairs = subjects.map((subject) => this.cascades.map((cascade) => measure(cascade, subject)));
    if (pairs.flat().some((painted) => typeof painted === "string")) return undefined;
    return (pairs as Painted[][]).map(([before, after]) => [
      this.#grounds.of(before!),
      this.#grounds.of(after!),
    ]);
  }

  #isFixedFill(path: string, view: SubjectMode): boolean {
    const painted = measure(this.cascades[1], textAt(path, view));
    return typeof painted === "object" && !painted.coats.some(({ value }) => this.#varies(value));
  }

  #varies(value: Value | undefined): boolean {
    const isSettable = (name: string): boolean =>
      /^--bootlace-(?!(?:light|dark)$)/.test(name) || this.settable.includes(name.replace(/-rgb$/, ""));
    return this.settable.length > 0 && namesIn(value).some(isSettable);
  }
}
