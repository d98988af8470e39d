// Fills dist/presets: Bootswatch's partials, each preset's CSS, and its CSS statement by statement.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import { gzipSync } from "node:zlib";
import { colorsNamed } from "culori";
import glob from "fast-glob";
import { BASELINE } from "../dist/reuse/baseline.js";
import { recordPreset } from "../dist/reuse/preset.js";
import { ownSurveyFile } from "../dist/bootstrap/facts.js";
import { surveyFramework } from "../dist/bootstrap/survey.js";
import { ownProfile } from "../dist/bootstrap/profile.js";
import { BOOTSWATCH_PRESETS, PRESETS } from "../dist/bootstrap/presets.js";
import { BOOTSTRAP_QUERIES } from "../dist/finish/default-browsers.js";
import { PREFIXES_FILE, saveAnswers } from "../dist/finish/write/saved-answers.js";
import { BLOCKS_FILE, saveBlocks } from "../dist/finish/write/memo.js";
import { CATALOGUE, dependencyId } from "../dist/bootstrap/shipped.js";
import { ownLoadsFile } from "../dist/sass/loader/own.js";
import { loadsOf } from "../dist/sass/syntax/sources.js";
import { digest } from "../dist/support/hash.js";
import { Theme } from "../dist/theme/theme.js";
import { copyBootswatch } from "./bootswatch.js";

const sources = glob.sync([
  "src/{support,color,sass,css,bootstrap,fonts,cache,contrast,program,reuse,diagnostics,finish,runtime,compile}/**",
  "{scss,presets}/**",
  "scripts/{precompile,bootswatch}.js",
  "node_modules/bootswatch/package.json",
]);
const catalogue = {
  build: digest(Buffer.concat(sources.sort().map((file) => readFileSync(file)))),
  dependencies: dependencyId(),
  bootstrapVersion: ownProfile().version,
  baselines: {},
  colorNames: Object.keys(colorsNamed),
};

async function precompile(name) {
  const dir = `dist/presets/${name}`;
  mkdirSync(dir, { recursive: true });
  if (BOOTSWATCH_PRESETS.includes(name)) copyBootswatch(name, dir);
  const { css } = await new Theme(name).compile({
    cache: false,
    strict: true,
    targets: BOOTSTRAP_QUERIES,
  });
  writeFileSync(`${dir}/bootstrap.min.css`, css);
  const baseline = await recordPreset(name);
  catalogue.baselines[name] = baseline.id;
  writeFileSync(`${dir}/${BASELINE}`, gzipSync(JSON.stringify(baseline)));
}

const last = existsSync(CATALOGUE) ? JSON.parse(readFileSync(CATALOGUE, "utf8")) : {};
if (last.build !== catalogue.build || last.dependencies !== catalogue.dependencies) {
  rmSync("dist/presets", { recursive: true, force: true });
  mkdirSync("dist/presets", { recursive: true });
  writeFileSync(ownSurveyFile(), JSON.stringify(surveyFramework(ownProfile())));
  const { dir, files } = ownProfile();
  const loads = files.map((source) => [relative(dir, source.file), loadsOf(source)]);
  writeFileSync(ownLoadsFile(), JSON.stringify(loads.filter(([, each]) => each.length > 0)));
  await precompile("bootstrap");
  // Only Bootstrap's own blocks are worth their size, and every preset has most of them.
  writeFileSync(`dist/presets/bootstrap/${BLOCKS_FILE}`, saveBlocks());
  writeFileSync(`dist/presets/bootstrap/${PREFIXES_FILE}`, saveAnswers(process.cwd()));
  await Promise.all(PRESETS.filter((name) => name !== "bootstrap").map(precompile));
  // The catalogue comes last, so that a build that was cut short is not taken for a whole one.
  writeFileSync(CATALOGUE, JSON.stringify(catalogue));
}
