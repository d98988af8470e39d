export type Product = "bootstrap" | "bootswatch";

/** A version that a text states, and where its digits start. */
export interface Stated {
  product: Product;
  version: string;
  offset: number;
}

// Other people's plugins copy the form of these banners, so only Bootstrap's own scripts count.
const SCRIPTS = `affix alert backdrop base-component button carousel collapse component-functions config data
  dropdown event-handler focustrap index manipulator modal offcanvas polyfill popover sanitizer scrollbar
  scrollspy selector-engine swipe tab template-factory toast tooltip transition util`.split(/\s+/);

/** What follows the numbers in `4.0.0-beta.2` and `5.0.0-alpha1`. */
export const PRERELEASE = String.raw`(?:-(?:alpha|beta|rc|dev|wip)(?:[.-]?\d{1,3})?)?`;

// Every repeat is bounded, so the search is linear. A bundler may have turned line ends into `\n` escapes.
const BANNER = new RegExp(
  String.raw`\*!?(?:\s|\\[nrt]){0,16}(bootstrap|bootswatch)` +
    String.raw`(?:\.js|:? {1,4}(?:grid|reboot|utilities|responsive|(?:${SCRIPTS.join("|")})\.js))?` +
    String.raw`[^\S\n]{1,4}\(?v(\d{1,4}\.\d{1,4}\.\d{1,4}${PRERELEASE})` +
    // A comment that goes on as a sentence, such as "Bootstrap v4.6.2 overrides", is not a banner.
    String.raw`(?![\w-]| (?!by |copyright |licensed |http|mit\b)[a-z])`,
  "gi",
);

/** The banners of Bootstrap and Bootswatch anywhere in a stylesheet or script, in order. */
export function readBanners(text: string): Stated[] {
  return [...text.matchAll(BANNER)].map(({ 0: whole, 1: product = "", 2: version = "", index }) => ({
    product: product.toLowerCase() as Product,
    version: version.toLowerCase(),
    offset: index + whole.length - version.length,
  }));
}

const FILE_NAME =
  /^bootstrap(?:(?:-grid|-reboot|-utilities)?(?:\.rtl)?(?:\.min)?\.css|\.(?:bundle|esm|min)\b.*\.?js)$/i;

/** Text that only a copy of Bootstrap has all of; a stylesheet or script that merely uses it does not. */
const FINGERPRINTS = [
  ["--bs-indigo:", "--bs-gray-dark:"],
  [".col-md-6", ".col-md-11", ".container-fluid"],
  [".btn-primary", ".navbar-toggle", ".modal-backdrop", ".dropdown-menu"],
  [".data-api", "bs.", "transitionend"],
];

export function looksLikeBootstrap(fileName: string, text: string): boolean {
  return FILE_NAME.test(fileName) || FINGERPRINTS.some((marks) => marks.every((mark) => text.includes(mark)));
}
