/** A font in the editor's menus. */
export interface FontChoice {
  readonly label: string;
  /** The value that it gives a font variable. */
  readonly value: string;
  /** The family to load from Google Fonts. */
  readonly google?: string;
}

const system = (stacks: Record<string, string>): { label: string; fonts: FontChoice[] } => ({
  label: "On most devices",
  fonts: Object.entries(stacks).map(([label, value]) => ({ label, value })),
});

const google = (
  label: string,
  generic: string,
  families: string,
): { label: string; fonts: FontChoice[] } => ({
  label,
  fonts: families.split(", ").map((name) => ({ label: name, value: `"${name}", ${generic}`, google: name })),
});

export const FONT_MENUS = {
  text: [
    system({
      System: "system-ui, sans-serif",
      Helvetica: '"Helvetica Neue", Helvetica, Arial, sans-serif',
      Verdana: 'Verdana, "DejaVu Sans", sans-serif',
      Georgia: 'Georgia, "DejaVu Serif", serif',
      Times: '"Times New Roman", Times, serif',
    }),
    google(
      "Google Fonts, sans serif",
      "sans-serif",
      "DM Sans, IBM Plex Sans, Inter, Montserrat, Nunito, Open Sans, Poppins, Roboto, Source Sans 3, Work Sans",
    ),
    google("Google Fonts, serif", "serif", "IBM Plex Serif, Lora, Playfair Display, Source Serif 4"),
  ],
  code: [
    system({
      System: "ui-monospace, Menlo, Consolas, monospace",
      Courier: '"Courier New", Courier, monospace',
    }),
    google("Google Fonts", "monospace", "IBM Plex Mono, JetBrains Mono, Roboto Mono, Source Code Pro"),
  ],
};

export const WEIGHTS = [400, 500, 600, 700];

const CHOICES = [...FONT_MENUS.text, ...FONT_MENUS.code].flatMap(({ fonts }) => fonts);

export const GOOGLE_FAMILIES = CHOICES.flatMap(({ google }) => google ?? []);

/** The Google families that these values of variables were chosen for. */
export function googleFamilies(values: readonly string[]): string[] {
  return CHOICES.flatMap(({ value, google }) =>
    google !== undefined && values.includes(value) ? [google] : [],
  );
}
