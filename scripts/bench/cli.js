// Whole processes, start-up included.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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
  const script = (name, inputs) => node([here(`rivals/${name}.cjs`), cwd, ...inputs], { cwd });
  const theme = (color) => `/*-- scss:defaults --*/\n$primary: ${color} !default;\n`;
  const withDark = (color) =>
    `${theme(color)}/*-- scss:defaults dark --*/\n$primary: ${newColor()} !default;\n`;
  const entry = (name) => (color) =>
    `$primary: ${color};\n@import "${name}/scss/bootstrap";\n.a { color: $primary; }\n`;
  // The project has its own copies, as after `npm install`. Bootstrap 4 stands for any kit that passes through.
  for (const name of ["bootstrap", "bootstrap4"]) {
    for (const part of ["scss", "package.json"])
      cpSync(here(`../../node_modules/${name}/${part}`), join(cwd, "node_modules", name, part), {
        recursive: true,
      });
  }

  /** A build of a file with a colour that the cache has not seen. */
  const edited = (name, text, cache = "used") => {
    let color;
    return {
      before: () => (clear("empty"), write(`${name}.scss`, text((color = newColor())))),
      run: bootlace(cache, `${name}.scss`, "-o", `${name}.css`),
      after() {
        if (!readFileSync(join(cwd, `${name}.css`), "utf8").includes(color))
          throw new Error(`No ${color} in the CSS.`);
      },
    };
  };
  const hasSassc = spawnSync("sassc", ["--version"]).status === 0;
  write("libsass.scss", '$primary: #7a1f5c; @import "bootstrap";');
  write("theirs.scss", entry("bootstrap4")("#7a1f5c"));
  const scss = here("../../node_modules/bootstrap/scss");
  const cold = await measure(
    {
      theme: edited("theme", theme),
      first: edited("first", theme, "empty"),
      custom: edited("custom", entry("bootstrap")),
      dark: edited("dark", withDark),
      kit: edited("kit", entry("bootstrap4")),
      native: () => script("native", [newColor()])(),
      nativeKit: script("native", ["theirs.scss"]),
      ...(hasSassc && {
        sassc: command("sassc", ["-t", "compressed", "-I", scss, "libsass.scss", "libsass.css"], { cwd }),
      }),
    },
    { runs: 31, warmups: 1 },
  );
  const slow = await measure(
    { theme: edited("theme", theme), classic: () => script("classic", [newColor()])() },
    { runs: 5, warmups: 1 },
  );
  const native = { against: "a sass-embedded + Lightning CSS script", baseline: cold.native };
  const primary = { name: "A new $primary in a theme", time: cold.theme };
  yield {
    ...primary,
    time: slow.theme,
    against: "a sass + autoprefixer + cssnano script",
    baseline: slow.classic,
    atMost: 0.22,
  };
  yield { ...primary, ...native, atMost: 0.5 };
  if (hasSassc)
    yield { ...primary, against: "sassc, which adds no prefixes", baseline: cold.sassc, atMost: 0.9 };
  yield { name: "The same on an empty cache", time: cold.first, ...native, atMost: 0.85 };
  yield {
    name: "A new $primary in a custom.scss that imports Bootstrap",
    time: cold.custom,
    ...native,
    atMost: 0.6,
  };
  yield { name: "New light and dark values", time: cold.dark, ...native, atMost: 0.8 };
  yield {
    name: "A kit that passes through",
    time: cold.kit,
    ...native,
    baseline: cold.nativeKit,
    atMost: 1.1,
  };

  write("same.scss", theme("#7a1f5c"));
  const hits = await measure(
    {
      node: node(["-e", "0"]),
      unchanged: bootlace("kept", "same.scss", "-o", "same.css"),
      preset: bootlace("kept", "--preset", "flatly", "-o", "flatly.css"),
    },
    { runs: 41 },
  );
  const idle = { against: "node -e 0", baseline: hits.node, atMost: 1.35 };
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
