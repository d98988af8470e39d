/** The keys of `$theme-colors` in Bootstrap 4 and 5. */
export const THEME_COLORS = ["primary", "secondary", "success", "info", "warning", "danger", "light", "dark"];
