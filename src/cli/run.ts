import { Command, CommanderError } from "commander";
import { packageVersion } from "../support/files.js";
import { ownFile } from "../support/own-files.js";
import { COMMANDS } from "./commands.js";
import type { Io } from "./io.js";
import { examples, exitCodeOf, printError } from "./print.js";

/** The program with the command called `only`, or with all of them where there is no such command. */
export async function createProgram(io: Io, only = ""): Promise<Command> {
  const program = new Command("bootlace")
    .description("Build Bootstrap themes from a few lines of Sass or a _brand.yml.")
    .exitOverride()
    .enablePositionalOptions()
    .configureOutput({
      writeOut: io.out,
      writeErr: io.err,
      getOutHasColors: () => io.hasColor("stdout"),
      getErrHasColors: () => io.hasColor("stderr"),
    });
  const known = Object.hasOwn(COMMANDS, only);
  for (const [name, load] of Object.entries(COMMANDS)) {
    if (known && name !== only) continue;
    const command = program.command(name).showHelpAfterError(`Run \`bootlace ${name} --help\` for usage.`);
    (await load()).define(command, io);
  }
  if (known) return program;
  return program
    .version(packageVersion(ownFile()), "-v, --version")
    .addHelpText(
      "after",
      examples(
        "bootlace init",
        "bootlace build acme.scss --preset flatly -o dist/acme.css",
        'bootlace check "dist/**/*.{css,js,html}"',
      ),
    );
}

/** Runs a command line and returns its exit code: 0, 1 for a failure, or 2 for wrong usage. */
export async function run(args: readonly string[], io: Io): Promise<number> {
  try {
    const program = await createProgram(io, args[0]);
    await program.parseAsync(args, { from: "user" });
    return io.exitCode;
  } catch (error) {
    // Commander has printed its own message.
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    printError(io, error);
    return exitCodeOf(error);
  }
}
