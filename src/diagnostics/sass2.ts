// What goes wrong when a project's Sass 2 is given Sass that was written for version 1.
import * as path from "node:path";
import { REMOVED } from "../bootstrap/sass2.js";
import type { Run } from "../program/run.js";
import { sassPackage } from "../sass/loader/compiler.js";
import { isHelperFile } from "../sass/loader/own.js";
import { isWrittenByUser } from "../sass/loader/resolve.js";
import { locationOf, type Source, type Span } from "../sass/syntax/document.js";
import { definitions } from "../sass/syntax/scan.js";
import { canonical, codeTokens, isSign, nameOf } from "../sass/syntax/tokens.js";
import { BootlaceError, type Warning } from "../support/errors.js";
import { straySlashes } from "./slashes.js";

const FIX = "Run `bootlace upgrade --to sass2`, or leave the `sass` option out.";
/** An SVG has its parentheses escaped, and `saturate(50%)` is a filter of CSS. */
const PRINTED = new RegExp(
  String.raw`(?<![\w-])(?:${[...REMOVED].join("|").replaceAll("-", "[-_]")})(?=(?:\(|%28)(?![\d.]|var\(|calc\())`,
  "g",
);

const isSass2 = ({ program }: Run): boolean =>
  sassPackage(program.recipe.sass, program.loader.inputs)?.major === 2;

/** The calls and divisions that Sass 1 would have worked out, and Sass 2 has printed. */
export function printedFunctions(run: Run, css: string): Warning[] {
  return isSass2(run) ? [...printedCalls(run, css), ...printedSlashes(run, css)] : [];
}

function printedSlashes({ program, loaded }: Run, css: string): Warning[] {
  const sources = [...new Set([program.entry.source, ...program.layers.sources, ...loaded])];
  const strays = straySlashes(css, sources);
  // One place is enough for all the packages.
  const foreign = strays.find(({ at }) => !isWrittenByUser(at.source));
  return strays
    .filter((each) => each === foreign || isWrittenByUser(each.at.source))
    .map(({ at, printed }) => ({
      message: `Sass 2 does not divide with \`/\`, so the CSS has \`${printed}\`, which browsers ignore. ${
        at === foreign?.at
          ? "Update this package, or leave the `sass` option out."
          : `Write math.div(), or run \`bootlace upgrade --to sass2\`.`
      }`,
      ...locationOf(at),
    }));
}

function printedCalls(run: Run, css: string): Warning[] {
  const names = new Set(css.match(PRINTED)?.map(canonical));
  const { loader, layers, entry } = run.program;
  const top = [entry.source, ...layers.sources];
  const shared = new Set(names.size > 0 ? top : []);
  for (const source of shared)
    for (const { rule, target } of loader.links(source)) if (rule === "import" && target) shared.add(target);
  return [...names].flatMap((name) => {
    const calls = [...new Set([...top, ...run.loaded])].flatMap((source) => callsIn(source, name));
    // Where the entry defines the function, only a module is without it.
    const isDefined = [...shared].some(({ text }) => text.includes(name) && definitions(text).has(name));
    const apart = isDefined ? calls.filter(({ source }) => !shared.has(source)) : [];
    const lacking = apart.length > 0 ? apart : calls;
    const own = lacking.filter(({ source }) => isWrittenByUser(source));
    const message = `Sass 2 has no ${name}(), so the call is in the CSS as text, which browsers ignore. ${FIX}`;
    return (own.length > 0 ? own : lacking.slice(0, 1)).map((call) => ({ message, ...locationOf(call) }));
  });
}

function callsIn(source: Source, name: string): Span[] {
  const tokens = source.text.replaceAll("_", "-").includes(name) ? codeTokens(source.text) : [];
  return tokens.flatMap((token, index) => {
    const [before, open, argument] = [tokens[index - 1], tokens[index + 1], tokens[index + 2]];
    const isCall =
      token.kind === "word" &&
      nameOf(token) === name &&
      isSign(open, "(") &&
      !/^[\d.]/.test(argument?.text ?? "");
    const isGlobal = !isSign(before, ".") && !/^@(?:function|mixin|include)$/.test(before?.text ?? "");
    return isCall && isGlobal ? { source, start: token.start, end: token.end } : [];
  });
}

/** The error for a failure that shows a printed function, a slash that made a list, or a weight without `%`. */
export function sass2Error(run: Run, text: string, spans: readonly Span[]): BootlaceError | undefined {
  const [inner] = spans;
  const compiler = sassPackage(run.program.recipe.sass, run.program.loader.inputs);
  const isOld = compiler?.major === 1 && Number(compiler.version.split(".")[1]) < 79;
  if (isOld && text.startsWith("Undefined function") && inner && isHelperFile(inner.source.file)) {
    const user = spans.find(({ source }) => isWrittenByUser(source) && !isHelperFile(source.file));
    return new BootlaceError(
      `A theme with a computed colour or \`runtime\` needs Sass 1.79 or later, and yours is ${compiler.version}. Update it, or leave the \`sass\` option out.`,
      user ? locationOf(user) : {},
    );
  }
  const [name] = text.match(PRINTED) ?? [];
  const cause = name
    ? `has no ${name}()`
    : /\babs\(/.test(text)
      ? "does not work out abs() of a percentage"
      : / \/ /.test(text)
        ? "does not divide with `/`"
        : /^\$weight: .* to have unit/.test(text) && "wants a weight in `%`";
  if (!cause || !inner || !isSass2(run)) return undefined;
  const own = spans.find(({ source }) => isWrittenByUser(source)) ?? inner;
  const where = own === inner ? "" : ` (${path.basename(inner.source.file)}:${locationOf(inner).line})`;
  return new BootlaceError(
    `${text}${where} This is written for Sass 1, and Sass 2 ${cause}. ${FIX}`,
    locationOf(own),
  );
}
