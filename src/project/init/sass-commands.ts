// What a project's `sass` commands build.
import * as path from "node:path";
import type { Warning } from "../../support/errors.js";
import { isFile } from "../../support/files.js";
import { glob } from "../../support/glob.js";
import { withLaterSteps } from "./css-commands.js";
import { isPartial, isSass, type ProjectFiles } from "./project-files.js";
import { scriptsOf, type PackageScript } from "./scripts.js";
import { argumentsOf, unknownIn, type Command } from "./shell.js";
import type { AddNote, SassBuild } from "./types.js";

const COMPILER = /^(?:sass|sassc|pysassc|node-sass|dart-sass|sass-embedded|grass)$/;
const LOAD_PATH = ["-I", "--load-path", "--include-path"];
const OUTPUT = ["-o", "--output"];
const STYLE = ["-s", "-t", "--style", "--output-style"];
const NOT_CARRIED = ["--importer", "--functions", "--embed-source-map", "--source-map-urls"];
const VALUED = [
  ...[...LOAD_PATH, ...OUTPUT, ...STYLE, "-p", "--precision", "--pkg-importer", "--importer", "--functions"],
  ...["--source-map-urls", "--silence-deprecation", "--fatal-deprecation", "--future-deprecation"],
];
const VALUED_IN_NODE_SASS = ["--source-map", "--source-map-root", "--source-map-contents", "--linefeed"];

const DEVELOPMENT =
  /(?:^|[^a-z])(?:dev|develop|development|watch|start|serve|debug|local|test|lint)(?![a-z])/i;
const RELEASE = /prod|release|dist|deploy|min/i;
const SCRATCH = /(?:^|\/)\.?(?:tmp|temp|cache|dev|debug)\//;

/** The stylesheets that the project's commands build, and whether any command names its inputs by a variable. */
export function commandBuilds(
  files: ProjectFiles,
  note: AddNote,
): { builds: SassBuild[]; isPartly: boolean } {
  const scripts = scriptsOf(files);
  let isPartly = false;
  const found = scripts.flatMap((script) => {
    const label = `${script.name ?? ""} ${path.basename(script.file)}`.replace(/(?<=[a-z])(?=[A-Z])/g, " ");
    return script.commands
      .filter(({ program }) => COMPILER.test(program))
      .flatMap((command) => {
        const notes: Warning[] = [];
        const say = (message: string): void => void notes.push({ message, file: script.file });
        const { builds, unread } = buildsOf(command, say);
        isPartly ||= unread !== undefined;
        if (unread !== undefined) note({ message: unread, file: script.file });
        const watches = command.args.some((word) => /^(?:--watch|-w)$/.test(word));
        return builds.map((build) => {
          const isScratch = SCRATCH.test(files.relative(build.output ?? files.root));
          const rank = watches || isScratch || DEVELOPMENT.test(label) ? 0 : RELEASE.test(label) ? 2 : 1;
          return { build, script, notes, rank };
        });
      });
  });
  const chosen = choose(found, files, note);
  for (const { notes } of chosen) notes.forEach(note);
  const builds = chosen.map(({ build }) => build);
  return { builds: withLaterSteps(builds, scripts, files, note), isPartly };
}

interface Ranked {
  readonly build: SassBuild;
  readonly script: PackageScript;
  /** 0 for development, 2 for a release, else 1. */
  readonly rank: number;
}

/** One build for each output. One for development counts only where nothing else builds its input. */
function choose<Each extends Ranked>(found: Each[], files: ProjectFiles, note: AddNote): Each[] {
  const score = ({ rank, build }: Ranked): number => 2 * rank + Number(build.minify);
  const kept: Each[] = [];
  for (const each of found.toSorted((a, b) => score(b) - score(a))) {
    const { input, output, command } = each.build;
    const rivals = kept.filter(({ build }) => build.input === input);
    const same = kept.find(({ build }) => build.output === output && (output ?? build.input === input));
    const isSpare = each.rank === 0 && rivals.some(({ rank }) => rank > 0);
    const isPiped = each.script.commands.some(({ pipedFrom }) => pipedFrom === command);
    if (isPiped && !isSpare) kept.push(each);
    else if (!same && !isSpare && (output !== undefined || rivals.length === 0)) kept.push(each);
    else if (output !== undefined && same?.build.input !== input) {
      const message = same
        ? `${files.relative(input)} is left out: ${files.relative(same.build.input)} has the same output.`
        : `${files.relative(output)} is left out, as an output for development.`;
      note({ message, file: each.script.file });
    }
  }
  return found.filter((each) => kept.includes(each));
}

function buildsOf(
  command: Command,
  say: (message: string) => void,
): { builds: SassBuild[]; unread?: string } {
  const { program, args, cwd, variables, stdin, stdout } = command;
  const isDart = !/sassc|node-sass|grass/.test(program);
  const { names, flags, values } = argumentsOf(args, [...VALUED, ...(isDart ? [] : VALUED_IN_NODE_SASS)]);
  const known = (word: string, what: string): boolean => {
    const variable = unknownIn(word);
    if (variable)
      say(`${what} \`${word}\` depends on ${variable}, which is not set here. Add it to the config.`);
    return !variable;
  };
  const loadPaths = [...values(...LOAD_PATH), ...(variables.get("SASS_PATH")?.split(/[:;]/) ?? [])]
    .filter((dir) => dir !== "$SASS_PATH" && known(dir, "The load path"))
    .map((dir) => path.resolve(cwd, dir));
  for (const flag of flags.filter((each) => NOT_CARRIED.includes(each)))
    say(`\`${program} ${flag}\` has no counterpart in the config.`);
  const minify = values(...STYLE).at(-1) === "compressed";
  const mapFlag = flags.findLast((flag) => /^(?:-m|-g|--(?:no-|embed-)?source-?map)$/.test(flag));
  const asksForMap =
    mapFlag && !mapFlag.startsWith("--no-") && !/^(?:false|none)$/.test(values(mapFlag).join());

  const paths = [...(stdin === undefined ? [] : [stdin]), ...names];
  const hasPairs = isDart && paths.some((name) => name.includes(":"));
  const pairs = hasPairs ? paths.map((name) => name.split(":")) : paths.length > 0 ? [paths] : [];
  let unread: string | undefined;
  const builds = pairs.flatMap(([from = "", named = values(...OUTPUT).at(-1)]): SassBuild[] => {
    const start = path.resolve(cwd, from);
    const variable = unknownIn(from) ?? (isFile(start) ? undefined : unknownIn(cwd));
    if (variable)
      unread = `The input \`${from}\` of \`${program}\` depends on ${variable}, which is not set here.`;
    const isOne = isFile(start);
    const matches = variable || isOne ? [] : glob([from.includes("*") ? from : `${from}/**/*`], cwd);
    const inputs = (isOne ? [start] : matches.filter((file) => !isPartial(file))).filter(isSass);
    if (inputs.length === 0 && isSass(from)) unread ??= `\`${program}\` builds ${from}, which is not there.`;
    // Dart Sass compiles a folder that has no destination in place.
    const to = named ?? (isOne ? stdout : from);
    if (to === "/dev/null") return [];
    const isKnown = to !== undefined && inputs.length > 0 && known(to, "The output");
    // Dart Sass writes a map beside a file unless it is told not to.
    const sourceMap = mapFlag ? Boolean(asksForMap) : isDart && (named !== undefined || !isOne);
    return inputs.map((input) => {
      const inside = isOne || from.includes("*") ? path.basename(input) : path.relative(start, input);
      const name = /\.css$/i.test(to ?? "") ? "" : inside.replace(/\.\w+$/, ".css");
      const output = isKnown ? path.resolve(cwd, to, name) : undefined;
      return { input, output, loadPaths, minify, sourceMap, command };
    });
  });
  return { builds, unread };
}
