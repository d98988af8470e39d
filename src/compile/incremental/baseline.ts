export function plainCss(_preset: string): { css: string; bootstrapVersion: string } | undefined {
  return undefined;
}
