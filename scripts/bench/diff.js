// `bootlace diff` on built stylesheets.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { diff, Theme } from "../../dist/index.js";
import { measure, node } from "./measure.js";
import { newColor, scratch } from "./scratch.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

export default async function* () {
  const cwd = scratch();
  process.env.BOOTLACE_CACHE_DIR = scratch();
  const files = {
    "old.css": await new Theme().set({ primary: "#7a1f5c" }).toCss(),
    "new.css": await new Theme().set({ primary: "#1b5e8f" }).toCss(),
    "5.1.css": readFileSync(here("../../node_modules/bootstrap5.1/dist/css/bootstrap.css"), "utf8"),
  };
  for (const [name, css] of Object.entries(files)) writeFileSync(join(cwd, name), css);
  // Text that newly fails makes it exit with 1, and so every pair is measured and then left out.
  const compare = (old) => ({
    run: node([here("../../bin/bootlace.cjs"), "diff", old, "new.css", "--ignore", "*"], { cwd }),
    after(stdout) {
      if (!stdout.includes("declarations changed")) throw new Error(`No change in: ${stdout}`);
    },
  });
  const cold = await measure(
    {
      color: compare("old.css"),
      version: compare("5.1.css"),
      native: () => node([here("rivals/native.cjs"), cwd, newColor()], { cwd })(),
    },
    { runs: 11, warmups: 1 },
  );
  const target = { against: "a sass-embedded + Lightning CSS script", baseline: cold.native, atMost: 1 };
  yield { name: "diff of two stylesheets with another $primary", time: cold.color, ...target };
  yield { name: "diff of Bootstrap 5.1 and 5.3", time: cold.version, ...target };

  // Each round has classes of its own, so that nothing is remembered.
  const rules = (count, round, color) =>
    Array.from(
      { length: count },
      (_, at) => `.r${round}-${at}:hover { color: ${at % 10 ? `#${100000 + at}` : color}; margin: ${at}px }`,
    );
  for (const [name, arrange] of [
    ["a tenth of them changed", (list) => list],
    ["in reverse order", (list) => list.reverse()],
  ]) {
    const ofSize = (count) => {
      let sides;
      return {
        before(round) {
          const id = `${name.length}-${count}-${round}`;
          sides = [rules(count, id, "red").join("\n"), arrange(rules(count, id, "blue")).join("\n")];
        },
        run: () => diff(...sides),
      };
    };
    const times = await measure({ small: ofSize(2500), large: ofSize(25_000) }, { runs: 3, warmups: 1 });
    yield {
      name: `diff of 25,000 rules, ${name}`,
      time: times.large,
      against: "2,500 rules",
      baseline: times.small,
      atMost: 15,
    };
  }
}
