// Holds the tables to the sources of both versions.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lookUp, renamedClass, STEPS } from "../../src/bootstrap/renamed.js";
import { selectorsIn } from "../../src/check/classes.js";
import { packageDir } from "./support.js";

function factsOf(name) {
  const read = (file) => readFileSync(`${packageDir(name)}/${file}`, "utf8");
  const partials = readdirSync(`${packageDir(name)}/scss`, { recursive: true }).flatMap((file) =>
    file.endsWith(".scss") ? file.replaceAll("\\", "/").replace(/_|\.scss$/g, "") : [],
  );
  const mixins = Array.from(read("scss/_mixins.scss").matchAll(/^@import "(.*)"/gm), ([, url]) => url);
  const text = ["functions", "variables", "maps", ...mixins]
    .flatMap((each) => (partials.includes(each) ? read(`scss/${each.replace(/[^/]+$/, "_$&")}.scss`) : []))
    .join("\n");
  const all = (pattern) => Array.from(text.matchAll(pattern));
  const css = read("dist/css/bootstrap.css");
  return {
    partials,
    variables: new Map(all(/^\$([\w-]+):\s*([^;]*?)\s*!default/gm).map(([, name, value]) => [name, value])),
    callables: new Map(
      all(/^@(mixin|function) ([a-z][\w-]*)([^{]*)/gm).map(([, kind, name, parameters]) => [
        (kind === "mixin" ? "@" : "") + name,
        parameters.match(/(?<=[(,]\s*\$)[\w-]+(?=[^()]*(?:\((?:[^()]|\([^()]*\))*\)[^()]*)*\)\s*$)/g) ?? [],
      ]),
    ),
    classes: new Set(selectorsIn(css).flatMap(({ names }) => names)),
    properties: new Set(css.match(/(?<=--)[\w-]+(?=:)/g)),
  };
}

const now = factsOf("bootstrap");
const hasRow = (name, ...tables) => tables.some((table) => lookUp(table, name) !== undefined);
/** Only Bootstrap's own script sets these, but for the navbar's, which does no harm. */
const UNWRITTEN = /^(?:focus|width|hide|arrow|modal-open|modal-scrollbar-measure|navbar-light)$/;

test.each(["bootstrap4", "bootstrap5.1"])("each name that %s has and 5.3 lacks has a row", (name) => {
  const old = factsOf(name);
  const gone = (kind) => [...old[kind].keys()].filter((each) => !now[kind].has(each));
  const missing = [
    ...gone("classes").filter(
      (each) =>
        !hasRow(each, "classes", "replacedClasses", "droppedClasses") &&
        !UNWRITTEN.test(each) &&
        !/-n\d$/.test(each),
    ),
    ...gone("variables").filter((each) => !hasRow(each, "variables", "dropped")),
    ...gone("callables").filter((each) => !hasRow(each, "callables", "calls", "dropped")),
    ...old.partials.filter((each) => !now.partials.includes(each) && !hasRow(each, "partials")),
    ...(name === "bootstrap4" ? gone("properties").filter((each) => !hasRow(each, "properties")) : []),
  ];
  expect(missing).toEqual([]);
});

test("each new name is in 5.3, and nothing that 5.3 has is called gone", () => {
  const old = factsOf("bootstrap4");
  const written = (names, rowOf) => [...names].flatMap((name) => rowOf(name)?.match(/\S+/g) ?? []);
  const wrong = [
    ...written(old.classes, (name) => renamedClass(name, STEPS)).filter(
      (name) => !now.classes.has(name) && !/-n\d$/.test(name),
    ),
    ...["variables", "callables", "properties"].flatMap((kind) =>
      written(old[kind].keys(), (name) => lookUp(kind, name)).filter((name) => !now[kind].has(name)),
    ),
    ...written(old.partials, (name) => lookUp("partials", name)).filter(
      (name) => !now.partials.includes(name),
    ),
    ...[...now.classes].filter((name) => hasRow(name, "classes", "replacedClasses", "droppedClasses")),
    ...[...now.variables.keys()].filter((name) => hasRow(name, "variables", "dropped")),
    ...[...now.callables.keys()].filter(
      (name) => hasRow(name, "callables", "calls") || (name[0] === "@" && hasRow(name, "dropped")),
    ),
  ];
  // This one stays, and means something else.
  expect(wrong).toEqual(["table-accent-bg"]);
});

test("each variable that became null or lost its merge, and each mixin whose parameters moved, has a row", () => {
  const old = factsOf("bootstrap4");
  const kept = [...old.variables].filter(([name]) => now.variables.has(name));
  const nulled = kept.filter(([name, value]) => value !== "null" && now.variables.get(name) === "null");
  expect(nulled.filter(([name]) => !hasRow(name, "changed"))).toEqual([]);
  expect(kept.flatMap(([name, value]) => (value === "()" ? name : []))).toEqual(STEPS[0].mergedMaps);
  const moved = [...old.callables].filter(([name, parameters]) =>
    parameters.some((each, at) => now.callables.has(name) && now.callables.get(name)[at] !== each),
  );
  expect(moved.length).toBeGreaterThan(4);
  for (const [name, parameters] of moved)
    expect(lookUp("parameters", name)?.replace(/(?<!\w)-|:/g, ""), name).toBe(parameters.join(" "));
});
