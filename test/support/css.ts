import postcss from "postcss";

const plain = (selector) => selector.replace(/["']/g, "").replace(/\s*([>+~])\s*/g, "$1");

/** The last value of `property` in the top-level rules that list `selector`. */
export function valueOf(css, selector, property) {
  let value;
  postcss.parse(css).each((rule) => {
    if (rule.type !== "rule" || !rule.selectors.map(plain).includes(plain(selector))) return;
    rule.walkDecls(property, (declaration) => void (value = declaration.value.trim()));
  });
  return value;
}

export const rootValue = (css, property) => valueOf(css, ":root", property);
export const darkValue = (css, property) => valueOf(css, "[data-bs-theme=dark]", property);
