export { BootlaceError } from "./errors.js";
export type { BootlaceErrorOptions, ErrorCode, SourceLocation, Warning } from "./errors.js";
export type {
  Asset,
  CacheStore,
  CompiledTheme,
  CompileOptions,
  FinishOptions,
  VariableInfo,
} from "./compile/types.js";
export type {
  ColorValue,
  ComponentSass,
  Origin,
  PresetInfo,
  SassValue,
  ThemeOptions,
  Variables,
} from "./theme/types.js";
export { audit } from "./inspect/index.js";
export type {
  AuditNote,
  AuditOptions,
  AuditReport,
  ContrastFailure,
  ContrastFix,
  ContrastPair,
  VariablesOptions,
} from "./inspect/types.js";
export { checkBanners } from "./check/check.js";
export type { Banner, CheckOptions, CheckProblem, CheckReport } from "./check/types.js";
export { defineConfig } from "./config/types.js";
export type { Config, ThemeConfig } from "./config/types.js";
