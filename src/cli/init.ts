import * as fs from "node:fs";
import * as path from "node:path";
import type { Command } from "commander";
import { isSix } from "../bootstrap/six/marks.js";
import { configCandidates } from "../project/find.js";
import { configOf, configText } from "../project/init/config.js";
import type { Discovered } from "../project/init/study.js";
import { BootlaceError, displayPath, type Warning } from "../support/errors.js";
import { findPackage, packageVersion, writeAtomic } from "../support/files.js";
import { distinct } from "../support/warnings.js";
import { Theme } from "../theme/theme.js";
import type { Io } from "./io.js";
import { count, examples, printError, printWarning, reportPath } from "./print.js";

const CONFIG = "bootlace.config.mjs";

const STARTER = `/*-- scss:defaults --*/
// Any of Bootstrap's variables. \`bootlace vars\` lists them.
$primary: #7a1f5c;
$link-color: $primary;

/*-- scss:rules --*/
// Your own rules, with all of Bootstrap's variables and mixins at hand.
.tagline {
  color: $primary;

  @include media-breakpoint-up(md) {
    font-size: $font-size-lg;
  }
}
`;

const STARTER_FOR_SIX = `// Any of Bootstrap's variables. \`bootlace vars\` lists them. The config has the colours.
@use "bootstrap/scss/bootstrap" with ($radius: 0.5rem);

.tagline {
  color: var(--bs-primary-fg);
}
`;

/** Files that a project already has are a better start than ours. */
const INPUTS = ["theme.scss", "_brand.yml", "_brand.yaml", "custom.scss", "scss/custom.scss"];

/** Builds each theme of the new config, and tells how it compares with plain Sass. */
async function reportProofs(root: string, found: readonly Discovered[], io: Io): Promise<boolean> {
  const { prove } = await import("../project/init/prove.js");
  let isProven = true;
  for await (const { input, output, declarations, assets, warnings, error, notes } of prove(
    root,
    found,
    io.signal,
  )) {
    const facts = [
      declarations === undefined ? "builds" : `equals plain Sass in ${count(declarations, "declaration")}`,
      ...(assets > 0 ? [`with ${count(assets, "asset")}`] : []),
      ...(warnings > 0 ? [`and \`bootlace build\` shows ${count(warnings, "warning")}`] : []),
    ];
    io.err(`${reportPath(input)} -> ${reportPath(output)}: ${error ? "not proven" : facts.join(", ")}.\n`);
    if (error) printError(io, error);
    for (const note of notes) printWarning(io, note);
    isProven &&= !error;
  }
  return isProven;
}

export function define(command: Command, io: Io): void {
  command
    .description("write and prove a config for the Sass that a project has, or start a theme")
    .argument("[dir]", "the project's folder", ".")
    .option("-p, --preset <name>", "start from this preset")
    .addHelpText("after", examples("bootlace init", "bootlace init site --preset flatly"))
    .action(async (dir: string, flags: { preset?: string }) => {
      const preset = flags.preset === undefined ? undefined : new Theme(flags.preset).preset;
      const root = path.resolve(dir);
      const config = configCandidates(root).find((file) => fs.existsSync(file));
      if (config !== undefined) {
        throw new BootlaceError(`${displayPath(config)} already exists. Edit it, or name another folder.`);
      }
      const write = (name: string, text: string): void => {
        writeAtomic(path.join(root, name), text);
        io.out(`Wrote ${reportPath(path.join(root, name))}\n`);
      };
      const where = root === process.cwd() ? "" : ` in ${displayPath(root)}`;
      const notes: Warning[] = [];
      const { discover } = await import("../project/init/discover.js");
      const found = fs.existsSync(root) ? discover(root, (note) => notes.push(note)) : [];
      for (const { input, framework } of new Map(found.map((each) => [each.input, each])).values())
        io.err(`Found ${reportPath(input)}${framework === undefined ? "" : `, which loads ${framework}`}.\n`);
      for (const note of distinct(notes)) printWarning(io, note);
      if (found.length > 0) {
        write(CONFIG, configText(configOf(found, root, preset)));
        if (await reportProofs(root, found, io)) return io.err(`Run \`bootlace build\`${where}.\n`);
        io.exitCode = 1;
        return io.err(`Mend that, or edit ${CONFIG}, before \`bootlace build\` replaces your build.\n`);
      }
      const existing = INPUTS.find((name) => fs.existsSync(path.join(root, name)));
      const installed = findPackage("bootstrap", root);
      // A preset, or a theme file that is there already, is for Bootstrap 5.
      const six = installed && !preset && !existing?.endsWith(".scss") && isSix(packageVersion(installed));
      if (existing === undefined) write("theme.scss", six ? STARTER_FOR_SIX : STARTER);
      const forSix = !six
        ? {}
        : existing
          ? { bootstrap: path.relative(root, installed).replaceAll(path.sep, "/") }
          : { colors: { primary: "#7a1f5c" } };
      write(
        CONFIG,
        configText({ input: existing ?? "theme.scss", preset, ...forSix, output: "dist/theme.css" }),
      );
      io.err(
        `Edit ${existing ?? "theme.scss"}, then run \`bootlace build\` or \`bootlace preview\`${where}.\n`,
      );
    });
}
