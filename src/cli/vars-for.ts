// `bootlace vars --for`.
import type { CompileOptions } from "../compile/types.js";
import { decidingVariables } from "../inspect/element/index.js";
import { spotFor } from "../inspect/element/selector.js";
import type { ColorMode } from "../inspect/types.js";
import type { Theme } from "../theme/theme.js";
import type { Io } from "./io.js";
import { paint, printJson, reportPath, shortPlace } from "./print.js";
import { swatch } from "./swatch.js";

const MAX_VALUE_WIDTH = 44;

export async function printDeciding(
  io: Io,
  theme: Theme,
  options: CompileOptions,
  { for: selector, mode = theme.mode, json }: { for: string; mode?: ColorMode; json?: boolean },
): Promise<void> {
  const found = await decidingVariables(
    theme,
    (css) => spotFor(selector, css, mode, theme.options.darkSelector),
    options,
  );
  const withPath = <T extends { file?: string }>(each: T): T => ({
    ...each,
    file: each.file && reportPath(each.file),
  });
  const rows = found.map(({ variables, rule, ...rest }) => ({
    ...rest,
    variables: variables.map(withPath),
    rule: rule && withPath(rule),
  }));
  if (json) return printJson(io, rows);

  const brief = (text: string): string => {
    const line = text.replace(/[\s\p{Cc}]+/gu, " ");
    return line.length > MAX_VALUE_WIDTH ? `${line.slice(0, MAX_VALUE_WIDTH - 3)}...` : line;
  };
  const all = rows.flatMap(({ variables }) => variables);
  const [names, values] = [all.map(({ name }) => name), all.map(({ value }) => brief(value))].map((texts) =>
    Math.max(0, ...texts.map(({ length }) => length)),
  ) as [number, number];
  for (const { property, value, variables, rule } of rows) {
    io.out(`${paint(io, "stdout", "bold", property)}: ${swatch(io, value)}${brief(value)}\n`);
    for (const each of variables)
      io.out(
        `  $${each.name.padEnd(names)}  ${brief(each.value).padEnd(values)}  ${paint(io, "stdout", each.setBy === "user" ? "bold" : "dim", shortPlace(each))}\n`,
      );
    if (rule)
      io.out(
        `  ${paint(io, "stdout", "dim", `from the rule ${brief(rule.selector)}  ${shortPlace(rule)}`.trimEnd())}\n`,
      );
  }
}
