// What text lies on. Thousands of nests show a few hundred backgrounds, so each ratio is worked out once.
import { BLACK, type Rgba, toCss, toHex } from "../../color/rgba.js";
import type { Painted } from "../../contrast/paint.js";

export class Ground {
  readonly #ratios = new Map<Rgba, number>();
  readonly #laid = new Map<Ground, Ground>();

  constructor(
    readonly painted: Painted,
    /** Equal for equal backgrounds. */
    readonly key: string,
    private readonly all: Grounds,
  ) {}

  ratio(color: Rgba): number {
    let ratio = this.#ratios.get(color);
    if (ratio === undefined) this.#ratios.set(color, (ratio = this.painted.ratioWith(color)));
    return ratio;
  }

  on(below: Ground): Ground {
    let ground = this.#laid.get(below);
    if (!ground) this.#laid.set(below, (ground = this.all.of(this.painted.laidOn(below.painted))));
    return ground;
  }
}

/** Gives equal backgrounds, and equal colours, as one object. */
export class Grounds {
  readonly #grounds = new Map<string, Ground>();
  readonly #colors = new Map<string | Rgba, Rgba>();

  of(painted: Painted): Ground {
    const spots = painted.spots(BLACK).map(({ text, background }) => toHex(text) + toHex(background));
    const coats = painted.isSeeThrough
      ? painted.ownCoats.map(({ colors }) => colors.map(toCss).join(""))
      : [];
    const key = [painted.large, painted.isSeeThrough, ...spots, ...coats].join();
    if (!this.#grounds.has(key)) this.#grounds.set(key, new Ground(painted, key, this));
    return this.#grounds.get(key) as Ground;
  }

  color(color: Rgba): Rgba {
    if (!this.#colors.has(color)) {
      const key = toCss(color);
      if (!this.#colors.has(key)) this.#colors.set(key, color);
      this.#colors.set(color, this.#colors.get(key) as Rgba);
    }
    return this.#colors.get(color) as Rgba;
  }
}
