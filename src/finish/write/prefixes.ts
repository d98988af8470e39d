import { BootlaceError, locate } from "../../support/errors.js";
import { digest } from "../../support/hash.js";
import { autoprefixerFor, type AddPrefixes } from "../autoprefixer.js";
import { findBrowsers } from "../browsers.js";
import type { Deadline } from "../deadline.js";
import type { BrowserChoice, FinishPlan } from "../types.js";
import { ask, type Answer } from "./ask.js";
import { featuresOf, Finder, type Features } from "./features.js";
import type { Item } from "./items.js";
import { Recall } from "./recall.js";
import { savedAnswers } from "./saved-answers.js";

/** Font Awesome has a selector `.fa-autoprefixer:before`, which is none of these. */
const CONTROL = /autoprefixer(?::\s*(?:off|on|ignore)|\s*grid:)/i;

let last: { id: string; features: Features; finder: Finder } | undefined;

/** Adds what Autoprefixer would add to the whole stylesheet, by asking it about single rules. */
export class Prefixes {
  /** Equal for equal browsers, and `""` for Bootstrap's own. */
  readonly id: string;
  readonly features: Features;
  readonly #choice: BrowserChoice | undefined;
  readonly #root: string;
  readonly #deadline: Deadline;
  readonly #finder: Finder;
  readonly #recall: Recall | undefined;
  #addPrefixes: AddPrefixes | undefined;

  /** `features` are those of the plan's browsers, if an earlier command has found them. */
  constructor(
    { browsers: choice, browsersId }: FinishPlan,
    root: string,
    deadline: Deadline,
    features?: Features,
  ) {
    const saved = choice ? undefined : savedAnswers();
    const id = browsersId ?? findBrowsers(choice, root).join();
    this.id = id && digest(id);
    this.#choice = choice;
    this.#root = root;
    this.#deadline = deadline;
    // Going through Autoprefixer's table takes as long as a warm build, and most processes have one list of browsers.
    if (last?.id !== id) {
      const found = saved?.features ?? features ?? featuresOf(findBrowsers(choice, root));
      last = { id, features: found, finder: new Finder(found) };
    }
    this.features = last.features;
    this.#finder = last.finder;
    this.#recall = saved && new Recall(saved.answers, this.#finder);
  }

  /** Whether Autoprefixer itself was asked about a rule. */
  get hasAsked(): boolean {
    return this.#addPrefixes !== undefined;
  }

  /** Whether what a rule gets depends on distant CSS: on a control comment, a grid's areas, or an at-rule's prefixed copy. */
  needsWhole(css: string): boolean {
    if (process.env.AUTOPREFIXER_GRID !== undefined || CONTROL.test(css)) return true;
    const copied = [...new Set(css.match(/@-\w+-\w+/g))].map((name) => name.replace(/-\w+-/, ""));
    return copied.some((name) => this.#finder.inHeading(name) && css.includes(name));
  }

  /** `items` are whole blocks of `css`. */
  add(items: readonly Item[], css: string): readonly Item[] {
    const pieces: (readonly Item[])[] = [];
    let done = 0;
    for (const [start, end] of this.#finder.runsIn(items)) {
      pieces.push(items.slice(done, start), this.#prefixed(items.slice(start, end), css));
      done = end;
    }
    return done === 0 ? items : [...pieces, items.slice(done)].flat();
  }

  #prefixed(items: readonly Item[], css: string): Item[] {
    return (
      this.#recall?.prefixed(items) ??
      this.#ask(items, css).map(([index, changed]) => ({ ...items[index]!, ...changed }))
    );
  }

  #ask(items: readonly Item[], css: string): Answer {
    const addPrefixes = (this.#addPrefixes ??= autoprefixerFor(this.#choice, this.#root));
    try {
      return this.#deadline.interrupt(() => ask(items, addPrefixes));
    } catch (cause) {
      if (cause instanceof BootlaceError) throw cause;
      throw new BootlaceError(
        `Autoprefixer fails on this rule: ${(cause as Error).message}. Correct it, or put /* autoprefixer: off */ in it.`,
        { ...locate({ file: "compiled CSS", text: css }, items[0]!.origin), cause },
      );
    }
  }
}
