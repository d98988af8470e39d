// Describes the public surface from the built package: exports with their types, and the CLI's flags.
// `npm run api-report` rewrites api-report.txt, and a test fails while that file is out of date.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const REPORT_FILE = join(ROOT, "api-report.txt");

/** Generated lists, such as that of Bootstrap's variables, are given as a digest. */
const MAX_DECLARATION_LENGTH = 8000;
const byName = (a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0);

function print(symbol) {
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const text = symbol.declarations
    .map((node) => {
      const printed = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
      return ts.isVariableDeclaration(node) ? `const ${printed};` : printed;
    })
    .join("\n")
    .replace(/^(export )?(default )?(declare )?/gm, "")
    .replace(/^ +#private;\n/gm, "")
    .replace(/import\("[^"]+"\)\./g, "");
  if (text.length <= MAX_DECLARATION_LENGTH) return text;
  const digest = createHash("sha256").update(text).digest("hex").slice(0, 12);
  return `${text.split("\n")[0].slice(0, 80)} ... (${text.length} characters, sha256 ${digest})`;
}

function describeLibrary() {
  const { name, exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const entries = Object.entries(exports)
    .filter(([, target]) => target.types)
    .map(([path, target]) => ({ name: name + path.slice(1), file: join(ROOT, target.types) }));
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.NodeNext, types: [], noLib: true },
  );
  const checker = program.getTypeChecker();
  const follow = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const exported = new Set();
  const sections = entries.sort(byName).map((entry) => {
    const source = program.getSourceFile(entry.file);
    if (!source) throw new Error(`${entry.file} is missing. Run \`npm run build\`.`);
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(source)).sort(byName);
    const lines = symbols.map((symbol) => {
      const target = follow(symbol);
      if (!target.declarations) throw new Error(`${entry.name} exports ${symbol.name}, which has no type.`);
      if (exported.has(target)) return `${symbol.name}: as above`;
      exported.add(target);
      return `${symbol.name === target.name ? "" : `${symbol.name}: `}${print(target)}`;
    });
    return [`## ${entry.name}`, ...lines].join("\n\n");
  });

  // A change to a type that an export mentions is a change to that export.
  const reached = new Set(exported);
  const isOwn = (node) =>
    resolve(node.getSourceFile().fileName).startsWith(join(ROOT, "dist")) &&
    ts.isSourceFile(ts.isVariableDeclaration(node) ? node.parent.parent.parent : (node.parent ?? node));
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol && follow(symbol).declarations?.some((found) => !ts.isSourceFile(found) && isOwn(found))) {
      reached.add(follow(symbol));
    }
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) symbol.declarations.forEach(visit);
  const unnamed = [...reached].filter((symbol) => !exported.has(symbol)).sort(byName);
  return [...sections, ["## Types that exports mention", ...unnamed.map(print)].join("\n\n")];
}

async function describeCli() {
  const { createProgram } = await import("../dist/cli/run.js");
  const program = await createProgram({});
  const details = ({ argChoices, defaultValue }) =>
    (argChoices ? ` (${argChoices.join(" | ")})` : "") +
    (defaultValue === undefined ? "" : ` = ${JSON.stringify(defaultValue)}`);
  return [program, ...program.commands].map((command) => {
    const title = command === program ? "bootlace" : `bootlace ${command.name()}`;
    const parameters = command.registeredArguments.map((argument) => {
      const name = argument.name() + (argument.variadic ? "..." : "");
      return (argument.required ? `<${name}>` : `[${name}]`) + details(argument);
    });
    const flags = command.options.map((option) => option.flags + details(option));
    return [`## ${title} (command)`, "", ...parameters, ...flags].join("\n");
  });
}

export async function apiReport() {
  const title =
    "# Bootlace's public surface\n\nWritten by `npm run api-report`. A removed or changed line may break users.";
  return `${[title, ...describeLibrary(), ...(await describeCli())].join("\n\n")}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(REPORT_FILE, await apiReport());
