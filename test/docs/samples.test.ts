// Runs the manual. Each page gets a project of its own, and its blocks run in order: a fence with
// `file=NAME` writes that file, `js` runs as an ES module, `sh` runs in bash, and `no-run` is skipped.
// A command that is marked `fails` must exit with 1.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { marked } from "marked";
import { expect, test } from "vitest";
import { installedProject, succeed } from "../support/process.js";
import { REPO } from "../support/project.js";

const pages = ["README.md", ...readdirSync(join(REPO, "docs")).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith(".md") && existsSync(join(REPO, page)))
  .map((page) => {
    const tokens = [];
    marked.walkTokens(
      marked.lexer(readFileSync(join(REPO, page), "utf8")),
      (token) => void tokens.push(token),
    );
    return { page, tokens };
  });

function samplesOf(tokens) {
  return tokens
    .filter(({ type }) => type === "code")
    .flatMap(({ lang = "", text }) => {
      const [language, ...words] = lang.split(/\s+/);
      const file = words.find((word) => word.startsWith("file="))?.slice("file=".length);
      const runs = ["js", "sh"].includes(language) && !words.includes("no-run");
      return file || runs
        ? [
            {
              language,
              file,
              text: words.includes("fails") ? `code=0; ${text} || code=$?; test $code = 1` : text,
            },
          ]
        : [];
    });
}

// Every command is on PATH, and the real npx takes longer to start than most samples take to run.
const NPX = 'npx() { "$@"; }';

for (const { page, tokens } of pages.filter(({ tokens }) => samplesOf(tokens).length > 0)) {
  test(`the samples of ${page} run`, async () => {
    const dir = installedProject();
    const options = { cwd: dir.root, env: dir.env, timeout: 60_000 };
    for (const [index, { language, file, text }] of samplesOf(tokens).entries()) {
      if (file) dir.write(file, `${text}\n`);
      else if (language === "sh")
        await succeed("bash", ["-euo", "pipefail", "-c", `${NPX}\n${text}`], options);
      else {
        dir.write(`sample-${index + 1}.mjs`, text);
        await succeed(process.execPath, [`sample-${index + 1}.mjs`], options);
      }
    }
  });
}

test("links between pages lead to a file and a heading", () => {
  const slug = (text) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-");
  const broken = pages.flatMap(({ page, tokens }) =>
    tokens
      .filter(({ type, href }) => (type === "link" || type === "image") && !/^[a-z]+:/.test(href))
      .filter(({ href }) => {
        const [path, anchor] = href.split("#");
        const file = path ? join(REPO, dirname(page), path) : join(REPO, page);
        const target = pages.find((other) => join(REPO, other.page) === file);
        if (!anchor || !target) return !existsSync(file);
        return !target.tokens.some(({ type, text }) => type === "heading" && slug(text) === anchor);
      })
      .map(({ href }) => `${page}: ${href}`),
  );
  expect(broken).toEqual([]);
});
