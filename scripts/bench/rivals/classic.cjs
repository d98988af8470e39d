// The script that most projects have: node classic.cjs OUTPUT_DIR COLOR
const { writeFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const autoprefixer = require("autoprefixer");
const cssnano = require("cssnano");
const postcss = require("postcss");
const sass = require("sass");

const [dir, color] = process.argv.slice(2);
const { css } = sass.compileString(`$primary: ${color}; @import "bootstrap";`, {
  loadPaths: [join(dirname(require.resolve("bootstrap/package.json")), "scss")],
  silenceDeprecations: ["import", "global-builtin", "color-functions", "if-function"],
  quietDeps: true,
});
void postcss([autoprefixer, cssnano])
  .process(css, { from: undefined })
  .then((result) => writeFileSync(join(dir, "0.css"), result.css));
