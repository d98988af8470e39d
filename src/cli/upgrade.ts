import * as path from "node:path";
import type { Command } from "commander";
import { TARGETS, loadTarget } from "../upgrade/targets.js";
import type { ManualStep } from "../upgrade/types.js";
import { groupsOf } from "../support/groups.js";
import type { Io } from "./io.js";
import { count, examples, paint, printError, printJson, reportPath, withReportPath } from "./print.js";

interface Flags {
  to: string;
  from?: string;
  write?: boolean;
  json?: boolean;
}

export function define(command: Command, io: Io): void {
  command
    .description("print a patch that upgrades a project, and prove it")
    .argument("[paths...]", "the files, folders or globs to change (default: the working folder)")
    .requiredOption("--to <target>", Object.keys(TARGETS).join(" or "))
    .option("--from <version>", "the Bootstrap that the files are written for (default: the project's)")
    .option("--write", "apply the patch")
    .option("--json", "print the edits and the manual steps as JSON")
    .addHelpText(
      "after",
      examples(
        "bootlace upgrade --to 5.3 > upgrade.patch",
        "bootlace upgrade scss templates --to 5.3 --write",
      ),
    )
    .action(async (paths: string[], flags: Flags) => {
      const target = await loadTarget(flags.to);
      const { openProject } = await import("../upgrade/project.js");
      const { changedFiles, listEdits, movedSteps, patchOf, writeAll } =
        await import("../upgrade/changes.js");
      const cwd = process.cwd();
      const project = await openProject(paths, cwd);
      const result = await target(project, { from: flags.from, signal: io.signal });
      const { proof, failure } = result;
      const files = changedFiles(project, result);
      const edits = listEdits(project, result);
      const written = flags.write === true && !failure;
      const steps = result.manual.toSorted((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
      const manual = written ? movedSteps(project, result, steps) : steps;
      if (written) writeAll(files);

      if (flags.json) {
        printJson(io, {
          ok: !failure && !result.fallsShort,
          written,
          edits: edits.map(withReportPath),
          manual: manual.map(withReportPath),
          proof,
          error: failure?.message,
        });
      } else {
        // No tool applies a path that leads out of its folder.
        const isOutside = path.relative(cwd, project.root).startsWith("..");
        if (!flags.write) io.out(patchOf(files, isOutside ? project.root : cwd));
        printSteps(io, manual);
        const changes = `${count(edits.length, "edit")} in ${count(files.length, "file")}`;
        const done =
          files.length === 0 ? "Nothing to change" : written ? `Made ${changes}` : `Found ${changes}`;
        const next = files.length === 0 || written || failure ? "" : " Pass --write to make the edits.";
        io.err(`${done}, with ${count(manual.length, "step")} to do by hand.${next}\n`);
        if (proof) io.err(`${proof.trimEnd()}\n`);
      }
      if (result.fallsShort) io.exitCode = 1;
      if (!failure) return;
      printError(io, failure);
      io.exitCode = 1;
    });
}

/** Each message once, with all its places. */
function printSteps(io: Io, steps: readonly ManualStep[]): void {
  for (const group of groupsOf(steps, ({ message }) => [message])) {
    const places = new Set(group.map(({ file, line }) => `  ${reportPath(file)}:${line}\n`));
    io.err(`${paint(io, "stderr", "yellow", "by hand:")} ${group[0].message}\n${[...places].join("")}`);
  }
}
