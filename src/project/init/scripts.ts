// The shell commands that a project keeps: in package.json, Makefiles, shell scripts and build scripts.
import * as path from "node:path";
import { parse as parseJson } from "jsonc-parser";
import { isPartial, type ProjectFiles } from "./project-files.js";
import { commandsIn, type Command, type Shell } from "./shell.js";

export interface PackageScript {
  readonly file: string;
  /** That of a script in package.json, or of a Makefile's target. */
  readonly name?: string;
  readonly commands: readonly Command[];
}

export function scriptsOf(files: ProjectFiles): PackageScript[] {
  const read = (name: RegExp, reader: (file: string, text: string) => PackageScript[]): PackageScript[] =>
    [...files.texts(name)].flatMap(({ file, text }) => (/css|sass/.test(text) ? reader(file, text) : []));
  return [
    ...read(/^(?:package|composer)\.json$/, packageScripts),
    ...read(/^(?:(?:GNU)?makefile|justfile)$/i, (file, text) => makeRules(file, text, files)),
    ...read(/\.(?:sh|bash)$|^Procfile|^(?:build|css|sass|styles?)[\w-]*$/, shellScript),
    ...read(/^(?:build|compile|tasks|fabfile|Rakefile)[\w-]*(?:\.(?:[cm]?js|py|rb))?$/, quotedCommands),
  ];
}

const linesOf = (text: string): string[] => text.replaceAll("\\\n", " ").split("\n");

/** A script in `bin` or `scripts` is run from the folder above. */
const homeOf = (file: string): string => path.dirname(file).replace(/[\\/](?:bin|scripts?|tools|build)$/, "");

const MAX_CALL_DEPTH = 4;

function packageScripts(file: string, text: string): PackageScript[] {
  const { scripts, config, name, version } = Object(parseJson(text)) as Record<string, unknown>;
  const lines = new Map(
    Object.entries(Object(scripts)).map(([key, line]) => [key, [line].flat().join("; ")]),
  );
  const settings = Object.entries(Object(config)).map(([key, value]) => [`config_${key}`, value]);
  const variables = [...settings, ["name", name], ["version", version]].flatMap(([key, value]) =>
    typeof value === "string" ? [[`npm_package_${key}`, value] as const] : [],
  );
  const quote = (word: string): string => `'${word.replaceAll("'", String.raw`'\''`)}'`;
  // A script's commands include those of the scripts that it calls, which get its arguments and variables.
  const run = (key: string, chain: string[], caller?: Command): Command[] => {
    const more = caller?.runsScript ? caller.args.filter((word) => word !== "--").map(quote) : [];
    const shell = { cwd: path.dirname(file), variables: new Map(caller?.variables ?? variables) };
    return commandsIn([lines.get(key), ...more].join(" "), shell).flatMap((command) => {
      const names = /^(?:npm-run-all2?|run-[sp])$/.test(command.program) ? command.args : [];
      const called = [...(command.runsScript ? [command.program] : []), ...names].filter(
        (each) => lines.has(each) && !chain.includes(each) && chain.length < MAX_CALL_DEPTH,
      );
      return called.length > 0 ? called.flatMap((each) => run(each, [...chain, each], command)) : command;
    });
  };
  return [...lines.keys()].map((key) => ({ file, name: key, commands: run(key, [key]) }));
}

function shellScript(file: string, text: string): PackageScript[] {
  const shell: Shell = { cwd: homeOf(file), variables: new Map([["SCRIPT_DIR", path.dirname(file)]]) };
  const lines = linesOf(path.basename(file).startsWith("Procfile") ? text.replace(/^\w+:/gm, "") : text);
  return [{ file, commands: lines.flatMap((line) => commandsIn(line, shell)) }];
}

/** The commands that a program hands to a shell as one string. */
function quotedCommands(file: string, text: string): PackageScript[] {
  const commands = [...text.matchAll(/(["'`])((?:npx )?(?:node-)?sassc? (?:(?!\1).)+)\1/g)].flatMap(
    ([, , line = ""]) =>
      commandsIn(line.replace(/[$#]?\{(\w*)[^}]*\}/g, "$${$1}"), { cwd: homeOf(file), variables: new Map() }),
  );
  return [{ file, commands }];
}

function makeRules(file: string, text: string, files: ProjectFiles): PackageScript[] {
  const cwd = path.dirname(file);
  const variables = new Map([["CURDIR", "."]]);
  const expand = (line: string, depth = 0): string =>
    line.replace(/\$\((\w+)\)|\$\{(\w+)\}|\{\{ ?(\w+) ?\}\}/g, (_whole, ...names: (string | undefined)[]) => {
      const name = names[0] ?? names[1] ?? names[2] ?? "";
      const value = depth < MAX_CALL_DEPTH ? variables.get(name) : undefined;
      return value === undefined ? `\${${name}}` : expand(value, depth + 1);
    });
  const rules: { head: string; recipe: string[] }[] = [];
  for (const line of linesOf(text)) {
    const [, name, sign, value = ""] = /^(?:export +)?(\w+) *([:?+]*)= *([^#]*)/.exec(line) ?? [];
    if (name !== undefined)
      variables.set(name, `${sign === "+" ? (variables.get(name) ?? "") : ""} ${value}`.trim());
    else if (/^\s/.test(line)) rules.at(-1)?.recipe.push(line.replace(/^\s+[@-]*/, ""));
    else if (/^[^#]+:/.test(line)) rules.push({ head: line, recipe: [] });
  }
  return rules.flatMap(({ head, recipe }) => {
    const [target = "", source = ""] = expand(head)
      .split(/:+/)
      .map((side) => side.trim().split(/\s+/)[0]);
    // A rule such as `css/%.css: scss/%.scss` stands for one rule a file.
    const [before = "", after] = path.resolve(cwd, source).split("%");
    const stems =
      after === undefined
        ? [""]
        : files.all
            .filter((each) => each.startsWith(before) && each.endsWith(after) && !isPartial(each))
            .map((each) => each.slice(before.length, each.length - after.length));
    const commands = stems.flatMap((stem) =>
      recipe.flatMap((line) => {
        const filled = expand(line).replace(/\$([@<^$])/g, (_whole, sign: string) =>
          sign === "$" ? sign : (sign === "@" ? target : source).replace("%", stem),
        );
        return commandsIn(filled, { cwd, variables: new Map() });
      }),
    );
    return { file, name: target, commands };
  });
}
