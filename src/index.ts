export { Theme } from "./theme/theme.js";
export type { BrandOptions } from "./theme/from-brand.js";
export type { TokenOptions } from "./theme/from-tokens.js";
export type { BrandImage, BrandInfo, BrandLogo, BrandSource } from "./brand/types.js";
export { bunnyFont, fontsourceFont, googleFont, localFont } from "./theme/fonts.js";
export type { Font, FontFile, FontOptions, FontUse } from "./fonts/types.js";
export { BootlaceError } from "./support/errors.js";
export type { BootlaceErrorOptions, ErrorCode, SourceLocation, Warning } from "./support/errors.js";
export type {
  Adjustment,
  Unmended,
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
  ModeTokens,
  Tokens,
  VariablesOptions,
} from "./inspect/types.js";
export { diff } from "./diff/index.js";
export type {
  ContrastChange,
  DeclarationChange,
  DiffInput,
  DiffOptions,
  DiffReport,
  DiffStylesheet,
  LostClass,
  VariableChange,
} from "./diff/types.js";
export { checkBanners, checkMarkup } from "./check/check.js";
export type {
  Banner,
  CheckOptions,
  CheckProblem,
  CheckReport,
  MarkupOptions,
  MarkupProblem,
  MarkupReport,
} from "./check/types.js";
export { defineConfig } from "./project/types.js";
export type { Config, ThemeConfig } from "./project/types.js";
