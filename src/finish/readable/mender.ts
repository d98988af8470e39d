// Decides, pair by pair, which colours change.
import { PAGE_SURFACES } from "../../bootstrap/samples.js";
import { contrast, luminance, roundRatio } from "../../color/contrast.js";
import { BLACK, over, type Rgba, toCss, toHex, WHITE } from "../../color/rgba.js";
import { type Cascade, chainOf, namesIn, type Value, type Winner } from "../../contrast/cascade.js";
import { measure, modeOf, requiredRatio, type Subject } from "../../contrast/measure.js";
import { type PageElement, lineOf } from "../../contrast/page.js";
import type { Coat, Painted } from "../../contrast/paint.js";
import type { Declaration } from "../../contrast/stylesheet.js";
import { replaceColors } from "../../contrast/values.js";
import { type Choice, choose, veiled } from "./choose.js";
import type { Failure, OwnRules, Unmeasured } from "./own-rules.js";
import type { Follow, Readable, TracedPair } from "./types.js";
import { isForDarkRoot, isOnRoot, type Writer } from "./writer.js";

interface Tools extends Omit<Readable, "left"> {
  readonly cascade: Cascade;
  readonly writer: Writer;
  readonly own: OwnRules;
  readonly follow: Follow | undefined;
}

/** How much of the text's colour each of the page's surfaces has, as under `$background`. */
const SURFACE_TINTS = [0.06, 0.12];

/** Where a table's fill has given way to its text, its stripes do too, so that one colour of text suits every row. */
function withCell(painted: Painted, required: number): Choice | undefined {
  const [top] = painted.coats;
  const isRefilled = top?.property === "box-shadow" && top.style.declared("background-color")?.isEdited;
  return isRefilled && painted.ink.value?.from?.element === top.style.element
    ? veiled(painted, required)
    : undefined;
}

export class Mender {
  /** The stylesheet as it came. Few pairs need to be measured in it. */
  readonly before: Cascade;

  constructor(private readonly tools: Tools) {
    this.before = tools.cascade.unedited();
  }

  /** Makes a pair pass, and settles it. */
  mend(subject: Subject): void {
    const start = measure(this.tools.cascade, subject);
    if (typeof start === "string") return;
    const required = requiredRatio(this.tools.level, subject, start);
    if (start.ink.value?.isEdited) this.#restore(subject);
    // The rule for a striped row also reaches the rows that have no stripe.
    const plain = start.coats[0]?.property === "box-shadow" ? this.#now(subject).untinted() : undefined;
    if (plain && plain.ratio < required) this.#apply(subject, plain, choose(plain, required));
    const painted = this.#now(subject);
    if (painted.ratio < required)
      this.#apply(
        subject,
        painted,
        this.#towardsPage(subject, painted, required) ??
          withCell(painted, required) ??
          choose(painted, required),
      );
    // A surface that has become a shade of the page may still need another shade of text.
    const after = this.#now(subject);
    if (after !== painted && after.ratio < required) this.#apply(subject, after, choose(after, required));
    if (start.ratio < required || (plain && plain.ratio < required)) this.#report(subject, start, required);

    this.#follow(subject, required);
    const { ink, coats } = this.#now(subject);
    this.tools.writer.settle(ink.value);
    for (const { value } of coats) this.tools.writer.settle(value);
    // A declaration that gives this element nothing has to stay so.
    const style = this.tools.cascade.style(this.#element(subject));
    for (const property of ["color", "background-color", "background-image"])
      this.tools.writer.claim(style.winner(property));
  }

  /** Gives a pair that passed its text colour back, where mending another has changed it. */
  #restore(subject: Subject): void {
    const now = measure(this.tools.cascade, subject);
    const before = typeof now === "object" && now.ink.value?.isEdited && measure(this.before, subject);
    if (typeof before !== "object" || typeof now !== "object") return;
    const { color } = before.ink;
    if (now.ink.color === color || toCss(now.ink.color) === toCss(color)) return;
    const required = requiredRatio(this.tools.level, subject, now);
    if (before.ratio < required || now.ratioWith(color) < required) return;
    // A large heading stays the colour of the small ones, and inherited text that of the text around it.
    const source = now.ink.value?.from?.element;
    const isInherited =
      source && source !== this.#element(subject) && lineOf(source).includes(this.#surface(subject, now));
    if (!now.large && !isInherited) this.#setText(subject, toCss(color));
  }

  passes(subject: Subject): boolean {
    const painted = measure(this.tools.cascade, subject);
    return typeof painted === "object" && painted.ratio >= requiredRatio(this.tools.level, subject, painted);
  }

  failures(subjects: readonly Subject[]): Failure[] {
    return subjects.flatMap((subject) => {
      const painted = measure(this.tools.cascade, subject);
      if (typeof painted === "string") return [];
      const required = requiredRatio(this.tools.level, subject, painted);
      return painted.ratio < required ? { subject, painted, required } : [];
    });
  }

  /** The declarations that colour the text of those pairs that have a fill of their own. */
  inksOnFills(subjects: readonly Subject[]): Set<Declaration> {
    const painted = subjects.map((subject) => measure(this.tools.cascade, subject));
    const filled = painted.filter(
      (each) => typeof each === "object" && each.ownCoats.length > 0,
    ) as Painted[];
    return new Set(filled.flatMap(({ ink }) => ink.value?.from?.declaration ?? []));
  }

  /** The pairs that only a browser could measure, with the declarations that may be the cause. */
  unmeasured(subjects: readonly Subject[]): Unmeasured[] {
    const { cascade } = this.tools;
    return subjects.flatMap((subject) => {
      const reason = measure(cascade, subject);
      if (typeof reason !== "string") return [];
      const winners = lineOf(this.#element(subject)).flatMap((element) =>
        ["background-color", "background-image", "color"].flatMap(
          (property) => cascade.style(element).winner(property) ?? [],
        ),
      );
      return { subject, reason, winners: winners.reverse() };
    });
  }

  /** Under a dark page that Bootstrap takes for a light one, these surfaces are light. They become dark too. */
  #towardsPage(
    { sample, mode }: Subject,
    { ink, text, background }: Painted,
    required: number,
  ): Choice | undefined {
    const alpha = SURFACE_TINTS[PAGE_SURFACES.indexOf(sample)];
    const page = alpha && measure(this.tools.cascade, { sample: { ...sample, path: "p" }, mode });
    if (typeof page !== "object" || contrast(background, page.background) < contrast(background, text))
      return undefined;
    const tinted = over({ ...text, alpha: alpha as number }, page.background);
    const extreme = luminance(text) > luminance(tinted) ? WHITE : BLACK;
    return { text: ink.color, veil: contrast(extreme, tinted) >= required ? tinted : page.background };
  }

  #apply(subject: Subject, { ink, coats: [coat] }: Painted, { text, veil }: Choice): void {
    if (this.#isOwn(ink.value) || (veil && this.#isOwn(coat?.value, true))) return;
    const covered = (color: Rgba): string => toCss(over(veil as Rgba, color));
    if (veil && coat) this.#setCoat(coat, covered);
    if (toCss(text) !== toCss(this.#now(subject).ink.color)) this.#setText(subject, toCss(text));
  }

  #report(subject: Subject, start: Painted, required: number): void {
    const [before, after] = [measure(this.before, subject) as Painted, this.#now(subject)];
    const coatOf = ({ coats }: Painted): string => coats.map(({ value }) => value.text).join();
    const changed = {
      background: coatOf(start) !== coatOf(after),
      text: toCss(start.ink.color) !== toCss(after.ink.color),
    };
    for (const part of ["background", "text"] as const) {
      const [from, to, ratio] = [toHex(before[part]), toHex(after[part]), roundRatio(after.ratio, required)];
      if (changed[part] && from !== to)
        this.tools.adjusted({ what: subject.sample.id, ...modeOf(subject), part, from, to, ratio });
    }
  }

  /** Lets the text follow colours that are set in the browser. */
  #follow(subject: Subject, required: number): void {
    if (!this.tools.follow) return;
    const traced = ({ ink, coats, ratio }: Painted): TracedPair => ({
      ratio,
      text: { color: ink.color, via: namesIn(ink.value) },
      coats: coats.map(({ colors, value }) => colors.map((color) => ({ color, via: namesIn(value) }))),
    });
    const [before, now] = [measure(this.before, subject) as Painted, this.#now(subject)];
    const { text, coat } = this.tools.follow({ required, before: traced(before), now: traced(now) });
    const [top] = now.coats;
    if (coat && top && !this.#isOwn(top.value, true)) {
      const css = (color: Rgba): string => coat[top.colors.map(toCss).indexOf(toCss(color))] ?? toCss(color);
      this.#setCoat(top, css);
    }
    if (text !== undefined) this.#setText(subject, text);
  }

  #setCoat({ property, value }: Coat, replace: (color: Rgba) => string): void {
    // One shadow tints every cell of a table. The property that it reads says which rows, and how.
    const tint = property === "box-shadow" ? value.reads.find(([, each]) => each?.text)?.[1] : undefined;
    const target = tint ?? value;
    this.tools.writer.setBackground(target, replaceColors(target.text, replace));
  }

  #setText(subject: Subject, css: string): void {
    const painted = this.#now(subject);
    const { value } = painted.ink;
    const fills = painted.coats.flatMap((coat) => [...chainOf(coat.value)].flatMap(({ from }) => from ?? []));
    if (value && !this.#isOwn(value))
      this.tools.writer.setText(value, css, this.#surface(subject, painted), fills.some(isForDarkRoot));
  }

  /** The element that paints the background, unless the text only lies on it without being in it. */
  #surface(subject: Subject, { coats }: Painted): PageElement {
    const [element, surface] = [this.#element(subject), coats[0]?.style.element];
    return surface && lineOf(element).includes(surface) ? surface : element;
  }

  /** A mode of the user's is mended as the dark one is, but its backgrounds stay. */
  #isOwn(value: Value | undefined, isBackground = false): boolean {
    const winners = value ? [...chainOf(value)].flatMap(({ from }) => from ?? []) : [];
    const isOfMode = (winner: Winner): boolean => isOnRoot(winner) && winner.element.depth > 0;
    return winners.some((winner) => this.tools.own.has(winner.placed) && (isBackground || !isOfMode(winner)));
  }

  #element({ sample, mode }: Subject): PageElement {
    return this.tools.cascade.page.at(sample.path, mode);
  }

  #now(subject: Subject): Painted {
    return measure(this.tools.cascade, subject) as Painted;
  }
}
