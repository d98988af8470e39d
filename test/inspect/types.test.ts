import ts from "typescript";
import { expect, test } from "vitest";
import { project } from "../support/project.js";

const SOURCE = `import { defineConfig, Theme } from "bootlace";
new Theme().addDefaults({ /*1*/ myOwn: 1, "body-bg": "#fff" });
defineConfig({ set: { /*2*/ } });
const tones: Record<string, string> = {};
new Theme().addDefaults(tones);
`;

test("an editor completes Bootstrap's variables in the built package, and other keys stay allowed", () => {
  const dir = project({ "a.mts": SOURCE });
  dir.link("bootlace");
  const file = dir.path("a.mts");
  const editor = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ""),
    getCompilationSettings: () => ({
      module: ts.ModuleKind.NodeNext,
      strict: true,
      skipLibCheck: true,
      types: [],
    }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  expect(editor.getSemanticDiagnostics(file).map(({ messageText }) => messageText)).toEqual([]);
  for (const mark of ["/*1*/", "/*2*/"]) {
    const { entries } = editor.getCompletionsAtPosition(file, SOURCE.indexOf(mark) + mark.length + 1, {});
    expect(entries.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["primary", "headingsColor", '"headings-color"', "bodyBgDark", "gray100"]),
    );
  }
});
