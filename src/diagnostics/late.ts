// Variables that an entry sets after the import that has already used them.
import * as path from "node:path";
import type { Warning } from "../support/errors.js";
import { type Link, type Loader } from "../sass/loader/loader.js";
import { statementsIfKnown } from "../sass/syntax/sources.js";
import { isWrittenByUser } from "../sass/loader/resolve.js";
import { locationOf, type Source, type Span } from "../sass/syntax/document.js";
import { calls, canonical, closure, countMentions, definitions, reads } from "../sass/syntax/scan.js";
import { isDefinition, type Statement } from "../sass/syntax/statements.js";
import { assignmentsOf, memberAssignmentsOf, namesBeforeColon } from "../sass/syntax/assignments.js";
import { frameworkFiles } from "../program/entry.js";
import { MAX_WARNINGS } from "./sass-messages.js";
import type { Run } from "../program/run.js";
import { setValues } from "../program/set.js";

/** A load of the framework's, in the user's file. Files with one `scope` share their variables. */
interface Load extends Span {
  readonly files: () => Source[];
  readonly isImport: boolean;
  readonly scope: Source;
}

/** A global assignment in the user's file. One to a module's member has no scope of its own. */
interface Setting extends Span {
  readonly name: string;
  readonly value: string;
  readonly isGuarded: boolean;
  readonly scope?: Source;
}

type Event = Load | Setting;

const isOnly = (source: Source, ...kinds: Statement["kind"][]): boolean =>
  statementsIfKnown(source)?.every(({ kind }) => kinds.includes(kind)) ?? false;

const isVariablesFile = ({ file }: Source): boolean => path.basename(file).includes("variables");

export function lateVariables({ program, loaded }: Run): Warning[] {
  const { entry, loader } = program;
  if (!isWrittenByUser(entry.source)) return [];
  const theirs = new Set(
    [...loaded].flatMap((source) =>
      isWrittenByUser(source) || !source.text.includes("!default") ? [] : [...namesBeforeColon(source)],
    ),
  );
  for (const name of setValues(program.set).keys()) theirs.delete(name);
  const events = eventsOf(entry.source, entry.source, { loader, theirs, seen: new Set([entry.source]) });
  const own = [entry.source, ...loaded].filter(isWrittenByUser);
  const warnings: Warning[] = [];
  for (const [index, event] of events.entries()) {
    if (!("name" in event) || warnings.length >= MAX_WARNINGS) continue;
    const message = judge(event, events.slice(0, index), events.slice(index + 1), own);
    if (message !== undefined) warnings.push({ message, ...locationOf(event) });
  }
  return warnings;
}

function judge(
  setting: Setting,
  before: Event[],
  after: Event[],
  own: readonly Source[],
): string | undefined {
  const { name, value, source, scope, isGuarded } = setting;
  const loads = before.filter((event) => "files" in event);
  if (before.some((other) => "name" in other && other.name === name && (isGuarded || other.value === value)))
    return undefined;
  // Among rules, `!default` is a fallback for when the file is used without Bootstrap.
  if (isGuarded && source !== own[0] && !isOnly(source, "variable", "comment")) return undefined;
  const declares = (file: Source): boolean =>
    assignmentsOf(file, [name]).some(({ flag }) => flag === "default");
  const declaring = loads.find(({ files }) => files().some(declares));
  // Under another namespace, a variable that the user's own Sass reads is the user's own.
  const isRead = (file: Source): boolean =>
    (countMentions(file.text).get(name) ?? 0) > assignmentsOf(file, [name]).length ||
    canonical(file.text).includes(`.$${name}`);
  if (!declaring) {
    const later = after.filter((event) => "files" in event);
    const isUnseen = source === own[0] && later.every((load) => load.scope !== scope) && !own.some(isRead);
    const module = isUnseen && later.find((load) => load.source === source && load.files().some(declares));
    return module
      ? `$${name} is not passed to the module on line ${locationOf(module).line}, so Bootstrap does not follow. Give it there: \`with ($${name}: ...)\`.`
      : undefined;
  }
  if (scope !== undefined && scope !== declaring.scope && own.some(isRead)) return undefined;

  const ran = loads.flatMap(({ files }) => files());
  const again = new Set(after.flatMap((event) => ("files" in event ? event.files() : [])));
  const writesCss = (file: Source): boolean =>
    !isVariablesFile(file) && (statementsIfKnown(file) ?? []).some(({ kind }) => kind === "rule");
  // A second round of the framework's rules, as for a dark scheme, is what the new value is for.
  if (ran.some((file) => again.has(file) && writesCss(file))) return undefined;

  const buildsOn = reads(value).has(name);
  const readers = readersOf(name, ran, buildsOn);
  const redone = new Set(after.flatMap((event) => ("name" in event ? event.name : [])));
  const stale = readers.filter(({ assignments }) => !assignments.some((each) => redone.has(each.name)));
  const [reader] = stale;
  // Whoever merges into a map and then into one that is derived from it knows of the order.
  if ((buildsOn && stale.length < readers.length) || (!reader && !isGuarded)) return undefined;

  const load =
    (buildsOn && loads.find(({ files }) => reader && files().includes(reader.source))) || declaring;
  const line = `line ${locationOf(load).line}${load.source === source ? "" : ` of ${path.basename(load.source.file)}`}`;
  const fix = buildsOn
    ? `Import Bootstrap in parts, and put this above the import of ${path.basename(reader?.source.file ?? "")}.`
    : load.isImport
      ? "Move it above that line."
      : `Give it there: \`with ($${name}: ...)\`.`;
  return `$${name} is set after the import on ${line}, which has already used it, so Bootstrap does not follow. ${fix}`;
}

interface Walk {
  readonly loader: Loader;
  /** The names of the framework's variables. */
  readonly theirs: ReadonlySet<string>;
  readonly seen: Set<Source>;
}

/** What the user's files do, in the order in which they run. */
function eventsOf(source: Source, scope: Source, walk: Walk): Event[] {
  const { loader, theirs, seen } = walk;
  const settings = [...namesBeforeColon(source)].some((name) => theirs.has(name))
    ? settingsIn(source, scope)
    : [];
  const steps: (Link | Setting)[] = [
    ...loader.links(source),
    ...settings.filter(({ name }) => theirs.has(name)),
  ];
  return steps
    .sort((a, b) => a.start - b.start)
    .flatMap((step): Event[] => {
      if ("name" in step) return [step];
      const { target, rule, start, end, as } = step;
      if (!target || seen.has(target)) return [];
      const isImport = rule === "import";
      const inner = isImport || as === "*" ? scope : target;
      if (isWrittenByUser(target)) return eventsOf(target, inner, { ...walk, seen: seen.add(target) });
      let files: Source[] | undefined;
      return [
        {
          source,
          start,
          end,
          isImport,
          scope: inner,
          files: () => (files ??= [target, ...frameworkFiles(target, loader)]),
        },
      ];
    });
}

function settingsIn(source: Source, scope: Source): Setting[] {
  const { text } = source;
  const setting = (name: string, start: number, value: string): Setting => {
    return { source, start, end: text.indexOf(":", start), name, value, isGuarded: false };
  };
  const members = memberAssignmentsOf(source).map(({ namespace, name, start, valueStart, valueEnd }) =>
    // In `bs.$map: map.merge(bs.$map, ...)`, the value reads the same variable.
    setting(name, start, text.slice(valueStart, valueEnd).replaceAll(`${namespace}.$`, "$")),
  );
  const globals = assignmentsOf(source).flatMap(({ name, start, valueStart, valueEnd, flag }) =>
    flag === "global"
      ? []
      : {
          ...setting(name, start, text.slice(valueStart, valueEnd).trim()),
          isGuarded: flag !== undefined,
          scope,
        },
  );
  return [...members, ...globals];
}

/** The statements of these files that read the variable as they run, themselves or through what they call. */
function readersOf(name: string, files: readonly Source[], buildsOn: boolean): Statement[] {
  // A framework has much text, so only what has one of the names is parsed.
  const texts = files.map(({ text }) => canonical(text));
  const naming = (names: readonly string[]): Statement[] => {
    const has = (text = ""): boolean => names.some((each) => text.includes(each.replace("@", "")));
    return files
      .flatMap((file, index) => (has(texts[index]) && statementsIfKnown(file)) || [])
      .filter(({ code }) => has(canonical(code)));
  };
  const readsIt = ({ code }: Statement): boolean =>
    canonical(code).includes(`$${name}`) && reads(code).has(name);
  const namesOf = (list: Statement[]): string[] =>
    list.filter(isDefinition).flatMap(({ code }) => [...definitions(code)]);
  const reading = closure(namesOf(naming([`$${name}`]).filter(readsIt)), (callee) =>
    namesOf(naming([callee]).filter((each) => isDefinition(each) && calls(each.code).has(callee))),
  );
  return naming([`$${name}`, ...reading]).filter((statement) => {
    const { kind, code, source, assignments } = statement;
    if (isDefinition(statement) || assignments.some((each) => each.name === name)) return false;
    // Bootstrap's guide changes maps right after the variables, and its assertions there derive nothing.
    if (isVariablesFile(source) && (buildsOn || kind !== "variable")) return false;
    return readsIt(statement) || (reading.size > 0 && [...calls(code)].some((callee) => reading.has(callee)));
  });
}
