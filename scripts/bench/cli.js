// Whole processes, start-up included.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { command, measure, node } from "./measure.js";
import { newColor, scratch } from "./scratch.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

export default async function* () {
  const cwd = scratch();
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  const clear = (name) => rmSync(join(cwd, name), { recursive: true, force: true });
  const bootlace = (cache, ...args) =>
    node([here("../../bin/bootlace.cjs"), "build", ...args], {
      cwd,
      env: { BOOTLACE_CACHE_DIR: join(cwd, cache) },
    });
  const script = (name, colors) => node([here(`rivals/${name}.cjs`), cwd, ...colors]);
  const theme = (color) => `/*-- scss:defaults --*/\n$primary: ${color} !default;\n`;

  let color;
  const hasSassc = spawnSync("sassc", ["--version"]).status === 0;
  write("libsass.scss", '$primary: #7a1f5c; @import "bootstrap";');
  const scss = here("../../node_modules/bootstrap/scss");
  const cold = await measure(
    {
      ours: {
        before: () => (clear("empty"), write("new.scss", theme((color = newColor())))),
        run: bootlace("empty", "new.scss", "-o", "new.css"),
        after() {
          if (!readFileSync(join(cwd, "new.css"), "utf8").includes(color))
            throw new Error(`No ${color} in the CSS.`);
        },
      },
      native: () => script("native", [newColor()])(),
      classic: () => script("classic", [newColor()])(),
      ...(hasSassc && {
        sassc: command("sassc", ["-t", "compressed", "-I", scss, "libsass.scss", "libsass.css"], { cwd }),
      }),
    },
    { runs: 9, warmups: 1 },
  );
  const first = { name: "A new $primary, empty cache", time: cold.ours };
  yield { ...first, against: "a sass + autoprefixer + cssnano script", baseline: cold.classic, atMost: 0.22 };
  yield { ...first, against: "a sass-embedded + Lightning CSS script", baseline: cold.native, atMost: 0.85 };
  if (hasSassc) yield { ...first, against: "sassc, which adds no prefixes", baseline: cold.sassc };

  write("same.scss", theme("#7a1f5c"));
  const hits = await measure(
    {
      node: node(["-e", "0"]),
      unchanged: bootlace("kept", "same.scss", "-o", "same.css"),
      preset: bootlace("kept", "--preset", "flatly", "-o", "flatly.css"),
    },
    { runs: 41 },
  );
  const idle = { against: "node -e 0", baseline: hits.node, atMost: 1.5 };
  yield { name: "An unchanged theme", time: hits.unchanged, ...idle };
  yield { name: "A plain preset", time: hits.preset, ...idle };

  mkdirSync(join(cwd, "themes"));
  const colors = Array.from({ length: 100 }, newColor);
  colors.forEach((each, index) => write(`themes/${index}.scss`, theme(each)));
  const many = await measure(
    {
      ours: {
        before: () => ["empty", "out"].forEach(clear),
        run: bootlace("empty", "themes/*.scss", "-o", "out"),
        after() {
          if (readdirSync(join(cwd, "out")).length !== colors.length)
            throw new Error("Some themes are missing.");
        },
      },
      native: script("native", colors),
    },
    { runs: 3, warmups: 0 },
  );
  yield {
    name: "100 themes, empty cache",
    time: many.ours,
    against: "that script in a loop",
    baseline: many.native,
    atMost: 0.4,
  };
}
