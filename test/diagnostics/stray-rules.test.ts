import { expect, test } from "vitest";
import { Theme } from "../../src/index.js";
import { layers } from "../support/project.js";

const warningsOf = async (section) => {
  const text = layers({ [section]: "$primary: red;\n.mine { top: 0 }" });
  const { warnings } = await new Theme(undefined, { include: ["badge"] }).addLayerText(text).compile();
  return warnings
    .filter(({ message }) => message.startsWith("This rule"))
    .map(({ line, message }) => `${line}: ${message}`);
};

test.each([
  ["set", /^3: .* scss:set section, so it comes before Bootstrap's/],
  ["set dark", /^3: .* scss:set dark section, so it applies only in dark mode/],
  ["defaults dark", /^3: .* scss:defaults dark section, so it applies only in dark mode/],
  ["maps", /^3: This rule comes before Bootstrap's/],
])("a rule in a scss:%s section gets a warning", async (section, message) => {
  expect(await warningsOf(section)).toEqual([expect.stringMatching(message)]);
});

test("a rule may be written for dark mode", async () => {
  expect(await warningsOf("rules dark")).toEqual([]);
});
