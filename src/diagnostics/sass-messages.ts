// Turns what Sass said into errors and warnings that point at the user's own line.
import * as path from "node:path";
import { BootlaceError, type SourceLocation, type Warning } from "../support/errors.js";
import { colorAdvice } from "../color/parse.js";
import { excerpt } from "../support/excerpt.js";
import { didYouMean } from "../support/suggest.js";
import type { Message } from "../sass/engine/types.js";
import type { Program } from "../program/program.js";
import { statementsIfKnown, syntaxOf } from "../sass/syntax/sources.js";
import { isInPackage } from "../sass/loader/resolve.js";
import type { Run } from "../program/run.js";
import { namesBeforeColon } from "../sass/syntax/assignments.js";
import { locationOf, textOf, type Span } from "../sass/syntax/document.js";
import { canonical, closure, definitions, mentions } from "../sass/syntax/scan.js";
import { isDefinition, declarationsIn, type Assignment, type Statement } from "../sass/syntax/statements.js";
import { SURFACES } from "../program/surfaces.js";
import { IGNORES } from "../program/lookups.js";
import { sass2Error } from "./sass2.js";

export const MAX_WARNINGS = 50;
const VALUE_NOTE = /^bootlace-value (\S+) ([^]*)/;

const NOT_FOUND =
  " It is not beside this file, in a load path or in node_modules. Check the path, or install its package.";

const isUsers = ({ source }: Span): boolean => (source.author ?? "user") === "user";
const clean = (text: string): string =>
  text
    .slice(0, 2000)
    .replace(/[^\P{Cc}\n]/gu, " ")
    .trim();

/** In a trace, the frame of a load starts at its URL or its at-rule. */
const isLoad = (span: Span): boolean =>
  ['"', "'", "@use", "@import"].some((start) => textOf(span).startsWith(start));

function spansOf(run: Run, { trace }: Message): Span[] {
  return trace.flatMap((position) => run.origin(position) ?? []);
}

export function sassError(run: Run, error: Message): BootlaceError {
  const spans = spansOf(run, error);
  const [innermost] = spans;
  const missing = missingFile(run.program);
  if (missing) return new BootlaceError(`Can't find stylesheet to import.${NOT_FOUND}`, locationOf(missing));
  const note = VALUE_NOTE.exec(error.text);
  if (note)
    return notAColor(
      note,
      spans.find(({ source }) => source.author !== "framework"),
      "",
    );

  const text = clean(error.text).replace(/^(["'])([^]*)\1$/, "$2");
  const cycle = /^Undefined variable/.test(text) ? cycleAt(run.program, spans) : undefined;
  const explained = cycle ?? sass2Error(run, text, spans);
  if (explained) return explained;
  // The file that imports Bootstrap is in every trace, but is not what is wrong.
  const own = spans.find((span) => isUsers(span) && (span === innermost || !isLoad(span)));
  // Where Bootstrap does refuse such an argument, its own message fails to print.
  const last = run.messages.at(-1);
  const call = last?.text.includes(IGNORES) ? spansOf(run, last)[0] : undefined;
  if (own && last && call?.source === own.source && call.start === own.start)
    return new BootlaceError(clean(last.text).replace(IGNORES, ""), locationOf(own));
  if (own)
    return new BootlaceError(
      text +
        (advice(run.program, text, innermost) || unconfigurable(run, text, own) || replacing(own, spans)),
      locationOf(own),
    );

  if (innermost?.source.author === "generated" && text.startsWith("Undefined variable")) {
    const name = statementsAt(innermost)[0]?.assignments[0]?.name;
    const subject = name === undefined ? text : `The value for ${name} is a variable that does not exist.`;
    return new BootlaceError(subject + advice(run.program, text, innermost), locationOf(innermost));
  }

  const suspects = suspectsOf(run, spans);
  for (const message of run.messages) {
    const found = VALUE_NOTE.exec(message.text);
    const suspect = suspects.find(({ name }) => name === found?.[1]);
    if (found && suspect) return notAColor(found, suspect.value, " Bootstrap derives other colours from it.");
  }
  const [suspect, ...others] = suspects;
  const where = innermost && innermost.source.author === "framework" ? ` (${shortPlace(innermost)})` : "";
  if (!suspect) return new BootlaceError(text + where, placeOf(spans.find(isUsers) ?? innermost));
  const also =
    others.length > 0
      ? `, and ${others
          .slice(0, 5)
          .map(({ name }) => `$${name}`)
          .join(", ")}`
      : "";
  return new BootlaceError(
    `Bootstrap cannot use this $${suspect.name}: ${text}${where} Check its type and unit${also}.`,
    locationOf(suspect.value),
  );
}

/**
 * The first load in a theme that is sure to fail. In `@import "palete"; $primary: $brand;`, the default runs before
 * the import, and Sass would report only that `$brand` is undefined.
 */
function missingFile({ layers, loader, entry }: Program): Span | undefined {
  const sources = new Set(layers.sources.filter((source) => source !== entry.source));
  for (const source of sources) {
    for (const { target, isTopLevel, url, start, end } of source.author === "framework"
      ? []
      : loader.links(source)) {
      if (isTopLevel && target) sources.add(target);
      else if (isTopLevel && syntaxOf(source) !== "css" && !url.endsWith(".css"))
        return { source, start, end };
    }
  }
  return undefined;
}

/** Names the near miss in `@use "bootstrap" with ($primry: red)`. */
function unconfigurable({ loaded }: Run, text: string, at: Span): string {
  const [name] = text.includes("not declared with !default") ? mentions(textOf(at)) : [];
  if (name === undefined) return "";
  const declaring = [...loaded].filter(
    ({ file, text }) => file !== at.source.file && text.includes("!default"),
  );
  const names = new Set(declaring.flatMap((source) => [...namesBeforeColon(source)]));
  return names.has(name) ? "" : didYouMean(name, names, "$");
}

/** Explains an error in a function or mixin of the user's that Bootstrap called. */
function replacing(own: Span, spans: readonly Span[]): string {
  const caller = spans.slice(spans.indexOf(own)).find(({ source }) => source.author === "framework");
  const definition = caller && statementsAt(own).find(isDefinition);
  const [name] = definitions(definition?.code ?? "");
  return caller && name
    ? ` Your ${name.replace("@", "")}() replaces Bootstrap's, and was called from ${shortPlace(caller)}. Rename it if you do not mean that.`
    : "";
}

function statementsAt(span: Span): Statement[] {
  return statementsIfKnown(span.source)?.filter((each) => contains(each, span)) ?? [];
}

const placeOf = (span: Span | undefined): SourceLocation => (span ? locationOf(span) : {});

function shortPlace(span: Span): string {
  return `${path.basename(span.source.file)}:${locationOf(span).line}`;
}

function notAColor([, name, shown = ""]: RegExpExecArray, at: Span | undefined, why: string): BootlaceError {
  const value = clean(shown);
  const subject = name === "theme-colors" ? "Each value of $theme-colors" : `$${name}`;
  const hint = colorAdvice(value.replace(/^"(.*)"$/, "$1")).replaceAll('"', "");
  return new BootlaceError(
    `${subject} must be a colour, but it is \`${excerpt(value)}\`.${why}${hint}`,
    placeOf(at),
  );
}

function cycleAt({ placed }: Program, spans: readonly Span[]): BootlaceError | undefined {
  const each = placed.find(
    ({ statement, cycle }) => cycle && spans.some((span) => contains(statement, span)),
  );
  if (!each?.cycle) return undefined;
  const path = [each.statement.assignments[0]?.name ?? "", ...each.cycle].filter(Boolean);
  const names = path
    .slice(Math.min(path.indexOf(path.at(-1) ?? ""), Math.max(0, path.length - 2)))
    .map((name) => `$${name}`);
  const shown = names.length > 20 ? [...names.slice(0, 19), "...", ...names.slice(-1)] : names;
  return new BootlaceError(
    `These variables refer to each other in a cycle: ${shown.join(" -> ")}. Give one of them a value of its own.`,
    locationOf(each.statement),
  );
}

function contains(outer: Span, inner: Span): boolean {
  return outer.source === inner.source && outer.start <= inner.start && inner.start < outer.end;
}

function advice(program: Program, text: string, at: Span | undefined): string {
  const written = at ? textOf(at) : "";
  if (text.startsWith("Undefined variable")) {
    const name = canonical(written.replace(/^\$/, ""));
    const known = [...program.facts.declared.keys(), ...ownAssignments(program).map((each) => each.name)];
    const hint = didYouMean(
      name,
      known.filter((each) => each !== name),
      "$",
    );
    return ` Nothing declares ${excerpt(written)} before this line.${hint}`;
  }
  if (
    text.startsWith("Undefined mixin") &&
    at &&
    program.placed.some(({ statement }) => contains(statement, at))
  ) {
    return " Mixins are declared after the defaults. To include one here, declare it among the functions.";
  }
  if (text.startsWith("Can't find stylesheet")) return NOT_FOUND;
  const module =
    /^There is no module with (?:the )?namespace "(color|list|map|math|meta|selector|string)"/.exec(text);
  return module ? ` Add \`@use "sass:${module[1]}";\`.` : "";
}

interface Owned extends Assignment {
  readonly statement: Statement;
  readonly value: Span;
}

/** The assignments that the theme's author made, themselves or through a helper. */
function ownAssignments(program: Program): Owned[] {
  const { placed, entry, loader, set } = program;
  const ofStylesheet = [...loader.reachable([entry.source])].flatMap(
    (source) => (source.author !== "framework" && statementsIfKnown(source)) || [],
  );
  return [...set.toReversed(), ...placed.map(({ statement }) => statement), ...ofStylesheet]
    .filter(({ source }) => source.author !== "framework" && source.file !== SURFACES)
    .flatMap((statement) =>
      statement.assignments.map((each) => {
        return {
          ...each,
          statement,
          value: { source: statement.source, start: each.valueStart, end: each.valueEnd },
        };
      }),
    );
}

/** The user's variables that flow into the statements at `spans`, nearest first. */
function suspectsOf({ program }: Run, spans: readonly Span[]): Owned[] {
  const owned = new Map(
    ownAssignments(program)
      .toReversed()
      .map((each) => [each.name, each]),
  );
  const generated = program.placed
    .map(({ statement }) => statement)
    .filter(({ source }) => source.author === "generated");
  const preset = declarationsIn(program.preset.defaults);
  const { declared } = program.facts;
  const expression = (name: string): string =>
    owned.get(name)?.statement.code ??
    [
      generated.find(({ assignments }) => assignments[0]?.name === name)?.code,
      preset.get(name) ?? declared.get(name),
    ].join(" ");
  const statements = spans.flatMap(statementsAt);
  const direct = [...spans.map(textOf), ...statements.map(({ code }) => code)].flatMap((code) => [
    ...mentions(code),
  ]);
  return [...closure(direct, (name) => mentions(expression(name)))].flatMap((name) => owned.get(name) ?? []);
}

/** What the user's Sass, or Bootstrap about the user's values, warned of. */
export function sassWarnings(run: Run): Warning[] {
  const warnings: Warning[] = [];
  for (const message of run.messages) {
    if (warnings.length >= MAX_WARNINGS) break;
    if (message.text.startsWith("bootlace-") || /^\d+ repetitive deprecation/.test(message.text)) continue;
    const spans = spansOf(run, message);
    const [innermost] = spans;
    const isForeign = !innermost || !isUsers(innermost) || isInPackage(innermost.source.file);
    if (message.kind === "deprecation" && isForeign) continue;
    const own = spans.find((span) => isUsers(span) && (span === innermost || !isLoad(span)));
    const text = clean(message.text)
      .replace(/\s*More info.*/s, "")
      .replace(/\n+/g, " ");
    warnings.push({
      message: message.kind === "debug" ? `@debug: ${text}` : text,
      ...placeOf(own ?? suspectsOf(run, spans)[0]?.value),
    });
  }
  return warnings;
}
