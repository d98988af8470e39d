// Variables, functions and mixins in the project's Sass.
import { lookUp } from "../../bootstrap/renamed.js";
import type { Step } from "../../bootstrap/steps/types.js";
import { definitions, reads } from "../../sass/syntax/scan.js";
import { withBraces } from "../../sass/syntax/indented.js";
import { nameOf } from "../../sass/syntax/tokens.js";
import { breakpointsOf, hasUpperBound, shiftBreakpoint } from "./breakpoints.js";
import { computedIn, operandsIn, sassValueOf } from "./computed.js";
import type { UpgradeDraft } from "./draft.js";
import { contextOf } from "./selectors.js";
import { callsIn, globalAssigned, type SassCall, type Clause, type Sheet } from "./sheet.js";

const codeOf = ({ text, start, language }: Sheet): string =>
  language === "sass" ? withBraces(text.slice(start)) : text.slice(start);

export class Members {
  /** The variables that the project gives a value, other than by adding to Bootstrap's. */
  readonly assigned = new Set<string>();
  /** What the project needs and Bootstrap no longer has. A variable has its `$`, and a mixin its `@`. */
  readonly missing = new Set<string>();
  readonly #defined: Set<string>;
  readonly #computed: Set<string>;
  readonly #needsRatio: boolean;
  readonly #breakpoints: readonly string[] | undefined;

  /** `libraries` are the other stylesheets that the project loads, apart from Bootstrap's. */
  constructor(sheets: readonly Sheet[], libraries: readonly Sheet[]) {
    const all = [...sheets, ...libraries];
    this.#defined = new Set(all.flatMap((sheet) => [...definitions(codeOf(sheet))]));
    for (const clause of all.flatMap(({ clauses }) => clauses)) {
      const name = globalAssigned(clause);
      if (name && !readsItself(clause)) this.assigned.add(name);
    }
    this.#computed = computedIn(sheets);
    this.#needsRatio =
      !this.assigned.has("min-contrast-ratio") && sheets.some(({ text }) => text.includes("color-yiq("));
    this.#breakpoints = breakpointsOf(all);
  }

  /** `steps` are those that the sheet has yet to take. */
  upgrade(sheet: Sheet, steps: readonly Step[], draft: UpgradeDraft): void {
    const needs = reads(codeOf(sheet));
    for (const clause of sheet.clauses) {
      for (const call of callsIn(clause))
        if (!this.#defined.has(call.name)) this.#call(sheet, clause, call, steps, draft);
      const operands = new Set(operandsIn(clause, this.#computed));
      for (const token of clause.tokens.filter(({ kind }) => kind === "variable")) {
        const old = nameOf(token);
        const list = (message: string): void => draft.list(sheet.file, token.start, message);
        const isSet = token === clause.tokens[0] && globalAssigned(clause) !== undefined;
        const isNeeded = !isSet && needs.has(old) && !this.assigned.has(old);
        let name = lookUp("variables", old, steps) ?? old;
        if (name !== old && this.assigned.has(name) && this.assigned.has(old)) {
          if (isSet) list(`\`$${old}\` is now \`$${name}\`, which the project sets too. Keep one of them.`);
          continue;
        }
        const dropped = name === old ? lookUp("dropped", old, steps) : undefined;
        const changed = lookUp("changed", old, steps);
        if (dropped && (isSet || isNeeded)) list(`Bootstrap 5 has no \`$${old}\`. ${dropped}`);
        // Sass that calls `color-yiq()` before Bootstrap's variables sets this, and `color-contrast()` needs its own.
        if (dropped && isSet && old === "yiq-contrasted-threshold" && this.#needsRatio) {
          const indent = /[ \t]*$/.exec(sheet.text.slice(0, token.start).slice(-200))?.[0];
          const end = sheet.language === "sass" ? "" : ";";
          draft.edit(
            sheet.file,
            token.start,
            token.start,
            `$min-contrast-ratio: 4.5 !default${end}\n${indent}`,
          );
        }
        if (dropped && isNeeded) this.missing.add(`$${old}`);
        if (changed && isNeeded) list(`\`$${old}\` has changed. ${changed}`);
        const value =
          isNeeded && operands.has(token) ? sassValueOf(name, (each) => this.assigned.has(each)) : undefined;
        if (value === "")
          list(
            `\`$${name}\` now holds a \`var()\`, which Sass cannot compute with. Set it, or use \`calc()\`.`,
          );
        name = value || name;
        if (name !== old) draft.edit(sheet.file, token.start, token.end, `$${name}`);
      }
    }
  }

  #call(sheet: Sheet, clause: Clause, call: SassCall, steps: readonly Step[], draft: UpgradeDraft): void {
    const { name, token, args } = call;
    const [{ file }, isMixin] = [sheet, name.startsWith("@")];
    const renamed = lookUp("callables", name, steps);
    const parameters = lookUp("parameters", renamed ?? name, steps);
    const code = lookUp("calls", name, steps);
    if (renamed) draft.edit(file, token.start, token.end, renamed.replace("@", ""));
    if (parameters) nameArguments(sheet, call, parameters.split(" "), draft);
    const [side] = args[0]?.tokens ?? [];
    const newSide = side && lookUp("sides", `${name}(${side.text.replace(/["']/g, "")})`, steps);
    if (newSide) draft.edit(file, side.start, side.end, newSide);
    const reader = lookUp("setsProperties", name, steps);
    const rule = [clause, ...(clause.parent?.children ?? [])].map(contextOf).join();
    if (reader && !rule.includes(`.${reader}`))
      draft.list(
        file,
        token.start,
        `\`${name.slice(1)}()\` now only sets custom properties. See that the element has the class \`${reader}\`, which reads them.`,
      );
    if (hasUpperBound(call) && steps.some(({ shiftsBreakpoints }) => shiftsBreakpoints))
      shiftBreakpoint(sheet, call, this.#breakpoints, draft);
    // CSS has a `color(srgb 1 0 0)` too, and a module may have its own.
    const [first, second] = args[0]?.tokens ?? [];
    if (/^(?:color|gray)$/.test(name) && (call.namespace || (first && second && second.start > first.end)))
      return;
    if (code && this.#writeOut(file, call, code, draft)) return;
    const advice = code
      ? `Write \`${code.replace(/\$\d/g, "…")}\`.`
      : isMixin && lookUp("dropped", name, steps);
    if (!advice) return;
    draft.list(file, token.start, `Bootstrap 5.3 has no \`${name.replace("@", "")}()\`. ${advice}`);
    this.missing.add(name);
  }

  /** Only the text around the arguments is replaced, since they may have edits of their own. */
  #writeOut(
    file: string,
    { args, namespace, start, end }: SassCall,
    code: string,
    draft: UpgradeDraft,
  ): boolean {
    const interval = this.assigned.has("theme-color-interval") ? "$theme-color-interval" : "8%";
    const parts = code
      .replace(/shift-color|\$theme-colors/g, `${namespace}$&`)
      .replace("8%", interval)
      .split(/\$\d/);
    const isPlain = args.every(({ keyword, tokens }) => !keyword && tokens.at(-1)?.text !== ".");
    if (!isPlain || parts.length !== args.length + 1) return false;
    const isFactor = (index: number): boolean =>
      /\* $/.test(parts[index] ?? "") && (args[index]?.tokens.length ?? 0) > 1;
    parts.forEach((part, index) => {
      const text = `${isFactor(index - 1) ? ")" : ""}${part}${isFactor(index) ? "(" : ""}`;
      draft.edit(file, args[index - 1]?.end ?? start, args[index]?.start ?? end, text);
    });
    return true;
  }
}

export const readsItself = ({ tokens: [first, ...rest] }: Clause): boolean =>
  rest.some(({ text }) => text === first?.text);

/** `parameters` are the old ones. One with `-` in front is gone, and one with `:` after it has to be named. */
function nameArguments(
  { file, text }: Sheet,
  { name, args }: SassCall,
  parameters: readonly string[],
  draft: UpgradeDraft,
): void {
  args.forEach(({ keyword, start, end }, index) => {
    const parameter = (keyword ? parameters.find((each) => each === `-${keyword}`) : parameters[index]) ?? "";
    if (parameter.endsWith(":")) draft.edit(file, start, start, `$${parameter} `);
    else if (parameter.startsWith("-")) {
      const from =
        args[index - 1]?.end ?? (keyword ? text.lastIndexOf("$", text.lastIndexOf(":", start)) : start);
      draft.edit(file, from, end, "");
      const message = `\`${name.slice(1)}()\` no longer takes \`$${parameter.slice(1)}\`, so that is left out. Write it as a declaration if it is needed.`;
      draft.list(file, start, message);
    } else return;
    draft.once.add(file);
  });
}
