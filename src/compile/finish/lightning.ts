import { Features, transform, type Targets } from "lightningcss";
import { BootlaceError } from "../../errors.js";
import type { Report } from "./report.js";
import type { Sheet } from "./sheet.js";
import { offsetsIn, readMarks, traceMarks } from "./source-map.js";

const NAME = "theme.css";

// The stand-ins for these do not mean the same: they guess direction from `lang`, change specificity,
// add fonts, or follow the system's colour scheme where Bootstrap follows an attribute.
const LEFT_AS_WRITTEN =
  Features.LogicalProperties | Features.Selectors | Features.FontFamilySystemUi | Features.LightDark;

/** Adds prefixes for `targets`, and minifies or formats. */
export function runLightning(sheet: Sheet, targets: Targets, minify: boolean, report: Report): Sheet {
  let result;
  try {
    result = transform({
      filename: NAME,
      code: Buffer.from(sheet.css),
      targets,
      minify,
      exclude: LEFT_AS_WRITTEN,
      errorRecovery: true,
      sourceMap: sheet.marks !== undefined,
    });
  } catch (cause) {
    throw new BootlaceError(`The CSS is not valid: ${(cause as Error).message}.`, { cause });
  }
  void report;
  void offsetsIn;
  const css = result.code.toString();
  const marks = result.map ? traceMarks(readMarks(css, result.map.toString()), NAME, sheet) : undefined;
  return { css, marks };
}
