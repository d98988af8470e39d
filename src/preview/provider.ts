import type { CompiledTheme } from "../compile/types.js";
import type { ThemeProvider } from "../pages/index.js";
import { themeDependencies } from "../theme/dependencies.js";
import type { Theme } from "../theme/theme.js";
import { isSix } from "../bootstrap/six/marks.js";

/** A theme that is compiled already, so that what is shown, measured and exported is one stylesheet. */
export function providerOf(theme: Theme, compiled: CompiledTheme): ThemeProvider {
  const dependencies = themeDependencies(compiled, {
    name: theme.name,
    bootstrap: theme.options.bootstrap,
    components: [],
  });
  // The showcase has the markup of Bootstrap 6 too.
  const bootstrapVersion = isSix(compiled.bootstrapVersion) ? "*" : undefined;
  return { theme, bootstrapVersion, mode: theme.mode, dependencies: () => dependencies };
}
