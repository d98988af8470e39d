import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import glob from "fast-glob";
import { defineConfig } from "vitest/config";

// These leave no state behind, so a worker keeps its modules, its compilers and its browser between files.
const SHARING = [
  "test/{brand,check,cli,project,fonts,inspect,adapters,bootstrap}/**/*.test.ts",
  "test/{finish/*,program/surfaces}.test.ts",
  "test/examples/{brand-dashboard,migrate-site}.test.ts",
  "test/theme/colors.test.ts",
];

// These need no browser, watcher or bundler, and little Sass.
const FAST = [
  "test/bootstrap/facts.test.ts",
  "test/brand/{css-values,read}.test.ts",
  "test/browser/runtime.test.ts",
  "test/cache/*.test.ts",
  "test/check/{check,markup}.test.ts",
  "test/css/plain-rule.test.ts",
  "test/diff/compare.test.ts",
  "test/html/{helpers,reference,dependencies/dependencies,query/query,tags/tagify}.test.ts",
  "test/html/documents/{start-tags,template}.test.ts",
  "test/inspect/css.test.ts",
  "test/live/{guards,session}.test.ts",
  "test/sass/syntax/*.test.ts",
  "test/support/{encoding,glob,option-table}.test.ts",
  "test/theme/values.test.ts",
  "test/upgrade/tables.test.ts",
];

const ALL = "test/**/*.test.{ts,tsx}";
const HEAVY =
  /\/scripts\/api-report|^(?:playwright-core|node:child_process|typescript|esbuild|vite|webpack|@rspack\/core)$/;

/** Whether a test needs a browser, another program or a bundler: it imports one, itself or through its helpers. */
function isSlow(file, seen = new Set()) {
  if (seen.has(file)) return false;
  seen.add(file);
  return [...readFileSync(file, "utf8").matchAll(/^(?:import .*|\} from )"(.+)";$/gm)].some(([, name]) => {
    const helper = join(dirname(file), name.replace(/\.js$/, ".ts"));
    return name.startsWith(".") && !HEAVY.test(name)
      ? helper.startsWith("test") && helper.endsWith(".ts") && isSlow(helper, seen)
      : HEAVY.test(name);
  });
}

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

function projectsFor(mode) {
  if (mode === "fast") return [{ name: "fast", include: FAST, isolate: false }];
  if (mode === "unit") return [{ name: "unit", include: glob.sync(ALL).filter((file) => !isSlow(file)) }];
  return [
    { name: "isolated", include: [ALL], exclude: SHARING },
    { name: "sharing", include: SHARING, isolate: false, env: { KEEP_BROWSER: "1" } },
  ];
}

export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: "test/support/global-setup.ts",
    maxWorkers: 2,
    coverage: { include: ["src/**/*.ts"], exclude: ["src/browser/**"], reporter: ["text", "html"] },
    projects: projectsFor(mode).map((project) => ({ mode, test: { ...project, ...timeouts } })),
  },
}));
