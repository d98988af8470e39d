// Where in the project's files a value goes: where it is set, or else above the import.
import { locationOf, textOf, type Source } from "../../sass/syntax/document.js";
import { configurationOf, variableOf } from "../../sass/syntax/expressions.js";
import { statementsIfKnown, syntaxOf } from "../../sass/syntax/sources.js";
import type { Statement } from "../../sass/syntax/statements.js";
import { groupsOf } from "../../support/groups.js";
import type { Edit } from "../../upgrade/types.js";
import { inserting, replacing } from "../drafts.js";
import type { Route, Site } from "../own-sass.js";
import { DARK, withoutMode, type Values, type Variables } from "../variables.js";

/**
 * How much is changed for a variable that the project sets: the assignment that counts, all of them with a new one
 * where they come too late, or all of them and a new one in any case.
 */
export type Reach = "one" | "all" | "above";

type Load = Route[number];

/** The edits for `values`, in files that `mayWrite`. `rest` need a line that has no import to go above. */
export function placeValues(
  values: Values,
  { own, light }: Variables,
  reach: Reach,
  mayWrite: (file: string) => boolean,
): { edits: Edit[]; rest: Values } {
  const edits: Edit[] = [];
  const added: { load: Load; name: string; value: string }[] = [];
  const rest = new Map<string, string>();
  for (const [key, value] of values) {
    const [name, dark] = [withoutMode(key), key.endsWith(DARK)];
    const all = own.sites.filter(
      (site) => site.name === name && site.dark === dark && mayWrite(site.source.file),
    );
    // In `$primary: red; @use "bootstrap" with ($primary: $primary)`, the second only passes it on.
    const sites = all.filter((site, index) => index === 0 || variableOf(textOf(site)) !== name);
    const counts = (site: Site): boolean =>
      site.source.file === light.get(name)?.file && locationOf(site).line === light.get(name)?.line;
    const one = sites.find(counts) ?? sites.at(-1);
    edits.push(...(reach === "one" && one ? [one] : sites).map((site) => replacing(site, value)));

    const found = own.isEntry && !dark ? own.routeTo(name) : undefined;
    const isInTime = sites.some(({ after }) => after <= (found?.index ?? Infinity));
    const load = found && loadToPrecede(found.route);
    const isConfigured = load && configuredBy(load).some((each) => each.name === name);
    // A module takes a variable only from its `with`.
    const isDone =
      load && load.rule !== "import" ? isConfigured : reach === "all" ? isInTime : one && reach === "one";
    if (isDone) continue;
    if (load && mayWrite(load.source.file)) added.push({ load, name, value });
    else if (!one) rest.set(key, value);
  }
  for (const group of groupsOf(added, ({ load }) => [`${load.source.file}:${load.start}`])) {
    const { load } = group[0];
    edits.push(...(load.rule === "import" ? aboveImport(load, group) : inConfiguration(load, group)));
  }
  return { edits, rest };
}

const statementOf = ({ source, start }: Load): Statement | undefined =>
  statementsIfKnown(source)?.find((each) => each.start <= start && start < each.end);

const configuredBy = (load: Load): ReturnType<typeof configurationOf> =>
  load.rule === "import" ? [] : configurationOf(statementOf(load)?.code ?? "");

/** The load with a `with`, or else the outermost one whose variables reach the end. Other entries may share a partial. */
function loadToPrecede(route: Route): Load {
  const lastModule = route.findLastIndex(({ rule }) => rule !== "import");
  return (
    route.find((load) => configuredBy(load).length > 0) ?? route[lastModule + 1] ?? (route.at(-1) as Load)
  );
}

const lineStart = ({ text }: Source, at: number): number => text.slice(0, at).lastIndexOf("\n") + 1;

type Added = readonly { readonly name: string; readonly value: string }[];

function aboveImport(load: Load, added: Added): Edit[] {
  const { source } = load;
  const start = statementOf(load)?.start ?? lineStart(source, load.start);
  // A comment right above an import is about the import, unless it heads the file.
  const remark = /(?<=\n\n)(?:\/\/.*\n)+$/.exec(source.text.slice(0, start))?.[0] ?? "";
  const end = syntaxOf(source) === "indented" ? "" : ";";
  return [
    inserting(
      source,
      start - remark.length,
      added.map(({ name, value }) => `$${name}: ${value}${end}\n`).join(""),
    ),
  ];
}

function inConfiguration(load: Load, added: Added): Edit[] {
  const [{ source }, statement] = [load, statementOf(load)];
  if (statement?.kind !== "use") return [];
  // A list needs brackets among arguments.
  const items = added.map(
    ({ name, value }) => `$${name}: ${/,/.test(value.replace(/\(.*\)/, "")) ? `(${value})` : value}`,
  );
  const [first] = configuredBy(load);
  if (!first) {
    const end = statement.start + statement.code.replace(/\s*;?$/, "").length;
    return [inserting(source, end, ` with (\n${items.map((item) => `  ${item}`).join(",\n")}\n)`)];
  }
  const at = statement.start + statement.code.lastIndexOf("$", statement.code.lastIndexOf(":", first.start));
  const before = source.text.slice(lineStart(source, at), at);
  const gap = before.trim() === "" ? `\n${before}` : " ";
  return [inserting(source, at, items.map((item) => `${item},${gap}`).join(""))];
}
