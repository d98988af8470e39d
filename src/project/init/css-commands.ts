// What a project's commands go on to do with Sass's output: minify it, mirror it, or put it elsewhere.
import * as path from "node:path";
import picomatch from "picomatch";
import type { ProjectFiles } from "./project-files.js";
import type { AddNote, SassBuild } from "./types.js";
import type { PackageScript } from "./scripts.js";
import { argumentsOf, unknownIn, type Command } from "./shell.js";

const MINIFIERS = /^(?:cleancss|clean-css-cli|csso|csso-cli|cssnano|uglifycss|minify)$/;
/** Bootlace does the work of these itself. The plugins of PostCSS get a note of their own. */
const KNOWN = /^(?:postcss|autoprefixer|lightningcss|esbuild|rtlcss|cp|mv|tee)$/;
const CHANGES_CSS = /^(?:purgecss|uncss|tailwindcss|sed|cat|critical)$/;
/** These find their stylesheets in settings of their own. */
const HAS_SETTINGS = /^(?:purgecss|uncss|critical)$/;
/** Any other program that is given an output by its name may change it. */
const LEAVES_CSS =
  /^(?:rm|rimraf|del|touch|test|\[|ls|wc|du|git|gzip|brotli|stylelint|prettier|bundlewatch|onchange|chokidar|browser-sync|(?:node-|dart-|py)?sassc?|sass-embedded|grass)$/;
const REMOVES = /^(?:rm|rimraf|del)$/;
/** In these, the last argument is the output. */
const ENDS_WITH_OUTPUT = /^(?:cp|mv|rtlcss|cssnano|csso)$/;

const OUTPUT = ["-o", "--output", "--outfile", "--output-file"];
const FOLDER = ["-d", "--dir", "--outdir", "--output-dir"];
const VALUED = [...OUTPUT, ...FOLDER, "-u", "--use", "-c", "--config", "--batch-suffix", "--format", "--ext"];

/** The builds, as later commands change them, and one more for each file that those make from an output. */
export function withLaterSteps(
  given: readonly SassBuild[],
  scripts: readonly PackageScript[],
  files: ProjectFiles,
  note: AddNote,
): SassBuild[] {
  const builds = [...given];
  const spent = new Set<SassBuild>();
  const steps = scripts.flatMap(({ file, commands }) =>
    commands.map((command) => ({ file, command, commands })),
  );
  // Scripts are not listed in the order in which they run, so each new build meets every step.
  for (const start of builds) {
    let build = start;
    for (const { file, command, commands } of steps) {
      const { program, pipedFrom, args } = command;
      const isKnown = MINIFIERS.test(program) || KNOWN.test(program);
      const isTeed = pipedFrom?.program === "tee";
      const isPiped =
        pipedFrom !== undefined && pipedFrom === start.command && (isTeed || start.output === undefined);
      const isGiven =
        isKnown || CHANGES_CSS.test(program)
          ? reads(command, build.output) ||
            (HAS_SETTINGS.test(program) && !args.some((word) => word.endsWith(".css")))
          : !LEAVES_CSS.test(program) &&
            args.some((word) => path.resolve(command.cwd, word) === build.output);
      if (!isPiped && !isGiven) continue;
      const plugins = argumentsOf(args, VALUED).values("-u", "--use");
      const lost = isKnown ? plugins.filter((name) => !/^(?:autoprefixer|cssnano)$/.test(name)) : [program];
      for (const name of lost) {
        const message = `\`${name}\` also works on the CSS of ${files.relative(build.input)}. Run it after the build, or add its plugin to \`postcss\` in the config.`;
        note({ message, file });
      }
      if (!isKnown && !isPiped) continue;
      const output = outputOf(command, isPiped ? undefined : build.output);
      const minifies = MINIFIERS.test(program) || /--minify|cssnano/.test(args.join(" "));
      const next: SassBuild = {
        ...build,
        output,
        minify: build.minify || minifies || /\.min\.css$/.test(output ?? ""),
        // Bootstrap's own recipe switches RTLCSS on in PostCSS's config, which is not run here.
        rtl:
          build.rtl ||
          program === "rtlcss" ||
          (program === "postcss" && saysRtl(output) && !saysRtl(build.input)),
        sourceMap: args.some((word) => /^(?:--source-?map|--map$)/.test(word)),
        command: isPiped ? command : build.command,
      };
      if (output !== undefined && output === build.output) {
        build = { ...next, sourceMap: build.sourceMap };
        builds[builds.findIndex((each) => each.output === output)] = build;
      } else if (isPiped || (output !== undefined && isNew(output, builds))) {
        builds.push(next);
        const after = commands.slice(commands.indexOf(command) + 1);
        if ((isPiped && !isTeed) || program === "mv" || after.some((each) => removes(each, build.output)))
          spent.add(build);
      }
    }
  }
  return builds.filter((build) => !spent.has(build));
}

const saysRtl = (file = ""): boolean => /(?:^|[._-])rtl[._-]/i.test(path.basename(file));

const removes = ({ program, args, cwd }: Command, file = ""): boolean =>
  REMOVES.test(program) &&
  args.some((word) => (file + path.sep).startsWith(path.resolve(cwd, word) + path.sep));

// A step whose glob matches its own output would otherwise give site.min.min.css, and so on for ever.
const isNew = (output: string, builds: readonly SassBuild[]): boolean =>
  !builds.some((each) => each.output === output) && !/(\W\w+)\1\.css$/.test(output);

function inputsOf({ program, args, stdin }: Command): string[] {
  const { names } = argumentsOf(args, VALUED);
  const named = ENDS_WITH_OUTPUT.test(program) && names.length > 1 ? names.slice(0, -1) : names;
  return stdin === undefined ? named : [stdin];
}

/** The file does not exist yet, so only its name can be matched. */
function reads(command: Command, file: string | undefined): boolean {
  if (file === undefined) return false;
  const name = path.relative(command.cwd, file).replaceAll(path.sep, "/");
  const matches = (pattern: string): boolean =>
    path.resolve(command.cwd, pattern) === file || (pattern !== "" && picomatch(pattern)(name));
  const inputs = inputsOf(command);
  return (
    inputs.some((each) => !each.startsWith("!") && matches(each)) &&
    !inputs.some((each) => each.startsWith("!") && matches(each.slice(1)))
  );
}

/** Where the command writes what it makes of `input`. */
function outputOf({ program, args, cwd, stdout }: Command, input: string | undefined): string | undefined {
  const { names, flags, values } = argumentsOf(args, VALUED);
  if (flags.includes("--replace") || (program === "postcss" && flags.includes("-r"))) return input;
  const isLast = program === "tee" || (ENDS_WITH_OUTPUT.test(program) && names.length > 1);
  const isBatch = flags.includes("--batch") || (program === "cleancss" && flags.includes("-b"));
  const to =
    values(...OUTPUT, ...FOLDER).at(-1) ??
    (isLast ? names.at(-1) : isBatch ? path.dirname(input ?? "") : stdout);
  if (to === undefined || unknownIn(to)) return undefined;
  if (/\.css$/i.test(to)) return path.resolve(cwd, to);
  if (input === undefined || to === "/dev/null") return undefined;
  const suffix = isBatch ? (values("--batch-suffix").at(-1) ?? "-min") : "";
  const extension = values("--ext").at(-1)?.replace(/^\.?/, ".") ?? ".css";
  return path.resolve(cwd, to, path.parse(input).name + suffix + extension);
}
