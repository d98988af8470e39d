import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parse } from "postcss";
import { expect, test } from "vitest";
import { plainRule } from "../../src/css/plain-rule.js";
import { blocksOf } from "../../src/css/scan.js";
import { REPO } from "../support/project.js";

const summary = ({ type, selector, prop, value, important, source, nodes }) => ({
  words: [type, selector, prop, value?.trim(), important === true],
  range: type === "root" ? undefined : [source.start.offset, source.end.offset],
  nodes: nodes?.map(summary),
});

/** How many of `blocks` it takes. */
function checked(blocks) {
  const taken = blocks.filter(plainRule);
  for (const css of taken) expect(summary(plainRule(css)), css).toEqual(summary(parse(css)));
  return taken.length;
}

test.each(["bootstrap.css", "bootstrap.min.css"])("reads most of %s, as PostCSS does", (name) => {
  const blocks = blocksOf(readFileSync(join(REPO, "node_modules/bootstrap/dist/css", name), "utf8"));
  expect(checked(blocks)).toBeGreaterThan(0.8 * blocks.length);
});

test("leaves to PostCSS what that reads in another way, or refuses", () => {
  const pieces = [
    "a",
    "--b",
    "url(",
    "(",
    ")",
    "[",
    "]",
    '"',
    "'",
    " ",
    "\n",
    ":",
    ";",
    ",",
    "!important",
    ";c:d",
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((list) => list.join(""));
  const rules = fc
    .tuple(text, fc.constantFrom("a:", " --b: "), text, text)
    .map(([a, b, c, d]) => `p${a}{${b}${c}e${d}}`);
  expect(checked(fc.sample(rules, { seed: 1, numRuns: 30_000 }))).toBeGreaterThan(500);
});
