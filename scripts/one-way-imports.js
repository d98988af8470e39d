// An ESLint rule: a folder of src/ imports only those before it, and no file is on a circle of imports.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const SRC = fileURLToPath(new URL("../src", import.meta.url));
const FOLDERS = [
  ...[
    "support",
    "color",
    "sass",
    "css",
    "markup",
    "bootstrap",
    "html",
    "fonts",
    "check",
    "cache",
    "contrast",
  ],
  ...[
    "program",
    "reuse",
    "diagnostics",
    "finish",
    "runtime",
    "compile",
    "inspect",
    "brand",
    "theme",
    "project",
  ],
  ...["diff", "upgrade"],
  ...["pages", "live", "preview", "adapters", "cli", "browser"],
];

const nameOf = (file) => relative(SRC, file).replaceAll(sep, "/");
const folderOf = (file) => nameOf(file).split("/")[0];
const targetOf = (file, specifier) => resolve(dirname(file), specifier.replace(/\.js$/, ".ts"));

const graph = new Map();

/** The files that `file` imports: for their values or their types, at once or late. */
function importsOf(file) {
  if (!graph.has(file)) {
    const { importedFiles } = ts.preProcessFile(existsSync(file) ? readFileSync(file, "utf8") : "");
    const own = importedFiles.filter(({ fileName }) => fileName.startsWith("."));
    graph.set(
      file,
      own.map(({ fileName }) => targetOf(file, fileName)),
    );
  }
  return graph.get(file);
}

/** The shortest chain of imports from one file to another, if there is one. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, files] of chains) {
    if (file === to) return files;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...files, next]);
  }
  return undefined;
}

function fault(file, target, isType) {
  const [from, to] = [folderOf(file), folderOf(target)];
  const isEntry = from.endsWith(".ts");
  if (!isEntry && !FOLDERS.includes(from)) return `src/${from} has no place in the order of folders.`;
  if (!isEntry && FOLDERS.indexOf(to) > FOLDERS.indexOf(from))
    return `Imports run one way: src/${from} comes before src/${to}.`;
  if (from === "browser" && to !== from && !isType) return "Browser code imports only types from the rest.";
  const circle = chain(target, file);
  return circle && `This import closes a circle: ${[file, ...circle].map(nameOf).join(" -> ")}.`;
}

export const oneWayImports = {
  create: (context) => ({
    ":matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)"(node) {
      const specifier = node.source?.value;
      if (typeof specifier !== "string" || !specifier.startsWith(".")) return;
      const isType = (node.importKind ?? node.exportKind) === "type";
      const message = fault(context.filename, targetOf(context.filename, specifier), isType);
      if (message) context.report({ node, message });
    },
  }),
};
