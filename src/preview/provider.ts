import type { CompiledTheme } from "../compile/types.js";
import type { ThemeProvider } from "../pages/index.js";
import { themeDependencies } from "../theme/dependencies.js";
import type { Theme } from "../theme/theme.js";

/** A theme that is compiled already, so that what is shown, measured and exported is one stylesheet. */
export function providerOf(theme: Theme, compiled: CompiledTheme): ThemeProvider {
  const dependencies = themeDependencies(compiled, {
    name: theme.name,
    bootstrap: theme.options.bootstrap,
    components: [],
  });
  return { theme, mode: theme.mode, dependencies: () => dependencies };
}
