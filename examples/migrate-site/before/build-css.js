// The script that Bootlace replaces.
import { mkdirSync, writeFileSync } from "node:fs";
import autoprefixer from "autoprefixer";
import cssnano from "cssnano";
import postcss from "postcss";
import { compile } from "sass";

const { css } = compile("scss/custom.scss", {
  loadPaths: ["node_modules"],
  quietDeps: true,
  silenceDeprecations: ["import"],
});
const result = await postcss([autoprefixer, cssnano]).process(css, { from: undefined });
mkdirSync("public/css", { recursive: true });
writeFileSync("public/css/site.css", result.css);
