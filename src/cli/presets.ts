import type { Command } from "commander";
import { Theme } from "../theme/theme.js";
import type { Io } from "./io.js";
import { examples, printJson } from "./print.js";

export function define(command: Command, io: Io): void {
  command
    .description("list the presets that a theme can start from")
    .option("--json", "print JSON")
    .addHelpText("after", examples("bootlace presets", "bootlace presets | grep dark"))
    .action(({ json }: { json?: boolean }) => {
      const presets = Theme.presets();
      if (json) return printJson(io, presets);
      const width = Math.max(...presets.map(({ name }) => name.length));
      io.out(presets.map(({ name, mode }) => `${name.padEnd(width)}  ${mode}\n`).join(""));
    });
}
