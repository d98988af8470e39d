// How Bootstrap 6 is told from the versions before it. It is made of modules, and is themed by maps of tokens, which
// become custom properties. Its markup is another too.

export const isSix = (version: string | undefined): boolean => parseInt(version ?? "") >= 6;

/** Whether it is a stylesheet of version 6, under any prefix. */
export const isSixCss = (css: string): boolean => /[-]fg-body\s*:/.test(css) && /[-]bg-body\s*:/.test(css);

/** Whether it has all of version 6's root. The package's `bootstrap.min.css` has no banner to tell by. */
export const isSixRoot = (css: string): boolean =>
  ["-fg-body:", "-bg-body:", "-blue-975:", "-breakpoint-md:", "-spacer-12:"].every((mark) =>
    css.includes(mark),
  );

/** What upstream puts before every custom property after Sass. Its script counts on that. */
export const PROPERTY_PREFIX = "bs-";

export const PREFIX_PLUGIN = "postcss-prefix-custom-properties";

/** The oldest browsers that it supports. Its npm package leaves out its `.browserslistrc`. */
export const SIX_QUERIES: readonly string[] = [
  "Chrome >= 130",
  "Edge >= 130",
  "Firefox >= 132",
  "iOS >= 18",
  "Safari >= 18",
];

/** The root token that stands for each of these colours of Bootstrap 5. */
export const COLOR_TOKENS: Readonly<Record<string, string>> = {
  "body-color": "fg-body",
  "body-bg": "bg-body",
  "link-color": "link-color",
  "link-hover-color": "link-hover-color",
  "headings-color": "heading-color",
  "code-color": "code-color",
  "border-color": "border-color",
  white: "white",
  black: "black",
};
