// Compares templates with stylesheets.
import * as path from "node:path";
import {
  adviceOn,
  NEGATIVE_MARGIN,
  PLAIN_WORDS,
  renamedClass,
  STEPS,
  stillNeeded,
} from "../bootstrap/renamed.js";
import { readText } from "../support/files.js";
import { ownPackage } from "../support/own-files.js";
import { selectorsIn, slipFinder } from "./classes.js";
import { positionsIn } from "./scan.js";
import { sassClasses } from "./sass-classes.js";
import { isBootstrapCopy, isBundle, isOldAttribute, readTemplate, stylesIn, TEMPLATES } from "./template.js";
import type { Use } from "../markup/templates.js";
import type { MarkupProblem } from "./types.js";
import { UNSTYLED } from "../bootstrap/steps/6.0.js";
import { adviceInSix, attributeInSix, classesInSix } from "./six.js";

type Place = Pick<MarkupProblem, "file" | "line" | "column">;
type Found = Use & { readonly value?: string; readonly list?: readonly string[] };
type Placed = Found & { readonly place: Place };
type Verdict = Pick<MarkupProblem, "code" | "message">;

const NOT_MARKUP = /\.(?:map|json|min\.[cm]?js)$/i;

/** Takes files one by one, and keeps only their names of things. */
export class MarkupCheck {
  readonly #templates: { classes: Placed[]; attributes: Placed[] }[] = [];
  readonly #defined = new Set<string>();
  /** Those whose names Sass computes, as in `.badge-#{$color}`. */
  readonly #computed: RegExp[] = [];
  /** Classes that a script looks up, so that they need no rule. Bootstrap's carousel has one. */
  readonly #hooks = new Set(["slide"]);
  /** The built copies of Bootstrap. */
  readonly stylesheets: string[] = [];
  readonly extensions = TEMPLATES;

  get templates(): number {
    return this.#templates.length;
  }

  add(file: string, text: string): void {
    if (/\.css$/i.test(file)) {
      if (isBootstrapCopy(path.basename(file), text)) this.stylesheets.push(file);
      return this.#define(text);
    }
    if (/\.(?:s[ac]ss|less)$/i.test(file)) return this.#defineSass(file, text);
    if (NOT_MARKUP.test(file) || isBundle(path.basename(file), text)) return;
    for (const { language, css } of stylesIn(text, file)) {
      if (language === "css") this.#define(css);
      else this.#defineSass(`${file}.${language}`, css);
    }
    const { classes, lookups, attributes } = readTemplate(file, text);
    for (const { name } of lookups) this.#hooks.add(name);
    const placed = (uses: readonly Found[]): Placed[] => {
      const positionOf = positionsIn(text);
      return uses
        .toSorted((a, b) => a.offset - b.offset)
        .map((use) => ({ ...use, place: { file, ...positionOf(use.offset) } }));
    };
    const old = attributes
      .filter(
        (each) =>
          isOldAttribute(each) ||
          (each.name === "bs-toggle" && each.value === "buttons") ||
          (each.name.startsWith("bs-") && attributeInSix(each.name, each.value)),
      )
      .map(({ name, offset, value }) => ({ name: `data-${name}`, offset, value }));
    this.#templates.push({ classes: placed(classes), attributes: placed(old) });
  }

  #define(css: string): void {
    for (const { names } of selectorsIn(css)) for (const name of names) this.#defined.add(name);
  }

  #defineSass(file: string, text: string): void {
    for (const name of sassClasses({ file, text })) {
      if (typeof name === "string") this.#defined.add(name);
      else this.#computed.push(name);
    }
  }

  /** `major` is the version of Bootstrap that the site uses. */
  problems(major: number, isIgnored: (name: string) => boolean): MarkupProblem[] {
    const judge = this.#judge(major);
    return this.#templates.flatMap(({ classes, attributes }) => {
      const found = [
        ...classes.map((use) => ({ ...use, verdict: hasSuccessor(use) ? undefined : judge(use.name) })),
        ...(major < 5 ? [] : attributes).map((use) => ({ ...use, verdict: oldAttribute(use, major) })),
      ].filter(({ name, verdict }) => verdict && !isIgnored(name));
      const isOld = found.some(
        ({ name, verdict }) => verdict?.code.startsWith("old-") && !PLAIN_WORDS.has(name),
      );
      return found
        .filter(({ name }) => isOld || !PLAIN_WORDS.has(name))
        .sort((a, b) => a.offset - b.offset)
        .map(({ name, place, verdict }): MarkupProblem => ({
          severity: "error",
          ...(verdict as Verdict),
          name,
          ...place,
        }));
    });
  }

  #judge(major: number): (name: string) => Verdict | undefined {
    const selectors = selectorsIn(readText(path.join(ownPackage("bootstrap"), "dist/css/bootstrap.css")));
    const stock = new Set(selectors.flatMap(({ names }) => names));
    const used = new Set(this.#templates.flatMap(({ classes }) => classes.map(({ name }) => name)));
    // A class such as `active` does nothing alone, so a pruned stylesheet may rightly lack it.
    const needed = new Set(
      selectors.flatMap(({ needs }) => (needs.every((name) => used.has(name)) ? needs : [])),
    );
    const slipFor = slipFinder(new Set([...this.#defined, ...(major === 5 ? stock : [])]));

    const oldInSix = (name: string): string | undefined => {
      if (stock.has(name) || NEGATIVE_MARGIN.test(name)) {
        const isGone =
          this.stylesheets.length > 0 && (needed.has(name) || !stock.has(name)) && !UNSTYLED.test(name);
        const advice = adviceInSix(name);
        if (advice && stock.has(name))
          return `\`${name}\` is from Bootstrap 5, and does nothing in 6. ${advice}`;
        return isGone
          ? `\`${name}\` is from Bootstrap 5, and no stylesheet here has it. Write a rule of your own, or one of Bootstrap 6's classes.`
          : undefined;
      }
      const inFive = PLAIN_WORDS.has(name) && this.#hooks.has(name) ? undefined : renamedClass(name);
      const to = inFive && inFive.replace(/\S+/g, (each) => classesInSix(each) ?? each).trim();
      return to ? `\`${name}\` is from Bootstrap 3 or 4, and does nothing in 6. Write \`${to}\`.` : undefined;
    };
    const judge = (name: string): Verdict | undefined => {
      if (this.#defined.has(name) || this.#computed.some((pattern) => pattern.test(name))) return undefined;
      const old = major >= 6 ? oldInSix(name) : undefined;
      if (old) return { code: "old-class", message: old };
      if (major >= 6 && stock.has(name)) return undefined;
      if (NEGATIVE_MARGIN.test(name) && this.stylesheets.length > 0) {
        return {
          code: "missing-class",
          message: `No stylesheet here has \`${name}\`. Set \`$enable-negative-margins: true\`, and build again.`,
        };
      }
      if (stock.has(name)) {
        if (this.stylesheets.length === 0 || !needed.has(name)) return undefined;
        const fix =
          major < 5
            ? `Write Bootstrap ${major}'s class, or upgrade.`
            : "Check `include`, `exclude` and `content`, and build again.";
        return {
          code: "missing-class",
          message: `\`${name}\` is a class of Bootstrap 5, but no stylesheet here has it. ${fix}`,
        };
      }
      const advice =
        major < 5 || (PLAIN_WORDS.has(name) && this.#hooks.has(name)) ? undefined : adviceOn(name);
      if (advice)
        return {
          code: "old-class",
          message: `\`${name}\` is from Bootstrap 3 or 4, and does nothing in ${major}. ${advice}`,
        };
      const right = this.#hooks.has(name) ? undefined : slipFor(name);
      return right === undefined
        ? undefined
        : { code: "near-miss", message: `No stylesheet has \`${name}\`. Did you mean \`${right}\`?` };
    };
    const verdicts = new Map(Array.from(used, (name) => [name, judge(name)]));
    return (name) => verdicts.get(name);
  }
}

/** An old class may stay for a rule's or a script's sake, beside those that take its place. */
function hasSuccessor({ name, list = [] }: Found): boolean {
  const to = list.length > 1 ? renamedClass(name, STEPS) : undefined;
  return !!to && stillNeeded(to, list).length === 0;
}

function oldAttribute({ name, value }: Found, major: number): Verdict | undefined {
  const inSix = attributeInSix(name.slice("data-".length), value);
  if (inSix && major >= 6)
    return {
      code: "old-attribute",
      message: `\`${name}="${value}"\` does nothing in Bootstrap 6. Write \`${inSix}\`.`,
    };
  if (inSix && name.startsWith("data-bs-")) return undefined;
  if (name.endsWith("toggle") && value === "buttons") {
    return {
      code: "old-attribute",
      message: `\`${name}="buttons"\` does nothing in Bootstrap 5, which has no such toggle. Remove it, and give each input \`btn-check\`, before its label.`,
    };
  }
  const right = name.replace(/^data-(?:original-)?/, "data-bs-");
  return {
    code: "old-attribute",
    message: `\`${name}\` is from Bootstrap 3 or 4, and does nothing in ${major}. Write \`${right}\`.`,
  };
}
