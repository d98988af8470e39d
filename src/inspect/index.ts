import { COMPILE_OPTIONS, THEME_OPTIONS } from "../support/option-table.js";
import { BootlaceError } from "../support/errors.js";
import { checkOptions, ofType, oneOf, type OptionRule } from "../support/options.js";
import type { AuditedTheme, AuditOptions, AuditReport } from "./types.js";

/** @internal */
export const AUDIT_OPTIONS = {
  level: oneOf("AA", "AAA"),
  mode: oneOf("light", "dark"),
  darkSelector: THEME_OPTIONS.darkSelector.rule,
  suggest: ofType("boolean"),
  nonText: ofType("boolean"),
  ignore: [(ids) => Array.isArray(ids) && ids.every((id) => typeof id === "string"), "a list of ids"],
} satisfies Record<string, OptionRule>;

/**
 * Measures the WCAG 2.2 contrast of the text and backgrounds that a theme's CSS pairs, with no browser.
 * Given the text of a stylesheet in place of a theme, it cannot name variables.
 *
 * @example
 * const { failures } = await audit(new Theme("flatly"));
 * for (const { id, ratio, fix } of failures) console.log(id, ratio, fix?.variable, fix?.color);
 */
export async function audit(theme: AuditedTheme | string, options: AuditOptions = {}): Promise<AuditReport> {
  if (typeof theme !== "string" && typeof theme?.describeVariables !== "function") {
    throw new BootlaceError("audit() takes a Theme, or the text of a stylesheet.", { code: "usage" });
  }
  checkOptions("audit()", options, {
    ...AUDIT_OPTIONS,
    content: COMPILE_OPTIONS.content,
    safelist: COMPILE_OPTIONS.safelist,
    ...(typeof theme !== "string" && COMPILE_OPTIONS),
  });
  // PostCSS and the colour library load only for those who audit.
  const { runAudit } = await import("./audit.js");
  return runAudit(theme, options);
}
