import { HtmlDependency, tags } from "bootlace/html";
import { themedComponent } from "bootlace/pages";

export const tomSelect = themedComponent({
  sass: { file: new URL("select.scss", import.meta.url) },
  dependency: new HtmlDependency({
    name: "tom-select",
    version: "2.7.0",
    source: { package: "tom-select", subdir: "dist", from: import.meta.url },
    script: "js/tom-select.complete.min.js",
  }),
});

/** A searchable list from which several options can be picked. */
export function multiSelect(id, options, selected) {
  return [
    tags.select(
      { id, multiple: true },
      options.map((option) => tags.option({ selected: selected.includes(option) }, option)),
    ),
    tomSelect,
    tags.script(`new TomSelect(document.getElementById(${JSON.stringify(id)}));`),
  ];
}
