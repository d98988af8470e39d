import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

// Each folder of src/ may import only the folders before it, so there are no cycles between them.
const FOLDERS = [
  "support",
  "html",
  "fonts",
  "check",
  "compile",
  "brand",
  "inspect",
  "theme",
  "config",
  "pages",
  "live",
  "preview",
  "redis",
  "vite",
  "cli",
];

const oneWayImports = FOLDERS.slice(0, -1).map((folder, index) => {
  const later = FOLDERS.slice(index + 1).join("|");
  const source = `[source.value=/^(\\.\\.\\u002F)+(${later})\\u002F/]`;
  return {
    files: [`src/${folder}/**`],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)${source}`,
          message: `Imports run one way: src/${folder} may use only ${FOLDERS.slice(0, index).join(", ") || "errors"}.`,
        },
      ],
    },
  };
});

export default tseslint.config(
  { ignores: ["**/dist/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["test/**", "assets/**"], languageOptions: { globals: globals.browser } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": ["error", { disallowTypeAnnotations: false }],
      eqeqeq: ["error", "always", { null: "ignore" }],
    },
  },
  oneWayImports,
);
