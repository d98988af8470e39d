import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import { oneWayImports } from "./scripts/one-way-imports.js";

export default tseslint.config(
  { ignores: ["**/dist/", "coverage/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["test/**"], languageOptions: { globals: globals.browser } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["src/**/*.ts"],
    plugins: { bootlace: { rules: { "one-way-imports": oneWayImports } } },
    rules: {
      "bootlace/one-way-imports": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": ["error", { disallowTypeAnnotations: false }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
      eqeqeq: ["error", "always", { null: "ignore" }],
    },
  },
);
