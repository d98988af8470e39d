import { expect, test } from "vitest";
import { factsOf } from "../../src/bootstrap/facts.js";
import { ownFramework } from "../../src/bootstrap/framework.js";
import { statementsOf } from "../../src/sass/syntax/statements.js";

test("a variable's defaults, read alone, are the statements that reading the whole files gives", () => {
  const framework = ownFramework();
  const facts = factsOf(framework);
  const all = ["variables", "variables-dark", "maps", "vendor/rfs"]
    .flatMap((name) => statementsOf(framework.source(name)))
    .filter(({ kind, assignments }) => kind !== "rule" && assignments.every(({ guard }) => guard));
  const bare = (statements) => statements.map((each) => ({ ...each, source: each.source.file }));
  expect(facts.declared.size).toBeGreaterThan(900);
  for (const name of facts.declared.keys()) {
    const expected = all.filter(({ assignments }) => assignments.some((each) => each.name === name));
    expect(bare(facts.defaultsOf(name)), name).toEqual(bare(expected));
  }
  expect(facts.defaultsOf("link-color").map(({ code }) => code.replace(/ +/g, " "))).toEqual([
    "$link-color: $primary !default;",
  ]);
});
