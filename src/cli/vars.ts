import { type Command, Option } from "commander";
import type { VariableInfo } from "../compile/types.js";
import { STDIN } from "../project/inputs.js";
import { planJob } from "../project/jobs.js";
import { BootlaceError, usageError } from "../support/errors.js";
import type { ColorMode } from "../inspect/types.js";
import { resolver, variablesIn } from "../inspect/variables.js";
import { excerpt } from "../support/excerpt.js";
import { didYouMean } from "../support/suggest.js";
import type { Io } from "./io.js";
import { examples, paint, printJson, reportPath, shortPlace } from "./print.js";
import { swatch } from "./swatch.js";
import { addThemeFlags, readRequest } from "./theme-flags.js";

interface Row extends VariableInfo {
  /** The value with each `var()` replaced, where that differs. */
  readonly resolved?: string;
}

const MAX_VALUE_WIDTH = 44;

const isInput = (word: string): boolean => word === STDIN || /[./\\]/.test(word);

export function define(command: Command, io: Io): void {
  command
    .description("list a theme's variables, with their values and who set them")
    .argument("[query...]", "parts of names to look for; a file among them is the theme, as for build")
    .option("--changed", "list only the values that differ from the preset's")
    .option("--for <selector>", "list the variables that decide how this element looks, by property")
    .addOption(new Option("--mode <mode>", "show the values of this colour mode").choices(["light", "dark"]))
    .option("--json", "print JSON, with whole values");
  addThemeFlags(command)
    .addHelpText(
      "after",
      examples(
        "bootlace vars primary --preset flatly",
        "bootlace vars acme.scss --changed",
        'bootlace vars acme.scss --for ".card-header"',
      ),
    )
    .action(
      async (
        words: string[],
        flags: { changed?: boolean; json?: boolean; mode?: ColorMode; for?: string },
      ) => {
        const job = await planJob(await readRequest(command, words.filter(isInput), io));
        const { theme, options } = await job.load();
        const { cache, timeout } = options;
        if (flags.for !== undefined) {
          if (flags.changed || !words.every(isInput))
            throw usageError(
              "--for lists all that decides an element. Leave out --changed and the words to look for.",
            );
          const { printDeciding } = await import("./vars-for.js");
          return printDeciding(io, theme, options, { ...flags, for: flags.for });
        }
        const matching = search(
          await variablesIn(theme, flags.mode, { cache, timeout }),
          words.filter((word) => !isInput(word)),
        );
        const resolve = resolver(theme, flags.mode ?? theme.mode, { cache, timeout });
        const rows: Row[] = [];
        for (const variable of matching.filter(({ changed }) => changed || !flags.changed)) {
          const resolved = await resolve(variable.value);
          const file = variable.file && reportPath(variable.file);
          rows.push({ ...variable, file, ...(resolved !== variable.value && { resolved }) });
        }
        if (flags.json) printJson(io, rows);
        else if (rows.length === 0) io.err("No such variable differs from the preset's.\n");
        else io.out(table(io, rows));
      },
    );
}

/** The variables whose names hold every query. Letter case, `$`, `-` and `_` make no difference. */
function search(variables: readonly VariableInfo[], queries: readonly string[]): VariableInfo[] {
  const bare = (text: string): string => text.toLowerCase().replace(/[\s$_-]/g, "");
  const parts = queries.flatMap((query) => bare(query).split("*"));
  const found = variables.filter(({ name }) => parts.every((part) => bare(name).includes(part)));
  if (found.length > 0) return found;
  const query = queries.join(" ");
  const hint = didYouMean(
    query.replace("$", ""),
    variables.map(({ name }) => name),
  );
  throw new BootlaceError(
    `No variable's name holds \`${excerpt(query)}\`.${hint || " Try a shorter query."}`,
  );
}

function table(io: Io, rows: readonly Row[]): string {
  const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, " ");
  const shorten = (text: string): string =>
    rows.length > 1 && text.length > MAX_VALUE_WIDTH ? `${text.slice(0, MAX_VALUE_WIDTH - 3)}...` : text;
  const cells = rows.map((row) => ({
    row,
    name: row.type === "token" ? row.name : `$${row.name}`,
    setBy: row.package ?? row.setBy,
    value: shorten(oneLine(row.resolved === undefined ? row.value : `${row.resolved} from ${row.value}`)),
  }));
  const width = (column: "name" | "value" | "setBy"): number =>
    Math.max(...cells.map((cell) => cell[column].length));
  const [nameWidth, valueWidth, setByWidth] = [width("name"), width("value"), width("setBy")];
  return cells
    .map(({ row, name, value, setBy }) => {
      const origin = `${setBy.padEnd(setByWidth)}  ${oneLine(shortPlace(row))}`.trimEnd();
      const shown = paint(io, "stdout", row.setBy === "user" ? "bold" : "dim", origin);
      return `${name.padEnd(nameWidth)}  ${swatch(io, row.resolved ?? row.value)}${value.padEnd(valueWidth)}  ${shown}\n`;
    })
    .join("");
}
