// The fastest script that one would write by hand: node native.cjs OUTPUT_DIR COLOR...
const { writeFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { transform } = require("lightningcss");
const { initAsyncCompiler } = require("sass-embedded");

const OPTIONS = {
  loadPaths: [join(dirname(require.resolve("bootstrap/package.json")), "scss")],
  silenceDeprecations: ["import", "global-builtin", "color-functions", "if-function"],
  quietDeps: true,
};
const TARGETS = { chrome: 60 << 16, firefox: 60 << 16, safari: 12 << 16, ios_saf: 12 << 16 };

async function build(compiler, defaults, rules = "") {
  const { css } = await compiler.compileStringAsync(`${defaults} @import "bootstrap"; ${rules}`, OPTIONS);
  return transform({ filename: "theme.css", code: Buffer.from(css), minify: true, targets: TARGETS }).code;
}

async function main([dir, ...colors]) {
  const compiler = await initAsyncCompiler();
  for (const [index, color] of colors.entries()) {
    writeFileSync(join(dir, `${index}.css`), await build(compiler, `$primary: ${color};`));
  }
  await compiler.dispose();
}

module.exports = { build, OPTIONS };
if (require.main === module) void main(process.argv.slice(2));
