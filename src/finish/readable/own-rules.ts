// The user's own rules. Their colours are left as written, and those that fail are warned of at their lines.
import { SourceMap, type SourceMapPayload } from "node:module";
import * as path from "node:path";
import { plainSelector } from "../../bootstrap/dark-mode.js";
import { DARK, type Mode, MODE_ATTRIBUTE, modeSelector, MODES } from "../../bootstrap/modes.js";
import { roundRatio } from "../../color/contrast.js";
import { toHex } from "../../color/rgba.js";
import { floorIndex, lineStarts } from "../../sass/syntax/document.js";
import type { SourceLocation } from "../../support/errors.js";
import { isFile } from "../../support/files.js";
import { chainOf, type Level, type Winner } from "../../contrast/cascade.js";
import type { Subject } from "../../contrast/measure.js";
import { isPath } from "../../contrast/page.js";
import type { Painted } from "../../contrast/paint.js";
import { type Declaration, type Placed, readStylesheet, type Stylesheet } from "../../contrast/stylesheet.js";
import { OWN_RULES } from "../../program/own-rules.js";
import type { FinishContext } from "../types.js";
import { choose } from "./choose.js";
import { otherPages, withoutRoot } from "./other-pages.js";
import { MAX_OWN_SURFACES, type OwnSurface, ownSurfaces, PERHAPS_HARMFUL } from "./own-surfaces.js";

export interface Failure {
  readonly subject: Subject;
  readonly painted: Painted;
  readonly required: number;
}

export interface Unmeasured {
  readonly subject: Subject;
  readonly reason: string;
  /** Innermost first. */
  readonly winners: readonly Winner[];
}

export const OWN_MARK = new RegExp(`@${OWN_RULES} (start|end);`, "g");

const MAX_PATHS = 2000;
// Text that is this like the page is meant for another background, which its selector does not show.
const MEANT_FOR_ELSEWHERE = 1.1;

export class OwnRules {
  #rules = new Set<Placed>();
  #keys: Map<Placed, string> | undefined;
  #places: Promise<Map<string, SourceLocation>> | undefined;

  private constructor(
    private readonly stylesheet: Stylesheet,
    private readonly context: FinishContext,
  ) {}

  /** Finds them by the marks of a layered theme, or else by a source map. */
  static async find(css: string, stylesheet: Stylesheet, context: FinishContext): Promise<OwnRules> {
    const own = new OwnRules(stylesheet, context);
    const marks = [...css.matchAll(OWN_MARK)];
    const places = marks.length === 0 ? await own.#locate() : undefined;
    const isOwn = (placed: Placed): boolean =>
      places?.has(own.#keyOf(placed)) ??
      marks.findLast(({ index }) => index < placed.offset + placed.rule.start)?.[1] === "start";
    own.#rules = new Set(stylesheet.rules.filter((placed) => placed.order >= 0 && isOwn(placed)));
    return own;
  }

  has(placed: Placed): boolean {
    return this.#rules.has(placed);
  }

  /** The elements whose text they colour, as far as their selectors describe them. */
  subjects(): Subject[] {
    const found = new Map<string, Subject>();
    for (const { rule } of this.#rules) {
      if (!rule.standard.has("color")) continue;
      for (const selector of rule.selectors) {
        const steps = plainSelector(selector).split(/\s*[\s>]\s*/);
        const isDark = this.stylesheet.darkMode?.selectors
          .map(withoutRoot)
          .includes(withoutRoot(steps[0] ?? ""));
        const only = isDark ? "dark" : MODES.find((mode) => steps[0]?.endsWith(modeSelector(mode)));
        // Sass nests `html` in `body` as readily as anything else, and no page matches that.
        if (steps.slice(1).some((step) => /^(?:html|:root)(?![\w-])/.test(step))) continue;
        if (isDark) steps.shift();
        while (/^(?:(?:html|:root|body)(?:\[.*)?|\[.*=(?:light|dark)\])$/.test(steps[0] ?? "")) steps.shift();
        const path = steps.join(" ");
        if (!isPath(path) || /\.disabled\b|\[disabled/.test(path) || found.size >= MAX_PATHS) continue;
        const modes: Mode[] = only ? [only] : this.stylesheet.darkMode ? ["light", "dark"] : ["light"];
        for (const mode of modes)
          found.set(mode + path, { sample: { id: selector, path, variables: [] }, mode });
      }
    }
    return [...found.values()];
  }

  /** The backgrounds that they paint, as many as can be tried. `rules` are the stylesheet's, with the switches of its modes. */
  async surfaces(rules: readonly Placed[], level: Level): Promise<OwnSurface[]> {
    const all = ownSurfaces(this.#rules, this.stylesheet, rules, { level, mode: this.context.mode });
    const next = all[MAX_OWN_SURFACES];
    if (next && next.difference >= PERHAPS_HARMFUL)
      this.context.warn({
        message: `\`readable\` tries text on ${MAX_OWN_SURFACES} backgrounds of your own, so on \`${next.selector}\` and those more like the page it may have less contrast than before. Check them in a browser, or give them utilities such as \`.bg-dark\`.`,
        ...(await this.#locate()).get(this.#keyOf(next.placed)),
      });
    return all.slice(0, MAX_OWN_SURFACES);
  }

  /** Warns once for each declaration: of Bootstrap's `components` that still fail, and of these rules' `own` elements. */
  async warn(
    components: readonly Failure[],
    failures: readonly Failure[],
    onFills: () => ReadonlySet<Declaration>,
  ): Promise<void> {
    const isOnPage = ({ painted }: Failure): boolean =>
      painted.coats.every(({ style }) => !style.parent?.parent);
    // `.btn-primary` has its fill only as a `.btn`, and has been measured as one.
    const measured = failures.length > 0 ? onFills() : undefined;
    const own = failures.filter(({ painted }) => {
      const declaration = painted.ink.value?.from?.declaration;
      return painted.ownCoats.length > 0 || !declaration || !measured?.has(declaration);
    });
    const elsewhere = own
      .filter(
        (each) =>
          each.subject.mode === this.context.mode &&
          isOnPage(each) &&
          each.painted.ratio < MEANT_FOR_ELSEWHERE,
      )
      .map(({ subject }) => subject.sample.path);
    const warned = new Set<Declaration | undefined>();
    for (const failure of [
      ...components,
      ...own.filter(({ subject }) => !elsewhere.includes(subject.sample.path)),
    ]) {
      const { ink, coats } = failure.painted;
      const values = [ink, ...coats].flatMap(({ value }) => (value ? [...chainOf(value)].reverse() : []));
      const cause = values.find(({ from }) => from && this.has(from.placed))?.from;
      const isComponent = components.includes(failure);
      if (warned.has(cause?.declaration) || !(cause || isComponent)) continue;
      warned.add(cause?.declaration);
      const place = await this.#placeOf(cause);
      // A package's rules are for markup that its selectors do not describe.
      if (place || isComponent)
        this.context.warn({ message: messageOf(failure, cause !== undefined), ...place });
    }
  }

  /** Warns once for each reason why text cannot be measured. */
  async warnUnmeasured(pairs: readonly Unmeasured[]): Promise<void> {
    for (const { subject, reason, winners } of new Map(
      pairs.toReversed().map((each) => [each.reason, each]),
    ).values()) {
      const message = `\`readable\` leaves \`${subject.sample.id}\` as it is, because ${reason}. Check it in a browser.`;
      this.context.warn({
        message,
        ...(await this.#placeOf(winners.find(({ placed }) => this.has(placed)))),
      });
    }
  }

  async warnOfOtherPages(colorMode: string | undefined): Promise<void> {
    const [dark = DARK] = this.stylesheet.darkMode?.selectors ?? [];
    for (const { placed, selector } of otherPages(this.#rules, this.stylesheet, colorMode === "system")) {
      const [page, fix] =
        selector === undefined
          ? [
              "a page that only this makes dark, by a media query or a colour scheme",
              `Put its colours under \`${dark}\`, and build with colorMode "system".`,
            ]
          : [
              `the page that \`${selector}\` repaints`,
              `If that is your dark mode, name it with darkSelector. Otherwise give the page a mode, and add its \`${MODE_ATTRIBUTE}\` to this selector.`,
            ];
      this.context.warn({
        message: `\`readable\` does not measure ${page}, so text that it has changed may sink into it. ${fix}`,
        ...(await this.#locate()).get(this.#keyOf(placed)),
      });
    }
  }

  async #placeOf(cause: Omit<Winner, "element"> | undefined): Promise<SourceLocation | undefined> {
    return cause && (await this.#locate()).get(`${this.#keyOf(cause.placed)} ${cause.declaration.property}`);
  }

  #keyOf(placed: Placed): string {
    return (this.#keys ??= keysOf(this.stylesheet)).get(placed) ?? "";
  }

  /** Where the user wrote each rule, by key, and each declaration, by that and its property. */
  #locate(): Promise<Map<string, SourceLocation>> {
    return (this.#places ??= Promise.resolve(this.context.withSourceMap?.()).then((mapped) =>
      mapped?.map ? placesIn(mapped.css, mapped.map, this.context.root) : new Map(),
    ));
  }
}

function messageOf({ subject, painted, required }: Failure, isOwn: boolean): string {
  const [sample, mode] = [subject.sample, subject.own?.name ?? subject.mode];
  const { text, veil } = choose(painted, required);
  const pair = `${toHex(painted.text)} on ${toHex(painted.background)}`;
  const fault = `\`${sample.id}\` is ${pair} in ${mode} mode, which is ${roundRatio(painted.ratio, required)}:1, below ${required}:1.`;
  const fix = veil
    ? "No text passes on this background, so change that."
    : `Text in ${toHex(text)} would pass.`;
  return `${fault} ${isOwn ? "`readable` does not change your own rules." : "`readable` cannot mend it."} ${fix}`;
}

/** Names each rule in a way that holds across two compiles. It counts from the end, where the user's rules are. */
function keysOf({ rules }: Stylesheet): Map<Placed, string> {
  const counts = new Map<string, number>();
  const keyOf = ({ rule: { selector } }: Placed): string => {
    counts.set(selector, (counts.get(selector) ?? 0) + 1);
    return `${counts.get(selector)} ${selector}`;
  };
  return new Map(rules.toReversed().flatMap((placed) => (placed.order < 0 ? [] : [[placed, keyOf(placed)]])));
}

function placesIn(css: string, json: string, root: string): Map<string, SourceLocation> {
  const payload = JSON.parse(json) as SourceMapPayload;
  const map = new SourceMap(payload);
  // A project may keep its own copy of Bootstrap.
  const frameworks = payload.sources.flatMap((source) => /^(.+\/)_reboot\.scss$/.exec(source)?.[1] ?? []);
  const files = new Map<string, string>();
  for (const source of payload.sources) {
    if (/(^|\/)node_modules\//.test(source) || frameworks.some((folder) => source.startsWith(folder)))
      continue;
    const file = path.resolve(root, source);
    files.set(source, isFile(file) ? file : source.replace(/ \d+$/, ""));
  }
  const lines = lineStarts(css);
  const placeAt = (offset: number): SourceLocation | undefined => {
    const line = floorIndex(lines, offset);
    const from = map.findEntry(line, offset - (lines[line] ?? 0));
    if (!("originalSource" in from) || !files.has(from.originalSource)) return undefined;
    return {
      file: files.get(from.originalSource),
      line: from.originalLine + 1,
      column: from.originalColumn + 1,
    };
  };
  const places = new Map<string, SourceLocation>();
  for (const [{ rule, offset }, key] of keysOf(readStylesheet(css))) {
    const place = placeAt(offset + rule.start);
    if (place === undefined) continue;
    places.set(key, place);
    for (const { property, start } of [...rule.standard.values(), ...rule.custom.values()])
      places.set(`${key} ${property}`, placeAt(offset + start) ?? place);
  }
  return places;
}
